"""`pnk tune` on small networks whose best metrics are known, with each kind of input, and on several ranks."""

import csv
from fractions import Fraction

import pytest
from answers import exact, refusal, write
from explicit_bgp.questions import load_question as bgp_question
from explicit_igp.questions import Sample as DatabaseSample
from explicit_igp.questions import load_question as database_question

EUROPE = "examples/europe.dot", "--cost", "metric", "--demands", "examples/europe-demands.csv"
BRIEF = "--effort", "0.05"


@pytest.fixture(autouse=True)
def at_the_top(root, monkeypatch):
    monkeypatch.chdir(root)


def triangle(folder, cables="a,b,1,10\nb,c,1,10\na,c,1,10\n", demands="source,target,volume\na,b,12\n"):
    network = write(folder, "net.csv", "source,target,metric,capacity\n" + cables)
    return network, "--cost", "metric", "--demands", write(folder, "demands.csv", demands), "--max-failures", 0


def figures(answer):
    return [exact(answer[key]) for key in ("before", "after", "bound")]


def worst_of(answer):
    return exact(answer["worst"]["utilisation"] or answer["worst"]["load"])


def test_one_change_splits_a_demand(pnk, tmp_path):
    answer = pnk.json("tune", *triangle(tmp_path), "--exact")
    assert figures(answer) == [Fraction(6, 5), Fraction(3, 5), Fraction(3, 5)]
    assert answer["changes"] == [
        {"from": "a", "port": 1, "to": "b", "before": 1, "after": 2},
        {"from": "b", "port": 1, "to": "a", "before": 1, "after": 2},
    ]
    assert answer["stopped_by"] is None
    rows = list(csv.DictReader(pnk("tune", *triangle(tmp_path), "--csv", "--asymmetric").stdout.splitlines()))
    assert rows == [{"from": "a", "port": "1", "to": "b", "before": "1", "after": "2"}]


@pytest.mark.parametrize(
    "limit",
    ["--max-changes=0", "--max-metric=1", "--keep=b -- a", "--keep=switch a", "--max-stretch=1.9", "--scheme=spf"],
)
def test_a_limit_can_leave_no_gain(pnk, tmp_path, limit):
    answer = pnk.json("tune", *triangle(tmp_path), limit, "--exact", *BRIEF)
    assert (figures(answer), answer["changes"]) == ([Fraction(6, 5), Fraction(6, 5), Fraction(3, 5)], [])
    assert "No change of metrics" in pnk("tune", *triangle(tmp_path), limit, "--check", *BRIEF, status=1).stdout


def test_the_stretch_goes_by_length(pnk, tmp_path):
    network = write(tmp_path, "km.csv", "source,target,km\na,b,100\nb,c,55\na,c,55\n")
    words = "tune", network, *triangle(tmp_path)[3:], "--length", "km", *BRIEF, "--max-stretch"
    assert [pnk.json(*words, stretch)["after"]["value"] for stretch in ("1.09", "1.1")] == [12, 6]


def test_the_bound_is_of_free_splits_and_is_not_always_a_cut(pnk, tmp_path):
    """In K(2,3), the pairs on each side need 8 links of two hops and have 6 cables, though no cut is over full."""
    network = write(tmp_path, "k23.dot", "graph { {a b} -- {x y z} }")
    demands = write(tmp_path, "demands.csv", "source,target,volume\na,b,1\nx,y,1\ny,z,1\nz,x,1\n")
    words = "tune", network, "--demands", demands, "--both-ways", "--max-failures", 0, *BRIEF
    assert 0.99 * Fraction(4, 3) <= exact(pnk.json(*words, "--exact")["bound"]) <= Fraction(4, 3)
    assert "or go round by links nearly as full" in pnk(*words).stdout


