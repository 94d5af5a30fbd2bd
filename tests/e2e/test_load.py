"""`pnk load` as people use it: its inputs, its reports, its errors, and its ranks."""

import csv
import io
import json
from fractions import Fraction

import pytest
from answers import exact, write

TRIANGLE = "graph { a -- b; b -- c; a -- c }"
WITH_UNITS = 'graph { edge [capacity="10G"]; a -- b; b -- c; a -- c }'
WITH_GROUP = "graph {\na -- b [srlg=duct]\nb -- c; a -- c [srlg=duct] }"
HEADER = "source,target,volume\n"
ROWS = HEADER + "a,b,6\nb,a,1.5\nc,b,3\n"
GRID = (
    "graph {"
    + "".join(f"n{i} -- n{j};" for i in range(25) for j in (i + 1, i + 5) if j < 25 and (j % 5 or j - i > 1))
    + "}"
)
ALL_PAIRS = HEADER + "".join(f"n{i},n{j},{1 + i * j % 7}\n" for i in range(25) for j in range(25) if i != j)


@pytest.fixture
def load(pnk, tmp_path):
    def run(*flags, network=TRIANGLE, demands=ROWS, groups=None, runner=pnk, **options):
        words = []
        for flag, name, text in (None, "net", network), ("--demands", "d.csv", demands), ("--groups", "g.csv", groups):
            if text is not None:
                (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
                words += [flag, name] if flag else [name]
        return runner("load", *words, *flags, cwd=tmp_path, **options)

    return run


def intact_loads(done):
    loads = {link["from"] + link["to"]: exact(link["intact"]["load"]) for link in json.loads(done.stdout)["links"]}
    return {ends: load for ends, load in loads.items() if load}


@pytest.mark.parametrize(
    "demands",
    [
        ROWS,
        HEADER + "a,b,2\nb,a,3/2\nc,b,3\na,b,4\nc,a,0\n",
        "Traffic in May\n\nDemand;From;To\n6;a;b\n1,5;b;a\n3;c;b\n",
        ROWS.encode("utf-16"),
        ",a,b,c\na,0,6,0\nb,1.5,0,0\nc,0,3,0\n",
        "from/to,c,b,a\nb,,-,1.5\na,,6,x\nc,-,3,\n",
        "to\\from,a,b,c\na,,1.5,\nb,6,,3\nc,,,\n",
        "Matrix\n;a;b;c;Total\na;;6;;6\nb;1,5;;;1,5\nc;;3;;3\nTotal;1,5;9;0;10,5\n",
        "\ta\tb\tc\r\na\t0\t6\t0\r\nb\t1.5\t0\t0\r\nc\t0\t3\t0\r\n",
        "     a   b   c\na    0   6   0\nb  1.5   0   0\nc    0   3   0\n",
        '"a","b","c"\n"a",0,6,0\n"b",1.5,0,0\n"c",0,3,0\n',
    ],
)
def test_spellings_of_demands(load, demands):
    done = load("--json", "--exact", demands=demands)
    assert intact_loads(done) == {"ab": 6, "ba": Fraction(3, 2), "cb": 3}
    assert not done.stderr


def test_the_networks_own_demands_go_both_ways_and_are_scaled(load):
    edges = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
    graph = {"demands": {"a": {"c": 2}, "b": {"a": 0.1}}}
    network = json.dumps({"graph": graph, "nodes": [{"id": name} for name in "abc"], "edges": edges})
    done = load("--json", "--exact", "--both-ways", "--scale", "10", network=network, demands=None)
    assert intact_loads(done) == {"ab": 21, "ba": 21, "bc": 20, "cb": 20}


@pytest.mark.parametrize(
    "demands",
    [HEADER + "a,b,400 Mbit/s\nc,b,0\n", "source,target,volume (Mbps)\na,b,400\n", "Gbit/s,a,b\na,,0.4\nb,,\n"],
)
def test_units(load, demands):
    answer = json.loads(load("--json", "--exact", network=WITH_UNITS, demands=demands).stdout)
    assert exact(answer["worst"]["load"]) == 400 * 10**6
    assert exact(answer["worst"]["utilisation"]) == Fraction(1, 25)


def test_without_capacities_there_are_only_loads(load):
    answer = json.loads(load("--json").stdout)
    assert answer["overload"] is answer["worst"]["utilisation"] is answer["links"][0]["capacity"] is None
    assert [link["worst"]["load"]["value"] for link in answer["links"]] == [9, 9, 6, 3, 1.5, 1.5]


def test_the_verdict_is_exact(load):
    demands = HEADER + "a,b,0.1\nc,b,0.2\n"
    load("--check", "--capacity", "0.3", demands=demands)
    done = load("--check", "--capacity", "0.2" + "9" * 40, demands=demands, status=1)
    assert ">100.0%" in done.stdout


def test_lost_traffic_fails_the_check(load):
    done = load("--check", "--capacity", "100", network=WITH_GROUP, groups="group,availability\nduct,99%\n", status=1)
    assert "1 scenario loses traffic. The most is 7.5, when group duct fails." in done.stdout


def test_csv_has_a_row_for_each_link(load):
    rows = list(csv.DictReader(io.StringIO(load("--csv", "--capacity", "10").stdout)))
    assert len(rows) == 6
    assert rows[0] == {
        "from": "a",
        "port": "1",
        "to": "b",
        "capacity": "10.0",
        "cause": "b -- c",
        "intact_load": "6.0",
        "intact_utilisation": "0.6",
        "worst_load": "9.0",
        "worst_utilisation": "0.9",
    }


def test_the_picture_shows_the_worst_utilisation(load, tmp_path):
    load("--capacity", "8", "--draw", "load.svg")
    picture = (tmp_path / "load.svg").read_text()
    assert "worst utilisation" in picture
    assert "ecmp, up to 1 failure" in picture


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ([], {"demands": ROWS + "a,d,1\n"}, "d.csv:5: "),
        ([], {"demands": ROWS + "a,c,-1\n"}, "d.csv:5: "),
        ([], {"demands": ROWS + "a,c,\n"}, "d.csv:5: the row has no volume"),
        ([], {"demands": ROWS + "a,c,1G\n"}, "d.csv:5: the volume '1G' has a unit, unlike one on line 2"),
        ([], {"demands": ROWS + "a,c,1 km\n"}, "d.csv:5: "),
        ([], {"network": WITH_UNITS}, "d.csv:2: the volume '6' has no unit, and the capacities have one"),
        (["--capacity", "9"], {"demands": HEADER + "a,c,1G\n"}, "d.csv:2: the volume '1G' has a unit, and the"),
        ([], {"demands": HEADER + "a,b,0\n"}, "no demand between two switches"),
        ([], {"demands": "a,b,6\nb,a,1\n"}, "source, target and volume"),
        ([], {"demands": ",a,b,d\na,0,1,2\n"}, "d.csv:1: "),
        ([], {"demands": ",a,b,a\na,0,1,2\n"}, "d.csv:1: the matrix has two columns for 'a'"),
        ([], {"demands": ",a,b\na,0,1\na,0,2\n"}, "d.csv:3: the matrix has two rows for 'a'"),
        ([], {"demands": ",a,b\na,0,1,2\n"}, "d.csv:2: "),
        ([], {"demands": ",a,b,c\na,0,1,2\nb,1,2\n"}, "d.csv:3: "),
        ([], {"demands": None}, "--demands"),
        ([], {"network": "graph { a -- b [capacity=1]; b -- c }"}, "the link from b:2 to c has no capacity"),
        (["--capacity", "1G"], {"network": "graph { a -- b [capacity=1]; b -- c }"}, "--capacity has a unit"),
        (["--capacity", "0"], {}, "--capacity must be above 0"),
        (["--limit", "0.8"], {}, "--limit needs capacities"),
        (["--scheme", "lfa"], {}, "takes ecmp or spf"),
        (["--fail", "0,001"], {}, "decimal point"),
        (["--failing", "core"], {}, "needs a `level`"),
        ([], {"network": WITH_GROUP}, "--groups"),
        ([], {"network": WITH_GROUP, "groups": "group,fail\nDuct,0.1\n"}, "'duct', which g.csv lacks"),
        ([], {"network": WITH_GROUP, "groups": "group,fail\nduct,2\n"}, "g.csv:2: "),
        ([], {"network": WITH_GROUP, "groups": "group,fail\nduct,\n"}, "g.csv:2: the group 'duct' has no probability"),
        (
            [],
            {"network": WITH_GROUP, "groups": "group,fail\nduct,0\nduct,1\n"},
            "g.csv:3: the group 'duct' has another",
        ),
    ],
)
def test_bad_input(load, flags, files, message):
    done = load(*flags, status=2, **files)
    assert message in done.stderr
    assert not done.stdout


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ([], {"demands": ROWS + "c,c,5\n"}, "from a switch to itself"),
        (["--without", "c"], {}, "1 demand is left out"),
        ([], {"groups": "group,fail\nduct,0.1\n"}, "g.csv:2: no `srlg` in net names the group 'duct'"),
        (["--check"], {}, "--check looks only for lost traffic"),
    ],
)
def test_nothing_is_dropped_in_silence(load, flags, files, message):
    assert message in load(*flags, **files).stderr


