"""How a workload speeds up with more ranks, real and simulated."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import workloads
from launchers import SIMULATOR, Launcher
from runner import Bench, BenchError, Json, Measurement, Workload, say
from tables import duration, two_digits

# A ratio that is judged to a few percent needs more than one turn, however long that takes.
TURNS = 3
SIMULATED_TURNS = 5
# While work is grown, each try is meant to take at most this many times the last, since the estimate is rough.
LONGEST_STRIDE = 4
# Work that takes one rank longer gets one launcher, and is not simulated on 2.
LONG_SECONDS = 30


class Goal(NamedTuple):
    workload: Workload
    share: float  # of the limit, that 2 real ranks are to reach
    speedups: Mapping[int, float]  # by number of simulated ranks
    default: Workload | None = None  # for a workload with --baseline, the same without
    is_lasting: bool = False  # so long that it is only simulated, once, on one rank and on the most


class Spread(NamedTuple):
    """A speedup: that of the median times, and the least and the most of single turns."""

    median: float
    least: float
    most: float

    def __str__(self) -> str:
        ends = two_digits(self.least), two_digits(self.most)
        return f"{two_digits(self.median)}x" + (f" ({ends[0]}-{ends[1]})" if ends[0] != ends[1] else "")


class RealRuns(NamedTuple):
    alone: Measurement
    copies: float  # runs a second that two independent one-rank copies get through, side by side
    shared: dict[tuple[Launcher, int], Measurement]

    @property
    def limit(self) -> float:
        return self.copies * self.alone.seconds

    def speedups(self, launcher: Launcher) -> dict[int, float]:
        return {ranks: self.alone.seconds / run.seconds for (by, ranks), run in self.shared.items() if by == launcher}


class Speedup(NamedTuple):
    goal: Goal
    real: RealRuns | None
    simulated: dict[int, list[Measurement]]  # by ranks, then by turn
    default: Measurement | None

    @property
    def seconds_alone(self) -> float:
        return self.real.alone.seconds if self.real else median_of(self.simulated[1]).seconds_once_started

    @property
    def method(self) -> str:
        return f"--baseline (default: {duration(self.default.seconds)})" if self.default else "default"

    def spread(self, ranks: int, start: float = 0) -> Spread:
        """`start` is the seconds that it takes to start the ranks, which one rank does not need."""
        alone, shared = ([run.seconds_once_started for run in self.simulated[count]] for count in (1, ranks))
        each = [one / (many + start) for one, many in zip(alone, shared, strict=True)]
        return Spread(statistics.median(alone) / (statistics.median(shared) + start), min(each), max(each))

    def simulated_speedups(self) -> dict[int, Spread]:
        return {ranks: self.spread(ranks) for ranks in self.simulated if ranks > 1}


def grow(bench: Bench, make: Callable[[int], Workload], sizes: Sequence[int], least_seconds: int = 0) -> Workload:
    """The workload at one of the ascending sizes that is just enough to keep one rank busy, or else at the last."""
    wanted = 0 if bench.quick else max(least_seconds, bench.sizes.least_seconds)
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


def turns(bench: Bench, most: int) -> range:
    return range(min(most, bench.sizes.repeats))


def median_of(runs: Sequence[Measurement]) -> Measurement:
    """The best of a few long runs would be the one that met a quiet spell, which the other side may never meet."""
    return sorted(runs, key=lambda run: run.seconds_once_started)[len(runs) // 2]


def simulate(bench: Bench, workload: Workload, counts: Sequence[int], most_turns: int) -> dict[int, list[Measurement]]:
    runs: dict[int, list[Measurement]] = defaultdict(list)
    for _, ranks in itertools.product(turns(bench, most_turns), counts):
        runs[ranks].append(bench.run_once(workload, ranks, SIMULATOR))
        say(f"{workload.name}, simulated on {ranks}: {duration(runs[ranks][-1].seconds_once_started)}")
    return runs


def run_real_ranks(bench: Bench, workload: Workload) -> RealRuns:
    alone, copies = [], []
    shared: dict[tuple[Launcher, int], list[Measurement]] = defaultdict(list)
    for _ in turns(bench, TURNS):
        alone.append(bench.run_once(workload))
        say(f"{workload.name}, on one rank: {duration(alone[-1].seconds)}")
        launchers = bench.launchers[: 1 if alone[0].seconds > LONG_SECONDS else None]
        for launcher, ranks in itertools.product(launchers, bench.ranks):
            shared[launcher, ranks].append(bench.run_once(workload, ranks, launcher))
        copies.append(throughput_of_two_copies(bench, workload))
    return RealRuns(median_of(alone), statistics.median(copies), {key: median_of(runs) for key, runs in shared.items()})


def measure(bench: Bench, goal: Goal) -> Speedup:
    workload = always_the_same(goal.workload)
    counts = list(bench.sizes.simulated_ranks)
    default = bench.measure(goal.default) if goal.default else None
    if goal.is_lasting:
        return Speedup(goal, None, simulate(bench, workload, [1, counts[-1]], 1), default)
    real = run_real_ranks(bench, workload)
    if counts and bench.sizes.paper_cluster in goal.speedups:
        counts = sorted({*counts, bench.sizes.paper_cluster})
    counts = [ranks for ranks in counts if ranks > 2 or real.alone.seconds <= LONG_SECONDS]
    return Speedup(goal, real, simulate(bench, workload, [1, *counts], SIMULATED_TURNS) if counts else {}, default)


def seconds_to_start(bench: Bench) -> float:
    """A whole run of a tiny network, on the most real ranks that there are."""
    runs = [bench.run_once(workloads.fattree(4), bench.ranks[-1], bench.launchers[-1]) for _ in turns(bench, 5)]
    return statistics.median(run.seconds for run in runs)