def test_periods_share_one_set_of_metrics(pnk, tmp_path):
    demands = "time,source,target,volume\nday,a,b,12\nnight,a,c,8\nnight,c,b,1\n"
    words = "tune", *triangle(tmp_path, demands=demands), *BRIEF
    assert figures(pnk.json(*words, "--exact")) == [Fraction(6, 5), Fraction(4, 5), Fraction(3, 5)]
    assert "at 80.0% with nothing failed, in night." in pnk(*words).stdout


def test_a_bundle_has_one_metric(pnk, tmp_path):
    network = write(tmp_path, "lag.csv", "source,target,lag\na,b,ae1\na,b,ae1\na,c,\nc,b,\n")
    flags = "--demands", write(tmp_path, "d.csv", "source,target,volume\na,b,12\n"), "--capacity", 10
    answer = pnk.json("tune", network, *flags, "--exact", "--max-changes", 1, "--write", tmp_path / "tuned.csv")
    assert figures(answer) == [Fraction(6, 5), Fraction(3, 5), Fraction(3, 5)]
    assert [(row["from"], row["after"]) for row in answer["changes"]] == [("a", 2), ("a", 2), ("b", 2), ("b", 2)]
    assert worst_of(pnk.json("load", tmp_path / "tuned.csv", "--cost", "metric", *flags, "--exact")) == Fraction(3, 5)


def test_costs_that_are_not_whole_stay_unless_a_change_gains(pnk, tmp_path):
    answer = pnk.json("tune", *triangle(tmp_path, "a,b,2.5,10\nb,c,1.5,10\na,c,1.5,10\n"), *BRIEF)
    assert answer["after"]["value"] == 0.6
    assert [(row["before"], row["after"]) for row in answer["changes"]] in ([(2.5, 3)] * 2, [(1.5, 1)] * 2)


@pytest.mark.parametrize("name", ["tuned.dot", "tuned.csv"])
def test_the_written_network_keeps_all_that_was_read(pnk, tmp_path, name):
    text = """source,target,src_port,dst_port,km,reverse_km,capacity,fail,srlg
        a,b,eth0,eth1,100 km,120 km,10G,0.01,duct
        b,=c,eth0,eth1,55 km,,40G,0.02,duct
        a,=c,eth1,eth0,55 km,,10G,0.02,
        a,d,eth2,eth0,55 km,,10G,0.02,
        d,b,eth1,eth2,55 km,,10G,0.02,"""
    demands = write(tmp_path, "demands.csv", "source,target,volume\na,b,12G\n")
    flags = "--demands", demands, "--groups", write(tmp_path, "groups.csv", "group,fail\nduct,0.1\n"), "--exact"
    given = write(tmp_path, "net.csv", text), "--cost", "km", "--length", "km", "--max-stretch", 2, "--max-failures", 0
    done = pnk("tune", *given, *flags, *BRIEF, "--write", tmp_path / name)
    assert f"{name} has the changed network; read it with --cost metric." in done.stdout
    assert worst_of(pnk.json("load", tmp_path / name, "--cost", "metric", *flags, "--max-failures", 0)) == Fraction(
        2, 5
    )
    as_given, written = (pnk.json("load", path, "--cost", "km", *flags, "-q") for path in (given[0], tmp_path / name))
    assert as_given == written


@pytest.mark.parametrize("seed", range(12))
def test_exits_move_with_the_metrics(pnk, tmp_path, seed):
    file, *flags = *bgp_question(seed, False).words(tmp_path), "--exact"
    answer = pnk.json("tune", file, *flags, "--effort", "0.01", "--write", tmp_path / "tuned.dot")
    metric = [] if "--cost" in flags else ["--cost", "metric"]
    before, after = pnk.json("load", file, *flags), pnk.json("load", tmp_path / "tuned.dot", *metric, *flags)
    assert figures(answer)[:2] == [worst_of(before), worst_of(after)]
    assert exact(answer["bound"]) <= worst_of(after) <= worst_of(before)
    assert exact(after["worst"]["lost"]) <= exact(before["worst"]["lost"])


