"""Both engines of `pnk availability` against every scenario in turn, on seeded random networks."""

from fractions import Fraction
from random import Random

import pytest
from answers import SCHEMES, TOLERANCE, exact, write
from availability_by_hand import random_case

LISTED = 4
ROUTINGS = [("ecmp", "recomputed"), ("spf", "recomputed"), *((scheme, "fixed") for scheme in [*SCHEMES, "table"])]
QUICK_SEEDS, ALL_SEEDS = 1, 15


def ends(interval):
    return Fraction(interval["lower"]["value"]), Fraction(interval["upper"]["value"])


def assert_holds(interval, value):
    lower, upper = ends(interval)
    assert lower * (1 - TOLERANCE) <= value <= upper * (1 + TOLERANCE)


def assert_is_narrow(interval, precision):
    lower, upper = ends(interval)
    assert upper <= lower * (1 + precision) * (1 + TOLERANCE) or (precision and upper < Fraction(1, 10**12))


def fraction_of(interval):
    assert interval["lower"] == interval["upper"]
    return exact(interval["lower"])


def worst_pair(result):
    return result["worst"]["from"], tuple(result["worst"]["to"].split(","))


def assert_cuts_are_right(result, case):
    cuts = case.cuts(worst_pair(result))
    listed = [frozenset(cut["risks"]) for cut in result["cuts"]]
    assert len(set(listed)) == len(listed)
    assert [cuts[cut] for cut in listed] == sorted(cuts.values(), reverse=True)[:LISTED]
    for cut, risks in zip(result["cuts"], listed, strict=True):
        assert cut["probability"]["value"] == pytest.approx(float(cuts[risks]), rel=1e-9, abs=0)


def assert_is_exact(result, case, by_pair, savings):
    assert fraction_of(result["unavailability"]["mean"]) == case.mean(by_pair)
    assert fraction_of(result["unavailability"]["max"]) == max(by_pair.values()) == by_pair[worst_pair(result)]
    assert {row["switch"]: fraction_of(row["unavailability"]) for row in result["by_switch"]} == {
        source: case.mean(by_pair, source) for source, _ in case.pairs
    }
    listed = [fraction_of(item["saving"]) for item in result["savings"]]
    assert listed == [savings[item["risk"]] for item in result["savings"]]
    assert listed == sorted((saving for saving in savings.values() if saving > 0), reverse=True)[:LISTED]


def assert_is_within(result, precision, case, by_pair, savings):
    assert result["converged"]
    for key, value in (("mean", case.mean(by_pair)), ("max", max(by_pair.values()))):
        assert_holds(result["unavailability"][key], value)
        assert_is_narrow(result["unavailability"][key], precision)
    for row in result["by_switch"]:
        assert_holds(row["unavailability"], case.mean(by_pair, row["switch"]))
    for item in result["savings"]:
        assert_holds(item["saving"], savings[item["risk"]])
    listed = {item["risk"]: ends(item["saving"]) for item in result["savings"]}
    slack = (precision + TOLERANCE) * case.mean(by_pair)
    assert all(lower > 0 and upper - lower <= slack for lower, upper in listed.values())
    last = min(lower for lower, _ in listed.values()) if len(listed) == LISTED else 0
    assert all(saving <= last + slack for risk, saving in savings.items() if risk not in listed)


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= QUICK_SEEDS)) for seed in range(ALL_SEEDS)]
)
@pytest.mark.parametrize("has_bundles", [False, True], ids=["cables", "bundles"])
@pytest.mark.parametrize("has_rules", [False, True], ids=["plain", "via-or-within"])
@pytest.mark.parametrize(("scheme", "routes"), ROUTINGS)
def test_every_answer_agrees_with_all_scenarios(pnk, tmp_path, scheme, routes, has_rules, has_bundles, seed):
    case = random_case(Random(f"{scheme} {routes} {has_rules} {seed}"), scheme, routes, has_rules, has_bundles)
    words = [write(tmp_path, "network.dot", case.network.dot), *case.flags, "--by-switch", "--cuts", LISTED]
    for flag, text in case.files.items():
        words += [flag, write(tmp_path, flag.lstrip("-") + ".csv", text)]

    def answer(*flags):
        (result,) = pnk.json("availability", *words, *flags)["results"]
        assert_cuts_are_right(result, case)
        return result

    by_pair, savings = case.unavailability(), case.savings()
    for ranks in [()] + [("-j", 2, "--distribute", "always")] * has_bundles:
        assert_is_exact(answer("--precision", 0, "--exact", "--savings", LISTED, *ranks), case, by_pair, savings)
    for precision, listed in (("0", 0), ("1e-6", LISTED), ("1e-3", 0), ("0.1", LISTED), ("100", LISTED)):
        result = answer("--precision", precision, "--savings", listed)
        assert_is_within(result, Fraction(precision), case, by_pair, savings if listed else {})
