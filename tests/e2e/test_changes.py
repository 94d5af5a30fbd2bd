"""--down, --drain, --set and --with mean what the same edit to the file would. $PNK_SEEDS tries more networks."""

import csv
import io
import itertools
import json
import os
import random
from fractions import Fraction

import pytest
from answers import GENERAL_SCHEMES, exact, refusal, write

SEEDS = int(os.environ.get("PNK_SEEDS", "20"))
RING = "source,target,metric,capacity\nBern,Basel,1,10\nBasel,Zug,1,10\nZug,Chur,1,10\nChur,Bern,1,10\n"
ONE_DEMAND = "source,target,volume\nBern,Zug,12\n"


class Cables:
    """A ring with chords, some of them parallel, as the rows of a link list. Ports are given, so that they stay."""

    def __init__(self, seed):
        self.random = generator = random.Random(seed)
        self.size = size = generator.randint(4, 6)
        pairs = [(i, (i + 1) % size) for i in range(size)] + [generator.sample(range(size), 2) for _ in range(3)]
        ports = itertools.count(1)
        self.rows = [
            {
                "source": f"r{a}",
                "src_port": next(ports),
                "target": f"r{b}",
                "dst_port": next(ports),
                "metric": generator.randint(1, 3),
                "reverse_metric": generator.choice(["", "", 2]),
                "capacity": generator.choice([10, 40]),
                "fail": generator.choice(["0.1", "0.02"]),
                "srlg": generator.choice(["", "", "duct"]),
            }
            for a, b in pairs
        ]
        self.rows[0]["srlg"] = "duct"
        self.demands = [(a, b, generator.randint(1, 9)) for a, b in itertools.permutations(range(size), 2)]

    def name(self, row, dash="--"):
        ends = [f"{row['source']}:{row['src_port']}", f"{row['target']}:{row['dst_port']}"]
        return f" {dash} ".join(ends[::-1] if dash == "--" and self.random.random() < 0.5 else ends)


