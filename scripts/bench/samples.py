"""`pnk load --samples` against exact routing and NetGraph, and on many ranks."""

import importlib.util
import itertools
import json
import math
import random
import statistics
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import earlier
import load
import parallel
import speedup_tables
from runner import Bench, BenchError, Json, Setup, Workload, expect, run_or_fail, say
from tables import Table, duration, ratio, verdict

PEER = Path(__file__).with_name("netgraph_check.py")
PEER_SCENARIOS = 300
BACKBONE_FAIL = "0.03"
LEAST_RATIO_TO_PEER = 1000
FABRIC_SAMPLES = 200
LEAST_SHARED_SECONDS = 5
MOST_BYTES_FOR_A_SAMPLE = 32


class Fabric(NamedTuple):
    name: str
    words: tuple[str, ...]  # the network, and how to read it
    ends: list[str]  # the switches that have an ingress
    least_ratio: float


def fattree(ports: int) -> Fabric:
    return Fabric(f"`fattree:{ports}`", (f"fattree:{ports}",), [f"s{at + 1}" for at in range(ports**2 // 2)], 25)


def irregular(bench: Bench, ports: int, longest: int) -> Fabric:
    """As many switches and cables as the FatTree has: a ring, and chords at random."""
    size, generator = ports**2 * 5 // 4, random.Random(ports)
    pairs = {tuple(sorted((at, (at + 1) % size))) for at in range(size)}
    while len(pairs) < ports**3 // 2:
        pairs.add(tuple(sorted(generator.sample(range(size), 2))))
    path = bench.scratch(f"irregular{ports}-{longest}.csv")
    rows = (f"n{a},n{b},{generator.randint(1, longest)}\n" for a, b in sorted(pairs))
    path.write_text("source,target,metric\n" + "".join(rows))
    metrics = f"metrics of 1 to {longest}" if longest > 1 else "equal metrics"
    words = str(path), "--cost", "metric"
    return Fabric(f"{size:,} switches at random, {metrics}", words, [f"n{at}" for at in range(size)], 10)


def sampled(name: str, samples: int, *words: str) -> Workload:
    def check(answer: Json) -> None:
        expect("the number of samples", answer["sampled"]["samples"], samples)
        highest = answer["sampled"]["percentiles"][-1]["load"]["estimate"]["value"]
        if not highest > answer["intact"]["load"]["value"] > 0:
            raise BenchError(f"wrong answer: no sample of {name} raises the largest load")

    return Workload(f"{name}, {samples:,} samples", ("load", *words, "--samples", str(samples)), check)


def all_to_all(bench: Bench, fabric: Fabric, samples: int) -> Workload:
    fail = "1/20" if bench.quick else "1/1000"
    return sampled(fabric.name, samples, *fabric.words, "--demands", "all-to-all", "--fail", fail)


def against_release(bench: Bench, table: Table, fabric: Fabric) -> None:
    """A sample is charged its share of the whole process, and the release only its routing."""
    demands = bench.scratch("all-to-all.csv")
    with demands.open("w") as file:
        file.write("source,target,volume\n")
        file.writelines(f"{a},{b},1\n" for a, b in itertools.permutations(fabric.ends, 2))
    workload = all_to_all(bench, fabric, FABRIC_SAMPLES)
    words = "load", *fabric.words, "--demands", str(demands), "--max-failures", "0"
    run, once = bench.measure_in_turn(
        Setup(workload), Setup(Workload(fabric.name, words, lambda _: None), pnk=earlier.build(bench))
    )
    expect("the largest load", run.answer["intact"]["load"]["value"], once.answer["intact"]["load"]["value"])
    each, routing = run.seconds / FABRIC_SAMPLES, once.stats["seconds"]["compile"]
    measured = f"{run.cost}: {duration(each)} each; exact routing {duration(routing)}: {ratio(routing / each)}"
    table.add(workload.name, f"{fabric.least_ratio:g}x", measured, verdict(routing / each >= fabric.least_ratio))


def seconds_of_peer(path: Path, answer: Json) -> float:
    """For one scenario. The share of its scenarios that lose traffic must fit pnk's estimate."""
    found = json.loads(run_or_fail([sys.executable, str(PEER), str(path), BACKBONE_FAIL, str(PEER_SCENARIOS)]).output)
    losing, expected = sum(lost > 1e-3 for lost in found["lost"]), answer["sampled"]["loss"]["estimate"]["value"]
    if abs(losing - expected * PEER_SCENARIOS) > 4 * math.sqrt(expected * PEER_SCENARIOS) + 1:
        raise BenchError(f"wrong answer: NetGraph loses traffic in {losing} scenarios, and pnk in {expected:.2%}")
    return float(statistics.median(found["seconds"]))


def on_backbone(bench: Bench, table: Table) -> None:
    path = load.write_backbone(bench, 10) if bench.quick else bench.dataset("germany50.json")
    if not path:
        table.add("germany50, sampled", f"{LEAST_RATIO_TO_PEER:,}x NetGraph", "", "not run")
        return
    few = 1000 if bench.quick else 200_000
    workloads = [sampled(path.stem, count, str(path), "--fail", BACKBONE_FAIL) for count in (few, 10 * few)]
    run, longer = bench.measure_in_turn(*map(Setup, workloads))
    each = run.seconds / few
    measured, met = f"{run.cost}: {each * 1e6:.1f} µs each", "not run"
    if importlib.util.find_spec("ngraph"):
        peer = seconds_of_peer(path, run.answer)
        measured += f"; NetGraph {duration(peer)} each: {ratio(peer / each)}"
        met = verdict(peer / each >= LEAST_RATIO_TO_PEER)
    else:
        say("NetGraph is left out: it is not installed")
    table.add(workloads[0].name, f"{LEAST_RATIO_TO_PEER:,}x NetGraph", measured, met)
    growth = (longer.megabytes - run.megabytes) * 1e6 / (9 * few)
    measured = f"{longer.cost}: {growth:.1f} bytes for each further sample"
    target = f"{MOST_BYTES_FOR_A_SAMPLE} bytes"
    table.add(workloads[1].name, target, measured, verdict(growth <= MOST_BYTES_FOR_A_SAMPLE))


def run_targets(bench: Bench) -> None:
    table = bench.table("samples", ["work", "target", "measured", "met"])
    ports = bench.sizes.sampled_fattree
    for fabric in fattree(ports), irregular(bench, ports, 1), irregular(bench, ports, 10):
        against_release(bench, table, fabric)
    on_backbone(bench, table)


def run_speedup(bench: Bench) -> None:
    fabric = fattree(bench.sizes.sampled_fattree)
    counts = range(FABRIC_SAMPLES * (1 if bench.quick else 10), 10**6, FABRIC_SAMPLES)
    workload = parallel.grow(bench, lambda count: all_to_all(bench, fabric, count), counts, LEAST_SHARED_SECONDS)
    goal = parallel.Goal(workload, share=0.9, speedups={96: 80})
    long_runs = [all_to_all(bench, fattree(ports), count) for ports, count in bench.sizes.lasting_samples]
    lasting = [goal._replace(workload=workload, is_lasting=True) for workload in long_runs]
    speedup_tables.report(bench, "samples-speedup", [goal, *lasting])


EXPERIMENTS: dict[str, Callable[[Bench], None]] = {"samples": run_targets, "samples-speedup": run_speedup}