def test_too_many_scenarios_are_refused(load):
    message = load("--max-failures", "inf", network=GRID, demands=ALL_PAIRS, status=2).stderr
    assert f"40 risks make {2**40} scenarios" in message
    assert "lower --max-failures to" in message


def test_ranks_and_the_cache_change_no_byte(pnk, load, mpirun):
    def run(*flags, **options):
        words = "--max-failures", "3", "--capacity", "330", "--fail", "1/30", "--json"
        return load(*words, *flags, network=GRID, demands=ALL_PAIRS, **options).stdout

    alone = run("-j", "1")
    assert 0 < json.loads(alone)["overload"]["lower"]["value"] < 0.5
    assert run("-j", "3") == run(launcher=mpirun(2), runner=pnk.on_workers) == alone
    assert run("-j", "2", "--cache", "kept", runner=pnk.on_workers) == alone
    again = json.loads(run("--cache", "kept", "--stats"))
    stats = again.pop("stats")
    assert stats["jobs_cached"] == stats["jobs"] > 1
    assert again == json.loads(alone)
    assert json.loads(run("--cache", "kept", "--stats", "--limit", "0.9"))["stats"]["jobs_cached"] == 0


def load_of_sheet(pnk, tmp_path, text):
    network = write(tmp_path, "net.csv", "source,target\na,b\nb,c\n")
    return pnk("load", network, "--demands", write(tmp_path, "demands.csv", text), "--json")


