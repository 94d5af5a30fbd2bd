"""What the experiments share: running pnk, checking its answers, and writing tables."""

import csv
import json
import math
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from launchers import LOCAL, Launcher
from processes import Finished, run_timed
from sizes import Sizes

Json = dict[str, Any]
Row = Mapping[str, object]

# What pnk promises of every number that is not exact.
TOLERANCE = 1e-9


class BenchError(Exception):
    pass


class Workload(NamedTuple):
    name: str
    words: tuple[str, ...]  # pnk's arguments
    check: Callable[[Json], None]  # raises BenchError on a wrong answer


class Setup(NamedTuple):
    workload: Workload
    ranks: int = 1
    launcher: Launcher = LOCAL


class Measurement(NamedTuple):
    seconds: float
    answer: Json

    @property
    def stats(self) -> Json:
        stats: Json = self.answer["stats"]
        return stats

    @property
    def megabytes(self) -> float:
        """The peaks of all ranks together."""
        return float(sum(self.stats["peak_bytes_by_rank"])) / 1e6


def best_of(runs: Iterable[Measurement]) -> Measurement:
    """Noise only ever adds time."""
    return min(runs, key=lambda run: run.seconds)


def expect(what: str, found: float, expected: float) -> None:
    if not math.isclose(found, expected, rel_tol=TOLERANCE):
        raise BenchError(f"wrong answer: {what} is {found!r}, and should be {expected!r}")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run_or_fail(command: list[str]) -> Finished:
    finished = run_timed(command)
    if finished.status != 0:
        raise BenchError(f"{shlex.join(command)} ended with status {finished.status}\n{finished.errors}")
    return finished


@dataclass(eq=False)
class Bench:
    pnk: Path
    out: Path
    sizes: Sizes
    launchers: list[Launcher]
    ranks: list[int]  # to compare with one
    kdl: Path | None
    measured: dict[tuple[tuple[str, ...], ...], list[Measurement]] = field(default_factory=dict)

    def scratch(self, name: str) -> Path:
        (self.out / "inputs").mkdir(exist_ok=True)
        return self.out / "inputs" / name

    def write_with_pnk(self, name: str, *words: str) -> Path:
        run_or_fail([str(self.pnk), *words, "-o", str(self.scratch(name))])
        return self.scratch(name)

    def command(self, workload: Workload, ranks: int, launcher: Launcher) -> list[str]:
        return launcher.command([str(self.pnk), *workload.words, "--json", "--stats"], ranks)

    def run_once(self, workload: Workload, ranks: int = 1, launcher: Launcher = LOCAL) -> Measurement:
        finished = run_or_fail(self.command(workload, ranks, launcher))
        answer = json.loads(finished.output)
        workload.check(answer)
        return Measurement(finished.seconds, answer)

    def run_with_job_log(self, workload: Workload, ranks: int, launcher: Launcher) -> tuple[Measurement, Path]:
        """The best run, and its log."""
        stem = re.sub(r"\W+", "-", f"jobs {workload.name} on {ranks}")
        runs = []
        for turn in range(self.sizes.repeats):
            log = self.scratch(f"{stem}-{turn}.csv")
            logged = workload._replace(words=(*workload.words, "--job-log", str(log)))
            runs.append((self.run_once(logged, ranks, launcher), log))
        return min(runs, key=lambda run: run[0].seconds)

    def measure_in_turn(self, *setups: Setup) -> list[Measurement]:
        """Each one's best run. They take turns, so that a drift in the machine's speed does not skew their ratios."""
        key = tuple(tuple(self.command(*setup)) for setup in setups)
        if key not in self.measured:
            turns = [[self.run_once(*setup) for setup in setups] for _ in range(self.sizes.repeats)]
            self.measured[key] = [best_of(runs) for runs in zip(*turns, strict=True)]
            for (workload, ranks, launcher), best in zip(setups, self.measured[key], strict=True):
                say(f"{workload.name}, {launcher.name} {ranks}: {best.seconds:.3f} s")
        return self.measured[key]

    def measure(self, workload: Workload) -> Measurement:
        return self.measure_in_turn(Setup(workload))[0]

    def write_csv(self, name: str, rows: Sequence[Row]) -> None:
        with (self.out / f"{name}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)

    def publish_table(self, name: str, header: Sequence[str], rows: Iterable[Sequence[str]], note: str) -> None:
        """Markdown, to standard output and to a file."""
        lines = [f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows)]
        text = "\n".join([*lines, "", note, ""])
        (self.out / f"{name}.md").write_text(text)
        print(text, flush=True)
