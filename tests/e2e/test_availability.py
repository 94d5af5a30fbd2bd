"""`pnk availability` as an operator meets it: reports, checks, limits, ranks and mistakes."""

import csv
import json
import os
import signal
import subprocess
import time
from fractions import Fraction
from pathlib import Path

import pytest
from answers import exact, line_of, refusal, ring_of, write
from conftest import PATIENCE_SECONDS

# Its first rounds take milliseconds, and its last would take years.
ENDLESS = ["abfattree:10", "--scheme", "f10-35", "--to", "s1", "--fail", "1/100", "--precision", "0"]


def result_of(pnk, *args, **options):
    (result,) = pnk.json("availability", *args, **options)["results"]
    return result


def values(interval):
    return interval["lower"]["value"], interval["upper"]["value"]


def rows_of(text):
    return {cells[0]: cells[1:] for line in text.splitlines() if (cells := [c.strip() for c in line.split("  ") if c])}


@pytest.fixture
def abilene(root):
    return root / "examples" / "abilene.dot"


def test_lasting_failures_cost_far_more_than_fresh_ones(pnk, abilene):
    words = [abilene, "--to", "Seattle", "--scheme", "deflect", "--fail", "1/1000"]
    lower, upper = values(result_of(pnk, *words)["unavailability"]["mean"])
    assert 2.05e-4 < lower <= upper < 2.06e-4
    assert pnk.json("analyze", *words)["results"][0]["loss"]["mean"]["value"] < lower / 300


@pytest.mark.parametrize(
    ("fail", "availability", "nines", "downtime"),
    [
        ("1/1000", "99.9%", "3.0", "8.76 h"),
        ("1.0004e-3", "99.899%", "2.9", "8.76 h"),  # never rounded up to a nine that it lacks
        ("1e-5", "99.999%", "5.0", "5.26 min"),
        ("1e-9", "99.9999999%", "9.0", "31.5 ms"),
        ("1e-30", ">99.9999999999999%", "30.0", "3.15e-20 ms"),
        ("1/2", "50%", "0.3", "182 days"),
        ("1", "0%", "0.0", "365 days"),
        ("0", "100%", "all", "0"),
    ],
)
def test_the_table_speaks_of_percent_nines_and_downtime(pnk, tmp_path, fail, availability, nines, downtime):
    rows = rows_of(pnk("availability", line_of(tmp_path, 2), "--to", "n0", "--fail", fail, "--precision", 0).stdout)
    assert (rows["availability"], rows["nines"], rows["downtime a year"]) == ([availability], [nines], [downtime])


def test_lists_give_a_result_each_and_no_destination_gives_one(pnk, tmp_path):
    ring = ring_of(tmp_path, 4)
    results = pnk.json("availability", ring, "--scheme", "ecmp,lfa", "--to", "n0,n1", "--fail", "0.1,0.5")["results"]
    assert [(r["scheme"], r["routes"], r["to"], r["fail"]["value"], r["pairs"]) for r in results] == [
        (scheme, routes, to, fail, 3)
        for scheme, routes in (("ecmp", "recomputed"), ("lfa", "fixed"))
        for to in ("n0", "n1")
        for fail in (0.1, 0.5)
    ]
    result = result_of(pnk, ring, "--fail", "0.1")
    assert (result["to"], result["pairs"], result["worst"]["from"], result["worst"]["to"]) == (None, 12, "n2", "n0")


def test_from_and_to_choose_among_the_demands(pnk, tmp_path):
    demands = write(tmp_path, "demands.csv", "source,target,volume\nn1,n0,1\nn2,n0,3\nn2,n1,100\n")
    words = [line_of(tmp_path, 3), "--fail", "1/2", "--demands", demands, "--exact"]

    def mean(*flags):
        return exact(result_of(pnk, *words, *flags)["unavailability"]["mean"]["upper"])

    assert mean("--to", "n0") == (Fraction(1, 2) + 3 * Fraction(3, 4)) / 4
    assert mean("--from", "n2") == (3 * Fraction(3, 4) + 100 * Fraction(1, 2)) / 103
    assert "has no demand to n2" in refusal(pnk, "availability", *words, "--to", "n2")


