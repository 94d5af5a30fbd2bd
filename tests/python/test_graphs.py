"""NetworkX graphs as networks."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pnk
import pytest

pytestmark = pytest.mark.filterwarnings("error::pnk.PnkWarning")

AWKWARD = [
    "-x",
    "--json",
    "a,b",
    "a\\,b",
    "a\\",
    "[a]*",
    'q"q',
    "$(x) `y`;",
    "=1+1",
    "#c",
    "Zürich",
    (0, 1),
    2.5,
    frozenset({1}),
]


def loss(graph, **options):
    (result,) = pnk.analyze(graph, exact=True, **options).results
    return result.loss.mean


def test_a_ring():
    ring = nx.cycle_graph(3)
    assert loss(ring, to=0, fail="1/10") == Fraction(1, 10)
    (result,) = pnk.availability(ring, to=0, fail=0.1, precision=0, exact=True).results
    assert result.unavailability.mean.upper == Fraction(19, 1000)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [(nx.Graph, "1/10"), (nx.DiGraph, "1/10"), (nx.MultiGraph, "1/1000"), (nx.MultiDiGraph, "1/100")],
)
def test_each_class_of_graph(kind, expected):
    graph = kind([("a", "b"), ("a", "b"), ("b", "a")])
    assert loss(graph, to="b", fail=0.1, quiet=kind is nx.MultiDiGraph) == Fraction(expected)


@pytest.mark.parametrize("fail", [0.1, "10%", Fraction(1, 10), Decimal("0.1"), np.float32(0.1), np.float64(0.1)])
def test_numbers_of_any_type_are_exact(fail):
    assert loss(nx.Graph([(0, 1, {"fail": fail})])) == loss(nx.path_graph(2), fail=fail) == Fraction(1, 10)


@pytest.mark.parametrize("missing", [None, float("nan")])
def test_a_missing_value_is_absent(missing):
    assert loss(nx.Graph([(0, 1, {"fail": missing})]), fail=0.5) == Fraction(1, 2)


def test_attributes_count_and_others_do_no_harm():
    graph = nx.Graph()
    graph.add_node("d", label="Depot", id="x", pos=(1, 2), shape=object())
    graph.add_node("h", type="host")
    graph.add_edge("a", "d", km=9, fail=0.5, source="survey", target=3)
    graph.add_edges_from([("a", "b"), ("b", "d")], km=np.int64(1), fail=0)
    graph.add_edge("h", "a")
    assert (loss(graph, to="d"), loss(graph, to="Depot", cost="km")) == (Fraction(1, 2), 0)


@pytest.mark.parametrize("node", AWKWARD, ids=str)
def test_any_node_can_be_named(node):
    graph = nx.Graph([(node, "a", {"fail": 0.5}), ("a", "b", {"fail": 0})])
    report = pnk.analyze(graph, to=[node, "b"], exact=True)
    assert [report.nodes[result.to_id] for result in report.results] == [node, "b"]
    assert loss(graph, to=node) == loss(graph, to="b", from_=node) == Fraction(1, 2)
    assert loss(graph, to="b", without=node) == 0
    assert pnk.load(graph, demands=[(node, "b", 3)]).intact.load == 3


def test_nodes_that_print_alike_stay_apart():
    graph = nx.path_graph([1, "1", "", "1 #2"])
    reports = {node: pnk.analyze(graph, to=node, quiet=True) for node in graph}
    assert [report.nodes[report.results[0].to_id] for report in reports.values()] == list(graph)


def test_ports_follow_the_order_of_the_graphs_edges(tmp_path):
    graph = nx.gnm_random_graph(12, 30, seed=1)
    nx.write_gml(graph, tmp_path / "graph.gml")
    options = {"to": 5, "scheme": "spf", "by_switch": True, "fail": 0.25}
    assert pnk.resilience(graph, to=5, scheme="spf") == pnk.resilience(tmp_path / "graph.gml", to=5, scheme="spf")
    assert pnk.analyze(graph, **options) == pnk.analyze(tmp_path / "graph.gml", **options)


def test_the_graphs_own_demands_and_groups():
    graph = nx.cycle_graph(3)
    graph.graph["demands"] = {0: {1: 7}}
    assert pnk.load(graph).intact.load == 7
    graph.edges[0, 1]["srlg"], graph.edges[0, 2]["srlg"] = ["duct", "bridge"], {"duct"}
    groups = {"duct": 0.25, "bridge": 0.5}
    (result,) = pnk.availability(graph, to=0, groups=groups, fail=0, precision=0, exact=True).results
    assert result.unavailability.mean.upper == Fraction(1, 4)


def test_views_and_graphs_with_few_parts():
    ring = nx.cycle_graph(5)
    assert (
        loss(ring.subgraph([0, 1]), fail=0.5)
        == loss(nx.DiGraph(ring).reverse(copy=False).subgraph([0, 1]), fail=0.5)
        == 0.5
    )
    assert loss(nx.empty_graph(2), quiet=True) == 1
    with pytest.raises(pnk.InputError, match="empty"):
        pnk.analyze(nx.Graph())


def test_attributes_that_few_edges_have():
    line = nx.Graph([(i, i + 1, {f"note {i}": [i, "\n"], i: i}) for i in range(10)])
    line.edges[0, 1]["fail"] = 0.5
    with pytest.warns(pnk.PnkWarning, match="'8' and '9' are not read"):
        assert loss(line, to=0, fail=0) == 0.5


@pytest.mark.parametrize(("nodes", "wanted"), [(["a,b", "a", "b"], ["a", "b"]), (["a\\b", "a\\\\b", "c"], ["a\\b"])])
def test_a_list_of_nodes_is_not_taken_for_another_node(nodes, wanted):
    report = pnk.analyze(nx.cycle_graph(nodes), to=wanted, hosts=[], without=[])
    assert [report.nodes[result.to_id] for result in report.results] == wanted
