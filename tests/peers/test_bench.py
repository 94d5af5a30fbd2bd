"""The benchmarks run in their quick mode, write what they promise, and notice a wrong answer. Times are not judged."""

import csv
import os
import subprocess
import sys

import pytest

pytest.importorskip("matplotlib")
pytest.importorskip("scipy")

RING = "".join(f"node [ id {node} ]\nedge [ source {node} target {(node + 1) % 5} ]\n" for node in range(5))


def bench(root, binary, out, *args):
    command = [sys.executable, root / "scripts/bench", "--quick", "--pnk", binary, "--out", out, *args]
    without_prism = os.environ | {"PRISM": ""}  # whose many starts take minutes
    return subprocess.run(command, env=without_prism, capture_output=True, text=True, timeout=900)


def read_csv(path):
    with path.open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def results(pnk, root, tmp_path_factory):
    out = tmp_path_factory.mktemp("bench")
    (out / "ring.gml").write_text(f"graph [\n{RING}]\n")
    done = bench(root, pnk.path, out, "--kdl", out / "ring.gml", "--ranks", "2")
    assert done.returncode == 0, done.stderr
    assert (out / "targets.md").read_text() in done.stdout
    return out


@pytest.mark.parametrize("name", ["speedup", "projection", "fattree", "chain", "f10"])
def test_each_experiment_has_a_table_and_a_plot(results, name):
    assert len(read_csv(results / f"{name}.csv")) >= 2
    assert (results / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (results / f"{name}.svg").read_text()


def test_the_case_study_has_the_papers_figure(results):
    worst = [row for row in read_csv(results / "f10.csv") if row["fail"] == "0.25"]
    assert [float(row["within_4"]) for row in worst] == pytest.approx([11 / 14] * 4)


def test_every_rank_reports_its_memory(results):
    for row in read_csv(results / "speedup.csv"):
        assert int(row["peak_bytes_by_rank"].split()[0]) > 0
        assert len(row["peak_bytes_by_rank"].split()) <= int(row["ranks"])


def test_storm_is_timed_on_both_kinds_of_model(results):
    pytest.importorskip("stormpy")
    attempts = read_csv(results / "targets-peer-attempts.csv")
    answered = {row["model"] for row in attempts if (row["peer"], row["outcome"]) == ("Storm", "answered")}
    assert {"fattree-4-1-in-1000-exported.pm", "fattree-4-1-in-1000-hand-written.pm"} <= answered


@pytest.mark.parametrize("experiment", ["fattree", "f10"])
def test_a_wrong_answer_ends_the_run(pnk, root, tmp_path, experiment):
    liar = tmp_path / "pnk"
    liar.write_text(
        f"#!{sys.executable}\nimport os, sys\nsys.argv[sys.argv.index('--fail') + 1] = '1/127'\n"
        f"os.execv({str(pnk.path)!r}, sys.argv)\n"
    )
    liar.chmod(0o755)
    done = bench(root, liar, tmp_path, experiment)
    assert done.returncode == 1
    assert "wrong answer" in done.stderr
