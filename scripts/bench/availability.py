"""`pnk availability` against Graphillion, on real networks, on dense ones, and on many ranks."""

import importlib.util
import json
import random
import re
import statistics
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import parallel
import speedup_tables
from runner import TOLERANCE, Bench, BenchError, Json, Workload, run_or_fail, say
from tables import Table, duration, ratio, verdict

PEER = Path(__file__).with_name("graphillion_check.py")
FAIL = 1e-3
# Graphillion gives the probability of delivery, so its loss has only these digits.
PEER_ROUNDING = 1e-13


class PeerRun(NamedTuple):
    loss: float
    seconds: float


def mean_of(answer: Json) -> tuple[float, float]:
    mean = answer["results"][0]["unavailability"]["mean"]
    return mean["lower"]["value"], mean["upper"]["value"]


def check_converged(answer: Json) -> None:
    lower, upper = mean_of(answer)
    if not answer["results"][0]["converged"]:
        raise BenchError(f"no answer: the run stopped at [{lower}, {upper}]")
    if not (lower <= upper and upper > 0 and lower < 1):
        raise BenchError(f"trivial answer: the mean is in [{lower}, {upper}]")


def holding(loss: float, slack: float) -> Callable[[Json], None]:
    def check(answer: Json) -> None:
        check_converged(answer)
        lower, upper = mean_of(answer)
        if not lower - slack <= loss <= upper + slack:
            raise BenchError(f"wrong answer: [{lower}, {upper}] should hold {loss}")

    return check


def workload(name: str, network: Path | str, *flags: str, check: Callable[[Json], None] = check_converged) -> Workload:
    return Workload(name, ("availability", str(network), "--fail", str(FAIL), *flags), check)


def grid_cables(side: int) -> list[tuple[str, str]]:
    """Diagonal by diagonal, which suits Graphillion better than rows or any of its own traversals."""
    corners = sorted(((row, column) for row in range(side) for column in range(side)), key=sum)
    return [
        (f"n{row}_{column}", f"n{row + down}_{column + 1 - down}")
        for row, column in corners
        for down in (0, 1)
        if row + down < side and column + 1 - down < side
    ]


def write_shuffled(bench: Bench, name: str, cables: list[tuple[str, str]]) -> Path:
    path = bench.scratch(f"{name}.csv")
    shuffled = random.Random(0).sample(cables, len(cables))
    path.write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in shuffled))
    return path


