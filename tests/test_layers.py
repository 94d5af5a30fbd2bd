"""The source keeps to the layers of docs/architecture.md, judged by what each file includes."""

import graphlib
import itertools
import re
from collections import defaultdict
from pathlib import Path

import pytest

# Lowest first. A layer includes only from itself and from those before it.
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
def own_includes(includes):
    return [(file, header) for file, header in includes if header.parts[0] in LAYERS]


def test_no_include_hides_its_folder(root, includes):
    """Otherwise the tests below would not see it."""
    relative = [f"{file}: {header}" for file, header in includes if (root / file.parent / header).exists()]
    assert relative == []


def test_no_layer_includes_a_higher_one(own_includes):
    upward = [
        f"{file}: {header}"
        for file, header in own_includes
        if LAYERS.index(header.parts[0]) > LAYERS.index(file.parts[0])
    ]
    assert upward == []


def test_folders_do_not_include_each_other_in_a_ring(own_includes):
    uses = defaultdict(dict)
    for file, header in own_includes:
        if file.parent != header.parent:
            uses[file.parent][header.parent] = f"{file} includes {header}"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        ring = error.args[1]
        pytest.fail("\n".join(uses[user][used] for used, user in itertools.pairwise(ring)))


def test_what_workers_run_knows_no_json(includes):
    knowing = [str(file) for file, header in includes if file.parts[0] != "master" and "json" in str(header)]
    assert knowing == []