def test_csv_has_a_row_for_each_switch(pnk, tmp_path):
    words = [line_of(tmp_path, 3), "--to", "n0", "--switch-fail", "1/2", "--exact", "--by-switch", "--cuts", 1]
    rows = list(csv.DictReader(pnk("availability", *words, "--csv").stdout.splitlines()))
    assert [(row["switch"], row["switch_unavailability_upper_exact"]) for row in rows] == [("n2", "7/8"), ("n1", "3/4")]
    assert {(row["unavailability_mean_lower_exact"], row["cuts_1_probability"]) for row in rows} == {("13/16", "0.5")}


def test_the_picture_shows_each_switch(pnk, tmp_path):
    picture = tmp_path / "picture.dot"
    pnk("availability", line_of(tmp_path, 3), "--to", "n0", "--fail", "1/4", "--draw", picture)
    assert all(words in picture.read_text() for words in ("unavailability", "0.25", "0.438"))


@pytest.mark.parametrize("routes", ["recomputed", "fixed"])
def test_a_requirement_that_is_just_reached_is_met(pnk, tmp_path, routes):
    words = ["availability", line_of(tmp_path, 2), "--fail", "1/1000", "--routes", routes, "--require"]
    assert "Met: every pair reaches 99.9%." in pnk(*words, "99.9%").stdout
    assert "does not reach 99.900001%." in pnk(*words, "99.900001%", status=1).stdout


@pytest.mark.parametrize("flags", [[], ["--scheme", "deflect"], ["--within", 6]], ids=str)
def test_a_requirement_is_decided_whatever_the_precision(pnk, abilene, flags):
    words = [abilene, "--to", "Seattle", "--fail", "1/100", *flags]
    worst = 1 - exact(result_of(pnk, *words, "--exact")["unavailability"]["max"]["upper"])
    margin = Fraction(1, 10**10)
    assert result_of(pnk, *words, "--precision", 10, "--require", worst - margin)["meets_requirement"]
    assert not result_of(pnk, *words, "--precision", 10, "--require", worst + margin, status=1)["meets_requirement"]


def assert_stopped_with_an_interval(result, reason):
    assert (result["converged"], result["stopped_by"]) == (False, reason)
    lower, upper = values(result["unavailability"]["mean"])
    assert 0 <= lower < 1e-8  # a source is cut off by five failures, and there are few other ways
    assert 1e-10 < upper <= 1


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_time_limit_gives_the_interval_reached(pnk, ranks):
    done = pnk("availability", *ENDLESS, "--time-limit", "0.2", "-j", ranks, "--json")
    assert "stopped at the time limit" in done.stderr
    assert_stopped_with_an_interval(json.loads(done.stdout)["results"][0], "time limit")


def test_a_requirement_that_is_not_proved_is_not_met(pnk):
    done = pnk("availability", *ENDLESS, "--time-limit", "0.05", "--require", "99.9999999%", "-j", 1, status=1)
    assert "Stopped at the time limit" in done.stdout
    assert "Not proved" in done.stdout


