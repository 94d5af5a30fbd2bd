"""Routers' databases as users give them to each command. test_routers_random.py checks the routing itself."""

import csv
from fractions import Fraction

import pytest
from answers import analysis, exact, refusal, write
from bench.lsdb.network import DEFAULT, Announcement, External, Network, Prefix, Segment, loopback, router_id
from explicit_igp.forwarding import database_of

SERVERS = Prefix.parse("192.0.2.0/24")
P = Fraction(1, 10)


def network_of(protocol, size, *links, **more):
    """A link is its area and its routers; three or more make a LAN, and so does a last `lan`."""
    network = Network(protocol, size, **more)
    for number, (area, *members) in enumerate(links, 1):
        routers = tuple(member for member in members if member != "lan")
        metrics = {area: dict.fromkeys(routers, 10)}
        network.segments.append(Segment(Prefix.parse(f"10.0.{number}.0/24"), routers, metrics, len(members) > 2))
    areas = network.areas_by_router()
    network.stubs += [Announcement(router, min(areas[router]), loopback(router), 0) for router in network.routers]
    return network


def saved(folder, network, name="log.txt"):
    return write(folder, name, database_of(network).text())


def hops(pnk, *args):
    return {(row["switch"], row["next_hop"]) for row in csv.DictReader(pnk("routes", *args).stdout.splitlines())}


def unavailability(pnk, *args):
    (result,) = pnk.json("availability", *args, "--exact")["results"]
    return exact(result["unavailability"]["mean"]["upper"])


@pytest.fixture
def example(root):
    return root / "examples" / "ospf.txt"


@pytest.fixture
def lan(tmp_path):
    """Routers 1, 2 and 3 are on a LAN, and router 4 hangs from router 3."""
    return saved(tmp_path, network_of("isis", 4, (2, 1, 2, 3), (2, 3, 4)))


@pytest.fixture
def ethernet(tmp_path):
    return saved(tmp_path, network_of("isis", 2, (2, 1, 2, "lan")))


def test_each_syntax_is_read_whatever_the_files_name(pnk, root, tmp_path):
    seeds = sorted((root / "tests" / "fuzz" / "seeds" / "lsdb").iterdir())
    assert len(seeds) > 10
    for seed in seeds:
        answer = pnk.json("inspect", write(tmp_path, "capture.csv", seed.read_text()))
        assert answer["database"]["protocol"] == {"ospf": "OSPF", "isis": "IS-IS"}[seed.name[:4]], seed
        assert answer["cables"] >= 1, seed


def test_inspect_shows_the_areas(pnk, example):
    database = pnk.json("inspect", example, "--strict")["database"]
    assert [(area["name"], area["routers"], area["border_routers"]) for area in database["areas"]] == [
        ("0.0.0.0", 4, 2),
        ("0.0.0.1", 4, 2),
    ]
    assert (database["prefixes"], database["fixed_summaries"], database["held_back"]) == (15, 0, 0)


def test_a_path_may_be_left_and_not_used(pnk, example, tmp_path):
    question = ["--from", "10.255.0.1", "--to", "10.255.0.4", "--down", "10.255.0.1 -- 10.255.0.2"]
    question += ["--down", "10.255.0.3 -- 10.255.0.4"]
    assert unavailability(pnk, example, *question) == 1
    assert unavailability(pnk, write(tmp_path, "flat.dot", pnk("topology", example).stdout), *question) == 0


def test_a_failure_off_the_path_can_make_a_summary_cheaper(pnk, tmp_path):
    """Router 1 has a long way to router 5 within area 1. Without it, it takes a short one, and draws router 4."""
    network = network_of("ospf", 5, (1, 1, 5), (1, 3, 5), (0, 1, 3), (0, 2, 3), (2, 4, 1), (2, 4, 2))
    network.segments[0].metrics[1] = {1: 100, 5: 100}
    network.segments[3].metrics[0] = {2: 20, 3: 20}
    question = [saved(tmp_path, network), "--from", "10.255.0.4", "--to", "10.255.0.5", "--via", "10.255.0.2"]
    assert unavailability(pnk, *question) == 0
    assert unavailability(pnk, *question, "--set", "10.255.0.1 -- 10.255.0.5 fail=1/10") == P


