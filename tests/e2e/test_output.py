"""Where results go, and in what form: a user's text stays text, and a file is replaced whole or not at all."""

import csv
import html
import io
import json
import re
import subprocess

import pytest
from answers import analysis, line_of, refusal, write

AWKWARD = ['say "hi"', "a,b;c", "Zürich 東京", "<b>&", "%s%n", "007", "a -> b }"]
FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1"]
COMMANDS = [
    "analyze abfattree:4 --scheme spf,deflect,f10-35 --to s1,s8 --fail 1/7 --hops 6 --by-switch",
    "analyze abfattree:4 --scheme walk --fail 1/7 --exact --csv",
    "resilience abfattree:4 --scheme f10-3 --failing core --json",
    "compare abfattree:4 f10-3 ecmp --fail 1/4",
    "check examples/triangle.pnk",
    "run examples/triangle.pnk --packet sw=1,pt=1",
    "model chain:2",
    "compile examples/triangle.pnk --format dot",
    "prism chain:2",
    "topology fattree:4",
]


def labelled(folder, label):
    quoted = label.replace('"', '\\"')
    return write(folder, "g.dot", f'graph {{ d; a [label="{quoted}"]; d -- a }}')


def csv_rows(pnk, *args, **options):
    header, *rows = csv.reader(io.StringIO(pnk(*args, "--csv", **options).stdout, newline=""), strict=True)
    assert len(set(header)) == len(header)
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("label", AWKWARD + FORMULAS)
def test_json_keeps_a_label(pnk, tmp_path, label):
    assert analysis(pnk, labelled(tmp_path, label), "--fail", "1/2")["worst"].strip() == label.strip()


@pytest.mark.parametrize("label", AWKWARD)
def test_csv_keeps_a_label(pnk, tmp_path, label):
    (row,) = csv_rows(pnk, "analyze", labelled(tmp_path, label), "--fail", "1/2")
    assert row["worst"] == label


@pytest.mark.parametrize("command", ["analyze", "analyze --by-switch", "resilience"])
@pytest.mark.parametrize("label", FORMULAS)
def test_csv_holds_no_formula(pnk, tmp_path, command, label):
    rows = csv_rows(pnk, *command.split(), labelled(tmp_path, label), "--to", "all", "--fail", "1/2")
    cells = [cell for row in rows for cell in row.values()]
    assert any(label.strip() in cell for cell in cells)
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))] == []


@pytest.mark.parametrize("label", AWKWARD)
def test_dot_keeps_a_label(pnk, tmp_path, label):
    text = pnk("topology", labelled(tmp_path, label)).stdout
    graph = json.loads(subprocess.run(["dot", "-Tdot_json"], input=text.encode(), capture_output=True).stdout)
    assert [html.unescape(node["label"]) for node in graph["objects"] if node["name"] == "a"] == [label]


def test_a_label_cannot_steer_the_terminal(pnk, tmp_path):
    table = pnk("analyze", labelled(tmp_path, "red\x1b[31m\nrow"), "--fail", "1/2", "--by-switch").stdout
    assert "red" in table
    assert "\x1b" not in table
    assert "\nrow" not in table


def test_the_table_never_rounds_a_lossy_network_to_1(pnk, tmp_path):
    table = pnk("analyze", line_of(tmp_path, 2), "--fail", "1e-25").stdout
    assert "1e-25" in table
    assert not re.search(r"\s(1\.0+|100(\.0+)?%)\s", table)
    assert re.search(r"0\.999", table)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_same_bytes_in_a_file_and_under_mpirun(pnk, root, mpirun, tmp_path, command):
    alone = pnk(*command.split(), "-j", 1, status=None, cwd=root)
    assert alone.returncode in (0, 1)
    assert alone.stdout.endswith("\n")
    path = write(tmp_path, "out", "old\n" * 100_000)
    assert pnk(*command.split(), "-o", path, status=alone.returncode, cwd=root).stdout == ""
    assert path.read_bytes().decode() == alone.stdout
    assert list(tmp_path.iterdir()) == [path]
    has_jobs = command.split()[0] not in ("model", "prism", "topology", "resilience")
    runner = pnk.on_workers if has_jobs else pnk
    assert runner(*command.split(), launcher=mpirun(3), status=alone.returncode, cwd=root).stdout == alone.stdout


def test_bad_input_leaves_the_old_file(pnk, tmp_path):
    path = write(tmp_path, "out", "old")
    refusal(pnk, "analyze", "fattree:4", "--to", "s1,s99", "-o", path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_write_that_fails_leaves_the_old_file(pnk, tmp_path):
    path = write(tmp_path, "out", "old")
    message = refusal(pnk, "model", "fattree:8", "-o", path, launcher=["prlimit", "--fsize=1000"], status=3)
    assert str(path) in message
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_stats_add_to_the_answer_and_change_nothing(pnk):
    answer = pnk.json("analyze", "fattree:4", "--fail", "1/9", "--stats", "-j", 1)
    stats = answer.pop("stats")
    assert answer == pnk.json("analyze", "fattree:4", "--fail", "1/9")
    assert (stats["ranks"], stats["jobs_cached"], stats["jobs_by_rank"]) == (1, 0, [stats["jobs"]])
    assert stats["jobs"] > 0
    assert stats["seconds"].keys() >= {"read", "compile", "merge", "solve", "total"}


def test_no_output_replaces_an_included_file(pnk, tmp_path):
    library = write(tmp_path, "library.pnk", "let hop = pt<-1")
    program = write(tmp_path, "main.pnk", 'include "library.pnk"\nlet main = hop')
    assert "would replace the input" in refusal(pnk, "run", program, "-o", library)
    assert library.read_text() == "let hop = pt<-1"


def with_redirection(redirection):
    return ["sh", "-c", f'exec "$@" {redirection}', "sh"]


@pytest.mark.parametrize("closed", ["2>&-", "<&-", "<&- 2>&-"])
def test_workers_need_no_standard_error_or_input(pnk, closed):
    words = ["analyze", "fattree:4", "--fail", "1/9", "--stats", "-j", 2]
    assert pnk.on_workers(*words, launcher=with_redirection(closed)).stdout == pnk(*words).stdout


@pytest.mark.parametrize("flags", [["-j", 2], ["--cache", "cache"], ["-o", "/dev/stdout"]], ids=str)
def test_an_answer_with_no_standard_output_is_not_lost_in_silence(pnk, tmp_path, flags):
    done = pnk("analyze", "fattree:4", *flags, launcher=with_redirection(">&-"), cwd=tmp_path, status=None)
    assert done.returncode > 1
    assert "cannot write" in done.stderr
    assert not any(b"delivery" in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize("flag", ["-o", "--draw", "--job-log"])
def test_no_output_replaces_the_file_on_standard_input(pnk, tmp_path, flag):
    path = write(tmp_path, "a.dot", "graph { a -- b }")
    done = pnk("analyze", "-", flag, "a.dot", launcher=with_redirection("< a.dot"), cwd=tmp_path, status=2)
    assert "would replace the input" in done.stderr
    assert path.read_text() == "graph { a -- b }"
