"""The help, the man page and the completion describe the same commands and flags, and those exist."""

import re
import subprocess

import pytest
from answers import SCHEMES

COMMANDS = [
    "analyze",
    "availability",
    "load",
    "diff",
    "tune",
    "plan",
    "routes",
    "resilience",
    "compare",
    "check",
    "run",
    "model",
    "compile",
    "prism",
    "inspect",
    "topology",
]
FLAG = r"(?<![\w-])--?[a-z][a-z0-9-]*"


def flags_in_help(pnk, command):
    entries = re.findall(r"^ +(-\S+(?: \S+)*)", pnk(command, "--help").stdout, re.MULTILINE)
    return set(re.findall(FLAG, " ".join(entries)))


def completions(pnk, root, *words):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _pnk "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    command = ["bash", "-c", script, root / "packaging" / "pnk.bash", pnk.path, *words]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_the_version_is_the_projects(pnk, root):
    (version,) = re.findall(r"^  version: '(.*)'", (root / "meson.build").read_text(), re.MULTILINE)
    assert pnk("--version").stdout.split()[:2] == ["pnk", version]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(pnk, command):
    text = pnk(command, "--help").stdout
    assert f"pnk {command} " in text.lower().partition("example")[2]


@pytest.mark.parametrize("command", COMMANDS)
def test_model_names_only_flags_that_the_command_takes(pnk, command):
    line = "".join(re.findall(r"^MODEL is any of .*", pnk(command, "--help").stdout, re.MULTILINE))
    assert set(re.findall(FLAG, line)) <= flags_in_help(pnk, command)


def test_help_gives_a_flag_the_commands_own_meaning(pnk):
    text = pnk("load", "--help").stdout
    assert re.search(r"--max-failures K .*risks.*\(default 1; with --samples, none are listed\)", text)
    assert re.search(r"--draw FILE .*utilisation", text)


def test_the_man_page_has_an_entry_for_each_command_and_flag_and_no_other(pnk, root):
    page = (root / "packaging" / "pnk.1").read_text().replace("\\-", "-")
    commands, flags = (
        re.findall(r"^\.T[PQ]\n\.B\w? (.*)", page.split(f".SH {title}\n")[1].split(".SH ")[0], re.MULTILINE)
        for title in ("COMMANDS", "OPTIONS")
    )
    assert {entry.split()[0] for entry in commands} == set(COMMANDS)
    in_help = set().union(*(flags_in_help(pnk, command) for command in COMMANDS))
    assert set(re.findall(FLAG, " ".join(flags))) == in_help | {"--help", "--version"}


def test_the_man_page_is_well_formed(root):
    done = subprocess.run(["groff", "-man", "-ww", "-z", root / "packaging" / "pnk.1"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_completion_of_commands(pnk, root):
    assert completions(pnk, root, "") == {*COMMANDS, "--help", "--version"}
    assert completions(pnk, root, "comp") == {"compare", "compile"}


@pytest.mark.parametrize("command", COMMANDS)
def test_completion_of_flags(pnk, root, command):
    assert completions(pnk, root, command, "-") == flags_in_help(pnk, command) >= {"-o"}


def test_completion_of_values(pnk, root):
    assert completions(pnk, root, "analyze", "--scheme", "") == {*SCHEMES, "table"}
    assert completions(pnk, root, "analyze", "--scheme", "spf,f10-3") == {"spf,f10-3", "spf,f10-35"}
    assert completions(pnk, root, "analyze", "--edges", "") == {"two-way", "one-way", "merge"}
    assert completions(pnk, root, "availability", "--routes", "f") == {"fixed"}
    assert completions(pnk, root, "compile", "--format", "") == {"fdd", "dot", "matrix"}
    assert completions(pnk, root, "load", "--demands", "") == set()
    assert completions(pnk, root, "analyze", "some/file") == set()