def write_rows(folder, name, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return write(folder, name, text.getvalue())


def change_a_metric(cables, rows, folder):
    row = cables.random.choice(rows)
    row["metric"] = row["reverse_metric"] = 7
    return ["--set", f"{cables.name(row)} metric=7"]


def change_one_direction(cables, rows, folder):
    row = cables.random.choice(rows)
    row["reverse_metric"], row["metric"] = row["reverse_metric"] or row["metric"], 5
    return ["--set", f"{cables.name(row, '->')} metric=5"]


def change_several(cables, rows, folder):
    first, second = cables.random.sample(rows, 2)
    first["fail"], second["srlg"] = "0.25", "duct"
    return ["--set", f"{cables.name(first)} availability=75%", "--set", f"{cables.name(second)} srlg=duct"]


def change_by_a_sheet(cables, rows, folder):
    changed = cables.random.sample(rows, 3)
    for row in changed:
        row.update(metric=cables.random.randint(1, 9), reverse_metric=4, capacity=25)
    return ["--with", write_rows(folder, "more.csv", [{**row, "fail": ""} for row in changed])]


def take_a_chord_down(cables, rows, folder):
    return ["--down", cables.name(rows.pop())]


def answers_of(pnk, folder, cables, rows, flags):
    network = [write_rows(folder, "net.csv", rows), "--cost", "metric", *flags, "--exact", "-q"]
    demands = "source,target,volume\n" + "".join(f"r{a},r{b},{volume}\n" for a, b, volume in cables.demands)
    lasting = ["--demands", write(folder, "demands.csv", demands)]
    lasting += ["--groups", write(folder, "groups.csv", "group,fail\nduct,0.05\n")]
    return [
        pnk.json("load", *network, *lasting, "--max-failures", 2),
        pnk.json("availability", *network, *lasting, "--by-pair"),
        pnk.json("availability", *network, *lasting, "--scheme", "lfa", "--to", "r0"),
        pnk.json("analyze", *network, "--scheme", "deflect", "--to", "all"),
        pnk("routes", *network, "--scheme", "lfa", "--to", "all").stdout,
        pnk("topology", *network).stdout,
    ]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_change_is_the_same_as_an_edit_to_the_file(pnk, tmp_path, seed):
    changes = [change_a_metric, change_one_direction, change_several, change_by_a_sheet, take_a_chord_down]
    cables = Cables(seed)
    edited = [dict(row) for row in cables.rows]
    flags = changes[seed % len(changes)](cables, edited, tmp_path)
    changed = answers_of(pnk, tmp_path, cables, cables.rows, flags)
    assert changed == answers_of(pnk, tmp_path, cables, edited, [])
    assert changed[-1] != answers_of(pnk, tmp_path, cables, cables.rows, [])[-1]


def figures_of(answers):
    """What does not depend on whether a cable that is down still counts as a risk."""
    load, pairs = answers[:2]
    usages = load["intact"], *({key: load["worst"][key]} for key in ("load", "utilisation", "lost"))
    return usages, [(row["from"], row["to"], row["unavailability"]) for row in pairs["results"][0]["by_pair"]]


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_what_is_down_is_as_if_it_always_failed(pnk, tmp_path, seed):
    cables = Cables(seed)
    name = ["switch r1", "group duct", cables.name(cables.rows[1])][seed % 3]
    down, certain = (
        figures_of(answers_of(pnk, tmp_path, cables, cables.rows, flags))
        for flags in (["--down", name], ["--set", f"{name} fail=1"])
    )
    assert down == certain != figures_of(answers_of(pnk, tmp_path, cables, cables.rows, []))


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_a_drained_switch_is_one_that_no_link_enters(pnk, tmp_path, seed):
    cables = Cables(seed)
    nodes = [f"r{i}" for i in range(cables.size)]
    links = [
        (b, f"{a} -> {b} [src_port={near}, dst_port={far}, km={row['metric']}, fail={row['fail']}]")
        for row in cables.rows
        for a, near, b, far in (
            (row["source"], row["src_port"], row["target"], row["dst_port"]),
            (row["target"], row["dst_port"], row["source"], row["src_port"]),
        )
    ]

    def results(lines, *flags):
        path = write(tmp_path, "net.dot", "digraph {\n" + "\n".join([*nodes, *lines]) + "}")
        words = path, "--cost", "km", "--to", "r0", "--scheme", ",".join(GENERAL_SCHEMES), "--exact", "-q", *flags
        return [result["loss"] for result in pnk.json("analyze", *words)["results"]], [
            result["unavailability"] for result in pnk.json("availability", *words)["results"]
        ]

    whole = [line for _, line in links]
    drained = results(whole, "--drain", "r1")
    assert drained == results([line for end, line in links if end != "r1"])
    assert drained == results([*whole, "r1 [overload=true]"])
    assert results(whole, "--drain", "r0") == results(whole)


@pytest.fixture
def ring(tmp_path):
    return write(tmp_path, "ring.csv", RING), "--cost", "metric", "--demands", write(tmp_path, "one.csv", ONE_DEMAND)


@pytest.mark.parametrize(
    "flags",
    [
        ["--down", "Bern -- Basel"],
        ["--down", "Basel--Bern"],
        ["--down", "switch Basel"],
        ["--down", "Basel"],
        ["--drain", "Basel"],
        ["--set", "switch Basel overload=true"],
        ["--set", "Bern -> Basel metric=9"],
        ["--set", "Bern -- Basel fail=1"],
    ],
)
def test_each_way_to_take_a_cable_out_fails_the_check(pnk, ring, flags):
    words = "load", *ring, "--max-failures", 0, "--check", "--exact"
    assert exact(pnk.json(*words)["intact"]["utilisation"]) == Fraction(6, 10)
    assert exact(pnk.json(*words, *flags, status=1)["intact"]["utilisation"]) == Fraction(12, 10)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--down", "Bern -- Basle"], "the nearest are 'Bern -- Basel', "),
        (["--down", "Bern -- Zug"], "has no cable 'Bern -- Zug'"),
        (["--down", "Bern -> Basel"], "write 'Bern -- Basel'"),
        (["--down", "switch Bale"], "'switch Basel'"),
        (["--down", "group duct"], "no cable, switch or group 'group duct'"),
        (["--drain", "Bern -- Basel"], "is no switch; --down"),
        (["--drain", "Bassel"], "--drain: unknown switch 'Bassel'"),
        (["--without", "Bern -- Basel"], "give --down 'Bern -- Basel'"),
        (["--without", "switch Bern"], "give --down 'switch Bern'"),
        (["--set", "Bern -- Basel"], "must end with an attribute and its value"),
        (["--set", "Bern -- Basel metrc=2"], "'metrc' cannot be set"),
        (["--set", "Bern -- Basel src_port=2"], "'src_port' cannot be set"),
        (["--set", "Bern -- Basel bandwidth=2"], "'bandwidth' cannot be set"),
        (["--set", "Bern -- Basel status=down"], "give --down 'Bern -- Basel'"),
        (["--set", "Bern -- Basel metric=high"], "--set 'Bern -- Basel metric=high': metric: 'high'"),
        (["--set", "Bern -- Basel fail=0.1", "--set", "Bern -- Basel mttr=4h"], "a repair time changes nothing"),
    ],
)
def test_a_change_that_would_do_nothing_is_refused(pnk, ring, flags, cause):
    assert cause in refusal(pnk, "load", *ring, *flags)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a,b,metric\nBern,Basel,2\nBern,Zug,2\n", "more.csv:3: "),
        ("a,b,metric\nBern,Basel,2\nBern,Basel,3\n", "more.csv:3: line 2 gives the same cable another metric"),
        ("a,b,metric\nBern,Basel,much\n", "more.csv:2: "),
        ("a,b,status\nBern,Basel,down\n", "--down takes a cable out"),
        ("a,b,src_port,metric\nBern,Basel,7,2\n", "no cable 'Bern:7 -- Basel'"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(pnk, ring, tmp_path, rows, cause):
    more = write(tmp_path, "more.csv", rows.replace("a,b,", "source,target,"))
    assert cause in refusal(pnk, "load", *ring, "--with", more)


def test_a_metric_needs_routes_that_go_by_it(pnk, ring, tmp_path):
    more = write(tmp_path, "more.csv", "source,target,metric\nBern,Basel,2\n")
    for flags in ["--set", "Bern -- Basel metric=2"], ["--with", more]:
        assert "give --cost 'metric'" in refusal(pnk, "load", ring[0], *ring[3:], *flags)


def test_a_row_from_each_end_sets_its_own_direction_in_its_own_unit(pnk, tmp_path):
    network = write(tmp_path, "net.csv", "source,target,Capacity (Gbit/s)\na,b,10\nb,c,10\nc,a,10\n")
    more = write(tmp_path, "more.csv", "From;To;capacity (Mbit/s)\na;b;1500,5\nb;a;2500\n")
    words = network, "--demands", "all-to-all", "--volume", "1G", "--with", more, "--set", "b -- c capacity=40"
    links = pnk.json("load", *words)["links"]
    gigabits = {link["from"] + link["to"]: link["capacity"]["value"] / 1e9 for link in links}
    assert gigabits == {"ab": 1.5005, "ba": 2.5, "bc": 40, "cb": 40, "ac": 10, "ca": 10}


def test_a_new_figure_replaces_the_one_that_would_hide_it(pnk, tmp_path):
    network = write(tmp_path, "net.csv", "source,target,fail\na,b,0.5\n")
    flags = "--set", "a -- b mtbf=99 h", "--mttr", "1h", "--exact"
    (result,) = pnk.json("availability", network, *flags)["results"]
    assert exact(result["unavailability"]["mean"]["upper"]) == Fraction(1, 100)


def test_parallel_cables_need_their_ports_and_a_bundle_its_members(pnk, tmp_path):
    network = write(tmp_path, "net.dot", "graph {" + "a -- b [lag=x, min_links=2];" * 3 + "a -- c -- b}")
    words = "load", network, "--demands", write(tmp_path, "d.csv", "source,target,volume\na,b,6\n"), "--max-failures", 0
    assert "'a:1 -- b:1', 'a:2 -- b:2', 'a:3 -- b:3'" in refusal(pnk, *words, "--down", "a -- b")

    def loads(*names):
        links = pnk.json(*words, *(f"--down={name}" for name in names))["links"]
        return {(link["port"], link["to"]): link["intact"]["load"]["value"] for link in links if link["from"] == "a"}

    assert loads("a:1 -- b") == {(2, "b"): 3, (3, "b"): 3, (4, "c"): 0}
    assert loads("a:1 -- b", "b:3 -- a:3") == {(4, "c"): 6}


def test_a_table_falls_back_on_its_next_tier(pnk, ring, tmp_path):
    rows = "switch,next_hop,tier\nBern,Basel,1\nBern,Chur,2\nBasel,Zug,1\nChur,Zug,1\n"
    words = "analyze", ring[0], "--cost", "metric", "--table", write(tmp_path, "t.csv", rows), "--from", "Bern"
    words += "--to", "Zug", "--set", "Chur -- Zug fail=0.25", "--fail", "0", "--exact", "--strict"
    for flags, loss in (
        ([], 0),
        (["--down", "Bern -- Basel"], 1),
        (["--drain", "Basel"], 1),
        (["--down=Basel -- Zug"], 4),
    ):
        assert exact(pnk.json(*words, *flags)["results"][0]["loss"]["mean"]) == Fraction(loss, 4)


def test_a_group_that_is_down_needs_no_probability(pnk, tmp_path):
    network = write(tmp_path, "net.dot", 'graph { a -- b [srlg="x, y"]; b -- c; c -- a [srlg=y] }')
    (result,) = pnk.json("analyze", network, "--to", "a", "--down", "group y", "-q")["results"]
    assert result["unreachable"] == 2
    assert "the group 'y'" in refusal(pnk, "availability", network, "--down", "group x")
    assert pnk.json("availability", network, "--down=group x", "--set=group y fail=0.5")["results"][0]["risks"] == 1


def test_a_customer_stays_when_its_switch_is_down(pnk, ring, tmp_path):
    demands = write(tmp_path, "two.csv", ONE_DEMAND + "Basel,Zug,1\n")
    words = "availability", *ring[:4], demands, "--require", "99%"
    pnk(*words, "--down", "switch Basel", status=1)
    assert "--down 'switch NAME' would keep them" in pnk(*words, "--without", "Basel").stderr


def test_the_topology_that_is_written_keeps_the_changes(pnk, ring, tmp_path):
    flags = "--drain", "Chur", "--down", "switch Basel"
    written = write(tmp_path, "changed.dot", pnk("topology", *ring[:3], *flags).stdout)
    words = *ring[1:4], "all-to-all", "--transit-only", "--max-failures", 0, "--exact", "-q"
    changed, read_back = pnk.json("load", ring[0], *words, *flags), pnk.json("load", written, *words)
    assert changed == read_back
    assert exact(changed["intact"]["lost"]) == 2


def test_changes_may_be_many_and_reach_the_workers(pnk):
    cables = [f"s{edge} -- s{128 + (edge - 1) // 8 * 8 + up}" for edge in range(1, 129) for up in (1, 2, 3)]
    words = "fattree:16", *(f"--down={cable}" for cable in cables), "--drain", "s132", "--set", "s1 -- s133 fail=0.5"
    words += "--to", "s1", "--fail", "0.01"
    answer = pnk.json("analyze", *words)
    assert answer["results"][0]["failing_links"] == 4096 - 2 * len(cables)
    assert json.loads(pnk.on_workers("analyze", *words, "--json").stdout) == answer
