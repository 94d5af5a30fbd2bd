"""`pnk load` against pyNTM, on a large network, and on many ranks."""

import importlib.util
import itertools
import json
import math
import random
import statistics
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import availability
import parallel
import speedup_tables
from runner import Bench, BenchError, Json, Setup, Workload, expect, run_or_fail, say
from tables import Table, duration, verdict

PEER = Path(__file__).with_name("pyntm_check.py")
# pyNTM's time hardly varies from one scenario to another, so a few give its rate.
PEER_SCENARIOS = 10
LEAST_RATIO = 10_000
HOURS = 24
MOST_SECONDS, MOST_MEGABYTES = 10, 1000


def write_backbone(bench: Bench, size: int) -> Path:
    """Cities at random, in a ring and each linked to its two nearest, with a demand between every pair."""
    generator = random.Random(size)
    places = [complex(generator.uniform(-1, 1), generator.uniform(-1, 1)) for _ in range(size)]
    places.sort(key=lambda place: math.atan2(place.imag, place.real))
    pairs = {tuple(sorted((city, (city + 1) % size))) for city in range(size)}
    for city, place in enumerate(places):
        by_distance = sorted((abs(place - other), index) for index, other in enumerate(places))
        pairs |= {tuple(sorted((city, near))) for _, near in by_distance[1:3]}
    demands = {a: {b: generator.randint(1, 100) for b in range(size) if a != b} for a in range(size)}
    network = {
        "graph": {"demands": demands},
        "nodes": [{"id": city, "name": f"city{city}"} for city in range(size)],
        "edges": [{"source": a, "target": b} for a, b in sorted(pairs)],
    }
    path = bench.scratch(f"backbone{size}.json")
    path.write_text(json.dumps(network))
    return path


def check_for(cable_count: int, max_failures: int) -> Callable[[Json], None]:
    def check(answer: Json) -> None:
        scenarios = sum(math.comb(cable_count, size) for size in range(max_failures + 1))
        expect("the number of scenarios", answer["scenarios"], scenarios)
        if not 0 < answer["intact"]["load"]["value"] < answer["worst"]["load"]["value"]:
            raise BenchError("wrong answer: no failure raises the largest load")

    return check


def triple_failures(path: Path, *flags: str) -> Workload:
    check = check_for(len(json.loads(path.read_text())["edges"]), 3)
    return Workload(f"{path.stem}, up to 3 failures", ("load", str(path), "--max-failures", "3", *flags), check)


def seconds_of_peer(path: Path, answer: Json) -> float:
    """For one scenario. It also has pyNTM confirm the worst load, under the cause that pnk names."""
    network = json.loads(path.read_text())
    names = {node["id"]: node["name"] for node in network["nodes"]}
    cables = [{names[edge["source"]], names[edge["target"]]} for edge in network["edges"]]
    worst = [cables.index(set(risk.split(" -- "))) for risk in answer["worst"]["cause"]]
    generator = random.Random(0)
    scenarios = [worst, *(generator.sample(range(len(cables)), 3) for _ in range(PEER_SCENARIOS - 1))]
    found = json.loads(run_or_fail([sys.executable, str(PEER), str(path), json.dumps(scenarios)]).output)
    expect("the worst load", answer["worst"]["load"]["value"], max(map(max, found["loads"][0])))
    return float(statistics.median(found["seconds"]))


def against_pyntm(bench: Bench, table: Table) -> None:
    target = f"{LEAST_RATIO:,}x pyNTM's scenarios a second"
    path = write_backbone(bench, 10) if bench.quick else bench.dataset("germany50.json")
    if not path:
        table.add("germany50, up to 3 failures", target, "", "not run")
        return
    workload = triple_failures(path)
    run = bench.measure(workload)
    each = run.seconds / run.answer["scenarios"]
    measured = f"{duration(run.seconds)} for {run.answer['scenarios']:,} scenarios, {each * 1e6:.1f} µs each"
    if not importlib.util.find_spec("pyNTM"):
        say("pyNTM is left out: it is not installed")
        table.add(workload.name, target, measured, "not run")
        return
    peer = seconds_of_peer(path, run.answer)
    measured += f"; pyNTM {duration(peer)} each: {peer / each:,.0f}x"
    table.add(workload.name, target, measured, verdict(peer / each >= LEAST_RATIO))


def write_all_pairs(bench: Bench, gml: Path) -> Path:
    """A demand between every two switches."""
    switches = [value for key, value in itertools.pairwise(gml.read_text().split()) if key == "id" and value.isdigit()]
    generator = random.Random(0)
    demands = bench.scratch(f"{gml.stem}-demands.csv")
    rows = (f"{a},{b},{generator.randint(1, 100)}\n" for a, b in itertools.permutations(switches, 2))
    demands.write_text("source,target,volume\n" + "".join(rows))
    return demands


def demand_across_grid(bench: Bench, side: int) -> Workload:
    """From corner to corner. It is halved at each switch, so the loads have long fractions."""
    network = availability.write_shuffled(bench, f"grid{side}", availability.grid_cables(side))
    demands = bench.scratch(f"grid{side}-demand.csv")
    demands.write_text(f"source,target,volume\nn0_0,n{side - 1}_{side - 1},10\n")

    def check(answer: Json) -> None:
        expect("the largest load", answer["worst"]["load"]["value"], 5)

    words = "load", str(network), "--demands", str(demands), "--max-failures", "0"
    return Workload(f"`load` of one demand across a {side} by {side} grid, intact", words, check)


