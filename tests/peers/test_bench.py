"""The benchmarks run in their quick mode, write what they promise, and notice a wrong answer. Times are not judged."""

import csv
import os
import re
import subprocess
import sys

import pytest

pytest.importorskip("matplotlib")
pytest.importorskip("scipy")

RING = "".join(f"node [ id {node} ]\nedge [ source {node} target {(node + 1) % 5} ]\n" for node in range(5))


def bench(root, binary, out, *args):
    command = [sys.executable, root / "scripts/bench", "--quick", "--pnk", binary, "--out", out, *args]
    command += ["--earlier", binary]  # building a release takes long, and a tarball has no history
    without_prism = os.environ | {"PRISM": ""}  # whose many starts take minutes
    return subprocess.run(command, env=without_prism, capture_output=True, text=True, timeout=900)


def read_csv(path):
    with path.open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def results(pnk, root, tmp_path_factory):
    out = tmp_path_factory.mktemp("bench")
    (out / "Abilene.gml").write_text(f"graph [\n{RING}]\n")
    done = bench(root, pnk.path, out, "--data", out, "--ranks", "2")
    assert done.returncode == 0, done.stderr
    assert (out / "targets.md").read_text() in done.stdout
    assert "Abilene.gml" in done.stdout
    return out


@pytest.mark.parametrize("name", ["speedup", "fattree", "chain", "f10"])
def test_each_experiment_has_a_table_and_a_plot(results, name):
    assert len(read_csv(results / f"{name}.csv")) >= 2
    assert (results / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (results / f"{name}.svg").read_text()


def test_the_case_study_has_the_papers_figure(results):
    worst = [row for row in read_csv(results / "f10.csv") if row["fail"] == "0.25"]
    assert [float(row["within_4"]) for row in worst] == pytest.approx([11 / 14] * 4)


def test_every_rank_reports_its_memory(results):
    real = [row for row in read_csv(results / "speedup-runs.csv") if row["launcher"] != "simulated"]
    assert {row["ranks"] for row in real} == {"1", "2"}
    for row in real:
        assert int(row["peak_bytes_by_rank"].split()[0]) > 0
        assert len(row["peak_bytes_by_rank"].split()) <= int(row["ranks"])


def test_the_speedup_figure_says_what_is_simulated_and_by_which_method(results):
    figure = (results / "speedup.svg").read_text()
    for words in "pnk, simulated", "pnk, real ranks", "on other hardware", "--baseline", "default method":
        assert words in figure


def test_publishing_fills_every_table_of_the_page(results, root, tmp_path):
    (tmp_path / "images").mkdir()
    page = tmp_path / "performance.md"
    page.write_text((root / "docs/performance.md").read_text())
    script = f"import publishing, pathlib; publishing.publish(*map(pathlib.Path, {[str(results), str(page)]}))"
    subprocess.run([sys.executable, "-c", script], cwd=root / "scripts/bench", check=True)
    tables = re.findall(r"<!-- table (\S+) -->\n(.*?)<!-- end -->", page.read_text(), re.DOTALL)
    assert tables
    for name, text in tables:
        header, _, *rows = (line[2:-2].split(" | ") for line in text.strip().splitlines())
        measured = read_csv(results / f"{name}.csv")
        assert header == [title for title in measured[0] if title not in ("target", "met")]
        assert rows == [[row[title] for title in header] for row in measured]
    assert (tmp_path / "images/speedup.svg").read_bytes() == (results / "speedup.svg").read_bytes()


def test_a_build_without_a_heuristic_differs_and_is_timed(results):
    (row,) = read_csv(results / "tuning.csv")
    name = row["heuristic"].strip("`")
    assert (results / "tuning" / name).read_bytes() != (results / "tuning/all").read_bytes()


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