def random_cables(size: int) -> list[tuple[str, str]]:
    """A ring with chords at random, for five cables at a switch on average. No order has a narrow frontier."""
    generator = random.Random(size)
    chords = [generator.sample(range(size), 2) for _ in range(size * 3 // 2)]
    return [(f"n{a}", f"n{b}") for a, b in [*([at, (at + 1) % size] for at in range(size)), *chords]]


def with_many_groups(bench: Bench, switches: int, groups: int, *flags: str) -> Workload:
    """Each group has two cables at random, so that no two paths fail independently."""
    generator, cables = random.Random(groups), random_cables(switches)
    names: list[list[str]] = [[] for _ in cables]
    for group in range(groups):
        for members in generator.sample(names, 2):
            members.append(f"g{group}")
    path, sheet = bench.scratch(f"grouped{switches}.csv"), bench.scratch(f"groups{groups}.csv")
    rows = (f"{a},{b},{';'.join(own)}\n" for (a, b), own in zip(cables, names, strict=True))
    path.write_text("source,target,srlg\n" + "".join(rows))
    sheet.write_text("group,fail\n" + "".join(f"g{group},1e-6\n" for group in range(groups)))
    name = f"`availability`, {switches} switches and {groups:,} groups of two cables, `{' '.join(flags)}`"
    return workload(name, path, "--groups", str(sheet), *flags)


def fallible_fattree(_: Bench, ports: int) -> Workload:
    """In a wide one, hardly anything but its own two ends parts a pair."""
    words = f"fattree:{ports}", "--switch-fail", "1e-4"
    check = holding(1 - (1 - 1e-4) ** 2, PEER_ROUNDING) if ports > 8 else check_converged
    return workload(f"`availability {' '.join(words)}`, all pairs", *words, check=check)


def ring_of(bench: Bench, size: int) -> Workload:
    """A pair is cut off if both ways round are."""
    path = write_shuffled(bench, f"ring{size}", [(f"n{at}", f"n{(at + 1) % size}") for at in range(size)])
    loss = statistics.fmean((1 - (1 - FAIL) ** hops) * (1 - (1 - FAIL) ** (size - hops)) for hops in range(1, size))
    return workload(f"`availability` of a ring of {size:,}, all pairs", path, check=holding(loss, loss * TOLERANCE))


def run_peer(bench: Bench, side: int, ends: list[str]) -> PeerRun | None:
    if not importlib.util.find_spec("graphillion"):
        say("Graphillion is left out: it is not installed")
        return None
    path = bench.scratch("graphillion.json")
    path.write_text(json.dumps({"cables": [[a, b, FAIL] for a, b in grid_cables(side)], "ends": ends}))
    found = json.loads(run_or_fail([sys.executable, str(PEER), str(path)]).output)
    return PeerRun(1 - found["reliability"], found["seconds"])


def race_on_grid(bench: Bench, table: Table) -> PeerRun | None:
    side = 5 if bench.quick else 10
    ends = ["n0_0", f"n{side - 1}_{side - 1}"]
    path, peer = write_shuffled(bench, "grid", grid_cables(side)), run_peer(bench, side, ends)
    # With no peer: either corner has two cables, and four cuts of three lie next to them.
    check = holding(peer.loss, PEER_ROUNDING) if peer else holding(2 * FAIL**2 + 4 * FAIL**3, 10 * FAIL**4)
    for precision, least in ("1e-3", 100), ("0", 3):
        name = f"{side}x{side} grid, corner to corner, `--precision {precision}`"
        run = bench.measure(
            workload(name, path, "--from", ends[0], "--to", ends[1], "--precision", precision, check=check)
        )
        if peer:
            measured = (
                f"{duration(run.seconds)}; Graphillion {duration(peer.seconds)}: {ratio(peer.seconds / run.seconds)}"
            )
            table.add(name, f"{least}x Graphillion", measured, verdict(peer.seconds >= least * run.seconds))
        else:
            table.add(name, f"{least}x Graphillion", duration(run.seconds), "no peer")
    return peer


def time_kdl(bench: Bench, table: Table, peer: PeerRun | None) -> None:
    path = bench.dataset("Kdl.gml")
    one, every = "Kdl, to one destination", "Kdl, all pairs, `--savings 10`, 2 ranks"
    fifth, minute = "a fifth of Graphillion's grid; aim 1 s", "1 min, 2 GB"
    if not path:
        table.add(one, fifth, "", "not run")
        table.add(every, minute, "", "not run")
        return
    run = bench.measure(workload(one, path, "--to", "0"))
    table.add(one, fifth, duration(run.seconds), verdict(run.seconds <= peer.seconds / 5) if peer else "no peer")
    run = bench.run_once(workload(every, path, "--savings", "10"), ranks=2)
    if not run.answer["results"][0]["savings"][9]["saving"]["lower"]["value"] > 0:
        raise BenchError("trivial answer: the tenth saving may be 0")
    table.add(every, minute, run.cost, verdict(run.seconds <= 60 and run.megabytes <= 2000))


def time_zoo(bench: Bench, table: Table) -> None:
    folder = bench.dataset("zoo")
    paths = sorted(folder.rglob("*.gml"))[: 5 if bench.quick else None] if folder else []
    if not paths:
        table.add("the Zoo, all pairs", "converges", "", "not run")
        return
    runs = {path.stem: bench.run_once(workload(path.stem, path, check=lambda _: None)) for path in paths}
    slowest = sorted(runs, key=lambda name: -runs[name].seconds)[:5]
    measured = "slowest: " + ", ".join(f"{name} {duration(runs[name].seconds)}" for name in slowest)
    converged = all(run.answer["results"][0]["converged"] for run in runs.values())
    table.add(f"the Zoo's {len(runs)} networks, all pairs", "converges", measured, verdict(converged))


def longest_route(path: Path) -> list[str]:
    """Of the shortest paths that have no equal, so that the intact network's packet passes all of its switches."""
    neighbours = defaultdict(set)
    for a, b in re.findall(r"source (\d+)\s+target (\d+)", path.read_text(errors="replace")):
        neighbours[a].add(b)
        neighbours[b].add(a)
    longest: list[str] = []
    for source in sorted(neighbours):
        routes, counts, queue = {source: [source]}, {source: 1}, [source]
        for at in queue:
            if counts[at] == 1 and len(routes[at]) > len(longest):
                longest = routes[at]
            for other in sorted(neighbours[at]):
                if other not in routes:
                    routes[other], counts[other] = [*routes[at], other], 0
                    queue.append(other)
                counts[other] += counts[at] * (len(routes[other]) > len(routes[at]))
    return longest


def time_against_limit(bench: Bench, table: Table, work: Workload, limit: float) -> None:
    seconds = bench.measure(work).seconds
    table.add(work.name, duration(limit), duration(seconds), verdict(seconds <= limit))


def time_waypoints(bench: Bench, table: Table) -> None:
    for name, limit in ("Geant2012", 0.01), ("Colt", 0.1):
        if path := bench.dataset(f"{name}.gml"):
            route = longest_route(path)
            flags = "--from", route[0], "--to", route[-1], "--via", route[len(route) // 2]
            work = workload(f"{name}, a pair {len(route) - 1} hops apart, `--via`", path, *flags)
            time_against_limit(bench, table, work, limit)
        else:
            table.add(f"{name}, a distant pair, `--via`", duration(limit), "", "not run")


def time_fattrees(bench: Bench, table: Table) -> None:
    ports, f10_ports = (8, 4) if bench.quick else (16, 8)
    # Either end has half of the ports as cables, and every other cut is far less likely.
    loss = 2 * FAIL ** (ports // 2)
    work = workload(
        f"`fattree:{ports}`, to one switch", f"fattree:{ports}", "--to", "s1", check=holding(loss, loss / 1e6)
    )
    time_against_limit(bench, table, work, 10)
    name = f"`abfattree:{f10_ports} --scheme f10-35`, to one switch"
    time_against_limit(bench, table, workload(name, f"abfattree:{f10_ports}", "--to", "s1", "--scheme", "f10-35"), 10)


def run_targets(bench: Bench) -> None:
    table = bench.table("availability", ["work", "target", "measured", "met"])
    peer = race_on_grid(bench, table)
    time_kdl(bench, table, peer)
    time_zoo(bench, table)
    time_waypoints(bench, table)
    time_fattrees(bench, table)


def run_speedup(bench: Bench) -> None:
    """One workload for each engine: plain connectivity, and the search over scenarios."""

    def dense(size: int) -> Workload:
        path = write_shuffled(bench, f"random{size}", random_cables(size))
        flags = "--switch-fail", "1/100", "--precision", "1e-5"
        return workload(f"availability, {size} switches at random that can fail, all pairs", path, *flags)

    def short_trips(size: int) -> Workload:
        cables = [(at - step, at) for at in range(size) for step in (1, 8) if at >= step and (at % 8 or step == 8)]
        path = write_shuffled(bench, f"rows{size}", [(f"n{a}", f"n{b}") for a, b in cables])
        name = f"availability, a grid of {size} switches, all pairs, `--within`"
        return workload(name, path, "--within", str(size // 8 + 8))  # a little more than the longest shortest path

    goals = [
        parallel.Goal(parallel.grow(bench, dense, range(bench.sizes.shared_random, 1000, 10)), 0.9, {16: 12, 96: 43}),
        parallel.Goal(parallel.grow(bench, short_trips, range(bench.sizes.shared_grid, 400, 2)), 0.9, {96: 43}),
    ]
    speedup_tables.report(bench, "availability-speedup", goals)


EXPERIMENTS: dict[str, Callable[[Bench], None]] = {"availability": run_targets, "availability-speedup": run_speedup}
