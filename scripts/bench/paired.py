"""Times two builds on the same work, turn by turn, and checks that their answers agree."""

import statistics
from pathlib import Path
from typing import NamedTuple

from launchers import LOCAL, SIMULATOR, Launcher
from runner import TOLERANCE, Bench, BenchError, Json, Measurement, TimeLimitError, Workload
from tables import duration, ratio

# Short runs are noisy, so they get up to this many turns for each that a long one gets.
TURNS_FOR_A_REPEAT = 5
# The other build is given up once it has taken this many times as long, and a second more.
PATIENCE = 10


class Work(NamedTuple):
    workload: Workload
    ranks: int = 1
    launcher: Launcher = LOCAL

    @property
    def name(self) -> str:
        ranks = f"{self.ranks} {'simulated' if self.launcher == SIMULATOR else 'real'} ranks"
        return self.workload.name + {0: ", no `-j`", 1: ""}.get(self.ranks, f", {ranks}")

    def seconds(self, run: Measurement) -> float:
        return run.seconds_once_started if self.launcher == SIMULATOR else run.seconds


class Comparison(NamedTuple):
    seconds: float  # of the first build
    factor: float  # how many times as long the other takes
    is_given_up: bool = False

    @property
    def cells(self) -> tuple[str, str]:
        return duration(self.seconds), "over " * self.is_given_up + ratio(self.factor)


def ranges_of(answer: Json) -> list[tuple[float, float]]:
    """The main figures of an answer, as intervals. `compare` has none."""
    if "relation" in answer:
        return []
    if "results" in answer and "resilience" in answer["results"][0]:
        return [(result["resilience"],) * 2 for result in answer["results"]]
    if "results" in answer:
        figures = [(result.get("unavailability") or result["loss"])["mean"] for result in answer["results"]]
    else:
        figures = [answer["worst"]["load"] if "worst" in answer else answer["drop"]]
    return [(figure.get("lower", figure)["value"], figure.get("upper", figure)["value"]) for figure in figures]


def check_agreement(name: str, first: Json, second: Json) -> None:
    for one, other in zip(ranges_of(first), ranges_of(second), strict=True):
        if max(one[0], other[0]) > min(one[1], other[1]) * (1 + TOLERANCE):
            raise BenchError(f"wrong answer: one build finds {one} for {name}, and the other {other}")


def compare(bench: Bench, work: Work, first: Path, second: Path) -> Comparison:
    """The factor is the median of the turns' own ratios, so a drift in the machine's speed cancels."""
    times, factors = [], []
    for _ in bench.turns(most=TURNS_FOR_A_REPEAT * (bench.sizes.repeats - 1) + 1):
        own = bench.run_once(*work, first, bench.sizes.time_limit)
        try:
            other = bench.run_once(*work, second, PATIENCE * own.seconds + 1)
        except TimeLimitError:
            return Comparison(work.seconds(own), PATIENCE, is_given_up=True)
        check_agreement(work.name, own.answer, other.answer)
        times.append(work.seconds(own))
        factors.append(work.seconds(other) / work.seconds(own))
    return Comparison(statistics.median(times), statistics.median(factors))
