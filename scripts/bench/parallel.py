"""How a workload speeds up with more ranks, real and simulated, and whether that meets its goal."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from launchers import LOCAL, SIMULATOR, Launcher
from runner import Bench, BenchError, Json, Measurement, Workload, say
from tables import Row, duration, ratio, verdict

# A ratio that is judged to a few percent needs more than one turn, however long that takes.
TURNS = 3
# While work is grown, each try is meant to take at most this many times the last, since the estimate is rough.
LONGEST_STRIDE = 4
# Work that takes one rank longer gets one launcher, and is not simulated on 2.
LONG_SECONDS = 30
# Once started, a run on more ranks may take this many times as long as the best on fewer.
TOLERATED_SLOWDOWN = 1.1


class Goal(NamedTuple):
    workload: Workload
    share: float  # of the limit, that 2 real ranks are to reach
    speedups: Mapping[int, float]  # by number of simulated ranks
    default: Workload | None = None  # for a workload with --baseline, the same without


class Speedup(NamedTuple):
    goal: Goal
    alone: Measurement
    copies: float  # runs a second that two independent one-rank copies get through, side by side
    real: dict[tuple[Launcher, int], Measurement]
    simulated: dict[int, Measurement]
    default: Measurement | None

    @property
    def method(self) -> str:
        return f"--baseline (default: {duration(self.default.seconds)})" if self.default else "default"

    @property
    def limit(self) -> float:
        return self.copies * self.alone.seconds

    def real_speedups(self, launcher: Launcher) -> dict[int, float]:
        return {ranks: self.alone.seconds / run.seconds for (by, ranks), run in self.real.items() if by == launcher}

    def simulated_speedups(self) -> dict[int, float]:
        seconds = {ranks: run.seconds_once_started for ranks, run in self.simulated.items()}
        return {ranks: seconds[1] / seconds[ranks] for ranks in seconds if ranks > 1}


def grow(bench: Bench, make: Callable[[int], Workload], sizes: Sequence[int]) -> Workload:
    """The workload at one of the ascending sizes that is just enough to keep one rank busy, or else at the last."""
    wanted = bench.sizes.least_seconds
    size, before = sizes[0], None
    while True:
        workload = make(size)
        if not wanted or size == sizes[-1]:
            return workload
        seconds = bench.run_once(workload).seconds_once_started
        say(f"sizing {workload.name}: {duration(seconds)}")
        if seconds >= wanted:
            return workload
        aim = float(size)
        if before and seconds > before[1]:  # the last two runs give the power of the size that time grows with
            power = max(1, math.log(seconds / before[1]) / math.log(size / before[0]))
            aim = size * min(2, min(LONGEST_STRIDE, wanted / seconds) ** (1 / power))
        before = size, seconds
        size = next((larger for larger in sizes if larger > size and larger >= aim), sizes[-1])


def always_the_same(workload: Workload) -> Workload:
    """Also checks that every run gives the answer of the first, to the last digit."""
    first: Json = {}

    def check(answer: Json) -> None:
        found = answer | {"stats": None}
        if not first:
            workload.check(answer)
            first.update(found)
        if found != first:
            raise BenchError(f"wrong answer: {workload.name} differs from one run to another")

    return workload._replace(check=check)


def throughput_of_two_copies(bench: Bench, workload: Workload) -> float:
    with ThreadPoolExecutor(2) as pool:
        return sum(1 / run.seconds for run in pool.map(bench.run_once, [workload] * 2))


def turns(bench: Bench) -> range:
    return range(min(TURNS, bench.sizes.repeats))


def median_of(runs: Sequence[Measurement]) -> Measurement:
    """The best of a few long runs would be the one that met a quiet spell, which the other side may never meet."""
    return sorted(runs, key=lambda run: run.seconds_once_started)[len(runs) // 2]


def simulate(bench: Bench, workload: Workload, counts: Sequence[int]) -> dict[int, Measurement]:
    runs: dict[int, list[Measurement]] = defaultdict(list)
    for _, ranks in itertools.product(turns(bench), counts):
        runs[ranks].append(bench.run_once(workload, ranks, SIMULATOR))
        say(f"{workload.name}, simulated on {ranks}: {duration(runs[ranks][-1].seconds_once_started)}")
    return {ranks: median_of(each) for ranks, each in runs.items()}


def measure(bench: Bench, goal: Goal) -> Speedup:
    workload = always_the_same(goal.workload)
    alone, copies = [], []
    real: dict[tuple[Launcher, int], list[Measurement]] = defaultdict(list)
    for _ in turns(bench):
        alone.append(bench.run_once(workload))
        say(f"{workload.name}, on one rank: {duration(alone[-1].seconds)}")
        is_long = alone[0].seconds > LONG_SECONDS
        for launcher, ranks in itertools.product(bench.launchers[: 1 if is_long else None], bench.ranks):
            real[launcher, ranks].append(bench.run_once(workload, ranks, launcher))
        copies.append(throughput_of_two_copies(bench, workload))
    counts = [ranks for ranks in bench.sizes.simulated_ranks if ranks > 2 or not is_long]
    simulated = simulate(bench, workload, [1, *counts]) if counts else {}
    default = bench.measure(goal.default) if goal.default else None
    medians = {key: median_of(runs) for key, runs in real.items()}
    return Speedup(goal, median_of(alone), statistics.median(copies), medians, simulated, default)


def real_cells(speedup: Speedup, launchers: Sequence[Launcher]) -> list[str]:
    pairs = {by.name: found for by in launchers if (found := speedup.real_speedups(by).get(2))}
    shares = [f"`{name}` {ratio(found)}, {found / speedup.limit:.0%}" for name, found in pairs.items()]
    return [ratio(speedup.limit), "; ".join(shares)]


def missed(speedup: Speedup, launcher: Launcher) -> list[str]:
    goal, simulated = speedup.goal, speedup.simulated_speedups()
    found = []
    if speedup.real_speedups(launcher).get(2, math.inf) < goal.share * speedup.limit:
        found.append("2 real")
    found += [f"{ranks} simulated" for ranks, least in goal.speedups.items() if simulated.get(ranks, least) < least]
    best = 1.0
    for ranks, factor in simulated.items():
        if best > factor * TOLERATED_SLOWDOWN:
            found.append(f"{ranks} slower than fewer")
        best = max(best, factor)
    return found


def summary(bench: Bench, speedup: Speedup) -> list[str]:
    goal, simulated = speedup.goal, speedup.simulated_speedups()
    misses = missed(speedup, bench.launchers[0])
    is_judged = goal.speedups.keys() <= simulated.keys() and 2 in bench.ranks
    return [
        goal.workload.name,
        speedup.method.replace("--baseline", "`--baseline`"),
        duration(speedup.alone.seconds),
        *real_cells(speedup, bench.launchers),
        *(ratio(simulated[ranks]) if ranks in simulated else "" for ranks in bench.sizes.simulated_ranks),
        ", ".join([f"{goal.share:.0%}", *(f"{least:g}x on {ranks}" for ranks, least in goal.speedups.items())]),
        f"no: {', '.join(misses)}" if misses else verdict(True) if is_judged else "not all run",
    ]


def simulator_check(speedup: Speedup, launcher: Launcher) -> list[str]:
    cells = [f"{speedup.goal.workload.name}{', `--baseline`' if speedup.default else ''}"]
    for ranks, real in (1, speedup.alone), (2, speedup.real.get((launcher, 2))):
        if real and ranks in speedup.simulated:
            measured, simulated = real.seconds_once_started, speedup.simulated[ranks].seconds_once_started
            cells += [duration(measured), f"{duration(simulated)} ({simulated / measured - 1:+.0%})"]
        else:
            cells += ["", ""]
    return cells


def every_run(speedup: Speedup) -> list[Row]:
    simulated = {(SIMULATOR, ranks): run for ranks, run in speedup.simulated.items()}
    return [
        {
            "work": speedup.goal.workload.name,
            "method": speedup.method,
            "launcher": launcher.name,
            "ranks": ranks,
            "process_seconds": run.seconds,
            **{f"{phase}_seconds": seconds for phase, seconds in run.stats["seconds"].items()},
            **{key: " ".join(map(str, run.stats[key])) for key in ("jobs_by_rank", "peak_bytes_by_rank")},
        }
        for (launcher, ranks), run in ({(LOCAL, 1): speedup.alone} | speedup.real | simulated).items()
    ]


def report(
    bench: Bench, name: str, goals: Sequence[Goal], draw: Callable[[list[Speedup]], None] = lambda _: None
) -> None:
    """Writes the tables NAME and NAME-simulator, and every run's phases in NAME-runs.csv."""
    simulated = [f"{ranks} simulated" for ranks in bench.sizes.simulated_ranks]
    real = ["1 rank", "limit", "2 real ranks, and share of the limit"]
    table = bench.table(name, ["work", "method", *real, *simulated, "target", "met"])
    speedups: list[Speedup] = []
    for goal in goals:
        speedups.append(measure(bench, goal))
        table.add(*summary(bench, speedups[-1]))
        bench.write_csv(f"{name}-runs", [row for speedup in speedups for row in every_run(speedup)])
        draw(speedups)
    if simulated:
        header = ["work", "1 real rank", "1 simulated", "2 real ranks", "2 simulated"]
        table = bench.table(f"{name}-simulator", header)
        for speedup in speedups:
            if 1 in speedup.simulated:
                table.add(*simulator_check(speedup, bench.launchers[-1]))
