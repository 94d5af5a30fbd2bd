"""`pnk analyze` on networks small enough to work out by hand."""

from fractions import Fraction
from itertools import product

import pytest
from answers import analysis, exact, line_of, ring_of, write

UP, DOWN = Fraction(9, 10), Fraction(1, 10)
TRIANGLE = "graph { d -- a; d -- b; a -- b }"
SQUARE = "graph { d -- l; d -- r; l -- s; r -- s; h [type=host]; h -- s }"


def delivery(pnk, path, *flags):
    return exact(analysis(pnk, path, "--fail", "1/10", "--exact", *flags)["delivery"]["mean"])


def test_every_figure_of_a_line(pnk, tmp_path):
    result = analysis(pnk, line_of(tmp_path, 3), "--fail", "10%", "--hops", 3, "--exact")
    assert {key: result[key] for key in ("scheme", "to", "max_failures", "switches", "ingresses", "worst")} == {
        "scheme": "ecmp",
        "to": "n0",
        "max_failures": None,
        "switches": 3,
        "ingresses": 2,
        "worst": "n2",
    }
    mean = (UP + UP**2) / 2
    assert exact(result["fail"]) == DOWN
    assert result["always_delivers"] is False
    assert (exact(result["delivery"]["mean"]), exact(result["delivery"]["min"])) == (mean, UP**2)
    assert (exact(result["loss"]["mean"]), exact(result["loss"]["max"])) == (1 - mean, 1 - UP**2)
    assert [exact(share) for share in result["hops"]["cdf"]] == [UP / 2, mean, mean]
    assert exact(result["hops"]["mean"]) == (UP + 2 * UP**2) / (UP + UP**2)


@pytest.mark.parametrize(
    ("graph", "scheme", "expected"),
    [
        (SQUARE, "spf", UP * UP),
        (SQUARE, "ecmp", (1 - DOWN**2) * UP),
        (SQUARE, "lfa", (1 - DOWN**2) * UP),  # going back to s is not loop-free
        (SQUARE, "deflect", (1 - DOWN**2) * UP / (1 - (1 - DOWN**2) * DOWN * UP)),
        (TRIANGLE, "ecmp", UP),
        (TRIANGLE, "lfa", UP / (1 - DOWN * UP)),
        (TRIANGLE, "walk", (1 - DOWN**2) / (1 + DOWN**2)),
    ],
)
def test_schemes(pnk, tmp_path, graph, scheme, expected):
    assert delivery(pnk, write(tmp_path, "g.dot", graph), "--scheme", scheme) == expected


def test_a_bound_counts_the_down_links_of_the_whole_trip(pnk, tmp_path):
    path = write(tmp_path, "g.dot", TRIANGLE)
    losses = [1 - delivery(pnk, path, "--scheme", "lfa", "--max-failures", bound) for bound in range(4)]
    assert losses == [0, 0, DOWN**2, DOWN**2 + DOWN * UP * DOWN**2]


def test_a_links_own_probability_replaces_the_flag(pnk, tmp_path):
    path = write(tmp_path, "g.dot", 'graph { d -- a [fail="1/2"]; a -- b; h [type=host]; h -- b }')
    assert delivery(pnk, path) == UP / 2


def test_cost_changes_the_shortest_paths(pnk, tmp_path):
    path = write(tmp_path, "g.dot", "graph { d -- a [km=9]; d -- b [km=0.1]; a -- b [km=0.2] }")
    assert delivery(pnk, path) == UP
    assert delivery(pnk, path, "--cost", "km") == (UP + UP**2) / 2


def test_costs_tie_exactly(pnk, tmp_path):
    graph = "graph { d -- a [km=0.3]; d -- b [km=0.1]; a -- b [km=0.2]; h [type=host]; h -- a }"
    result = analysis(pnk, write(tmp_path, "g.dot", graph), "--cost", "km", "--hops", 1, "--exact")
    assert exact(result["hops"]["mean"]) == Fraction(3, 2)


def test_a_switch_with_no_path_loses_everything_and_is_warned_of_once(pnk, tmp_path):
    path = write(tmp_path, "g.dot", "graph { d -- a; x -- y }")
    assert exact(analysis(pnk, path, "--scheme", "walk", "--exact")["delivery"]["mean"]) == Fraction(1, 3)
    (warning,) = pnk("analyze", path, "--fail", "0,1/2").stderr.splitlines()
    assert "no path" in warning


def test_hops_have_no_mean_when_nothing_arrives(pnk, tmp_path):
    result = analysis(pnk, line_of(tmp_path, 3), "--fail", 1, "--hops", 2)
    assert result["hops"] == {"mean": None, "cdf": [{"value": 0}, {"value": 0}]}


def test_mean_hops_have_no_cut_off(pnk, tmp_path):
    result = analysis(pnk, ring_of(tmp_path, 9), "--scheme", "walk", "--hops", 1, "--exact")
    assert exact(result["hops"]["mean"]) == Fraction(sum(k * (9 - k) for k in range(1, 9)), 8)


def test_a_sweep_gives_each_combination_what_it_gets_alone(pnk, tmp_path):
    path = ring_of(tmp_path, 4)
    values = {
        "--scheme": ["spf", "deflect"],
        "--to": ["n1", "n3"],
        "--fail": ["1/3", "0.1"],
        "--max-failures": ["2", "inf"],
    }
    lists = [word for flag, items in values.items() for word in (flag, ",".join(items))]
    swept = pnk.json("analyze", path, *lists, "--exact")["results"]
    alone = [
        analysis(pnk, path, *(word for pair in zip(values, choice, strict=True) for word in pair), "--exact")
        for choice in product(*values.values())
    ]
    assert sorted(swept, key=str) == sorted(alone, key=str)


def test_to_all_is_every_switch_and_no_host(pnk, tmp_path):
    graph = "graph { a -- b -- c; g [type=host]; h [type=host]; g -- a; h -- c }"
    results = pnk.json("analyze", write(tmp_path, "g.dot", graph), "--to", "all")["results"]
    assert [(result["to"], result["ingresses"]) for result in results] == [("a", 1), ("b", 2), ("c", 1)]


@pytest.mark.parametrize("name", ["Washington, DC", "all"])
def test_the_name_of_a_node_is_taken_whole(pnk, tmp_path, name):
    path = write(tmp_path, "g.dot", f'graph {{ Washington -- "{name}" -- DC }}')
    assert analysis(pnk, path, "--to", name)["to"] == name


def test_a_label_names_its_switch(pnk, tmp_path):
    path = write(tmp_path, "g.dot", 'graph { 1 [label="Zürich"]; 2 [label="Genève"]; 1 -- 2 }')
    result = analysis(pnk, path, "--to", "Genève", "--fail", "1/2")
    assert (result["to"], result["worst"]) == ("Genève", "Zürich")


def test_by_switch_lists_the_worst_first(pnk, tmp_path):
    rows = analysis(pnk, line_of(tmp_path, 4), "--fail", "1/10", "--by-switch", "--exact")["by_switch"]
    assert [(row["switch"], exact(row["delivery"]), exact(row["loss"])) for row in rows] == [
        (f"n{hops}", UP**hops, 1 - UP**hops) for hops in (3, 2, 1)
    ]
