"""Keywords, results, errors and warnings, and that they keep up with the program."""

import doctest
import importlib.metadata
import pickle
import re
import subprocess
import sys
import typing
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pnk
import pytest
from pnk._commands import KEYWORDS
from pnk._records import Record

ABILENE = "examples/abilene.dot"
TANDEM = "examples/tandem.pnk"
TRIANGLE = "examples/triangle.pnk"


def test_the_program_came_with_the_module():
    assert Path(pnk.program()) == Path(sys.prefix) / "bin" / "pnk"
    version = subprocess.check_output([sys.executable, "-m", "pnk", "--version"], text=True).split()[1]
    assert version == pnk.__version__ == importlib.metadata.version("pnk")
    assert (Path(pnk.__file__).parent / "py.typed").is_file()


def test_networkx_and_pandas_are_not_imported():
    script = "import pnk, sys; pnk.analyze('chain:1').rows(); assert not {'networkx', 'pandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("command", KEYWORDS)
def test_keywords_are_the_flags(command):
    text = subprocess.check_output([pnk.program(), command, "--help"], text=True)
    flags = set(re.findall(r"^ +(?:-\w,? )?(?:\w+,? )?--([a-z0-9-]+)", text, re.MULTILINE))
    flags -= {"json", "csv", "output", "help", "ranks"}
    assert {keyword.rstrip("_").replace("_", "-") for keyword in KEYWORDS[command]} == flags | {"jobs", "launcher"}


def undeclared(value):
    if isinstance(value, list):
        return [name for element in value for name in undeclared(element)]
    if not isinstance(value, Record):
        return []
    declared = {name.rstrip("_") for name in typing.get_type_hints(type(value))}
    names = [f"{type(value).__name__}.{name}" for name in value.to_json().keys() - declared]
    return names + [name for member in value.to_json() for name in undeclared(value[member])]


def test_every_member_has_a_type():
    reports = [
        pnk.analyze(ABILENE, fail=0.1, hops=2, by_switch=True, stats=True),
        pnk.resilience("fattree:4"),
        pnk.availability(ABILENE, fail=0.001, savings=1, cuts=1, by_switch=True, require=0.9, stats=True),
        pnk.availability(ABILENE, fail=0.001, to="Seattle", scheme="lfa", time_limit=60),
        pnk.load(ABILENE, demands="examples/abilene-demands.csv", capacity="10G", check=True, stats=True),
        pnk.availability(ABILENE, fail=0.001, by_pair=True, require=0.999999),
        pnk.load("fattree:4", demands="all-to-all", samples=10),
        pnk.diff(ABILENE, demands="examples/abilene-demands.csv", capacity="10G", drain="Denver"),
        pnk.tune(ABILENE, demands="all-to-all", asymmetric=True, keep=["Seattle -- Denver"], effort=0.05),
        pnk.plan(ABILENE, demands="all-to-all", candidates=[("Seattle", "New York", 2)], budget=2),
        pnk.compare(ABILENE, "spf", "deflect", fail=0.1),
        pnk.check(TRIANGLE),
        pnk.run(TRIANGLE, {"sw": 1, "pt": 1}),
        pnk.run(TANDEM, sweep={"C": [1, 2]}, given="full=1"),
        pnk.run(TANDEM, const={"C": 1}, symbolic_in="first", loss_limit=0.1),
        pnk.compare(TANDEM, "main", "skip", sweep="C=1..2"),
        pnk.analyze(ABILENE, symbolic=True),
        pnk.availability(ABILENE, to="Seattle", symbolic=True),
    ]
    assert set(undeclared(reports)) == set()


def test_numbers_are_floats_unless_exact():
    assert repr(pnk.analyze("chain:1", fail=0).results[0].fail) == "0.0"
    assert pnk.analyze("chain:1").results[0].delivery.mean == 0.9995
    report = pnk.analyze("chain:1500", exact=True)
    assert report.results[0].delivery.mean == Fraction(1999, 2000) ** 1500
    assert len(repr(report)) < 1000


def test_lists_give_a_result_for_each_combination():
    results = pnk.analyze("chain:1", scheme=("spf", "ecmp"), fail=[0, 1], max_failures=[1, float("inf")]).results
    assert [(each.scheme, each.fail, each.max_failures) for each in results] == [
        (scheme, fail, bound) for scheme in ("spf", "ecmp") for fail in (0, 1) for bound in (1, None)
    ]


def test_members_that_were_not_asked_for_are_none_and_misspelt_ones_are_errors():
    report = pickle.loads(pickle.dumps(pnk.analyze("chain:1")))
    assert report.results[0].hops is None
    with pytest.raises(AttributeError, match="delivry"):
        _ = report.results[0].delivry


def test_a_failed_check_is_a_result(tmp_path):
    path = tmp_path / "claims.pnk"
    path.write_text("let main = value<-1 +[1/4] drop\ncheck main == skip\n")
    report = pnk.check(path)
    assert (report.ok, report.failed, report.checks[0].holds) == (False, 1, False)
    assert pnk.compare(path, "main", "value<-1").relation == "less"
    assert pnk.run(path, exact=True).rows() == [
        {"dropped": False, "packet_value": 1, "probability": Fraction(1, 4)},
        {"dropped": True, "probability": Fraction(3, 4)},
    ]
    assert [pnk.availability(ABILENE, fail=0.001, require=p).ok for p in ("99%", "99.99999%")] == [True, False]
    assert not pnk.load(nx.path_graph(2), demands=[(0, 1, 1)], capacity=2, check=True).ok