@pytest.mark.parametrize("titles", ["volume,unit", "volume (kbps),Units", "rate,volume_unit", "traffic,Traffic Unit"])
def test_a_column_may_give_the_unit_of_each_demand(pnk, tmp_path, titles):
    done = load_of_sheet(pnk, tmp_path, f"source,target,{titles}\na,b,500,Mbps\nb,c,20,Gbps\nc,b,1G,\n")
    loads = [link["intact"]["load"]["value"] for link in json.loads(done.stdout)["links"]]
    assert (loads, done.stderr) == ([2e10, 1e9, 5e8, 0], "")


def test_a_second_column_of_volumes_gets_a_warning(pnk, tmp_path):
    text = "source,target,traffic in,traffic out,note,day\na,b,1G,20G,new,2024-05-01\nb,c,1G,2G,old,2024-05-02\n"
    (warning,) = load_of_sheet(pnk, tmp_path, text).stderr.splitlines()
    assert "'traffic out' is not read" in warning


def test_the_table_shows_a_cable_once_where_both_directions_are_alike(pnk, tmp_path):
    (tmp_path / "net.dot").write_text("graph { a -- b -- c }")
    (tmp_path / "demands.csv").write_text("source,target,volume\na,b,5\nb,a,5\nb,c,2\nc,b,1\n")
    words = "load", tmp_path / "net.dot", "--demands", tmp_path / "demands.csv"
    assert [line[:6] for line in pnk(*words).stdout.splitlines()[2:6]] == ["a -- b", "b -> c", "c -> b", ""]
    assert len(pnk.json(*words)["links"]) == len(pnk(*words, "--csv").stdout.splitlines()) - 1 == 4