def test_a_failure_off_the_path_can_bring_an_asbr_nearer(pnk, tmp_path):
    """Router 4 prefers the ASBR 3, until its long way to the ASBR 5 gives way to a summary."""
    links = (1, 4, 5), (1, 4, 1), (1, 4, 3), (0, 1, 2), (1, 2, 5)
    network = network_of("ospf", 5, *links, externals=[External(5, DEFAULT, 1, 1), External(3, DEFAULT, 1, 40)])
    network.segments[0].metrics[1] = {4: 100, 5: 100}
    question = [saved(tmp_path, network), "--from", "10.255.0.4", "--to", "8.8.8.8", "--via", "10.255.0.3"]
    assert unavailability(pnk, *question) == 0
    assert unavailability(pnk, *question, "--set", "10.255.0.4 -- 10.255.0.5 fail=1/10") == P


def test_a_folder_counts_as_its_files(pnk, example, tmp_path):
    parts = ["r1#" + part for part in example.read_text().split("r1#")[1:]]
    for number, part in enumerate(parts):
        write(tmp_path, f"logs/{number}.log", part.replace("\n", "\r\n"))
    write(tmp_path, "logs/notes.md", "Saved on Monday.\n")
    done = pnk("routes", tmp_path / "logs", "--to", "all")
    assert done.stdout == pnk("routes", example, "--to", "all").stdout
    assert "no database is found in 'notes.md'" in done.stderr
    lines = parts[2].splitlines()
    line = next(number for number, text in enumerate(lines, 1) if "Metric:" in text)
    write(tmp_path, "logs/2.log", parts[2].replace("Metric: ", "Metric: x", 1))
    assert f"logs/2.log:{line}: " in refusal(pnk, "inspect", tmp_path / "logs")


def test_a_raw_telnet_log_is_read(pnk, example, tmp_path):
    paged = example.read_text().replace("\n  Length:", "\n --More-- \r\0          \r\0  Length:")
    assert pnk("routes", write(tmp_path, "log.txt", paged)).stdout == pnk("routes", example).stdout


def test_a_folder_without_a_database_is_refused(pnk, tmp_path):
    write(tmp_path, "links.csv", "a,b\n")
    assert "none of its files is a router's" in refusal(pnk, "inspect", tmp_path)


def test_a_link_counts_only_if_both_ends_announce_it(pnk, tmp_path):
    text = database_of(network_of("isis", 3, (2, 1, 2), (2, 2, 3), (2, 1, 3))).text()
    neighbour = "  Extended Reachability: 0000.0000.0003.00 (Metric: 10)\n"
    done = pnk("inspect", write(tmp_path, "log.txt", text.replace(neighbour, "", 1)))
    assert "2 cables" in done.stdout
    assert "the link from r3 to r1 is left out, since only one end announces it" in done.stderr


def test_a_part_of_a_database_gets_the_command(pnk, example, tmp_path):
    first = example.read_text().split("  LS age")
    message = refusal(pnk, "inspect", write(tmp_path, "log.txt", "  LS age".join(first[:2])))
    assert "only a part of a database" in message
    assert "'show ip ospf database router'" in message


def only_area(text, area):
    """What a router inside that area would print."""
    kept, is_kept = [], True
    for line in text.splitlines(keepends=True):
        is_kept = f"(Area {area})" in line if "(Area " in line else is_kept or "#" in line
        kept += [line] * is_kept
    return "".join(kept)


def test_border_routers_deliver_what_lies_in_an_area_that_is_missing(pnk, example, tmp_path):
    path = write(tmp_path, "log.txt", only_area(example.read_text(), "0.0.0.1"))
    assert "add the database of 10.255.0.1" in pnk("inspect", path).stderr
    for destination, ways in ("192.0.2.1", {(5, 1), (6, 2), (6, 5)}), ("8.8.8.8", {(5, 1), (5, 6), (6, 2)}):
        assert hops(pnk, path, "--to", destination) == {(router_id(a), router_id(b)) for a, b in ways}
        assert unavailability(pnk, path, "--to", destination, "--fail", P) == P * (1 - (1 - P) ** 2)


def test_attached_routers_deliver_where_level_2_is_missing(pnk, tmp_path):
    path = saved(tmp_path, network_of("isis", 3, (1, 1, 2), (1, 2, 3), attached={3}))
    assert "r3 is attached to a level 2 that the database lacks" in pnk("inspect", path).stderr
    assert hops(pnk, path, "--to", "8.8.8.8") == {("r1", "r2"), ("r2", "r3")}


