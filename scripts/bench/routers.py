"""Networks from their routers' databases: reading them, and what areas and prefixes cost."""

import random
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import availability
import load
from lsdb import large
from lsdb.isis_text import isis_text
from lsdb.network import DEFAULT, External, Network, Prefix, loopback, router_id
from lsdb.ospf_text import ospf_text
from runner import TOLERANCE, Bench, BenchError, Json, Measurement, Setup, Workload, expect
from tables import Table, ratio, verdict

MOST_SECONDS_TO_READ = 1
MOST_GROWTH = 13  # for ten times the routers
MOST_RATIO = 1.5
MOST_SECONDS_FOR_AVAILABILITY, MOST_SECONDS_FOR_LOAD = 10, 30
DESTINATIONS = 4
PREFIXES_IN_A_SET = 200
FIRST_EXTERNAL = Prefix.parse("32.0.0.0/24")


def write(bench: Bench, name: str, text: str) -> Path:
    path = bench.scratch(name)
    path.write_text(text)
    return path


def write_demands(bench: Bench, name: str, demands: Iterable[tuple[int, Prefix | str, int]]) -> Path:
    rows = (f"{router_id(source)},{target},{volume}\n" for source, target, volume in demands)
    return write(bench, name, "source,target,volume\n" + "".join(rows))


def write_link_list(bench: Bench, network: Network) -> Path:
    rows = (
        f"{','.join(map(router_id, link.members))},{metrics[link.members[0]]}\n"
        for link in network.segments
        for metrics in link.metrics.values()
    )
    return write(bench, f"links-{network.size}.csv", "source,target,metric\n" + "".join(rows))


def random_demands(network: Network, count: int) -> list[tuple[int, int, int]]:
    """Each is between another pair of routers."""
    generator, size = random.Random(count), network.size
    pairs = (divmod(number, size - 1) for number in generator.sample(range(size * (size - 1)), count))
    return [(1 + source, 1 + (source + 1 + step) % size, generator.randint(1, 100)) for source, step in pairs]


def single_failures(name: str, network: Network, path: Path, demands: Path, *flags: str) -> Workload:
    words = "load", str(path), "--demands", str(demands), *flags
    return Workload(name, words, load.check_for(len(network.segments), 1))


def expect_same_loads(answer: Json, other: Json) -> None:
    def loads(of: Json, when: str) -> dict[tuple[str, str], float]:
        return {(link["from"], link["to"]): link[when]["load"]["value"] for link in of["links"]}

    for when in "intact", "worst":
        if loads(answer, when) != loads(other, when):
            raise BenchError(f"wrong answer: two forms of one question differ in a link's {when} load")


def expect_same_availability(answer: Json, other: Json) -> None:
    for results in zip(answer["results"], other["results"], strict=True):
        lowers, uppers = zip(*(availability.mean_of({"results": [result]}) for result in results), strict=True)
        if max(lowers) > min(uppers) * (1 + TOLERANCE):
            raise BenchError(f"wrong answer: two forms of one question give means from {lowers} to {uppers}")


def add_ratio(table: Table, name: str, run: Measurement, baseline_name: str, baseline: Measurement) -> None:
    factor = run.seconds / baseline.seconds
    measured = f"{run.cost}; {baseline_name} {baseline.cost}: {ratio(factor)}"
    table.add(name, f"{MOST_RATIO}x", measured, verdict(factor <= MOST_RATIO))


def inspection(bench: Bench, protocol: str, size: int) -> Workload:
    network = large.one_area(protocol, size)
    title, text = ("OSPF", ospf_text(network)) if protocol == "ospf" else ("IS-IS", isis_text(network))
    path, cables = write(bench, f"{protocol}-{size}.txt", text), len(network.segments)

    def check(answer: Json) -> None:
        expect("the number of switches", answer["switches"], size)
        expect("the number of cables", answer["cables"], cables)

    return Workload(f"reading {title}, {size:,} routers, {len(text) / 1e6:.1f} MB", ("inspect", str(path)), check)


def reading(bench: Bench, table: Table) -> None:
    size = bench.sizes.read_routers
    for protocol in "ospf", "isis":
        small, big = inspection(bench, protocol, size), inspection(bench, protocol, 10 * size)
        run, longer = bench.measure_in_turn(Setup(small), Setup(big))
        table.add(small.name, f"{MOST_SECONDS_TO_READ} s", run.cost, verdict(run.seconds < MOST_SECONDS_TO_READ))
        time, memory = longer.seconds / run.seconds, longer.megabytes / run.megabytes
        measured = f"{longer.cost}: {ratio(time)} the time, {ratio(memory)} the memory"
        table.add(big.name, f"{MOST_GROWTH}x", measured, verdict(max(time, memory) <= MOST_GROWTH))


