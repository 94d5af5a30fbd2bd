"""One function for each command that gives JSON."""

from __future__ import annotations

import contextlib
import difflib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import options as o
from . import results
from ._call import AnyReport, Call

if TYPE_CHECKING:
    from typing_extensions import Unpack  # in `typing` from Python 3.11

KEYWORDS = {
    "analyze": o.AnalyzeOptions.__annotations__.keys(),
    "availability": o.AvailabilityOptions.__annotations__.keys(),
    "load": o.LoadOptions.__annotations__.keys(),
    "diff": o.DiffOptions.__annotations__.keys(),
    "tune": o.TuneOptions.__annotations__.keys(),
    "plan": o.PlanOptions.__annotations__.keys(),
    "inspect": o.InspectOptions.__annotations__.keys(),
    "resilience": o.ResilienceOptions.__annotations__.keys(),
    "compare": o.CompareOptions.__annotations__.keys(),
    "check": o.CheckOptions.__annotations__.keys(),
    "run": o.RunOptions.__annotations__.keys() | {"packet"},
}
SYNONYMS = {"from": "from_", "with": "with_", "ranks": "jobs"}


def _run(
    command: str, report_class: type[AnyReport], source: object, operands: Sequence[Any], given: Mapping[str, Any]
) -> AnyReport:
    options = {SYNONYMS.get(keyword, keyword): value for keyword, value in given.items()}
    for keyword in options.keys() - KEYWORDS[command]:
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, KEYWORDS[command], 1))
        raise TypeError(f"{command}() got an unexpected keyword argument {keyword!r}{hint}")
    with contextlib.ExitStack() as stack:
        call = Call(stack, options.pop("launcher", None))
        call.add_source(source)
        for operand in operands:
            (call.add_source if command == "diff" else call.operands.append)(operand)
        for keyword, value in options.items():
            call.add_option(keyword, value)
        return call.run(command, report_class)


def analyze(network: o.Network, **options: Unpack[o.AnalyzeOptions]) -> results.AnalyzeReport:
    """How likely a packet is to arrive, when links are drawn up or down afresh at each hop.

    `scheme`, `to`, `fail` and `max_failures` take lists, and give a result for each combination.

    >>> analyze("fattree:4", scheme=["spf", "ecmp"], fail="1/1000").results[1].always_delivers
    False
    """
    return _run("analyze", results.AnalyzeReport, network, (), options)


def availability(network: o.Network, **options: Unpack[o.AvailabilityOptions]) -> results.AvailabilityReport:
    """Proved bounds on unavailability, when cables, switches and shared-risk groups fail and stay down.

    With no `to`, `to_any` or `demands`, the answer is over all pairs. With `require`, see the report's `ok`.
    """
    return _run("availability", results.AvailabilityReport, network, (), options)


def load(network: o.Network, **options: Unpack[o.LoadOptions]) -> results.LoadReport:
    """Which failure overloads which link, and how likely that is.

    `demands` are rows of (source, target, volume), or else the network's own. With `check`, see the report's `ok`.
    """
    return _run("load", results.LoadReport, network, (), options)


def diff(before: o.Network, after: o.Network | None = None, **options: Unpack[o.DiffOptions]) -> results.DiffReport:
    """What gets worse and what gets better. The report's `ok` is false only for a regression.

    `down`, `drain`, `set` and `with_` apply to `after`, which is `before` unless it is given.

    >>> diff("fattree:4", down="switch s1").regressions.pairs
    14
    """
    return _run("diff", results.DiffReport, before, () if after is None else (after,), options)


def tune(network: o.Network, **options: Unpack[o.TuneOptions]) -> results.TuneReport:
    """IGP metrics that make the worst utilisation least, and a bound that no routing can beat.

    >>> import networkx
    >>> report = tune(networkx.cycle_graph(3), demands=[(0, 1, 10)], max_failures=0)
    >>> report.before, report.after, report.bound
    (10.0, 5.0, 5.0)
    """
    return _run("tune", results.TuneReport, network, (), options)


def plan(network: o.Network, **options: Unpack[o.PlanOptions]) -> results.PlanReport:
    """Which of the `candidates` to build within the `budget`. Plain rows are (source, target, price).

    >>> import networkx
    >>> plan(networkx.path_graph(4), candidates=[(0, 2, 1), (0, 3, 1)], budget=1).chosen
    ['0 -- 3']
    """
    return _run("plan", results.PlanReport, network, (), options)


def inspect(network: o.Network, **options: Unpack[o.InspectOptions]) -> results.InspectReport:
    """How each column or attribute is read, and what came of them.

    >>> inspect("fattree:4").switches
    20
    """
    return _run("inspect", results.InspectReport, network, (), options)


def resilience(network: o.Network, **options: Unpack[o.ResilienceOptions]) -> results.ResilienceReport:
    """The most failures that every packet survives, and a trip that is lost with one more."""
    return _run("resilience", results.ResilienceReport, network, (), options)


def compare(source: o.Network, left: str, right: str, **options: Unpack[o.CompareOptions]) -> results.CompareReport:
    """The exact relation between two schemes on a network, or between two programs of a .pnk file.

    >>> compare("abfattree:4", "f10-3", "f10-35", fail="1/4", failing="core").relation
    'less'
    """
    return _run("compare", results.CompareReport, source, (left, right), options)


def check(file: o.File, **options: Unpack[o.CheckOptions]) -> results.CheckReport:
    """Decides each `check` line of a .pnk file. One that fails is a result, and no exception."""
    return _run("check", results.CheckReport, file, (), options)


def run(file: o.File, packet: o.Packet = "", **options: Unpack[o.RunOptions]) -> results.RunReport:
    """The outputs of a program, or of a saved diagram, for one packet such as {"sw": 1, "pt": 1}."""
    return _run("run", results.RunReport, file, (), {"packet": packet, **options})