def test_a_drained_router_is_no_way_out_of_level_1(pnk, tmp_path):
    path = saved(tmp_path, network_of("isis", 4, (1, 1, 2), (1, 2, 3), (1, 3, 4), attached={1, 4}))
    assert hops(pnk, path, "--to", "8.8.8.8", "--drain", "r1") == {("r1", "r2"), ("r2", "r3"), ("r3", "r4")}
    both = "--to", "8.8.8.8", "--drain", "r1", "--drain", "r4"
    assert hops(pnk, path, *both) == set()
    assert unavailability(pnk, path, *both, "--fail", P) == 1


def test_two_levels_that_are_alike_count_as_one(pnk, tmp_path):
    network = network_of("isis", 3, (1, 1, 2), (1, 2, 3), (1, 1, 3))
    for segment in network.segments:
        segment.metrics[2] = segment.metrics[1]
    path = saved(tmp_path, network)
    answer = pnk.json("inspect", path, "--strict")
    assert (answer["cables"], [area["name"] for area in answer["database"]["areas"]]) == (3, ["levels 1 and 2"])
    assert unavailability(pnk, path, "--fail", P) == P * (1 - (1 - P) ** 2)


def test_a_switch_without_a_loopback_is_reached_in_each_of_its_areas(pnk, tmp_path):
    network = network_of("ospf", 4, (0, 1, 2), (1, 2, 3), (2, 1, 4))
    network.stubs = []
    ways = hops(pnk, saved(tmp_path, network), "--to", "10.255.0.3")
    assert ways == {(router_id(a), router_id(b)) for a, b in [(4, 1), (1, 2), (2, 3)]}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--to", "198.18.0.1"], "no router of"),
        (["--to", "lan r1.01"], "is a LAN, not a switch"),
        (["--from", "10.0.1.0/24"], "only --to and a demand's target take one"),
        (["--down", "r1 -- r2"], "their attachments are 'r1 -- lan r1.01' and 'r2 -- lan r1.01'"),
        (["--cost", "km"], "give their 'km' in a sheet, by --with"),
        (["--edges", "merge"], "--edges is not for a router's database"),
        (["--without", "r4", "--to", "10.255.0.4/32"], "all routers that own '10.255.0.4/32' are left out"),
    ],
)
def test_flags_that_do_not_fit_are_refused(pnk, lan, flags, message):
    assert message in refusal(pnk, "availability", lan, *flags)


def test_a_prefix_needs_a_database(pnk):
    assert "only a router's database has prefixes" in refusal(pnk, "analyze", "fattree:4", "--to", "10.0.0.0/8")


def test_a_lan_is_no_hop_and_each_attachment_is_a_risk(pnk, lan):
    assert unavailability(pnk, lan, "--from", "r1", "--to", "r4", "--fail", P, "--within", 2) == 1 - (1 - P) ** 3
    assert unavailability(pnk, lan, "--from", "r1", "--to", "r4", "--fail", P, "--routes", "fixed") == 1 - (1 - P) ** 3
    assert (
        exact(analysis(pnk, lan, "--from", "r1", "--to", "r4", "--fail", P, "--exact")["delivery"]["mean"])
        == (1 - P) ** 2
    )


def test_a_lan_survives_being_written_as_dot(pnk, lan, tmp_path):
    dot = write(tmp_path, "lan.dot", pnk("topology", lan).stdout)
    question = ["--demands", "all-to-all", "--exact", "--csv"]
    assert pnk("load", dot, "--cost", "metric", "--strict", *question).stdout == pnk("load", lan, *question).stdout
    failing = write(tmp_path, "bad.dot", dot.read_text().replace("pseudonode=true", "pseudonode=true, fail=0.1"))
    assert "the LAN 'lan r1.01' cannot fail by itself" in refusal(pnk, "availability", failing)


def test_a_table_across_a_lan_reads_back(pnk, lan, tmp_path):
    table = write(tmp_path, "table.csv", pnk("routes", lan, "--to", "r4").stdout)
    question = [lan, "--to", "r4", "--table", table, "--fail", P, "--down", "r1 -- lan r1.01"]
    assert unavailability(pnk, *question) == (1 + 1 - (1 - P) ** 3 + P) / 3


def test_a_sheet_may_call_a_lan_of_two_a_cable(pnk, ethernet, tmp_path):
    sheet = write(tmp_path, "links.csv", "source,target,fail,km,capacity\nr2,r1,1/10,70,8\n")
    assert unavailability(pnk, ethernet, "--with", sheet, "--fail", "1/2", "--length", "km", "--within", 70) == P
    assert unavailability(pnk, ethernet, "--with", sheet, "--length", "km", "--within", 69) == 1
    assert unavailability(pnk, ethernet, "--set", "r1 -- r2 fail=1/10", "--fail", "1/2") == P
    assert unavailability(pnk, ethernet, "--down", "r1 -- r2") == 1
    links = pnk.json("load", ethernet, "--with", sheet, "--demands", "all-to-all", "--exact")["links"]
    assert [exact(link["intact"]["utilisation"]) for link in links] == [Fraction(1, 8)] * 4


