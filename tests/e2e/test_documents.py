"""The commands in the manual's `console` blocks print what is shown, and the examples pass their checks.

A command starts with "$ ", and goes on after a backslash or through a here-document. In what it prints, "..."
stands for anything. The commands of one page share a folder, which holds a copy of examples/.
"""

import os
import re
import shlex
import shutil

import pytest
from conftest import ROOT, run_patiently

PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
BLOCK = re.compile(r"^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*<< ?'?(\w+)'?.*\n(?:.*\n)*?\2|(?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def commands_of(page):
    return [(command, shown) for block in BLOCK.findall(page) for command, _, shown in COMMAND.findall(block)]


def links_of(page):
    prose = re.sub(r"^```.*?^```$|`[^`\n]*`", "", page, flags=re.MULTILINE | re.DOTALL)
    return [target for target in re.findall(r"\]\(([^)\s]+)\)", prose) if "://" not in target]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def matches(shown, printed):
    shown, printed = ("\n".join(line.rstrip() for line in text.strip("\n").splitlines()) for text in (shown, printed))
    return re.fullmatch(".*".join(re.escape(part.strip()) for part in shown.split("...")), printed.strip(), re.DOTALL)


def lay_out(folder, root, pnk, mpirun):
    shutil.copytree(root / "examples", folder / "examples")
    for name in "bin/pnk", "build/pnk", "scripts/run":
        (folder / name).parent.mkdir()
        (folder / name).symlink_to(pnk.path)
    launcher = folder / "bin" / "mpirun"
    command = shlex.join([shutil.which("mpirun"), *mpirun(1)[1:-2]])
    launcher.write_text(f'#!/bin/sh\nLSAN_OPTIONS=detect_leaks=0 exec {command} "$@"\n')  # Open MPI's plug-ins leak
    launcher.chmod(0o755)


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if "```console" in text])
def test_commands_print_what_the_page_shows(pnk, root, mpirun, tmp_path, page):
    lay_out(tmp_path, root, pnk, mpirun)
    environment = os.environ | {"PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}"}
    commands = commands_of(PAGES[page])
    assert commands
    status = 0
    for command, shown in commands:
        # The last status is handed on, for `echo $?`.
        done = run_patiently(["bash", "-c", f"exec 2>&1; (exit {status}); {command}"], b"", environment, tmp_path)
        status = done.returncode
        assert matches(shown, done.stdout), f"$ {command}\n{done.stdout}\nbut the page shows\n{shown}"
        assert status in (0, 1) or shown.strip(". \n"), f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(root, page):
    for link in links_of(PAGES[page]):
        name, _, anchor = link.partition("#")
        target = (root / page).parent / name if name else root / page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target.read_text(encoding="utf-8")), link


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {link.partition("#")[0] for link in links_of(PAGES["README.md"])} == {"README.md"}


def test_the_packages_listed_for_pip_are_the_builds(root):
    needed = set(re.findall(r"^[^#\s]+", (root / "scripts/packages/build.txt").read_text(), re.MULTILINE))
    (listed,) = re.findall(r"apt install (git .*?)\npython3", PAGES["docs/install.md"], re.DOTALL)
    assert needed - set(listed.split()) <= {"make", "meson", "ninja-build"}  # pip fetches its own


@pytest.mark.parametrize("name", ["triangle.pnk", "f10.pnk"])
def test_example_passes_its_checks(pnk, root, name):
    answer = pnk.json("check", root / "examples" / name)
    assert answer["passed"] > 0
    assert answer["failed"] == 0
