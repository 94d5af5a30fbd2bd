"""`pnk tune` keeps each promise, by routing every scenario anew on random networks. $PNK_SEEDS tries more of them."""

import dataclasses
import os
from fractions import Fraction

import pytest
from answers import exact
from explicit_load import Outcomes, distances_to, length_via, links_toward, switches_of
from load_samples import Sample

SEEDS = int(os.environ.get("PNK_SEEDS", "40"))
BRIEF = ("--effort", "0.02", "--exact")


def with_metrics(network, metrics):
    """`metrics` is by source and port."""
    new = {link: link._replace(cost=metrics.get(link[:2], link.cost)) for link in network.links}
    risks = [risk._replace(links=frozenset(map(new.get, risk.links))) for risk in network.risks]
    return dataclasses.replace(network, links=list(new.values()), risks=risks)


def peak_of(network, scheme, max_failures):
    outcomes = Outcomes(network, scheme, max_failures)
    return outcomes.worst(outcomes.utilisation)[0]


def most_hops(network, scheme):
    """By demand, with only the certain risks down."""
    down, _ = Outcomes(network, scheme, 0).what_is_down(())
    hops = {}
    for source, target in network.demands:
        links = links_toward(network, target, down)
        distances, longest = distances_to(target, links), dict.fromkeys(switches_of(target), 0)
        for here in sorted(distances.keys() - longest.keys(), key=distances.get):
            onward = [link for link in links if link.source == here and link.target in distances]
            best = sorted(link for link in onward if length_via(link, distances) == distances[here])
            longest[here] = 1 + max(longest[link.target] for link in (best[:1] if scheme == "spf" else best))
        hops[source, target] = longest.get(source, 0)
    return hops


def cables_of(network):
    cables = (risk for risk in network.risks if not risk.name.startswith(("switch", "group")))
    return {risk.name: {link[:2] for link in risk.links} for risk in cables}


def draw_limits(generator, cables):
    limits = {
        "--max-metric": generator.choice([3, 20]),
        "--max-changes": generator.randint(0, 3),
        "--keep": generator.choice(list(cables)),
        "--max-stretch": generator.choice(["1", "3/2"]),
    }
    return {flag: value for flag, value in limits.items() if generator.random() < 0.25}


@pytest.mark.parametrize("seed", range(SEEDS))
def test_each_promise_holds(pnk, tmp_path, seed):
    sample = Sample(seed, fails=["1/100"] * 12 + ["0", "1"])
    sample.add_drains_and_anycasts()
    network, generator, cables = sample.network, sample.random, cables_of(sample.network)
    scheme, max_failures = generator.choice(["ecmp", "ecmp", "spf"]), generator.choice([0, 0, 1, 1, 2])
    limits, is_asymmetric = draw_limits(generator, cables), generator.random() < 0.3
    file, *flags = *sample.write(tmp_path), "--scheme", scheme, "--max-failures", max_failures
    words = [*(f"{flag}={value}" for flag, value in limits.items()), *["--asymmetric"] * is_asymmetric]
    answer = pnk.json("tune", file, *flags, *words, *BRIEF, "--write", tmp_path / "tuned.dot")

    before, after, bound = (exact(answer[key]) for key in ("before", "after", "bound"))
    metrics = {(int(row["from"][1:]), row["port"]): Fraction(row["after"]) for row in answer["changes"]}
    tuned = with_metrics(network, metrics)
    assert (before, after) == (peak_of(network, scheme, max_failures), peak_of(tuned, scheme, max_failures))
    assert bound <= after < before if metrics else bound <= after == before
    assert exact(pnk.json("load", tmp_path / "tuned.dot", *flags, "--exact")["worst"]["utilisation"]) == after

    changed = [ends for ends in cables.values() if ends & metrics.keys()]
    assert all(metric in range(1, limits.get("--max-metric", 65535) + 1) for metric in metrics.values())
    assert len(changed) <= limits.get("--max-changes", len(cables))
    assert cables.get(limits.get("--keep")) not in changed
    costs = {link[:2]: link.cost for link in tuned.links}
    assert is_asymmetric or all(len({costs[end] for end in ends}) == 1 for ends in changed)

    stretch, given_hops = Fraction(limits.get("--max-stretch", 1000)), most_hops(network, scheme)

    def fits_stretch(network):
        return all(hops <= stretch * given_hops[demand] for demand, hops in most_hops(network, scheme).items())

    assert fits_stretch(tuned)
    for ends in changed + [{end} for end in metrics] * is_asymmetric:
        without = with_metrics(network, {end: metric for end, metric in metrics.items() if end not in ends})
        assert peak_of(without, scheme, max_failures) > after or not fits_stretch(without)
