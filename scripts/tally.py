"""Adds up the logs of `meson test` and pytest: the tests skipped and failed, then one closing line."""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple
from xml.etree import ElementTree


class Result(NamedTuple):
    outcome: Literal["passed", "failed", "skipped"]
    name: str
    reason: str = ""


def unit_results(log: Path) -> Iterator[Result]:
    """Meson counts programs, so the cases are read from what cmocka printed."""
    for program in map(json.loads, log.read_text(encoding="utf-8").splitlines()):
        output = program["stdout"] + program.get("stderr", "")
        started = re.findall(r"^\[ RUN +\] (.*)$", output, re.MULTILINE)
        passed = set(re.findall(r"\[ +OK \] (.*)$", output, re.MULTILINE))
        skipped = set(re.findall(r"\[ +SKIPPED \] (.*)$", output, re.MULTILINE))
        for case in started:
            name = f"{program['name']}: {case}"
            if case in skipped:
                yield Result("skipped", name, f"see {log.with_suffix('.txt')}")
            else:
                yield Result("passed" if case in passed else "failed", name)
        if program["result"] != "OK" and set(started) <= passed | skipped:
            yield Result("failed", program["name"], program["result"])


def pytest_results(log: Path) -> Iterator[Result]:
    for case in ElementTree.parse(log).iter("testcase"):
        name = f"{case.get('classname')}.{case.get('name')}"
        if case.find("failure") is not None or case.find("error") is not None:
            yield Result("failed", name)
        elif (skip := case.find("skipped")) is not None:
            yield Result("skipped", name, skip.get("message", ""))
        else:
            yield Result("passed", name)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.add_argument("logs", nargs="+", type=Path, metavar="LOG", help="Meson's JSON, or pytest's XML")
    options = parser.parse_args()

    results: list[Result] = []
    for log in options.logs:
        read = unit_results if log.suffix == ".json" else pytest_results
        found = list(read(log)) if log.is_file() else []
        results += found or [Result("failed", str(log), "no test ran")]

    counts = {"passed": 0, "failed": 0, "skipped": 0}
    for outcome, name, reason in results:
        counts["failed" if outcome == "skipped" and options.no_skips else outcome] += 1
        if outcome != "passed":
            print(f"{outcome}: {name}" + (f" ({reason})" if reason else ""))
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items() if count or outcome != "skipped"))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
