"""`pnk load` agrees with routing every scenario anew, on seeded random networks. $PNK_SEEDS tries more of them."""

import os
from fractions import Fraction

import pytest
from answers import exact, is_close
from explicit_load import Outcomes
from load_samples import Sample

SEEDS = int(os.environ.get("PNK_SEEDS", "40"))


def check_links(answer, outcomes, agrees):
    links = {(f"r{link.source}", link.port): link for link in outcomes.network.links}
    fullness = []
    for row in answer["links"]:
        link = links.pop((row["from"], row["port"]))
        worst, causes = outcomes.worst(lambda loads, link=link: loads[link])
        assert row["to"] == f"r{link.target}"
        assert agrees(row["capacity"], link.capacity)
        for usage, load in (row["intact"], outcomes.loads[()][link]), (row["worst"], worst):
            assert agrees(usage["load"], load)
            assert agrees(usage["utilisation"], load / link.capacity)
        assert sorted(row["cause"]) in causes
        fullness.append(worst / link.capacity)
    assert not links
    assert fullness == sorted(fullness, reverse=True)


def check_summary(answer, outcomes, limit, agrees):
    assert answer["scenarios"] == len(outcomes.loads)
    for key, cause_key, measure in [
        ("load", None, lambda loads: max(load for link, load in loads.items() if link)),
        ("utilisation", "cause", outcomes.utilisation),
        ("lost", "lost_cause", lambda loads: loads[None]),
    ]:
        worst, causes = outcomes.worst(measure)
        assert agrees(answer["intact"][key], measure(outcomes.loads[()]))
        assert agrees(answer["worst"][key], worst)
        assert not cause_key or sorted(answer["worst"][cause_key]) in causes
    for key, bounds in ("overload", outcomes.overload(limit)), ("loss", outcomes.bounds(lambda loads: loads[None])):
        for end, bound in zip(("lower", "upper"), bounds, strict=True):
            assert agrees(answer[key][end], bound)


def is_near(number, fraction):
    return is_close(number, fraction) or 0 < fraction < 1e-300  # which is less than Python reads from JSON


def check_sample(pnk, tmp_path, sample, scheme, max_failures):
    outcomes = Outcomes(sample.network, scheme, max_failures)
    # Some scenario is just at the limit, and so is not overloaded.
    limit = outcomes.utilisation(sample.random.choice(list(outcomes.loads.values())))
    words = ["load", *sample.write(tmp_path), "--scheme", scheme, "--max-failures", max_failures, "--limit", limit]
    words += ["--transit-only"] * sample.network.is_transit_only
    fails = any(loads[None] or outcomes.utilisation(loads) > limit for loads in outcomes.loads.values())
    for flags, agrees in ([], is_near), (["--exact"], lambda number, right: Fraction(number["exact"]) == right):
        answer = pnk.json(*words, *flags, "--check", status=int(fails))
        check_links(answer, outcomes, agrees)
        check_summary(answer, outcomes, limit, agrees)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_network(pnk, tmp_path, seed):
    sample = Sample(seed)
    scheme = sample.random.choice(["ecmp", "ecmp", "spf"])
    max_failures = sample.random.choice([0, 1, 2, 2, 3 if len(sample.network.risks) < 14 else 2])
    check_sample(pnk, tmp_path, sample, scheme, max_failures)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_drained_switches_anycasts_and_transit(pnk, tmp_path, seed):
    sample = Sample(seed)
    sample.add_drains_and_anycasts()
    sample.network.is_transit_only = seed % 2
    check_sample(pnk, tmp_path, sample, sample.random.choice(["ecmp", "spf"]), 2)


@pytest.mark.parametrize("seed", range(1 + SEEDS // 50))
def test_more_switches_than_a_word_has_bits(pnk, tmp_path, seed):
    check_sample(pnk, tmp_path, Sample(seed, size=80, fails=["1/10"] + ["0"] * 40), "ecmp", 2)


@pytest.mark.parametrize(("scheme", "share"), [("ecmp", Fraction(1, 68)), ("spf", 1)])
def test_a_switch_with_more_links_than_a_word_has_bits(pnk, tmp_path, scheme, share):
    (tmp_path / "net.dot").write_text("graph { s -- a [fail=0]\n" + "a -- b\n" * 70 + "}")
    (tmp_path / "demands.csv").write_text("source,target,volume\ns,b,1\n")
    words = tmp_path / "net.dot", "--demands", tmp_path / "demands.csv", "--scheme", scheme
    answer = pnk.json("load", *words, "--max-failures", 2, "--exact")
    worst = [exact(link["worst"]["load"]) for link in answer["links"] if link["to"] == "b"]
    assert worst == ([share] * 70 if scheme == "ecmp" else [share] * 3 + [0] * 67)
