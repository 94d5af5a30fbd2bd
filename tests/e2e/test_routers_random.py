"""pnk agrees with each router's own SPF in every scenario, on random OSPF and IS-IS networks. $PNK_SEEDS tries more."""

import os
from collections import Counter
from fractions import Fraction

import pytest
from answers import TOLERANCE, ends_of, exact, fraction_of, write
from bench.lsdb import large
from bench.lsdb.network import LARGEST_WIDE_METRIC
from explicit_igp.forwarding import LOST, Forwarding, database_of
from explicit_igp.names import tables_in
from explicit_igp.questions import Sample, availability_question, load_question, loop_question
from explicit_igp.scenario import Scenario

USUAL_SEEDS = 48
SEEDS = int(os.environ.get("PNK_SEEDS", USUAL_SEEDS))
RARE_SEEDS = [256, 263, 324, 811]  # a router loses its last backbone neighbour; a stub area hears only of a LAN
SEEDS_WITH_LOOPS = [192, 217, 266, 432, 794]  # about one network in a hundred has one


def write_database(folder, sample):
    return write(folder, "database.txt", sample.database.text())


def scenarios_for_routes(sample):
    """The intact network and some others, each with the flags that give it."""
    yield Scenario(sample.network), []
    for _ in range(5):
        down = sample.some(sample.cables, [1, 2, 3]) | sample.some(sample.network.routers, [0, 0, 1])
        drained = sample.some(sample.network.routers, [0, 0, 1]) - down
        yield Scenario(sample.network, down, drained), sample.names.changes(down, drained)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_routes(pnk, tmp_path, seed):
    sample = Sample(seed)
    path = write_database(tmp_path, sample)

    def table(scenario, addresses):
        return sample.names.table(Forwarding(sample.database, scenario, addresses).next_hops)

    for scenario, flags in scenarios_for_routes(sample):
        found = tables_in(pnk("routes", path, "--to", ",".join(map(str, sample.prefixes)), *flags).stdout)
        for prefix in sample.prefixes:
            assert found.pop(str(prefix), {}) == table(scenario, prefix), (str(prefix), flags)
        assert not found
        for text, addresses in sample.address(), sample.switch():
            found = tables_in(pnk("routes", path, "--to", text, *flags).stdout)
            assert list(found.values()) == list(filter(None, [table(scenario, addresses)])), (text, flags)


def check_availability(pnk, tmp_path, question):
    sample = question.sample
    words = ["availability", write_database(tmp_path, sample), *question.flags]
    if "--to" not in words:
        words += ["--demands", write(tmp_path, "demands.csv", question.demands())]
    by_pair = question.unavailability()
    truths = {"mean": question.mean(by_pair), "max": max(by_pair.values())}

    (result,) = pnk.json(*words, "--precision", 0, "--exact", "--by-switch", "--savings", len(question.risks))[
        "results"
    ]
    assert result["risks"] == len(question.risks)
    assert {key: fraction_of(result["unavailability"][key]) for key in truths} == truths
    losses, weights = Counter(), Counter()
    for (source, destination), weight in question.pairs.items():
        losses[sample.network.name(source)] += weight * by_pair[source, destination]
        weights[sample.network.name(source)] += weight
    assert {row["switch"]: fraction_of(row["unavailability"]) for row in result["by_switch"]} == {
        source: losses[source] / weights[source] for source in weights
    }
    assert Counter((ends_of(row["risk"]), fraction_of(row["saving"])) for row in result["savings"]) == Counter(
        (ends_of(sample.names.risk(risk)), saving) for risk, saving in question.savings().items() if saving > 0
    )

    (result,) = pnk.json(*words)["results"]
    assert result["converged"]
    for key, truth in truths.items():
        lower, upper = (Fraction(result["unavailability"][key][end]["value"]) for end in ("lower", "upper"))
        assert lower * (1 - TOLERANCE) <= truth <= upper * (1 + TOLERANCE)
        assert upper <= lower * Fraction("1.001") * (1 + TOLERANCE) or upper < 1e-12


@pytest.mark.parametrize("seed", [*range(SEEDS), *RARE_SEEDS])
def test_availability(pnk, tmp_path, seed):
    check_availability(pnk, tmp_path, availability_question(Sample(seed)))


