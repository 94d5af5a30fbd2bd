"""Who sends and to whom, and how reports name what they show."""

import json
from fractions import Fraction

import pytest
from answers import analysis, exact, line_of, refusal, write


def test_anycast_goes_to_the_nearest(pnk, tmp_path):
    result = analysis(pnk, line_of(tmp_path, 5), "--to-any", "n4,n0,n4", "--fail", "1/2", "--exact", "--by-switch")
    assert (result["to"], result["ingresses"]) == ("n0,n4", 3)
    deliveries = {row["switch"]: exact(row["delivery"]) for row in result["by_switch"]}
    assert deliveries == {"n1": Fraction(1, 2), "n2": Fraction(3, 8), "n3": Fraction(1, 2)}


def test_under_anycast_one_delivery_is_as_good_as_another(pnk, tmp_path):
    assert pnk.json("compare", line_of(tmp_path, 5), "spf", "teleport", "--to-any", "n0,n4")["relation"] == "equal"


def test_from_keeps_some_ingresses(pnk, tmp_path):
    words = ["analyze", line_of(tmp_path, 4), "--from", "n3", "--to", "all", "--fail", "1/2", "--exact"]
    deliveries = {result["to"]: exact(result["delivery"]["mean"]) for result in pnk.json(*words)["results"]}
    assert deliveries == {"n0": Fraction(1, 8), "n1": Fraction(1, 4), "n2": Fraction(1, 2)}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--to n0 --to-any n1", "exclude each other"),
        ("--to-any n0,n1,n2", "no ingress"),
        ("--from n0", "--from names only the destination"),
        ("--from n1,n7", "--from: unknown switch 'n7'"),
    ],
)
def test_traffic_that_makes_no_sense_is_refused(pnk, tmp_path, flags, cause):
    assert cause in refusal(pnk, "analyze", line_of(tmp_path, 3), *flags.split())


def test_a_source_with_no_host_gets_a_warning(pnk):
    assert "no packet enters at 's20'" in pnk("analyze", "fattree:4", "--from", "s2,s20").stderr


def test_a_backslash_keeps_a_comma_in_a_name(pnk, tmp_path):
    network = write(tmp_path, "n.dot", 'graph { d -- "a,b" -- c -- e }')
    assert [row["switch"] for row in analysis(pnk, network, "--from", r"a\,b, c", "--by-switch")["by_switch"]] == [
        "a,b",
        "c",
    ]


def test_the_title_says_where_probabilities_come_from(pnk, tmp_path):
    network = write(tmp_path, "n.dot", "graph { a -- b [fail=0.5]; b -- c }")
    assert pnk("analyze", network).stdout.startswith("ecmp to a, each link's own failure probability:")
    assert pnk("analyze", network, "--fail", "0.1").stdout.startswith("ecmp to a, fail 0.1 or a link's own:")


def test_a_trip_shows_port_names(pnk, tmp_path):
    network = write(tmp_path, "n.dot", 'graph { a -- b [dst_port="Ethernet1/1"] }')
    assert "b: port Ethernet1/1 to a is down" in pnk("resilience", network).stdout
    (result,) = pnk.json("resilience", network)["results"]
    assert result["witness"]["trip"][0]["down"] == [{"port": 1, "port_name": "Ethernet1/1", "to": "a"}]


def test_f10_warns_once_without_abtypes(pnk, tmp_path):
    network = write(tmp_path, "n.dot", "graph { a [level=aggregation]; b [level=core]; a -- b }")
    assert pnk("analyze", network, "--scheme", "f10-3,f10-35").stderr.count("abtype") == 1
    assert pnk("analyze", "abfattree:4", "--scheme", "f10-3").stderr == ""


@pytest.mark.parametrize("name", [b"\xef\xbf\xbf", b"a\x01b", b"\xff\xfe", b"\xed\xa0\x80", b"x\xc3"])
def test_any_name_gives_valid_json(pnk, tmp_path, name):
    path = tmp_path / "n.dot"
    path.write_bytes(b'graph { d -- "\xc3\xbc" -- "' + name + b'" }')
    assert len(analysis(pnk, path, "--by-switch")["by_switch"]) == 2


def test_an_argument_that_is_not_utf8_gives_valid_json(pnk, root):
    done = pnk("compare", root / "examples/triangle.pnk", "skip # \udcff", "skip", "--json")
    assert json.loads(done.stdout)["left"] == "skip # \ufffd"


def test_a_sweep_reports_its_solving_time(pnk, root):
    words = ["analyze", root / "examples/abilene.dot", "--scheme", "walk", "--to", "all", "--fail", "1/3", "--stats"]
    assert pnk.json(*words, "-j", 1)["stats"]["seconds"]["solve"] > 0
