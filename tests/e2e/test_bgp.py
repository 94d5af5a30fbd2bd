"""BGP exits as users give them to each command. test_bgp_random.py checks the routing itself."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest
from answers import exact, fraction_of, write

ROOT = Path(__file__).parents[2]
# a - b - c - d, with exits at both ends.
LINE = "source,target,metric\na,b,1\nb,c,1\nc,d,1\n"
EXITS = "destination,switch,name,capacity,fail\nout,a,west,10,1/10\nout,d,east,10,1/5\n"
# Each reflector is nearer to the next one's client than to its own.
GADGET = "source,target,metric\n" + "".join(
    f"r{i},c{i},10\nr{i},c{(i + 1) % 3},5\nr{i},r{(i + 1) % 3},100\n" for i in range(3)
)


@pytest.fixture
def words(tmp_path):
    def make(exits=EXITS, network=LINE, **sheets):
        flags = [word for name, text in sheets.items() for word in (f"--{name}", write(tmp_path, f"{name}.csv", text))]
        files = write(tmp_path, "links.csv", network), "--exits", write(tmp_path, "exits.csv", exits)
        return [*files, "--cost", "metric", *flags]

    return make


def result_of(pnk, *words):
    return pnk.json("availability", *words, "--exact")["results"][0]


def mean_of(pnk, *words):
    return fraction_of(result_of(pnk, *words)["unavailability"]["mean"])


def loads_of(answer):
    return {
        (row["from"], row["to"]): (exact(row["intact"]["load"]), exact(row["worst"]["load"])) for row in answer["links"]
    }


def test_a_packet_is_lost_only_with_both_exits(pnk, words):
    result = result_of(pnk, *words(), "--to", "out", "--cuts", 1)
    assert (result["to"], result["pairs"], fraction_of(result["unsettled"])) == ("out", 4, 0)
    assert fraction_of(result["unavailability"]["mean"]) == Fraction(1, 50)
    assert result["cuts"][0]["risks"] == ["exit west", "exit east"]


@pytest.mark.parametrize("name", ["west", "a"])
def test_through_names_an_exit_or_its_switch(pnk, words, name):
    assert mean_of(pnk, *words(), "--to", "out", "--from", "c", "--through", name) == 1 - Fraction(9, 10) / 5


def test_by_exit_has_a_row_of_csv_for_each(pnk, words):
    rows = csv.DictReader(
        pnk("availability", *words(), "--to", "out", "--by-exit", "--csv", "--exact").stdout.splitlines()
    )
    assert [(row["exit"], row["share_lower_exact"]) for row in rows] == [("west", "27/50"), ("east", "11/25")]


def test_no_exit_carries_traffic_between_switches(pnk, words):
    shared = "destination,switch,name\nout,a,ix\nout,d,ix\n"
    assert mean_of(pnk, *words(shared), "--from", "a", "--to", "d", "--fail", "1/10") == 1 - Fraction(9, 10) ** 3


def test_an_exit_of_two_switches_is_one_risk_and_one_link(pnk, words):
    shared = "destination,switch,name,capacity,fail\nout,a,ix,10,1/10\nout,d,ix,,\n"
    files = words(shared, demands="source,target,volume\nb,out,2\nc,out,3\n")
    assert mean_of(pnk, *files) == Fraction(1, 10)
    for flags, first in ((), "a"), (("--down", "switch a"), "d"):
        loads = loads_of(pnk.json("load", *files, *flags, "--exact"))
        assert {link: load for link, load in loads.items() if link[1] == "exit ix"} == {(first, "exit ix"): (5, 5)}


def test_an_exit_may_share_a_duct_with_a_cable(pnk, words):
    network = "source,target,metric,srlg\na,b,1,\nb,c,1,duct\n"
    exits = "destination,switch,srlg\nout,a,duct\nout,c,\n"
    files = words(exits, network, groups="group,fail\nduct,1/4\n")
    assert mean_of(pnk, *files, "--to", "out", "--from", "b") == Fraction(1, 4)


def test_exits_may_have_capacities_where_links_have_none(pnk, words):
    answer = pnk.json(
        "load", *words(demands="source,target,volume\nb,out,6\nc,out,6\n"), "--exact", "--check", status=1
    )
    assert [(row["to"], row["capacity"] and exact(row["capacity"])) for row in answer["links"][:3]] == [
        ("exit west", 10),
        ("exit east", 10),
        ("a", None),
    ]
    assert exact(answer["worst"]["utilisation"]) == Fraction(6, 5)


def test_an_exit_with_no_capacity_is_no_link(pnk, words):
    files = words("destination,switch\nout,a\n", demands="source,target,volume\na,out,9\nb,out,1\n")
    answer = pnk.json("load", *files, "--exact")
    assert (len(answer["links"]), exact(answer["worst"]["load"])) == (6, 1)


def test_changes_reach_the_exits(pnk, words):
    files = words(demands="source,target,volume\nb,out,6\nc,out,6\n")
    assert mean_of(pnk, *files, "--down", "exit west") == Fraction(1, 5)
    assert mean_of(pnk, *files, "--set", "exit west fail=1/2") == Fraction(1, 10)
    answer = pnk.json("diff", *files, "--set", "exit east capacity=4", "--exact", status=1)
    assert [(row["to"], exact(row["after"]), row["is_regression"]) for row in answer["links"]] == [
        ("exit east", 3, True)
    ]


def test_an_address_goes_by_the_longest_prefix(pnk, words):
    exits = "destination,switch,fail\n0.0.0.0/0,a,1/2\n198.51.100.0/24,d,1/3\n"
    results = pnk.json("availability", *words(exits), "--to", "198.51.100.7,203.0.113.1", "--exact")["results"]
    assert [(each["to"], fraction_of(each["unavailability"]["mean"])) for each in results] == [
        ("198.51.100.7/32", Fraction(1, 3)),
        ("203.0.113.1/32", Fraction(1, 2)),
    ]


def test_destinations_that_rank_their_routes_alike_are_one_class(pnk, words):
    exits = "destination,switch,local_pref,med\np,a,200,5\np,d,100,0\nq,d,7,1\nq,a,8,1\nr,a,100,0\nr,d,100,0\n"
    files = words(exits, demands="source,target,volume\nb,p,1\nb,q,2\nb,r,4\n")
    inspection = pnk.json("inspect", *files)
    assert [inspection[key] for key in ("exits", "destinations", "classes", "cables", "lans")] == [2, 3, 2, 3, 0]
    result = result_of(pnk, *files, "--by-pair")
    assert (result["pairs"], sorted(row["to"] for row in result["by_pair"])) == (2, ["p", "q", "r"])


def test_a_warning_names_the_failure_after_which_routers_do_not_settle(pnk, words):
    exits = "destination,switch,name,local_pref,fail\nout,r0,best,200,1/10\n" + "".join(
        f"out,c{i},x{i},100,\n" for i in range(3)
    )
    sessions = "reflector,client\n" + "".join(f"r{i},c{i}\n" for i in range(3))
    files = words(exits, GADGET, sessions=sessions, demands="source,target,volume\nr1,out,1\n")
    assert fraction_of(result_of(pnk, *files)["unsettled"]) == mean_of(pnk, *files) == Fraction(1, 10)
    for command in "availability", "load":
        assert "BGP does not settle for 'out' when exit best fails" in pnk(command, *files, "--fail", 0).stderr
    routes = pnk("routes", *files[:-2], "--to", "out", "--down", "exit best")
    assert "with nothing failed" in routes.stderr
    assert len(routes.stdout.splitlines()) == 1


def test_costs_with_many_digits_are_compared_exactly(pnk, words):
    network = f"source,target,metric\na,b,1.{'0' * 40}2\nb,d,1.{'0' * 40}1\n"
    files = words(network=network, demands="source,target,volume\nb,out,1\n")
    assert loads_of(pnk.json("load", *files, "--exact"))["d", "exit east"] == (1, 1)
    assert mean_of(pnk, *files, "--through", "east") == Fraction(1, 5)


@pytest.mark.parametrize("flags", [(), ("--tunnels",)])
def test_samples_hold_the_exact_probabilities(pnk, words, flags):
    files = [*words(demands="source,target,volume\nb,out,6\nc,out,6\n"), "--fail", "1/10", "--reflectors", "b", *flags]
    whole = pnk.json("load", *files, "--max-failures", "inf")
    sampled = pnk.json("load", *files, "--samples", 20000, "--confidence", 0.9999)["sampled"]
    for harm in "overload", "loss":
        assert 0 < sampled[harm]["lower"]["value"] <= whole[harm]["lower"]["value"] <= sampled[harm]["upper"]["value"]


def test_periods_are_routed_each_by_itself(pnk, words):
    demands = "source,target,period,volume\nb,out,day,6\nc,out,day,1\nb,out,night,1\nc,out,night,3\n"
    loads = loads_of(pnk.json("load", *words(demands=demands), "--exact"))
    assert (loads["a", "exit west"], loads["d", "exit east"]) == ((6, 7), (3, 7))


@pytest.mark.parametrize(
    "flags",
    [
        ("availability", "--through", "transit-west,Chicago", "--by-exit", "--savings", 2),
        ("availability", "--by-pair", "--reflectors", "Denver,Atlanta"),
        ("availability",),
        ("load", "--max-failures", 2, "--tunnels", "--reflectors", "Denver"),
        ("load", "--samples", 3000),
    ],
)
def test_workers_give_the_same_bytes(pnk, flags):
    files = (
        "examples/abilene.dot",
        "--exits",
        "examples/abilene-exits.csv",
        "--demands",
        "examples/abilene-outbound.csv",
    )
    command = *flags, *files, "--fail", "1/100", "--json"
    assert pnk.on_workers(*command, "-j", 3, cwd=ROOT).stdout == pnk(*command, "-j", 1, cwd=ROOT).stdout


@pytest.mark.parametrize(
    ("sheets", "flags", "message"),
    [
        ({"exits": EXITS + "out,e,far,,\n"}, (), "exits.csv:4: switch: unknown switch 'e'"),
        ({"sessions": "reflector,client\na,b\nb,b\n"}, (), "sessions.csv:3: "),
        ({"sessions": "reflector,client\na,b\nb,c\nc,a\n"}, (), "sessions.csv:4: "),
        ({"sessions": "reflector,client\na,b\n"}, ("--reflectors", "a"), "exclude each other"),
        ({}, ("--through", "wset"), "--through: unknown exit 'wset'"),
        ({}, ("--down", "exit north"), "--down: unknown exit 'north'"),
        ({}, ("--set", "exit west metric=3"), "an exit has capacity, fail or availability"),
        ({}, ("--set", "exit west capacity=3G"), "has a unit, unlike the other capacities"),
        ({}, ("--scheme", "lfa"), "take ecmp or spf"),
        ({}, ("--routes", "fixed"), "always recomputed"),
        ({}, ("--via", "out"), "'out' is a destination of --exits, not a switch"),
    ],
)
def test_bad_input_is_named(pnk, words, sheets, flags, message):
    assert message in pnk("availability", *words(**sheets), "--to", "out", *flags, status=2).stderr


def test_flags_that_would_do_nothing_are_refused(pnk, words):
    assert "--tunnels needs --exits" in pnk("availability", "fattree:4", "--tunnels", status=2).stderr
    assert "--by-exit needs a destination" in pnk("availability", *words(), "--to", "a", "--by-exit", status=2).stderr
