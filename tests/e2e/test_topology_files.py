"""One network gives one answer, in every format and encoding; and what is odd about a graph is said once."""

from fractions import Fraction

import pytest
from answers import analysis, exact, refusal, write

DOT = 'graph {\n "León" -- b [fail=0.1]\n "León" -- b [fail=0.2]\n b -- c [fail=0.25]\n}\n'
CSV = "source,target,fail\nLeón,b,0.1\nLeón,b,0.2\nb,c,0.25\n"
GML = """graph [
 node [ id 0 label "León" ] node [ id 1 label "b" ] node [ id 2 label "c" ]
 edge [ source 0 target 1 fail 0.1 ] edge [ source 0 target 1 fail 2.0E-01 ] edge [ source 1 target 2 fail 0.25 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="f" for="edge" attr.name="fail" attr.type="double"><default>0.1</default></key>
<graph edgedefault="undirected"><node id="León"/><node id="b"/><node id="c"/>
<edge source="León" target="b"/><edge source="León" target="b"><data key="f">0.2</data></edge>
<edge source="b" target="c"><data key="f">0.25</data></edge></graph></graphml>
"""
FILES = {
    "net.GV": DOT,
    "net.csv": CSV,
    "net.tsv": CSV.replace(",", "\t"),
    "net.txt": "Core links;;\n;;\nFrom;To;Fail\nLeón;b;0,1\n León ;b;20 %\n\nb;c;0,25\n;;\n",
    "net.gml": GML,
    "net.GraphML": GRAPHML,
}
FROM_B = 1 - Fraction(1, 10) * Fraction(2, 10)
MEAN_DELIVERY = (FROM_B + Fraction(3, 4) * FROM_B) / 2


def mean_delivery(pnk, source, **options):
    return exact(analysis(pnk, source, "--to", "León", "--exact", **options)["delivery"]["mean"])


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r")],
)
def test_a_file_as_saved(pnk, tmp_path, name, encoding, line_end):
    (tmp_path / name).write_bytes(FILES[name].replace("\n", line_end).encode(encoding))
    assert mean_delivery(pnk, tmp_path / name) == MEAN_DELIVERY


@pytest.mark.parametrize("name", FILES)
def test_standard_input_is_told_by_its_content(pnk, name):
    assert mean_delivery(pnk, "-", stdin=FILES[name]) == MEAN_DELIVERY


@pytest.mark.parametrize("name", FILES)
def test_the_topology_command_keeps_the_answer(pnk, tmp_path, name):
    printed = pnk("topology", write(tmp_path, name, FILES[name])).stdout
    assert mean_delivery(pnk, "-", stdin=printed) == MEAN_DELIVERY


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_program_as_saved(pnk, tmp_path, encoding):
    (tmp_path / "part.pnk").write_bytes("# León\r\nlet p = ¬ f=1\r\n".encode(encoding))
    (tmp_path / "main.pnk").write_bytes('include "part.pnk"\r\ncheck p == ¬ f=1\r\n'.encode(encoding))
    assert pnk.json("check", tmp_path / "main.pnk")["passed"] == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("graph { a -- b; a -- a; b -- b }", "2 self-loops"),
        ("digraph { a; b -> a; c -> a }", "2 one-way links have no way back"),
        ("graph { a -- b; c -- d; e }", "no path"),
    ],
)
def test_a_warning_comes_once_even_in_a_sweep(pnk, mpirun, tmp_path, text, words):
    path = write(tmp_path, "odd.dot", text)
    done = pnk("analyze", path, "--scheme", "ecmp,walk", "--fail", "0,1/2", launcher=mpirun(2))
    assert done.stderr.count(words) == 1


def test_a_repeated_label_names_no_switch(pnk, tmp_path):
    path = write(tmp_path, "twins.gml", GML.replace('"c"', '"b"'))
    assert "'1' or '2'" in refusal(pnk, "analyze", path, "--to", "b")
    assert analysis(pnk, path, "--to", "2")["to"] == "b (2)"


def test_abilene_is_shortest_by_distance(pnk, root):
    path = root / "examples" / "abilene.dot"
    result = analysis(pnk, path, "--to", "Los Angeles", "--cost", "km", "--fail", "1/10", "--exact")
    assert (result["switches"], result["worst"]) == (11, "Chicago")  # five hops by way of Denver; four would do
    assert exact(result["delivery"]["min"]) == Fraction(9, 10) ** 5


@pytest.mark.parametrize("ending", ["", '"x'])
def test_names_that_differ_by_a_backslash_stay_apart_in_dot(pnk, tmp_path, ending):
    one, two = (('"t' + "\\" * count + ending.replace('"', '""') + '"') for count in (1, 2))
    path = write(tmp_path, "net.csv", f"source,target,fail\nhub,{one},0.1\nhub,{two},0.2\n")
    result = analysis(pnk, "-", "--to", "hub", "--exact", stdin=pnk("topology", path).stdout)
    assert (result["switches"], result["worst"]) == (3, "t\\\\" + ending)
    assert exact(result["delivery"]["mean"]) == Fraction(17, 20)
