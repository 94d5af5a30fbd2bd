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
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from processes import run_timed
from runner import BenchError, say
from tables import Row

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


class Timing(NamedTuple):
    peer: str
    setting: str
    seconds: float
    outcome: str  # "answered", "stopped" at that time, "failed" or "wrong"

    @property
    def answered(self) -> bool:
        return self.outcome == "answered"


def prism_settings(launcher: str) -> list[Setting]:
    query = ("-pf", 'P=? [F "delivered"]', *PRISM_OPTIONS)
    plain = [Setting(name, (launcher,), (*query, *name.split())) for name in PRISM_SETTINGS]
    quick = [setting._replace(name=f"{setting.name}, quick Java start", variables=QUICK_START) for setting in plain]
    return [*quick, plain[0]]  # only the explicit engine spends long in Java


@functools.cache
def available() -> dict[str, list[Setting]]:
    peers = {}
    if importlib.util.find_spec("stormpy"):
        script = (sys.executable, str(Path(__file__).with_name("storm_check.py")))
        peers["Storm"] = [Setting(name, script, tuple(name.split()), times_itself=True) for name in STORM_SETTINGS]
    else:
        say("Storm is left out: stormpy is not installed")
    if os.environ.get("PRISM"):
        peers["PRISM"] = prism_settings(os.environ["PRISM"])
    else:
        say("PRISM is left out: $PRISM is not set")
    return peers


def attempt(peer: str, setting: Setting, model: Path, delivery: float, limit: float) -> Timing:
    command = [*setting.before, str(model), *setting.after]
    if setting.times_itself:
        finished = run_timed([*command, str(limit)])
    else:
        finished = run_timed(command, limit, setting.variables)
    result = re.search(r"^Result: ([\d.eE+-]+)", finished.output, re.MULTILINE)
    if finished.timed_out or finished.status == -signal.SIGALRM:
        return Timing(peer, setting.name, limit, "stopped")
    if not result:
        say(f"{model.name}, {peer} ({setting.name}): failed, so a faster setting may be missing from its figure")
        return Timing(peer, setting.name, finished.seconds, "failed")
    is_right = math.isclose(float(result[1]), delivery, rel_tol=TOLERANCE)
    seconds = float(finished.output.rpartition("Seconds:")[2]) if setting.times_itself else finished.seconds
    return Timing(peer, setting.name, seconds, "answered" if is_right else "wrong")


class Race:
    """Keeps every attempt, for the record."""

    def __init__(self, limit: float, repeats: int) -> None:
        self.limit, self.repeats = limit, repeats
        self.attempts: list[Row] = []

    def fastest(self, peer: str, model: Path, delivery: float, rival: Callable[[], None] = lambda: None) -> Timing:
        """The peer's best run of all. With no answer, the time limit is a lower bound.

        The rival takes turns with the winning setting, and gets as many.
        """
        settings = available()[peer]
        timings: list[Timing] = []
        for setting in settings:
            limit = min([self.limit, *(timing.seconds for timing in timings if timing.answered)])
            timings.append(attempt(peer, setting, model, delivery, limit))
        best = min(timings, key=rank)
        winner = settings[timings.index(best)]
        rival()
        for _ in range(self.repeats - 1):
            if best.answered:
                timings.append(attempt(peer, winner, model, delivery, best.seconds))
            rival()
        best = min(timings, key=rank)
        self.attempts += [{"model": model.name, **timing._asdict()} for timing in timings]
        if best.outcome in ("failed", "wrong"):
            raise BenchError(f"no setting of {peer} gives {delivery} for {model}: {timings}")
        say(f"{model.name}, {peer} ({best.setting}): {best.outcome} at {best.seconds:.3f} s")
        return best


def rank(timing: Timing) -> tuple[bool, bool, float]:
    return not timing.answered, timing.outcome != "stopped", timing.seconds
