"""pnk agrees with each router's own BGP decision in every scenario, on random networks. $PNK_SEEDS tries more."""

import csv
import itertools
import os
from collections import Counter
from fractions import Fraction

import pytest
from answers import TOLERANCE, ends_of, exact, fraction_of
from explicit_bgp.decision import Decision
from explicit_bgp.questions import availability_question, light_question, load_question
from explicit_bgp.samples import DESTINATIONS, Sample
from explicit_igp.forwarding import LOST

QUICK_SEEDS, USUAL_SEEDS, BATCH = 200, 3000, 50
SEEDS = int(os.environ.get("PNK_SEEDS", USUAL_SEEDS))
# The other questions take longer, and most of all on a database.
LIGHT_PER_LINK_LIST, LIGHT_PER_DATABASE = 50, 200
# Few databases have loops, several stable states or none, or a choice that hangs on a prefix's own metric.
RARE_DATABASES = {17, 29, 36, 42, 44, 46, 53, 54, 78, 127, 157, 196, 199, 221, 300, 338}


def networks(seeds):
    link_lists = [(seed, False) for seed in range(seeds // LIGHT_PER_LINK_LIST)]
    return link_lists + [(seed, True) for seed in sorted({*range(seeds // LIGHT_PER_DATABASE), *RARE_DATABASES})]


each_network = pytest.mark.parametrize(("seed", "is_database"), networks(max(SEEDS, USUAL_SEEDS)))


def bounds_of(interval):
    """Widened by the promised rounding."""
    lower, upper = (Fraction(interval[end]["value"]) for end in ("lower", "upper"))
    return lower * (1 - TOLERANCE), upper * (1 + TOLERANCE)


def holds(interval, truth):
    lower, upper = bounds_of(interval)
    return lower <= truth <= upper


def check_availability(pnk, words, question):
    """Returns the exact result, and the one at the default precision."""
    by_pair, unsettled = question.unavailability(), question.unsettled(question.scenarios)
    truths = {"mean": question.mean(by_pair), "max": max(by_pair.values())}
    command = " ".join(map(str, words))

    (result,) = pnk.json("availability", *words, "--precision", 0, "--exact")["results"]
    assert result["risks"] == len(question.sample.risks), command
    assert {key: fraction_of(result["unavailability"][key]) for key in truths} == truths, command
    assert fraction_of(result["unsettled"]) == unsettled, command

    (rough,) = pnk.json("availability", *words)["results"]
    assert rough["converged"], command
    assert holds(rough["unsettled"], unsettled), command
    for key, truth in truths.items():
        lower, upper = bounds_of(rough["unavailability"][key])
        assert lower <= truth <= upper, command
        assert upper <= lower * Fraction("1.001") * (1 + 4 * TOLERANCE) or upper < 1e-12, command
    return result, rough


def batches(start, stop, *marks):
    seeds = range(start, stop)
    return [pytest.param(seeds[at : at + BATCH], id=str(seeds[at]), marks=marks) for at in range(0, len(seeds), BATCH)]


@pytest.mark.parametrize("seeds", batches(0, QUICK_SEEDS) + batches(QUICK_SEEDS, SEEDS, pytest.mark.slow))
def test_the_search_misses_no_failure_that_matters(pnk, tmp_path, seeds):
    """Such a fault shows in about one network in two hundred."""
    for seed in seeds:
        question, folder = light_question(seed), tmp_path / str(seed)
        folder.mkdir()
        check_availability(pnk, question.words(folder), question)


@each_network
def test_availability(pnk, tmp_path, seed, is_database):
    question = availability_question(seed, is_database)
    words = question.words(tmp_path)
    check_availability(pnk, words, question)
    if seed % 2:
        result, _ = check_availability(pnk, [*words, "--savings", len(question.sample.risks)], question)
        assert Counter((ends_of(row["risk"]), fraction_of(row["saving"])) for row in result["savings"]) == Counter(
            (ends_of(risk), saving) for risk, saving in question.savings().items() if saving > 0
        )
    else:
        result, rough = check_availability(pnk, [*words, "--by-exit"], question)
        truths = question.by_exit()
        shares = {row["exit"]: fraction_of(row["share"]) for row in result["by_exit"]}
        assert dict.fromkeys(truths, 0) | shares == truths
        assert [row for row in rough["by_exit"] if not holds(row["share"], truths[row["exit"]])] == []


def check_links(answer, sample, loads):
    """Returns the intact and the worst load of each link that must be listed."""
    links, capacities = sample.network.links_by_name(), {}
    for name, router in sample.exits.items():
        if capacity := sample.attributes[f"exit {name}"].get("capacity"):
            links[f"{sample.name(router)}:{name}", f"exit {name}"], capacities[name] = name, capacity
    truths = {
        name: (loads[frozenset()][link], max(each[link] for each in loads.values())) for name, link in links.items()
    }
    found = {}
    for row in answer["links"]:
        with_port = f"{row['from']}:{row['port']}", row["to"]
        name = with_port if with_port in links else (row["from"], row["to"])
        found[name] = exact(row["intact"]["load"]), exact(row["worst"]["load"])
        if row["to"].startswith("exit "):
            assert exact(row["capacity"]) == capacities.pop(row["port"])
            assert exact(row["worst"]["utilisation"]) == found[name][1] / exact(row["capacity"])
    assert not capacities
    # A link that is unusable need not be listed.
    assert dict.fromkeys(truths, (0, 0)) | found == dict.fromkeys(found, (0, 0)) | truths
    return truths.values()


@each_network
def test_load(pnk, tmp_path, seed, is_database):
    question = load_question(seed, is_database)
    words, risks = question.words(tmp_path), len(question.sample.risks)
    scenarios = question.forwardings(risks if risks < 8 else 2)
    unsettled, untried = question.unsettled(scenarios), 1 - question.expectation(dict.fromkeys(scenarios, 1))
    all_loads = {failed: question.loads(each) for failed, each in scenarios.items() if len(failed) <= 2}
    for max_failures in 1, 2:
        loads = {failed: each for failed, each in all_loads.items() if len(failed) <= max_failures}
        answer = pnk.json("load", *words, "--max-failures", max_failures, "--exact")
        assert answer["scenarios"] == len(loads)
        intact, worst = map(max, zip(*check_links(answer, question.sample, loads), strict=True))
        assert (exact(answer["intact"]["load"]), exact(answer["worst"]["load"])) == (intact, worst)
        assert exact(answer["intact"]["lost"]) == loads[frozenset()][LOST]
        assert exact(answer["worst"]["lost"]) == max(each[LOST] for each in loads.values())
        losing = question.expectation({failed: each[LOST] > 0 for failed, each in loads.items()})
        assert exact(answer["loss"]["lower"]) == losing
        least, most = bounds_of(answer["unsettled"])
        assert least <= unsettled + untried
        assert most >= unsettled


@each_network
def test_routes(pnk, tmp_path, seed, is_database):
    sample = Sample(seed, is_database, destinations=2)
    words, parts, name = sample.write(tmp_path), sample.parts(), sample.name
    for count in 0, 1, 1, 2, 3:
        failed = sample.random.sample(list(parts), count)
        down = frozenset(part for each in failed for part in parts[each])
        changes = [word for each in failed for word in ("--down", each)]
        table = pnk("routes", *words, "--to", ",".join(sample.tables), *changes).stdout
        rows = csv.DictReader(table.splitlines())
        assert Counter((row["destination"], row["switch"], row["next_hop"], row["exit"]) for row in rows) == Counter(
            (destination, name(router), name(hop.neighbour), forwarding.chosen[router].name)
            for destination, forwarding in sample.forwardings(down, sample.tables).items()
            for router, hops in forwarding.hop_by_hop.next_hops.items()
            for hop in hops
        ), changes


def features_of(forwarding, source):
    decision, walks, chosen = forwarding.decision, forwarding.hop_by_hop, forwarding.chosen
    shares = forwarding.shares(source)
    meets_loop = not forwarding.has_tunnels and walks.on_cycles & walks.reached_from(source)
    backwards = Decision(decision.rows, decision.sessions, decision.distances, order=list(decision.best)[::-1])
    return {
        "deflection": any(name != chosen[source].name for name in shares),
        "a loop with a way out": meets_loop and source in walks.on_cycles and shares,
        "a loop with no way out": meets_loop and not shares,
        "routers that never settle": decision.unsettled,
        "routers that settle beside some that do not": decision.unsettled and chosen,
        "several stable states": not decision.unsettled and not backwards.unsettled and backwards.chosen != chosen,
        "two levels of reflectors": any(route and len(route.senders) > 2 for route in decision.best.values()),
    }


@pytest.mark.parametrize("kind", ["light", "availability", "load"])
def test_the_seeds_have_every_feature(kind):
    if kind == "light":
        questions = map(light_question, range(QUICK_SEEDS))
    else:
        make = availability_question if kind == "availability" else load_question
        questions = (make(*network) for network in networks(USUAL_SEEDS))
    seen = set()
    for features in (
        features_of(by_destination[destination], source)
        for question in questions
        for by_destination in question.forwardings(1).values()
        for source, destination in question.pairs
        if destination in question.sample.tables
    ):
        seen |= {name for name, is_there in features.items() if is_there}
        if seen == features.keys():
            break
    assert seen == features.keys()


def hides_a_failure_on_one_branch(question):
    """The source keeps its exit and its next hops, but a failure turns one of those routers to another exit."""
    intact, *others = (each[DESTINATIONS[0]] for each in question.forwardings(1).values())
    for (source, _), after in itertools.product(question.pairs, others):
        hops = intact.hop_by_hop.next_hops[source]
        is_kept = hops == after.hop_by_hop.next_hops[source] and intact.chosen.get(source) == after.chosen.get(source)
        turns = {intact.chosen.get(hop.neighbour) != after.chosen.get(hop.neighbour) for hop in hops}
        if is_kept and len(turns) == 2 and question.loss(intact, source) != question.loss(after, source):
            return True
    return False


def test_the_seeds_have_a_failure_that_shows_on_one_ecmp_branch_alone():
    assert any(hides_a_failure_on_one_branch(light_question(seed)) for seed in range(QUICK_SEEDS))