def test_a_sweep_has_a_result_and_rows_for_each_combination(tmp_path):
    path = tmp_path / "coins.pnk"
    path.write_text(
        "const value = 1 const p = 1/2 const n = 1\n"
        "let main = cost value; for i in 1..n do (skip +[p] drop)\ncheck main == skip\n"
    )
    report = pnk.run(path, const={"n": 2}, sweep={"value": range(1, 3), "p": [Fraction(1, 3), 0.5]}, exact=True)
    assert [(each.constants, each.cost, each.drop) for each in report.results] == [
        ({"value": value, "p": p}, value, 1 - p**2) for value in (1, 2) for p in (Fraction(1, 3), Fraction(1, 2))
    ]
    assert report.to_pandas().query("dropped")["constants_value"].tolist() == [1, 1, 2, 2]
    checks = pnk.check(path, sweep={"n": [0, 1]})
    assert (checks.ok, [(row["constants_n"], row["holds"]) for row in checks.rows()]) == (
        False,
        [(0, True), (1, False)],
    )
    assert pnk.run(path, symbolic_in="p", draw=True).formula.numerator == ["1", "-1"]


def test_bad_input_has_pnks_message():
    with pytest.raises(pnk.InputError, match=r"^the graph: fail of the link from '0' to '1': 'often'"):
        pnk.analyze(nx.Graph([(0, 1, {"fail": "often"})]))
    with pytest.raises(ValueError, match="Seattle"):
        pnk.analyze(ABILENE, to="Seatle")
    with pytest.raises(TypeError, match="did you mean 'scheme'"):
        pnk.analyze(ABILENE, schema="spf")
    with pytest.raises(TypeError, match="not list"):
        pnk.analyze([(0, 1)])


def test_warnings_point_at_the_caller():
    with pytest.warns(pnk.PnkWarning, match="^the graph: .*self-loop") as caught:
        pnk.analyze(nx.Graph([(0, 0), (0, 1)]))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("name", ["-x.csv", "-", "fattree:4"])
def test_a_path_is_a_file(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text("from,to\na,b\n")
    assert pnk.analyze(Path(name)).results[0].switches == 2


def test_a_picture_shows_in_a_notebook(tmp_path):
    assert pnk.analyze(ABILENE)._repr_svg_() is None
    assert ElementTree.fromstring(pnk.analyze(ABILENE, draw=True)._repr_svg_()).tag.endswith("svg")
    report = pnk.analyze(ABILENE, draw=tmp_path / "loss.png")
    assert report._repr_png_() == (tmp_path / "loss.png").read_bytes()


def test_the_examples_in_the_docstrings_and_the_manual():
    for outcome in doctest.testmod(pnk), doctest.testmod(pnk._commands):
        assert (outcome.failed, outcome.attempted > 0) == (0, True)
    blocks = re.findall(r"^```pycon\n(.*?)^```", Path("docs/python.md").read_text(), re.MULTILINE | re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_keywords_say_how_columns_are_read(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text('source,target,Risiko,status,"Price, net"\na,b,0.1,up,1\na,b,0.2,staged,2\na,b,0.3,gone,3\n')
    with pytest.raises(pnk.InputError, match="--strict"):
        pnk.inspect(path, strict=True, quiet=True)
    rules = {"rename": {"Risiko": "fail"}, "where": {"status": ["up", "staged"]}, "ignore": ["Price, net"]}
    report = pnk.inspect(path, strict=True, **rules)
    assert (report.cables, report.left_out[0].rows) == (2, 1)
    assert {row["title"]: row["use"] for row in report.rows()}["Price, net"] == "harmless"
    demands = [{"time": "noon", "source": "a", "target": "b", "volume": 1}]
    assert pnk.load(path, demands=demands, **rules).worst.period == "noon"
    assert pnk.load(path, demands=[("a", "b", 1)], **rules).worst.period is None


def test_diff_takes_changes_or_a_second_graph(tmp_path):
    ring, line = nx.cycle_graph(4), nx.path_graph(4)
    options = {"demands": [(0, 2, 12)], "capacity": 10, "max_failures": 0}
    by_flag, by_graph = pnk.diff(ring, down="0 -- 3", **options), pnk.diff(ring, line, **options)
    assert (by_flag.ok, by_flag.after.utilisation, by_flag.regressions.links) == (False, 1.2, 2)
    # A line numbers its ports afresh.
    assert [row | {"port": 0} for row in by_graph.rows()] == [row | {"port": 0} for row in by_flag.rows()]
    (tmp_path / "more.csv").write_text("source,target,capacity\n1,2,20\n")
    assert pnk.diff(ring, drain=[3], set=["0 -- 1 capacity=20"], with_=tmp_path / "more.csv", **options).ok


def test_rows_follow_the_pairs_and_the_samples():
    pairs = pnk.availability(nx.path_graph(2), fail=0.1, require=0.95, by_pair=True).rows()
    assert [(row["pair_from"], row["pair_meets"]) for row in pairs] == [("1", False), ("0", False)]
    figures = pnk.load("fattree:4", demands="all-to-all", capacity=9, samples=10, percentiles=[50, 90]).rows()
    assert [row["sampled"] for row in figures] == ["overload", "loss", "lost", "utilisation", "utilisation"]