def check_load(pnk, tmp_path, question):
    sample, links = question.sample, question.sample.names.links()
    words = [write_database(tmp_path, sample), "--demands", write(tmp_path, "demands.csv", question.demands())]
    for max_failures in (1, 2) if len(question.risks) <= 16 else (1,):
        loads = question.loads(max_failures)
        answer = pnk.json("load", *words, *question.flags, "--max-failures", max_failures, "--exact")
        assert answer["scenarios"] == len(loads)
        # A link that is down or unusable need not be listed.
        found = dict.fromkeys(links, (0, 0)) | {LOST: (exact(answer["intact"]["lost"]), exact(answer["worst"]["lost"]))}
        for row in answer["links"]:
            with_port = f"{row['from']}:{row['port']}", row["to"]
            name = with_port if with_port in links else (row["from"], row["to"])
            found[name] = exact(row["intact"]["load"]), exact(row["worst"]["load"])
        for name in found.keys() - links.keys() - {LOST}:
            assert found.pop(name) == (0, 0), name
        assert found == {
            name: (loads[frozenset()][link], max(each[link] for each in loads.values()))
            for name, link in (links | {LOST: LOST}).items()
        }
        losing = sum(question.probability(failed) for failed, each in loads.items() if each[LOST])
        assert exact(answer["loss"]["lower"]) == losing


@pytest.mark.parametrize("seed", range(SEEDS))
def test_load(pnk, tmp_path, seed):
    check_load(pnk, tmp_path, load_question(Sample(seed)))


@pytest.mark.parametrize("seed", SEEDS_WITH_LOOPS)
@pytest.mark.parametrize("check", [check_availability, check_load])
def test_forwarding_loops(pnk, tmp_path, check, seed):
    check(pnk, tmp_path, loop_question(Sample(seed)))


def features_of(sample):
    network, areas = sample.network, sample.network.areas_by_router().values()
    metrics = [metric for segment in network.segments for each in segment.metrics.values() for metric in each.values()]
    return {
        "a LAN of three": any(len(segment.members) > 2 for segment in network.segments),
        "parallel links": network.parallel_links(),
        "a border router in three areas": any(len(own) > 2 and 0 in own for own in areas),
        "two areas and no backbone": network.protocol == "ospf" and any(len(own) > 1 and 0 not in own for own in areas),
        "externals of both types": len({external.metric_type for external in network.externals}) == 2,
        "a stub area": network.stub_areas - network.totally_stubby_areas,
        "a totally stubby area": network.totally_stubby_areas,
        "a range": network.ranges,
        "a link in both levels": any(len(segment.metrics) == 2 for segment in network.segments),
        "an attached router": network.attached,
        "an overloaded router": network.overloaded,
        "a leak": network.leaks,
        "a prefix that is not carried": network.not_carried,
        "the largest wide metric": LARGEST_WIDE_METRIC in metrics,
    }


def test_the_seeds_have_every_feature():
    features = [features_of(Sample(seed)) for seed in range(USUAL_SEEDS)]
    assert [name for name in features[0] if not any(each[name] for each in features)] == []


@pytest.mark.parametrize("protocol", ["ospf", "isis"])
@pytest.mark.parametrize("make_question", [availability_question, load_question])
def test_the_seeds_have_paths_that_are_not_used(protocol, make_question):
    """Areas and levels must be the cause, so drained routers and unusable links do not count."""
    samples = [sample for sample in map(Sample, range(USUAL_SEEDS)) if sample.network.protocol == protocol]
    questions = [make_question(each) for each in samples if not features_of(each)["the largest wide metric"]]
    assert any(
        forwarding.loss(source) == 1 and forwarding.scenario.has_path(source, forwarding.owners)
        for question in questions
        if not question.drained | question.sample.network.overloaded
        for _, by_destination in question.forwardings(1)
        for source, destination in question.pairs
        for forwarding in [by_destination[destination]]
    )


def test_the_benchmark_has_the_summaries_of_the_model():
    network = large.many_areas(40, 4)
    assert sorted(large.summaries_of(network)) == sorted(database_of(network).summaries)