def test_a_metric_can_be_set(pnk, example):
    ways = hops(pnk, example, "--to", SERVERS, "--set", "10.255.0.1 -> 10.255.0.3 metric=40.5")
    assert ways == {(router_id(a), router_id(b)) for a, b in [(1, 2), (2, 4), (4, 3), (5, 1), (5, 6), (6, 2)]}


def test_prefixes_that_are_routed_alike_keep_their_names(pnk, example, tmp_path):
    rows = "source,target,volume\n10.255.0.5,192.0.2.1,1\n10.255.0.5,192.0.2.128/25,2\n10.255.0.6,192.0.2.1,4\n"
    question = [example, "--demands", write(tmp_path, "demands.csv", rows)]
    (result,) = pnk.json("availability", *question, "--fail", P, "--by-pair")["results"]
    assert result["pairs"] == 2
    assert {(pair["from"], pair["to"]) for pair in result["by_pair"]} == {
        ("10.255.0.5", "192.0.2.1/32"),
        ("10.255.0.5", "192.0.2.128/25"),
        ("10.255.0.6", "192.0.2.1/32"),
    }
    alone = unavailability(pnk, example, "--from", "10.255.0.5", "--to", SERVERS, "--fail", P)
    assert unavailability(pnk, *question, "--to", "192.0.2.128/25", "--fail", P) == alone
    changes = pnk.json("diff", *question, "--down", "switch 10.255.0.3", status=1)["pairs"]
    assert [pair["is_cut_off"] for pair in changes] == [True] * 3


def test_a_matrix_may_have_prefixes(pnk, example, tmp_path):
    matrix = write(tmp_path, "matrix.csv", ",192.0.2.0/24,0.0.0.0/0\n10.255.0.5,4,1\n")
    assert pnk.json("load", example, "--demands", matrix)["worst"]["load"]["value"] == 5


def test_diff_of_two_databases_keeps_a_router_that_is_gone(pnk, lan, tmp_path):
    after = saved(tmp_path, network_of("isis", 3, (2, 1, 2, 3)), "after.txt")
    answer = pnk.json("diff", lan, after, "--demands", "all-to-all", "--capacity", 9, "--exact", status=1)
    assert sum(pair["is_cut_off"] for pair in answer["pairs"]) == 6
    worst = {(link["from"], link["to"]): link["load"] for link in answer["links"]}["r3", "lan r1.01"]
    assert (exact(worst["before"]), exact(worst["after"])) == (4, 2)


def test_samples_show_traffic_that_follows_a_default_route(pnk, tmp_path):
    """Router 2 is cut off in half of the scenarios, and its traffic then fills the thin cable to the ASBR."""
    network = network_of("ospf", 3, (0, 1, 2), (0, 1, 3), externals=[External(3, DEFAULT, 2, 1)])
    demands = write(tmp_path, "demands.csv", "source,target,volume\n10.255.0.1,10.255.0.2,5\n")
    changes = ["--set", "10.255.0.1 -- 10.255.0.2 fail=1/2", "--set", "10.255.0.1 -- 10.255.0.3 capacity=1"]
    question = [saved(tmp_path, network), "--demands", demands, "--fail", 0, "--capacity", 9, *changes]
    answer = pnk.json("load", *question, "--max-failures", 1, "--samples", 2000, "--exact")
    assert exact(answer["overload"]["lower"]) == Fraction(1, 2)
    assert 0.4 < answer["sampled"]["overload"]["estimate"]["value"] < 0.6


@pytest.mark.parametrize(
    "question",
    [
        ["availability", "--fail", "0.01", "--savings", "3", "--cuts", "2"],
        ["availability", "--fail", "0.01", "--to", "0.0.0.0/0,10.1.6.0/30", "--exact"],
        ["load", "--demands", "examples/ospf-demands.csv", "--max-failures", "2", "--samples", "500"],
        ["analyze", "--fail", "0.01", "--to", "192.0.2.1", "--scheme", "lfa"],
    ],
)
def test_workers_give_the_same_bytes(pnk, root, example, question):
    words = [question[0], example, *question[1:], "--json"]
    assert pnk.on_workers(*words, "-j", 3, cwd=root).stdout == pnk(*words, cwd=root).stdout