@pytest.mark.parametrize("ranks", [1, 2])
def test_ctrl_c_gives_the_interval_reached(pnk, ranks):
    def cpu_seconds(pid):
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    # A shell that starts the tests in the background has them ignore SIGINT, and pnk would inherit that.
    command = ["env", "--default-signal=INT", pnk.path, "availability", *ENDLESS, "-j", str(ranks), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            while process.poll() is None and cpu_seconds(process.pid) < 0.3:
                time.sleep(0.02)
            os.killpg(process.pid, signal.SIGINT)
            output = process.communicate(timeout=PATIENCE_SECONDS)[0]
        finally:
            process.kill()
    assert process.returncode == 0
    assert_stopped_with_an_interval(json.loads(output)["results"][0], "interrupt")


RANKED = [
    ["--savings", 5, "--cuts", 3, "--by-switch", "--via", "Denver,Houston"],
    ["--savings", 5, "--cuts", 3, "--by-switch", "--scheme", "deflect"],
    ["--savings", 2, "--scheme", "lfa", "--to", "Seattle", "--exact"],
]


@pytest.mark.parametrize("flags", RANKED, ids=["recomputed", "fixed", "exact"])
def test_ranks_and_the_cache_change_no_byte(pnk, abilene, tmp_path, flags):
    words = ["availability", abilene, "--fail", "1/300", *flags, "--json"]
    alone = pnk(*words, "-j", 1).stdout
    assert pnk(*words, "-j", 3).stdout == pnk.on_workers(*words, "-j", 3).stdout == alone
    assert pnk.on_workers(*words, "-j", 2, "--cache", tmp_path).stdout == alone
    again = json.loads(pnk(*words, "--cache", tmp_path, "--stats").stdout)
    assert again["results"] == json.loads(alone)["results"]
    assert again["stats"]["jobs_cached"] == again["stats"]["jobs"] > 0


@pytest.mark.parametrize(
    "flags",
    [
        ["--savings", 3, "--cuts", 2, "--by-switch", "--exact"],
        ["--savings", 3, "--cuts", 2, "--via", "Denver,Houston"],
        ["--scheme", "lfa,deflect", "--by-switch"],
    ],
    ids=["connectivity", "recomputed", "fixed"],
)
def test_a_long_list_has_the_answers_of_short_ones_on_any_ranks(pnk, abilene, tmp_path, flags):
    words = ["availability", abilene, *flags]
    short = [
        result
        for fail in ("1/300", "1/20")
        for to in ("Seattle", "New York")
        for result in pnk.json(*words, "--fail", fail, "--to", to)["results"]
    ]
    words += ["--fail", "1/300,1/20", "--to", "all"]
    long = pnk.json(*words, "-j", 1)["results"]
    assert [result for result in short if result not in long] == []
    shared = json.loads(pnk.on_workers(*words, "-j", 3, "--cache", tmp_path, "--stats", "--json").stdout)
    assert shared["results"] == long
    assert shared["stats"]["jobs"] == len(long)
    assert min(shared["stats"]["jobs_by_rank"][1:]) > 0
    again = pnk.json(*words, "--cache", tmp_path, "--stats")
    assert (again["results"], again["stats"]["jobs_cached"]) == (long, len(long))


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_time_limit_gives_an_interval_for_all_of_a_long_list(pnk, tmp_path, ranks):
    words = ["availability", *(word if word != "s1" else ",".join(f"s{n + 1}" for n in range(20)) for word in ENDLESS)]
    for _ in range(2):  # an answer that was cut short must not be kept
        answer = pnk.json(*words, "--time-limit", "0.2", "-j", ranks, "--cache", tmp_path, "--stats")
        assert (len(answer["results"]), answer["stats"]["jobs_cached"]) == (20, 0)
        for result in answer["results"]:
            assert_stopped_with_an_interval(result, "time limit")


def test_mpirun_changes_no_byte(pnk, abilene, mpirun):
    words = ["availability", abilene, "--fail", "1/300", *RANKED[0]]
    assert pnk.on_workers(*words, launcher=mpirun(3)).stdout == pnk(*words).stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--routes", "static"], "--routes: 'static' is neither recomputed nor fixed"),
        (["--routes", "recomputed", "--scheme", "lfa"], "`lfa` needs --routes fixed"),
        (["--via", "Denvre"], "--via: unknown switch 'Denvre'"),
        (["--within", "far"], "--within: 'far'"),
        (["--within", "1e50"], "--within is more than 37 digits long"),
        (["--within", 5, "--length", "miles"], "miles"),
        (["--precision", "-1"], "--precision: '-1'"),
        (["--time-limit", 0], "--time-limit must be above 0"),
        (["--savings", "many"], "--savings"),
        (["--require", "99.99"], "for a percentage, write 99.99%"),
        (["--to-any", "Denver,Houston", "--demands", "-"], "--demands and --to-any exclude each other"),
        (["--scheme", "ecmp,spf", "--draw", "picture.svg"], "--draw shows one answer"),
    ],
)
def test_a_mistake_is_named(pnk, abilene, tmp_path, flags, message):
    assert message in refusal(pnk, "availability", abilene, *flags, cwd=tmp_path)