def against_link_list(bench: Bench, table: Table) -> None:
    """No single failure cuts a router off, so the default route draws no traffic and the loads are the same."""
    network = large.one_area("ospf", bench.sizes.area_routers)
    defaults = [External(router, DEFAULT, 2, 1) for router in (1, network.size // 2)]
    links = write_link_list(bench, network)
    databases = {
        "one area": write(bench, f"one-area-{network.size}.txt", ospf_text(network)),
        "one area with a default route": write(
            bench, f"one-area-default-{network.size}.txt", ospf_text(replace(network, externals=defaults))
        ),
    }
    pairs = random_demands(network, bench.sizes.router_demands)
    demands = write_demands(bench, "to-routers.csv", ((a, router_id(b), volume) for a, b, volume in pairs))
    targets = ",".join(map(router_id, network.routers[:DESTINATIONS]))
    forms = [(links, ("--cost", "metric")), *((path, ()) for path in databases.values())]
    questions = {
        f"`availability` to {DESTINATIONS} routers": (
            [availability.workload(path.stem, path, "--to", targets, *flags) for path, flags in forms],
            expect_same_availability,
        ),
        f"`load` of {len(pairs):,} demands": (
            [single_failures(path.stem, network, path, demands, *flags) for path, flags in forms],
            expect_same_loads,
        ),
    }
    for question, (workloads, expect_same) in questions.items():
        baseline, *runs = bench.measure_in_turn(*map(Setup, workloads))
        for name, run in zip(databases, runs, strict=True):
            expect_same(run.answer, baseline.answer)
            add_ratio(table, f"{network.size:,} routers in {name}, {question}", run, "as a link list", baseline)


def to_one_prefix(bench: Bench, table: Table, name: str, path: Path, fail: str) -> None:
    """A run that is stopped misses its target, and is no wrong answer."""

    def check(answer: Json) -> None:
        if not answer["results"][0]["stopped_by"]:
            availability.check_converged(answer)

    limit = max(bench.sizes.time_limit, 3 * MOST_SECONDS_FOR_AVAILABILITY)
    words = str(path), "--to", str(loopback(bench.sizes.area_routers)), "--fail", fail, "--time-limit", str(limit)
    workload = Workload(f"{name}, `availability` of one prefix at {fail}", ("availability", *words), check)
    run = bench.measure(workload)
    (lower, upper), has_converged = availability.mean_of(run.answer), run.answer["results"][0]["converged"]
    measured = run.cost if has_converged else f"{run.cost}: stopped between {lower:.3g} and {upper:.3g}"
    is_met = has_converged and run.seconds <= MOST_SECONDS_FOR_AVAILABILITY
    table.add(workload.name, f"{MOST_SECONDS_FOR_AVAILABILITY} s", measured, verdict(is_met))


def write_areas(bench: Bench, size: int, areas: int) -> tuple[Network, Path]:
    network = large.many_areas(size, areas)
    return network, write(bench, f"areas-{size}.txt", ospf_text(network, large.summaries_of(network)))


def across_areas(bench: Bench, table: Table) -> None:
    network, path = write_areas(bench, bench.sizes.area_routers, bench.sizes.areas)
    name = f"{network.size:,} routers in {bench.sizes.areas} areas"
    pairs = random_demands(network, bench.sizes.router_demands)
    demands = write_demands(bench, "to-loopbacks.csv", ((a, loopback(b), volume) for a, b, volume in pairs))
    for fail in "1e-4", "1e-3":
        to_one_prefix(bench, table, name, path, fail)
    workload = single_failures(f"{name}, `load` of {len(pairs):,} demands", network, path, demands)
    run = bench.measure(workload)
    table.add(workload.name, f"{MOST_SECONDS_FOR_LOAD} s", run.cost, verdict(run.seconds <= MOST_SECONDS_FOR_LOAD))


def many_prefixes(bench: Bench, table: Table) -> None:
    """Both runs read the same database, and as many demands."""
    network, count = large.one_area("ospf", bench.sizes.area_routers), bench.sizes.router_demands
    generator = random.Random(count)
    asbrs, sources = network.routers[::10], [router for router in network.routers if router % 10 != 1]
    distinct: set[tuple[int, ...]] = set()
    while len(distinct) < count // PREFIXES_IN_A_SET:
        distinct.add(tuple(sorted(generator.sample(asbrs, generator.randint(1, 2)))))
    sets = sorted(distinct)
    prefixes = [FIRST_EXTERNAL._replace(address=FIRST_EXTERNAL.address + 256 * at) for at in range(count)]
    network.externals = [
        External(asbr, each, 2, 20) for at, each in enumerate(prefixes) for asbr in sets[at % len(sets)]
    ]
    path = write(bench, f"externals-{count}.txt", ospf_text(network))
    rows = [(generator.choice(sources), at, generator.randint(1, 100)) for at in range(count)]
    workloads = []
    for used in count, len(sets):
        demands = write_demands(bench, f"to-{used}-externals.csv", ((a, prefixes[at % used], v) for a, at, v in rows))
        workloads.append(single_failures(demands.stem, network, path, demands))
    run, baseline = bench.measure_in_turn(*map(Setup, workloads))
    expect_same_loads(run.answer, baseline.answer)
    name = f"{network.size:,} routers, `load` to {count:,} prefixes of {len(sets):,} sets of announcers"
    add_ratio(table, name, run, "to one prefix of each set", baseline)


def run(bench: Bench) -> None:
    table = bench.table("routers", ["work", "target", "measured", "met"])
    reading(bench, table)
    against_link_list(bench, table)
    across_areas(bench, table)
    many_prefixes(bench, table)
