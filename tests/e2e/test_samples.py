"""`load --samples`: its intervals cover the exact answers, and its bytes depend on nothing but the question."""

import csv
import io
import itertools
import json
import math
import os
from collections import Counter
from fractions import Fraction

import pytest
from answers import refusal, write
from explicit_load import Outcomes
from load_samples import Sample

SEEDS = int(os.environ.get("PNK_SEEDS", "24"))
PERCENTS = [10, 50, 90, 99]
FABRIC = "load", "fattree:14", "--demands", "all-to-all", "--fail", "0.01", "--capacity", 18


class Truth:
    """A small network, and the figures that every one of its scenarios adds up to."""

    def __init__(self, seed, folder):
        for attempt in itertools.count(1000 * seed):
            sample = Sample(attempt, fails=["1/3", "1/7", "1/20", "0"] + ["1"] * (seed % 5 == 0))
            if sample.network.size > 3 and 4 <= sum(0 < risk.probability < 1 for risk in sample.network.risks) <= 8:
                break
        sample.add_drains_and_anycasts()
        sample.network.is_transit_only = seed % 3 == 0
        scheme = sample.random.choice(["ecmp", "ecmp", "spf"])
        outcomes = Outcomes(sample.network, scheme, 8)
        rows = sorted(
            (outcomes.utilisation(loads), loads[None], outcomes.probability(scenario))
            for scenario, loads in outcomes.loads.items()
        )
        # Some scenarios are just at the limit. Doubles could not tell those that are a hair above it.
        limit = max(row[0] for row in rows if row[0] <= rows[len(rows) // 2][0] * (1 + Fraction(1, 10**9)))
        at_most = list(itertools.accumulate(row[2] for row in rows))
        self.figures = {
            "overload": sum(chance for fullness, _, chance in rows if fullness > limit),
            "loss": sum(chance for _, lost, chance in rows if lost),
            "lost": sum(lost * chance for _, lost, chance in rows),
            **{
                percent: next(row[0] for row, share in zip(rows, at_most, strict=True) if 100 * share >= percent)
                for percent in PERCENTS
            },
        }
        self.words = "load", *sample.write(folder), "--scheme", scheme, "--limit", limit, "-q"
        self.words += (
            "--percentiles",
            ",".join(map(str, PERCENTS)),
            *["--transit-only"] * sample.network.is_transit_only,
        )

    def intervals(self, pnk, *flags):
        sampled = pnk.json(*self.words, *flags)["sampled"]
        estimates = {key: sampled[key] for key in ("overload", "loss", "lost")}
        estimates |= {row["percent"]: row["utilisation"] for row in sampled["percentiles"]}
        found = {}
        for key, estimate in estimates.items():
            lower, middle, upper = (
                estimate[end]["value"] if estimate[end] else math.inf for end in ("lower", "estimate", "upper")
            )
            assert lower <= middle <= upper
            found[key] = lower, upper
        return found

    def misses(self, intervals):
        return [key for key, (lower, upper) in intervals.items() if not lower <= self.figures[key] <= upper]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_narrow_intervals_cover_the_exact_figures(pnk, tmp_path, seed):
    truth = Truth(seed, tmp_path)
    for listed in [], ["--max-failures", 0], ["--max-failures", 2]:
        intervals = truth.intervals(pnk, "--samples", 200000, "--confidence", "0.99999999", *listed)
        assert truth.misses(intervals) == []
        assert all(intervals[key][1] - intervals[key][0] < 0.015 for key in ("overload", "loss"))
    intervals = truth.intervals(pnk, "--samples", 1, "--max-failures", "inf")
    assert truth.misses(intervals) == []
    assert all(intervals[key][1] <= intervals[key][0] * 1.001 for key in ("overload", "loss", "lost"))


@pytest.mark.parametrize(("seed", "listed"), [(1, []), (2, ["--max-failures", 1]), (7, [])])
def test_intervals_miss_no_more_often_than_they_may(pnk, tmp_path, seed, listed):
    truth, runs = Truth(seed, tmp_path), 150
    flags = "--samples", 60, "--confidence", "0.7", *listed
    misses = Counter(key for run in range(runs) for key in truth.misses(truth.intervals(pnk, *flags, "--seed", run)))
    assert max(misses.values()) <= 0.3 * runs + 2 * math.sqrt(0.21 * runs)
    assert max(misses.values()) >= 0.1 * runs  # so they are not needlessly wide, and the seed counts


def test_listed_sets_make_a_rare_overload_visible(pnk, tmp_path):
    network = write(tmp_path, "net.dot", "graph {" + "a -- b;" * 4 + "}")
    words = "load", network, "--demands", "all-to-all", "--capacity", "0.6", "--fail", "1e-9", "--samples", 1000
    assert pnk.json(*words, "--check")["sampled"]["overload"]["lower"]["value"] == 0
    overload = pnk.json(*words, "--max-failures", 2, "--check", status=1)["sampled"]["overload"]
    assert 3.9e-27 < overload["lower"]["value"] <= 4e-27 <= overload["upper"]["value"] < 4.1e-27


@pytest.mark.parametrize(("limit", "is_overloaded"), [("1/3", False), ("0.333333333", True)])
def test_a_link_just_at_the_limit_is_not_overloaded(pnk, tmp_path, limit, is_overloaded):
    network = write(tmp_path, "net.dot", "graph {" + "a -- b;" * 3 + "}")
    words = "load", network, "--demands", "all-to-all", "--capacity", 1, "--fail", 0, "--limit", limit, "--samples", 5
    assert pnk.json(*words)["sampled"]["overload"]["estimate"]["value"] == is_overloaded


def test_a_percentile_needs_enough_samples(pnk):
    def upper(samples):
        (row,) = pnk.json(*FABRIC[:1], "fattree:4", *FABRIC[2:], "--percentiles", 99, "--samples", samples)["sampled"][
            "percentiles"
        ]
        return row["utilisation"]["upper"]

    assert 0.99**527 > 0.005 > 0.99**528
    assert upper(527) is None
    assert upper(528) is not None


def test_a_bundle_and_periods_count_as_they_do_when_listed(pnk, tmp_path):
    network = "source,target,capacity,lag,min_links\n" + "a,b,10,x,2\na,b,10,x,2\na,b,20,x,2\na,c,30,,\nc,b,25,,\n"
    demands = "hour,source,target,volume\n1,a,b,12\n2,a,b,3\n2,b,a,15\n2,c,b,5\n"
    words = "load", write(tmp_path, "net.csv", network), "--demands", write(tmp_path, "demands.csv", demands)
    words += "--fail", "0.2", "--limit", "0.55"
    listed = pnk.json(*words, "--max-failures", "inf")
    sampled = pnk.json(*words, "--samples", 100000, "--confidence", "0.999999")["sampled"]
    for key in "overload", "loss":
        assert sampled[key]["lower"]["value"] < listed[key]["lower"]["value"] < sampled[key]["upper"]["value"]
    assert sampled["percentiles"][-1]["utilisation"]["estimate"] == listed["worst"]["utilisation"]


def test_the_bytes_are_the_same_on_any_ranks_and_registers(pnk):
    words = *FABRIC, "--samples", 300, "--switch-fail", "0.01", "--transit-only"
    answer = pnk.json(*words, "-j", 1)
    assert 0 < answer["sampled"]["overload"]["estimate"]["value"] < 1
    assert json.loads(pnk.on_workers(*words, "--json").stdout) == answer != pnk.json(*words, "--seed", 1)
    for registers in "avx512", "avx2", "portable":
        assert pnk.json(*words, env={"PNK_VECTORS": registers}) == answer


def test_a_longer_run_resumes_from_the_cache(pnk, tmp_path):
    words = *FABRIC, "--cache", tmp_path / "cache", "--stats"
    first = pnk.json(*words, "--samples", 200)["stats"]
    resumed = pnk.json(*words, "--samples", 400, "--confidence", "0.9")
    assert first["jobs"] - 1 <= resumed["stats"]["jobs_cached"] < resumed.pop("stats")["jobs"]
    assert resumed == pnk.json(*FABRIC, "--samples", 400, "--confidence", "0.9")


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_time_limit_leaves_the_intervals_of_fewer_samples(pnk, ranks):
    sampled = pnk.json(*FABRIC, "--samples", "1e12", "--time-limit", "0.5", "-j", ranks)["sampled"]
    assert sampled["stopped_by"] == "time limit"
    assert sampled["samples"] < 1e12
    assert sampled["overload"]["lower"]["value"] < sampled["overload"]["upper"]["value"]


def test_every_view_calls_the_figures_sampled(pnk):
    words = *FABRIC[:-2], "--samples", 20
    assert "Sampled from 20 scenarios" in pnk(*words).stdout
    rows = list(csv.DictReader(io.StringIO(pnk(*words, "--csv").stdout)))
    assert [row["sampled"] for row in rows] == ["loss", "lost", "load", "load", "load"]
    answer = pnk.json(*words)
    assert (answer["scenarios"], answer["sampled"]["overload"]) == (1, None)
    assert answer["sampled"]["percentiles"][0]["load"]["estimate"]["value"] > answer["intact"]["load"]["value"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--seed", "1"], "--seed needs --samples"),
        (["--time-limit", "1"], "--time-limit needs --samples"),
        (["--samples", "0"], "--samples: '0' is not a whole number"),
        (["--samples", "2.5"], "--samples: '2.5' is not a whole number"),
        (["--samples", "9", "--confidence", "99"], "write 0.99 or 99%"),
        (["--samples", "9", "--percentiles", "50,100"], "'100' is not above 0 and below 100"),
        (["--samples", "9", "--seed", "x"], "--seed: "),
        (["--samples", "9", "--volume", "1e200"], "between 1e-100 and 1e100"),
        (["--volume", "1G"], "give units to both or to neither"),
    ],
)
def test_bad_flags(pnk, flags, cause):
    assert cause in refusal(pnk, *FABRIC, *flags)
