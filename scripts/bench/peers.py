"""Times Storm and PRISM. Their settings race, and only the fastest right answer counts.

PRISM is timed as a whole process, as pnk is. Storm times itself, so that Python's start does not count against it.
"""

import functools
import importlib.util
import math
import os
import re
import signal
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from processes import run_timed
from runner import BenchError, say
from tables import Row, duration, ratio

# The peers iterate until a relative change of 1e-6, so they are held to less than pnk is.
TOLERANCE = 1e-5
STORM_SETTINGS = ("sparse topological", "sparse acyclic", "hybrid topological")
PRISM_SETTINGS = ("-explicit -bgs -nopre", "-sparse -bgs -nopre", "-mtbdd")
PRISM_OPTIONS = ("-javamaxmem", "8g", "-javastack", "1g", "-cuddmaxmem", "4g", "-maxiters", "10000000", "-noprobchecks")
# Java starts sooner without its optimising compiler, but then runs slower.
QUICK_START = {"JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}


class Setting(NamedTuple):
    name: str
    before: tuple[str, ...]  # the words of the command, around the model's path
    after: tuple[str, ...]
    variables: dict[str, str] | None = None
    times_itself: bool = False  # and is told its time limit


class Expected(NamedTuple):
    numbers: tuple[float, ...]  # the probability of delivery, and the mean cost if the model has one
    tolerance: float = TOLERANCE


class Timing(NamedTuple):
    peer: str
    setting: str
    seconds: float
    outcome: str  # "answered", "stopped" at that time, "failed" or "wrong"
    states: int = 0  # where the peer says

    @property
    def answered(self) -> bool:
        return self.outcome == "answered"

    def against(self, seconds: float) -> str:
        over = "" if self.answered else "over "
        return f"{over}{duration(self.seconds)}: {over}{ratio(self.seconds / seconds)}"


def prism_settings(launcher: str) -> list[Setting]:
    query = ("-pf", 'P=? [F "delivered"]', *PRISM_OPTIONS)
    plain = [Setting(name, (launcher,), (*query, *name.split())) for name in PRISM_SETTINGS]
    quick = [setting._replace(name=f"{setting.name}, quick Java start", variables=QUICK_START) for setting in plain]
    return [*quick, plain[0]]  # only the explicit engine spends long in Java


def storm_settings(names: Iterable[str]) -> list[Setting]:
    script = (sys.executable, str(Path(__file__).with_name("storm_check.py")))
    return [Setting(name, script, tuple(name.split()), times_itself=True) for name in names]


@functools.cache
def available() -> dict[str, list[Setting]]:
    peers = {}
    if importlib.util.find_spec("stormpy"):
        peers["Storm"] = storm_settings(STORM_SETTINGS)
    else:
        say("Storm is left out: stormpy is not installed")
    if os.environ.get("PRISM"):
        peers["PRISM"] = prism_settings(os.environ["PRISM"])
    else:
        say("PRISM is left out: $PRISM is not set")
    return peers


def attempt(peer: str, setting: Setting, model: Path, expected: Expected, limit: float) -> Timing:
    command = [*setting.before, str(model), *setting.after]
    if setting.times_itself:
        finished = run_timed([*command, str(limit)])
    else:
        finished = run_timed(command, limit, setting.variables)
    results = re.findall(r"^Result: ([\d.eE+-]+)", finished.output, re.MULTILINE)
    if finished.timed_out or finished.status == -signal.SIGALRM:
        return Timing(peer, setting.name, limit, "stopped")
    if len(results) != len(expected.numbers):
        say(f"{model.name}, {peer} ({setting.name}): failed, so a faster setting may be missing from its figure")
        return Timing(peer, setting.name, finished.seconds, "failed")
    is_right = all(
        math.isclose(float(result), number, rel_tol=expected.tolerance)
        for result, number in zip(results, expected.numbers, strict=True)
    )
    states = re.search(r"^States: (\d+)", finished.output, re.MULTILINE)
    seconds = float(finished.output.rpartition("Seconds:")[2]) if setting.times_itself else finished.seconds
    return Timing(peer, setting.name, seconds, "answered" if is_right else "wrong", int(states[1]) if states else 0)


class Race:
    """Keeps every attempt, for the record."""

    def __init__(self, limit: float, repeats: int, settings: list[Setting] | None = None) -> None:
        self.limit, self.repeats, self.settings = limit, repeats, settings
        self.attempts: list[Row] = []

    def fastest(self, peer: str, model: Path, expected: Expected, rival: Callable[[], None] = lambda: None) -> Timing:
        """The peer's best run of all. With no answer, the time limit is a lower bound.

        The rival takes turns with the winning setting, and gets as many.
        """
        settings = self.settings or available()[peer]
        timings: list[Timing] = []
        for setting in settings:
            limit = min([self.limit, *(timing.seconds for timing in timings if timing.answered)])
            timings.append(attempt(peer, setting, model, expected, limit))
        best = min(timings, key=rank)
        winner = settings[timings.index(best)]
        rival()
        for _ in range(self.repeats - 1):
            if best.answered:
                timings.append(attempt(peer, winner, model, expected, best.seconds))
            rival()
        best = min(timings, key=rank)
        self.attempts += [{"model": model.name, **timing._asdict()} for timing in timings]
        if best.outcome in ("failed", "wrong"):
            raise BenchError(f"no setting of {peer} gives {expected.numbers} for {model}: {timings}")
        say(f"{model.name}, {peer} ({best.setting}): {best.outcome} at {best.seconds:.3f} s")
        return best


def rank(timing: Timing) -> tuple[bool, bool, float]:
    return not timing.answered, timing.outcome != "stopped", timing.seconds