def test_a_bad_row_is_named_by_its_line(pnk, root, tmp_path):
    cables = root / "examples" / "availability-cables.csv"
    groups = write(tmp_path, "groups.csv", "group,fail\nHudson tunnel,often\n")
    assert "groups.csv:2:" in refusal(pnk, "availability", cables, "--groups", groups)
    demands = write(tmp_path, "demands.csv", "source,target,volume\nn0,n1,1\nn0,n7,1\n")
    assert "demands.csv:3:" in refusal(pnk, "availability", line_of(tmp_path, 2), "--demands", demands)


@pytest.mark.parametrize(
    ("flags", "warning"),
    [(["--length", "km"], "--length has no effect"), (["--exact", "--precision", "0.1"], "unless --precision is 0")],
)
def test_a_flag_that_does_nothing_gets_a_warning(pnk, abilene, flags, warning):
    assert warning in pnk("availability", abilene, "--fail", "0.01", *flags).stderr


@pytest.mark.unsanitized
def test_short_memory_stops_at_the_same_interval_on_any_ranks(pnk):
    words = ["availability", *ENDLESS, "--from", "s2,s9,s20", "--max-memory", "64M", "--json"]
    alone = pnk(*words, "-j", 1)
    assert "stopped for want of memory" in alone.stderr
    assert_stopped_with_an_interval(json.loads(alone.stdout)["results"][0], "memory")
    assert pnk(*words, "-j", 3).stdout == pnk.on_workers(*words, "-j", 3).stdout == alone.stdout


def clique_of(tmp_path, count):
    rows = [f"n{a},n{b}\n" for a in range(count) for b in range(a)]
    return write(tmp_path, "clique.csv", "source,target\n" + "".join(rows))


def test_the_saving_of_a_risk_that_is_nearly_certain_is_found(pnk, tmp_path):
    path = write(tmp_path, "net.csv", "source,target,fail\na,c,0.9999\nc,b,0.0001\nc,b,0.5\n")
    first = result_of(pnk, path, "--to", "b", "--within", 3, "--savings", 3)["savings"][0]
    assert first["risk"] == "a -- c"
    assert values(first["saving"]) == pytest.approx((0.4999, 0.4999), rel=1e-3)


def test_savings_far_below_the_mean_are_found(pnk, abilene):
    result = result_of(pnk, abilene, "--fail", "1e-4", "--from", "Seattle", "--within", 4, "--savings", 2)
    assert {item["risk"] for item in result["savings"]} == {"Denver -- Kansas City", "Kansas City -- Indianapolis"}


