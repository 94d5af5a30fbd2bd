"""`availability --by-pair`, with a level and a bound on length for each customer."""

import csv
import io
import json
import os
from fractions import Fraction

import pytest
from answers import exact, refusal, write
from explicit_load import Outcomes
from load_samples import Sample, name_of

SEEDS = int(os.environ.get("PNK_SEEDS", "24"))
TRIANGLE = "source,target,km,fail\na,b,100,0.1\nb,c,100,0.1\nc,a,100,0.2\n"


def small_sample(seed):
    """With few enough risks to go through every scenario."""
    for attempt in range(1000):
        sample = Sample(1000 * seed + attempt, fails=["1/3", "1/50", "1/1000", "0"], one_way=seed % 4 // 3 / 5)
        if sample.network.size > 3 and sum(risk.probability > 0 for risk in sample.network.risks) <= 8:
            return sample
    raise AssertionError("no sample is small")


def holds(interval, value, precision):
    lower, upper = (Fraction(interval[end]["value"]) for end in ("lower", "upper"))
    slack = 1 + Fraction(1, 10**8)
    return lower / slack <= value <= upper * slack and (upper <= lower * (1 + precision) * slack or upper < 1e-12)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_each_row_has_its_own_interval_and_verdict(pnk, tmp_path, seed):
    sample = small_sample(seed)
    sample.add_drains_and_anycasts()
    words = sample.write(tmp_path)
    outcomes, choose = Outcomes(sample.network, "ecmp", 8), sample.random.choice
    rows, lines = {}, ["customer,source,target,volume,sla,within"]
    for source, target in [*sample.network.demands] * 2:
        within = choose([None, None, 1, 3]) if sample.costs[0] != "1e30" else None
        value = outcomes.unavailability(source, target, within)
        allowed = choose([None, value, value * Fraction(999999, 1000000), min(value * Fraction(1000001, 1000000), 1)])
        volume = choose([0, 1, 5]) if rows and allowed is not None else 2
        name = f"c{len(rows)}"
        rows[name] = value, allowed, volume
        level = "" if allowed is None else 1 - allowed
        lines.append(f"{name},r{source},{name_of(target)},{volume},{level},{within or ''}")
    write(tmp_path, "demands.csv", "\n".join(lines))
    mean = sum(value * volume for value, _, volume in rows.values()) / sum(volume for *_, volume in rows.values())
    is_missed = any(allowed is not None and value > allowed for value, allowed, _ in rows.values())
    words = "availability", *words, "--length", "km", "--by-pair", "-q"
    words += ("--check",) * any(allowed is not None for _, allowed, _ in rows.values())
    for flags, precision in (["--precision", "0.01"], Fraction(1, 100)), (["--exact"], 0):
        answer = pnk.json(*words, *flags, status=int(is_missed))
        (result,) = answer["results"]
        assert holds(result["unavailability"]["mean"], mean, precision)
        assert holds(result["unavailability"]["max"], max(value for value, *_ in rows.values()), precision)
        assert sorted(row["name"] for row in result["by_pair"]) == sorted(rows)
        ends = [row["unavailability"]["lower"]["value"] for row in result["by_pair"]]
        assert ends == sorted(ends, reverse=True)
        for row in result["by_pair"]:
            value, allowed, _ = rows[row["name"]]
            assert holds(row["unavailability"], value, precision)
            assert precision or exact(row["unavailability"]["upper"]) == value
            assert row["meets"] == (None if allowed is None else value <= allowed)
            assert ("cut" in row) == (row["meets"] is False)
    if seed % 6 == 0:
        assert json.loads(pnk.on_workers(*words, "--exact", "--json", status=int(is_missed)).stdout) == answer


@pytest.mark.parametrize("seed", range(SEEDS // 4))
def test_savings_add_up_over_drained_switches_and_anycasts(pnk, tmp_path, seed):
    sample = small_sample(4 * seed)
    sample.add_drains_and_anycasts()
    sample.network.drained.add(0)
    demands, risks = sample.network.demands, sample.network.risks

    def mean(without=None):
        sample.network.risks = [risk for risk in risks if risk != without]
        outcomes = Outcomes(sample.network, "ecmp", 8)
        return sum(outcomes.unavailability(*pair) * volume for pair, volume in demands.items()) / sum(demands.values())

    whole = mean()
    savings = {risk.name: whole - mean(risk) for risk in risks if risk.probability}
    (result,) = pnk.json("availability", *sample.write(tmp_path), "--savings", 9, "--exact", "-q")["results"]
    assert exact(result["unavailability"]["mean"]["upper"]) == whole
    found = {item["risk"]: exact(item["saving"]["upper"]) for item in result["savings"]}
    assert found == {name: saving for name, saving in savings.items() if saving}


def test_a_pair_that_fails_is_shown_with_its_likeliest_cut(pnk, tmp_path):
    rows = "Customer;From;To;SLA (%);Within (km)\nBank;a;b;99,9;\nShop;a;b;95;\nFast;a;b;95;150\nFree;c;a;;\n"
    words = "availability", write(tmp_path, "net.csv", TRIANGLE), "--demands", write(tmp_path, "sla.csv", rows)
    words += "--length", "km", "--strict"
    (result,) = pnk.json(*words, "--by-pair", "--exact")["results"]
    assert [
        (row["name"], exact(row["unavailability"]["upper"]), row["meets"], row.get("cut", {}).get("risks"))
        for row in result["by_pair"]
    ] == [
        ("Fast", Fraction(1, 10), False, ["a -- b"]),
        ("Free", Fraction(38, 1000), None, None),
        ("Bank", Fraction(28, 1000), False, ["a -- b", "a -- c"]),
        ("Shop", Fraction(28, 1000), True, None),
    ]
    text = pnk(*words, "--check", status=1).stdout
    assert "a -- b  +  a -- c" in text
    assert text.endswith("2 of 3 service levels are not met.\n")
    table = list(csv.DictReader(io.StringIO(pnk(*words, "--by-pair", "--csv").stdout)))
    assert [(row["pair_name"], row["pair_meets"]) for row in table][-2:] == [("Bank", "false"), ("Shop", "true")]


def test_require_is_the_level_of_rows_that_have_none(pnk, tmp_path):
    words = "availability", write(tmp_path, "net.csv", TRIANGLE), "--check"
    assert "--check needs service levels" in refusal(pnk, *words)
    (result,) = pnk.json(*words, "--require", "97%", status=1)["results"]
    assert [row["meets"] for row in result["by_pair"]] == [False] * 2 + [True] * 4


def test_a_level_is_read_only_where_it_counts(pnk, tmp_path):
    demands = write(tmp_path, "sla.csv", "source,target,volume,sla\na,b,1,Gold\n")
    words = write(tmp_path, "net.csv", TRIANGLE), "--demands", demands, "--strict"
    pnk("availability", *words)
    pnk("load", *words)
    assert "sla.csv:2: sla: 'Gold'" in refusal(pnk, "availability", *words, "--by-pair")


def test_pairs_are_listed_across_parts_and_lists(pnk):
    words = "availability", "fattree:6", "--fail", "0.1", "--by-pair", "--precision", "0", "--drain", "s19"

    def pairs(*flags):
        rows = [row for result in pnk.json(*words, *flags)["results"] for row in result["by_pair"]]
        return {(row["from"], row["to"]): row["unavailability"]["upper"]["value"] for row in rows}

    whole, listed = pairs(), pairs("--to", ",".join(f"s{i}" for i in range(1, 19)))
    assert len(whole) == 18 * 17
    assert listed == pytest.approx(whole, rel=1e-9)
