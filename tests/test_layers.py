"""The source keeps to the layers of docs/architecture.md, judged by what each file includes and links to."""

import graphlib
import itertools
import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

# Lowest first. A layer uses only itself and those before it.
LAYERS = ("proto", "common", "worker", "master")


@pytest.fixture(scope="module")
def includes(root):
    """Pairs of a source file and a header that it includes, the project's own or a library's."""
    found = [
        (path.relative_to(root), Path(header))
        for layer in LAYERS
        for path in sorted((root / layer).rglob("*.[ch]"))
        for header in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    assert {file.parts[0] for file, _ in found} >= set(LAYERS[1:])
    return found


@pytest.fixture(scope="module")
def links(root):
    """Triples of a source file, a symbol that its object needs, and the file that defines the symbol."""
    sources = {}
    for entry in json.loads((root / "build" / "compile_commands.json").read_text(encoding="utf-8")):
        source, built = (Path(entry["directory"], entry[key]).resolve() for key in ("file", "output"))
        if built.parent.name.startswith("libpnk-") and source.relative_to(root).parts[0] in LAYERS:
            sources[str(built)] = source.relative_to(root)
    listing = subprocess.run(["nm", "-gAP", *sources], capture_output=True, text=True, check=True).stdout
    symbols = [(sources[built], name, kind) for built, name, kind in re.findall(r"(?m)^(.*): (\S+) (\w)", listing)]
    homes = {name: source for source, name, kind in symbols if kind != "U"}
    found = [(source, name, homes[name]) for source, name, kind in symbols if kind == "U" and name in homes]
    assert (Path("worker/kinds.c"), "LOAD_JOBS", Path("common/load/load_jobs.c")) in found
    return found


@pytest.fixture(scope="module")
def uses(includes, links):
    """Triples of a file, a file of the project that it includes or links to, and the words for that."""
    included = [(file, header, f"{file} includes {header}") for file, header in includes if header.parts[0] in LAYERS]
    return included + [(file, home, f"{file} needs {name} of {home}") for file, name, home in links]


def test_no_include_hides_its_folder(root, includes):
    """Otherwise the tests below would not see it."""
    relative = [f"{file}: {header}" for file, header in includes if (root / file.parent / header).exists()]
    assert relative == []


def test_no_layer_uses_a_higher_one(uses):
    assert [how for file, used, how in uses if LAYERS.index(used.parts[0]) > LAYERS.index(file.parts[0])] == []


def test_sibling_folders_do_not_use_each_other_in_a_ring(uses):
    """A folder stands for all that is below it. Its own files and its subfolders may use each other."""
    needs = defaultdict(dict)
    for file, used, how in uses:
        for user, needed in zip(reversed(file.parents), reversed(used.parents), strict=False):
            if user != needed:
                needs[user][needed] = how
                break
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        ring = error.args[1]
        pytest.fail("\n".join(needs[user][needed] for needed, user in itertools.pairwise(ring)))


def test_what_workers_run_knows_no_json(includes):
    knowing = [str(file) for file, header in includes if file.parts[0] != "master" and "json" in str(header)]
    assert knowing == []