@pytest.mark.parametrize(("ports", "flags"), [(8, []), (16, []), (8, ["--within", 8])])
def test_savings_are_shares_of_even_a_negligible_mean(pnk, ports, flags):
    result = result_of(pnk, f"fattree:{ports}", "--fail", "1e-4", "--to", "s1", "--savings", 3, *flags)
    isolation = 1e-4 ** (ports // 2)
    assert result["converged"]
    assert len(result["savings"]) == 3
    assert values(result["unavailability"]["mean"]) == pytest.approx((2 * isolation,) * 2, rel=2e-3, abs=0)
    for item in result["savings"]:
        assert item["risk"].startswith("s1 -- ")
        assert values(item["saving"]) == pytest.approx((isolation,) * 2, rel=3e-3, abs=0)


def test_demands_need_no_hosts_and_all_skips_switches_without_any(pnk, tmp_path):
    network = write(tmp_path, "net.dot", "graph { h[type=host]; h--a; a--b; b--c; a--c }")
    words = [network, "--fail", ".1", "--demands", write(tmp_path, "d.csv", "source,target,volume\nb,a,1\nc,b,1\n")]
    for flags, pair in (["--from", "c"], ("c", "b")), (["--to", "a"], ("b", "a")):
        done = pnk("availability", *words, *flags, "--json")
        (result,) = json.loads(done.stdout)["results"]
        assert (result["pairs"], (result["worst"]["from"], result["worst"]["to"]), done.stderr) == (1, pair, "")
    assert [result["to"] for result in pnk.json("availability", *words, "--to", "all")["results"]] == ["a", "b"]
    assert "has no demand to c" in refusal(pnk, "availability", *words, "--to", "a,c")
    assert "has no demand from" in refusal(pnk, "availability", *words, "--to", "all", "--from", "a")


def trip_within(tmp_path, lengths, within):
    text = "source,target,length\na,b,{}\nb,c,{}\na,c,{}\n".format(*lengths)
    return [write(tmp_path, "net.csv", text), "--from", "a", "--to", "c", "--length", "length", "--within", within]


@pytest.mark.parametrize(
    ("last", "within", "title", "availability"),
    [
        ("1200 m", "1000", "1000 m", "0%"),
        ("1200 m", "1.2km", "1200 m", "100%"),
        ("1.2 km", "1000m", "1 km", "0%"),
        ("1.2 km", "1200 m", "1.2 km", "100%"),
        ("1.2 km", "1000", "1000 km", "100%"),
    ],
)
def test_within_has_a_unit(pnk, tmp_path, last, within, title, availability):
    done = pnk("availability", *trip_within(tmp_path, ["400 m", "900 m", last], within))
    assert f" within {title}, " in done.stdout
    assert rows_of(done.stdout)["availability"] == [availability]
    assert ("several units" in done.stderr) == (title == "1000 km")


@pytest.mark.parametrize(
    ("length", "within", "words"),
    [("4 ms", "5km", "cannot be converted"), ("4 ms", "5m", "cannot be converted"), ("4", "5km", "have none")],
)
def test_a_unit_of_within_must_fit(pnk, tmp_path, length, within, words):
    assert words in refusal(pnk, "availability", *trip_within(tmp_path, [length] * 3, within))
    assert "counted in hops" in refusal(pnk, "availability", line_of(tmp_path, 2), "--within", within)


def test_a_large_cut_is_found_on_fixed_routes(pnk, tmp_path):
    words = ["--fail", ".001", "--scheme", "deflect", "--from", "n0", "--to", "n1", "--cuts", 1]
    result = result_of(pnk, clique_of(tmp_path, 10), *words)
    assert result["converged"]
    assert len(result["cuts"][0]["risks"]) == 9


@pytest.mark.parametrize("fail", ["1e-400", "1e-6000"])
@pytest.mark.parametrize("flags", [[], ["--within", 2], ["--scheme", "deflect"]])
def test_cuts_too_unlikely_for_a_float_are_found(pnk, tmp_path, fail, flags):
    text = pnk("availability", clique_of(tmp_path, 3), "--fail", fail, "--cuts", 1, "--exact", *flags).stdout
    assert "The likeliest cuts" in text
    assert text.count("  +  ") == 1


def test_the_savings_of_a_negligible_mean_do_not_keep_a_run_from_ending(pnk):
    (result,) = pnk.json("availability", "fattree:32", "--to", "s1", "--fail", "1/1000", "--savings", 1)["results"]
    assert result["converged"]
    assert result["unavailability"]["mean"]["upper"]["value"] < 1e-12