def all_pairs(bench: Bench, table: Table) -> None:
    target = f"{MOST_SECONDS} s and {MOST_MEGABYTES // 1000} GB"
    path = bench.dataset("Abilene.gml" if bench.quick else "Kdl.gml")
    if not path:
        table.add("Kdl, every pair, single failures", target, "", "not run")
        return
    words, demands = path.read_text().split(), write_all_pairs(bench, path)
    name = f"{path.stem}, {len(demands.read_text().splitlines()) - 1:,} demands, single failures"
    check = check_for(list(itertools.pairwise(words)).count(("edge", "[")), 1)
    run = bench.measure(Workload(name, ("load", str(path), "--demands", str(demands)), check))
    table.add(name, target, run.cost, verdict(run.seconds <= MOST_SECONDS and run.megabytes <= MOST_MEGABYTES))


def periods(bench: Bench, table: Table) -> None:
    """A day of hourly matrices, against its first hour alone."""
    size = 10 if bench.quick else 60
    path, generator = write_backbone(bench, size), random.Random(0)
    pairs = list(itertools.permutations(range(size), 2))
    rows = [f"{hour},{a},{b},{generator.randint(1, 100)}\n" for hour in range(HOURS) for a, b in pairs]
    setups = []
    for hours in 1, HOURS:
        demands = bench.scratch(f"{hours}-hours.csv")
        demands.write_text("hour,source,target,volume\n" + "".join(rows[: hours * len(pairs)]))
        setups.append(Setup(triple_failures(path, "--demands", str(demands), "--capacity", str(12 * size**2))))
    hour, day = bench.measure_in_turn(*setups)
    runs = day.seconds / hour.seconds
    measured = f"{day.cost}; one period {hour.cost}: {runs:.1f} runs"
    name = f"{path.stem}, up to 3 failures, {HOURS} periods"
    table.add(name, f"at most {HOURS // 3} runs of one period", measured, verdict(runs <= HOURS // 3))


def write_with_metrics(bench: Bench, gml: Path) -> Path:
    """Its cables as a link list, each with a metric of 10."""
    ends = [
        value
        for key, value in itertools.pairwise(gml.read_text().split())
        if key in ("source", "target") and value.isdigit()
    ]
    path = bench.scratch(f"{gml.stem}-links.csv")
    path.write_text(
        "source,target,metric\n" + "".join(f"{a},{b},10\n" for a, b in zip(ends[::2], ends[1::2], strict=True))
    )
    return path


def changed_metric(bench: Bench, table: Table) -> None:
    """`diff` against the four runs that it stands for. The busiest cable is made dear."""
    target = "two runs of `load` and of `availability`"
    path = bench.dataset("Abilene.gml" if bench.quick else "Kdl.gml")
    if not path:
        table.add("Kdl, `diff` of one metric", target, "", "not run")
        return
    network = write_with_metrics(bench, path)
    words = str(network), "--cost", "metric", "--demands", str(write_all_pairs(bench, path)), "--fail", "0.001"
    # The limit keeps the status at 0.
    capacity = "--capacity", "10000000", "--limit", "10"
    loads = Workload("load", ("load", *words, *capacity), lambda _: None)
    before = bench.run_once(loads).answer
    counts = Counter((link["from"], link["to"]) for link in before["links"])
    single = (link for link in before["links"] if counts[link["from"], link["to"]] == 1)
    busiest = max(single, key=lambda link: link["intact"]["load"]["value"])

    def check(answer: Json) -> None:
        expect(
            "the worst utilisation", answer["before"]["utilisation"]["value"], before["worst"]["utilisation"]["value"]
        )
        if not answer["links"] and not bench.quick:  # on a ring, no metric changes a worst load
            raise BenchError("wrong answer: the metric changes no link's load")

    change = "--set", f"{busiest['from']} -- {busiest['to']} metric=50"
    diff = Workload(f"{path.stem}, `diff` of one metric", ("diff", *words, *capacity, *change), check)
    pairs = Workload("availability", ("availability", *words), availability.check_converged)
    run, *parts = bench.measure_in_turn(Setup(diff), Setup(loads), Setup(pairs))
    separate = 2 * sum(part.seconds for part in parts)
    measured = f"{run.cost}; {target} {duration(separate)}: {run.seconds / separate:.0%}"
    table.add(diff.name, target, measured, verdict(run.seconds <= separate))


def run_targets(bench: Bench) -> None:
    table = bench.table("load", ["work", "target", "measured", "met"])
    against_pyntm(bench, table)
    all_pairs(bench, table)
    periods(bench, table)
    changed_metric(bench, table)


def run_speedup(bench: Bench) -> None:
    def make(size: int) -> Workload:
        # Such a capacity is passed in some scenarios and not in others, so the probability is at work too.
        return triple_failures(write_backbone(bench, size), "--capacity", str(12 * size**2))

    workload = parallel.grow(bench, make, range(bench.sizes.shared_backbone, 160, 2))
    speedup_tables.report(bench, "load-speedup", [parallel.Goal(workload, share=0.95, speedups={96: 70})])


EXPERIMENTS: dict[str, Callable[[Bench], None]] = {"load": run_targets, "load-speedup": run_speedup}
