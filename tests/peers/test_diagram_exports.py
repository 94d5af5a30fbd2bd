"""The paper's example, from program to diagram to matrix, as Graphviz and SciPy read them."""

import json
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from random_source import RandomSource

PAPER_EXAMPLE = "if pt=1 then (pt<-2 +[0.5] pt<-3) else if pt=2 then pt<-1 else if pt=3 then pt<-1 else drop"


def export(pnk, folder, source, form):
    (folder / "program.pnk").write_text(f"let main = {source}\n")
    pnk("compile", folder / "program.pnk", "--format", form, "-o", folder / form)
    return folder / form


def read_matrix(path):
    rows = re.findall(r"^% row \d+: (.*)$", path.read_text(), re.MULTILINE)
    with path.open("rb") as file:
        return rows, pytest.importorskip("scipy.io").mmread(file, spmatrix=False).toarray().tolist()


def test_the_papers_matrix(pnk, tmp_path):
    rows, matrix = read_matrix(export(pnk, tmp_path, PAPER_EXAMPLE, "matrix"))
    assert rows == ["drop", "pt=1", "pt=2", "pt=3", "pt=*"]
    assert matrix == [
        [1, 0, 0, 0, 0],
        [0, 0, 0.5, 0.5, 0],
        [0, 1, 0, 0, 0],
        [0, 1, 0, 0, 0],
        [1, 0, 0, 0, 0],
    ]


@pytest.mark.parametrize("seed", range(20))
def test_a_row_is_what_run_gives(pnk, tmp_path, seed):
    source = RandomSource(seed)
    rows, matrix = read_matrix(export(pnk, tmp_path, source.program(3), "matrix"))
    mentioned = {binding for row in rows for binding in row.split()}

    def row_of(packet):
        tests = [f"{field}={value}" for field, value in sorted(packet.items()) if f"{field}=*" in mentioned]
        return rows.index(" ".join(test if test in mentioned else f"{test[0]}=*" for test in tests) or "*")

    packet = source.packet()
    words = ",".join(f"{field}={value}" for field, value in packet.items())
    answer = pnk.json("run", tmp_path / "program.pnk", "--packet", words, "--exact")
    expected = [Fraction(answer["drop"]["exact"])] + [0] * (len(rows) - 1)
    for output in answer["outputs"]:
        expected[row_of(output["packet"])] += Fraction(output["probability"]["exact"])
    assert matrix[row_of(packet)] == pytest.approx([float(number) for number in expected], rel=1e-9, abs=0)


def test_the_papers_diagram(pnk, tmp_path):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    drawing = export(pnk, tmp_path, PAPER_EXAMPLE, "dot")
    graph = json.loads(subprocess.run(["dot", "-Tjson0", drawing], capture_output=True, check=True).stdout)
    labels = [node["label"] for node in graph["objects"]]
    edges = {(labels[edge["tail"]], edge.get("style", "solid"), labels[edge["head"]]) for edge in graph["edges"]}
    assert edges == {
        ("pt=1", "solid", r"pt←2 @ 1/2\npt←3 @ 1/2"),
        ("pt=1", "dashed", "pt=2"),
        ("pt=2", "solid", "pt←1"),
        ("pt=2", "dashed", "pt=3"),
        ("pt=3", "solid", "pt←1"),
        ("pt=3", "dashed", "drop"),
    }
    assert [node.get("shape") for node in graph["objects"]].count("box") == 3