def test_a_full_exit_is_relieved(pnk, tmp_path):
    network = write(tmp_path, "net.dot", "graph { west -- a -- b -- east }")
    exits = write(tmp_path, "exits.csv", "destination,switch,name,capacity\nnet,west,w,10\nnet,east,e,30\n")
    demands = write(tmp_path, "demands.csv", "source,target,volume\na,net,12\nb,net,6\n")
    answer = pnk.json("tune", network, "--exits", exits, "--demands", demands, "--max-failures", 0, "--exact", *BRIEF)
    assert figures(answer)[:2] == [Fraction(6, 5), Fraction(3, 5)]
    assert 0.99 * Fraction(18, 40) <= exact(answer["bound"]) <= Fraction(18, 40)


@pytest.mark.parametrize("seed", range(12))
def test_a_database_gets_a_sheet_of_metrics(pnk, tmp_path, seed):
    question = database_question(DatabaseSample(seed))
    database, sheet = write(tmp_path, "database.txt", question.sample.database.text()), tmp_path / "metrics.csv"
    words = database, *question.flags, "--demands", write(tmp_path, "demands.csv", question.demands()), "--exact"
    answer = pnk.json("tune", *words, "--effort", "0.01", "--write", sheet)
    assert figures(answer)[:2] == [worst_of(pnk.json("load", *words, *more)) for more in ([], ["--with", sheet])]
    assert exact(answer["bound"]) <= exact(answer["after"]) <= exact(answer["before"])


def test_the_same_bytes_on_any_ranks_and_registers(pnk, mpirun):
    words = "tune", *EUROPE, "--keep", "London -- Paris", "--max-failures", 2, "--effort", "0.01"
    alone = pnk(*words, "-j", 1).stdout
    assert pnk.on_workers(*words, "-j", 3).stdout == alone
    assert pnk.on_workers(*words, launcher=mpirun(2)).stdout == alone
    assert {pnk(*words, env={"PNK_VECTORS": registers}).stdout for registers in ("avx2", "portable")} == {alone}
    assert pnk(*words, "--seed", 1).stdout != alone


def test_a_second_run_comes_from_the_cache(pnk, tmp_path):
    words = "tune", *EUROPE, "--max-changes", 2, *BRIEF
    first, second = (pnk.json(*words, "--cache", tmp_path, "--stats") for _ in range(2))
    assert second["stats"]["jobs_cached"] == first.pop("stats")["jobs"] == second.pop("stats")["jobs"]
    assert first == second == pnk.json(*words)


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_time_limit_gives_the_best_so_far(pnk, tmp_path, ranks):
    words = "tune", *EUROPE, "--max-changes", 2, "--effort", "1e5", "--time-limit", "0.5", "--exact", "-j", ranks
    done = pnk(*words, "--write", tmp_path / "tuned.dot", "--json")
    assert '"stopped_by": "time limit"' in done.stdout
    assert "the best so far" in done.stderr
    assert str(worst_of(pnk.json("load", tmp_path / "tuned.dot", *EUROPE[1:], "--exact"))) in done.stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--max-metric", "0"], "--max-metric"),
        (["--max-changes", "-1"], "--max-changes"),
        (["--max-stretch", "0.2"], "at least 1"),
        (["--length", "metric"], "needs --max-stretch"),
        (["--keep", "London -- Paris,London -- Lyon"], "--keep: "),
        (["--effort", "0"], "--effort must be above 0"),
        (["--scheme", "lfa"], "--scheme"),
        (["--write", "tuned.gml"], "as .dot or .csv"),
        (["--write", "no/such/tuned.dot"], "cannot write"),
        (["--write", "examples/europe.dot"], "would replace the input"),
        (["--write", "tuned.csv", "--drain", "Lyon"], "a link list has no place for"),
    ],
)
def test_bad_flags_are_refused_before_the_search(pnk, flags, message):
    assert message in refusal(pnk, "tune", *EUROPE, *flags, *["--effort", "1e6"] * ("--effort" not in flags))
