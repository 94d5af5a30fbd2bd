"""pnk against the explicit-state solver, on seeded random networks."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from answers import F10_SCHEMES, GENERAL_SCHEMES, SCHEMES, analysis, exact, is_close, write
from explicit import Model, State
from networks import PROBABILITIES, random_network

HOPS = 7


def random_model(scheme, seed):
    random = Random(f"{scheme} {seed}")
    while True:
        levelled = scheme in F10_SCHEMES or random.random() < 0.15
        network = random_network(random, levelled)
        model = Model(
            network,
            scheme,
            to=random.choice(network.switches),
            fail=random.choice([*PROBABILITIES, Fraction(1, 3), Fraction(1, 10)]),
            bound=random.choice([None, None, None, 0, 1, 2, 3]),
            core_only=levelled and random.random() < 0.4,
            by_cost=random.random() < 0.4,
        )
        if model.ingresses:
            return model


def arguments(model, folder):
    words = [write(folder, "network.dot", model.network.dot), "--fail", model.fail]
    words += ["--to-any" if model.also_to else "--to", ",".join([model.to, *model.also_to])]
    words += ["--from", ",".join(model.sources)] * bool(model.sources)
    words += ["--max-failures", model.bound] * (model.bound is not None)
    return words + ["--failing", "core"] * model.core_only + ["--cost", "km"] * model.by_cost


def assert_analysis_is_right(result, model, agrees):
    deliveries = model.deliveries()
    mean, least = Fraction(sum(deliveries), len(deliveries)), min(deliveries)
    assert (result["ingresses"], result["always_delivers"]) == (len(deliveries), least == 1)
    assert agrees(result["delivery"]["mean"], mean)
    assert agrees(result["delivery"]["min"], least)
    assert agrees(result["loss"]["mean"], 1 - mean)
    assert agrees(result["loss"]["max"], 1 - least)
    assert agrees(result["hops"]["mean"], model.mean_hops()) if mean else result["hops"]["mean"] is None
    for share, right in zip(result["hops"]["cdf"], model.hop_cdf(HOPS), strict=True):
        assert agrees(share, right)
    if least < 1:
        at_worst = min(model.delivery[state] for state in model.ingresses if state.switch == result["worst"])
        assert agrees(result["loss"]["max"], 1 - at_worst)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("scheme", SCHEMES)
def test_analyze(pnk, tmp_path, scheme, seed):
    model = random_model(scheme, seed)
    words = [*arguments(model, tmp_path), "--scheme", scheme, "--hops", HOPS]
    assert_analysis_is_right(analysis(pnk, *words), model, is_close)
    assert_analysis_is_right(analysis(pnk, *words, "--exact"), model, lambda number, right: exact(number) == right)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("scheme", SCHEMES)
def test_compare(pnk, tmp_path, scheme, seed):
    left = random_model(scheme, seed)
    right = replace(left, scheme=Random(seed).choice(F10_SCHEMES if scheme in F10_SCHEMES else GENERAL_SCHEMES))
    pairs = list(zip(left.deliveries(), right.deliveries(), strict=True))
    less, greater = any(a < b for a, b in pairs), any(a > b for a, b in pairs)
    path, *flags = arguments(left, tmp_path)
    answer = pnk.json("compare", path, left.scheme, right.scheme, *flags, status=int(less or greater))
    assert answer["relation"] == [["equal", "greater"], ["less", "incomparable"]][less][greater]


def assert_trip_is_real_and_lost(witness, model):
    state = State(witness["ingress"]["switch"], witness["ingress"]["port"])
    assert state in model.ingresses
    for visit in witness["trip"]:
        assert visit["switch"] == state.switch != model.to
        links = {(link.port, link.target): link for link in model.network.links_from(state.switch)}
        down = tuple(links[end["port"], end["to"]] for end in visit["down"])
        assert down in dict(model.draws(state))
        moves = model.moves(state, down)
        if visit["takes"] is None:
            assert (moves, witness["outcome"]) == ({}, "dropped")
            return
        state = moves[links[visit["takes"]["port"], visit["takes"]["to"]]]
    assert witness["outcome"] != "dropped"
    assert state.switch != model.to
    assert model.delivery[state] == 0


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("scheme", SCHEMES)
def test_resilience(pnk, tmp_path, scheme, seed):
    model = replace(random_model(scheme, seed), bound=None)
    (result,) = pnk.json("resilience", *arguments(model, tmp_path), "--scheme", scheme)["results"]
    survived = result["resilience"]
    if result["unbounded"]:
        assert survived is None
        assert all(replace(model, bound=bound).always_delivers() for bound in range(5))
    else:
        fatal = 0 if survived is None else survived + 1
        verdicts = [replace(model, bound=bound).always_delivers() for bound in range(fatal + 1)]
        assert verdicts == [True] * fatal + [False]
        assert result["witness"]["max_failures"] == fatal
        assert_trip_is_real_and_lost(result["witness"], replace(model, bound=fatal))
