"""What the experiments share: running pnk, timing it, and checking its answers."""

import json
import math
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import tables
from launchers import LOCAL, Launcher
from processes import Finished, run_timed
from sizes import Sizes

Json = dict[str, Any]

# What pnk promises of every number that is not exact.
TOLERANCE = 1e-9


class BenchError(Exception):
    pass


class TimeLimitError(BenchError):
    pass


class BadInputError(BenchError):
    pass


class Workload(NamedTuple):
    name: str
    words: tuple[str, ...]  # pnk's arguments
    check: Callable[[Json], None]  # raises BenchError on a wrong answer


class Setup(NamedTuple):
    workload: Workload
    ranks: int = 1
    launcher: Launcher = LOCAL
    pnk: Path | None = None  # another build than the one under test


class Measurement(NamedTuple):
    seconds: float  # of the whole process
    answer: Json

    @property
    def stats(self) -> Json:
        stats: Json = self.answer["stats"]
        return stats

    @property
    def seconds_once_started(self) -> float:
        """By pnk's own clock, which leaves out the launcher and MPI's start, and is simulated in a simulation."""
        return float(self.stats["seconds"]["total"])

    @property
    def megabytes(self) -> float:
        """The peaks of all ranks together."""
        return float(sum(self.stats["peak_bytes_by_rank"])) / 1e6

    @property
    def cost(self) -> str:
        return f"{tables.duration(self.seconds)}, {self.megabytes:,.0f} MB"


def best_of(runs: Iterable[Measurement]) -> Measurement:
    """Noise only ever adds time."""
    return min(runs, key=lambda run: run.seconds)


def expect(what: str, found: float, expected: float) -> None:
    if not math.isclose(found, expected, rel_tol=TOLERANCE):
        raise BenchError(f"wrong answer: {what} is {found!r}, and should be {expected!r}")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run_or_fail(command: list[str], limit: float | None = None) -> Finished:
    finished = run_timed(command, limit)
    if finished.timed_out:
        raise TimeLimitError(f"{shlex.join(command)} takes over {limit:g} s; see --time-limit")
    if finished.status != 0:
        kind = BadInputError if finished.status == 2 else BenchError
        raise kind(f"{shlex.join(command)} ended with status {finished.status}\n{finished.errors}")
    return finished


@dataclass(eq=False)
class Bench:
    pnk: Path
    out: Path
    data: Path  # public data sets are somewhere below it
    quick: bool
    sizes: Sizes
    launchers: list[Launcher]
    ranks: list[int]  # real ones, to compare with one
    earlier: Path | None = None  # a build of the release to compare with, if one was given

    def scratch(self, name: str) -> Path:
        (self.out / "inputs").mkdir(exist_ok=True)
        return self.out / "inputs" / name

    def dataset(self, name: str) -> Path | None:
        found = min(self.data.rglob(name), default=None)
        if not found:
            say(f"{name} is left out: it is not under {self.data}; see --data")
        return found

    def write_with_pnk(self, name: str, *words: str) -> Path:
        run_or_fail([str(self.pnk), *words, "-o", str(self.scratch(name))])
        return self.scratch(name)

    def run_once(
        self,
        workload: Workload,
        ranks: int = 1,
        launcher: Launcher = LOCAL,
        pnk: Path | None = None,
        limit: float | None = None,
    ) -> Measurement:
        finished = run_or_fail(launcher.command(pnk or self.pnk, [*workload.words, "--json", "--stats"], ranks), limit)
        answer = json.loads(finished.output)
        workload.check(answer)
        return Measurement(finished.seconds, answer)

    def turns(self, patience: float = 1, most: int = 0) -> Iterator[int]:
        """Counts repeats, and stops short where one more would pass the time allowed, times `patience`."""
        start = time.perf_counter()
        for turn in range(1, (most or self.sizes.repeats) + 1):
            yield turn
            if (time.perf_counter() - start) * (turn + 1) / turn > self.sizes.seconds_for_repeats * patience:
                return

    def measure_in_turn(self, *setups: Setup) -> list[Measurement]:
        """Each one's best run. They take turns, so that a drift in the machine's speed does not skew their ratios."""
        turns = [[self.run_once(*setup) for setup in setups] for _ in self.turns()]
        return [best_of(runs) for runs in zip(*turns, strict=True)]

    def measure(self, workload: Workload) -> Measurement:
        return self.measure_in_turn(Setup(workload))[0]

    def table(self, name: str, header: Sequence[str]) -> tables.Table:
        return tables.Table(self.out, name, header)

    def write_csv(self, name: str, rows: Sequence[tables.Row]) -> None:
        tables.write_csv(self.out, name, rows)
