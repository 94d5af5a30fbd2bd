"""Rows and DataFrames, going in and coming out."""

import csv
import io
import subprocess
from fractions import Fraction

import networkx as nx
import pandas as pd
import pnk
import pytest

ROWS = [(0, 2, 4), (1, 2, 0.5)]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "volume"])
DEMANDS = {
    "tuples": ROWS,
    "an iterator": iter(ROWS),
    "with a header": [("target", "source", "volume"), (2, 0, 4), (2, 1, 0.5)],
    "dictionaries": FRAME.to_dict("records"),
    "named tuples": list(FRAME.itertuples(index=False)),
    "by pair": {(0, 2): 4, (1, 2): Fraction(1, 2)},
    "by source": {0: {2: 4}, 1: {2: 0.5}},
    "a frame": FRAME,
    "an indexed frame": FRAME.set_index(["source", "target"]),
    "an array of floats": FRAME.to_numpy(),
    "a matrix": pd.DataFrame([[0, None, 4], [0, 0, 0.5], [0, 0, 0]]),
}


@pytest.mark.parametrize("form", DEMANDS)
def test_demands(form):
    links = pnk.load(nx.path_graph(3), demands=DEMANDS[form], exact=True).links
    assert {(link.from_, link.to): link.intact.load for link in links if link.intact.load} == {
        ("0", "1"): 4,
        ("1", "2"): Fraction(9, 2),
    }


def test_a_next_hop_table_with_gaps(tmp_path):
    rows = [{"switch": 1, "next_hop": 2}, {"switch": 2, "destination": 0, "next_hop": 0}]
    (tmp_path / "table.csv").write_text("switch,next_hop\n1,2\n2,0\n")
    for table in rows, pd.DataFrame(rows), [(1, None, None, 2), (2, 0, None, 0)], tmp_path / "table.csv":
        (result,) = pnk.analyze(nx.cycle_graph(3), to=0, table=table, fail=0.5, exact=True).results
        assert (result.scheme, result.delivery.min) == ("table", Fraction(1, 4))


def test_a_bad_row_is_located():
    with pytest.raises(pnk.InputError, match=r"^demands:3: .*'9'"):
        pnk.load(nx.path_graph(3), demands=[(0, 1, 1), (0, 9, 1)])
    with pytest.raises(TypeError, match="source, target, volume"):
        pnk.load(nx.path_graph(3), demands=(0, 1, 1))


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("analyze", {"scheme": "spf,ecmp"}),
        ("analyze", {"by_switch": True}),
        ("resilience", {"scheme": "spf,lfa"}),
        ("availability", {}),
        ("availability", {"by_switch": True}),
        ("load", {"demands": "examples/abilene-demands.csv", "capacity": "10G"}),
    ],
)
def test_rows_are_those_of_the_csv(command, options):
    flags = [f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}") for key, value in options.items()]
    words = [pnk.program(), command, "examples/abilene.dot", "--fail=0.001", "--csv", *flags]
    expected = list(csv.DictReader(io.StringIO(subprocess.check_output(words, text=True))))
    frame = getattr(pnk, command)("examples/abilene.dot", fail=0.001, **options).to_pandas()
    assert len(frame) == len(expected)
    numbers = [column for column in frame.select_dtypes("float") if frame[column].notna().all()]
    assert numbers
    for column in numbers:
        assert list(frame[column]) == [float(row[column]) for row in expected], column


def loads(graph, demands=None):
    options = {} if demands is None else {"demands": demands}
    report = pnk.load(graph, max_failures=0, **options)
    ends = ((report.nodes[link.from_], report.nodes[link.to], link.intact.load) for link in report.links)
    return {(source, target): load for source, target, load in ends if load}


@pytest.mark.parametrize("node", ["a ", "a&amp;b", "'=x", 1.0, "x  y"])
def test_any_node_can_have_a_demand(node):
    graph = nx.Graph([("a", "b"), ("b", "c"), (node, "c")])
    assert loads(graph, [(node, "c", 5)]) == {(node, "c"): 5}
    graph.graph["demands"] = [(node, "c", 5)]
    assert loads(graph) == {(node, "c"): 5}


def test_a_frame_without_titles_is_rows_or_a_matrix_by_its_shape():
    graph = nx.complete_graph(4)
    assert loads(graph, pd.DataFrame([(0, 1, 6)])) == {(0, 1): 6}
    assert loads(graph, pd.DataFrame([(0, 1, 6), (1, 2, 3), (2, 0, 1)])) == {(0, 1): 6, (1, 2): 3, (2, 0): 1}
    assert loads(graph, pd.DataFrame([(0, 1, 6), (0, 0, 0), (0, 0, 0)])) == {(0, 1): 1, (0, 2): 6}
    assert loads(graph, pd.DataFrame([[5, 0], [0, 7]], index=[0, 1], columns=[2, 3])) == {(0, 2): 5, (1, 3): 7}


def test_exits_and_sessions_are_rows_or_files(tmp_path):
    rows = [{"destination": "out", "switch": node, "name": f"x{node}", "fail": 0.5} for node in (0, 3)]
    for index, row in enumerate(rows):
        pd.DataFrame([row]).to_csv(tmp_path / f"{index}.csv", index=False)
    for exits in rows, pd.DataFrame(rows), sorted(tmp_path.iterdir()):
        report = pnk.availability(nx.path_graph(4), exits=exits, sessions=[(1, 0)], to="out", from_=1, by_exit=True)
        assert (report.results[0].unavailability.mean.upper, report.results[0].unsettled.upper) == (0.25, 0)
        assert [(row["exit"], row["share_lower"]) for row in report.rows()] == [("x0", 0.5), ("x3", 0.25)]
