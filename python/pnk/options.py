"""The functions' keywords. Each is a flag of the command, with `_` for `-`; docs/commands.md says what they do."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypedDict

from ._graphs import Graph

File = str | os.PathLike[str]
Network = File | Graph  # a str may also name a generator, such as "fattree:8"
Quantity = int | float | Fraction | Decimal | str  # such as 0.001, "1/1000", "0.1%" or "10G"
Nodes = Hashable | Iterable[Hashable]
Table = File | Iterable[Any]  # rows, a mapping or a DataFrame


class CommonOptions(TypedDict, total=False):
    exact: bool
    jobs: int | None
    distribute: Literal["always", "auto"] | None
    launcher: Sequence[str | int | os.PathLike[str]] | None
    cache: File | None
    cache_size: int | str | None
    max_memory: int | str | None
    job_log: File | None
    stats: bool
    quiet: bool


class _ReadingOptions(CommonOptions, total=False):
    cost: str | None
    edges: Literal["two-way", "one-way", "merge"] | None
    fail_from: str | None
    cuts_per_1000km: Quantity | None
    mttr: str | None
    rename: Mapping[str, str] | str | Iterable[str] | None
    where: Mapping[str, object] | str | Iterable[str] | None
    ignore: str | Iterable[str] | None
    strict: bool
    ends: str | Sequence[str] | None
    columns: str | Sequence[str] | None
    hosts: Nodes
    without: Nodes
    down: str | Iterable[str] | None
    drain: Nodes
    set: str | Iterable[str] | None
    with_: File | Iterable[File] | None


class NetworkOptions(_ReadingOptions, total=False):
    fail: Quantity | Iterable[Quantity] | None
    failing: Literal["all", "core"] | None


class RoutingOptions(NetworkOptions, total=False):
    to: Nodes
    to_any: Nodes
    from_: Nodes
    table: Table | None


class _BgpOptions(TypedDict, total=False):
    exits: Table | None  # or a list of files
    reflectors: Nodes
    sessions: Table | None
    tunnels: bool


class RiskOptions(_BgpOptions, total=False):
    switch_fail: Quantity | None
    groups: Table | None
    demands: Table | None
    volume: Quantity | None
    both_ways: bool
    time_limit: float | None
    check: bool


class _CompilerOptions(CommonOptions, total=False):
    baseline: bool


class CheckOptions(_CompilerOptions, total=False):
    const: Mapping[str, Quantity] | str | None
    sweep: Mapping[str, Iterable[Quantity] | str] | str | None


class _FormulaOptions(TypedDict, total=False):
    loss_limit: Quantity | None
    draw: File | bool | None


class RunOptions(CheckOptions, _FormulaOptions, total=False):
    program: str | None
    given: str | None
    by: str | Iterable[str] | None
    symbolic_in: str | None


class _BoundedOptions(RoutingOptions, _CompilerOptions, total=False):
    max_failures: int | float | str | Iterable[int | float | str] | None


class CompareOptions(_BoundedOptions, CheckOptions, total=False):
    ignoring: str | Iterable[str] | None


class ResilienceOptions(_BoundedOptions, total=False):
    scheme: str | Iterable[str] | None


class AnalyzeOptions(ResilienceOptions, _FormulaOptions, total=False):
    hops: int | None
    by_switch: bool
    symbolic: bool


class _PairOptions(RoutingOptions, RiskOptions, total=False):
    routes: Literal["recomputed", "fixed"] | None
    via: Nodes
    through: Nodes
    within: Quantity | None
    length: str | None
    precision: Quantity | None
    require: Quantity | None
    by_pair: bool


class AvailabilityOptions(_PairOptions, _FormulaOptions, total=False):
    scheme: str | Iterable[str] | None
    savings: int | None
    cuts: int | None
    by_exit: bool
    by_switch: bool
    symbolic: bool


class _LinkOptions(TypedDict, total=False):
    max_failures: int | None
    scale: Quantity | None
    capacity: Quantity | None
    limit: Quantity | None
    transit_only: bool


class _TrafficOptions(NetworkOptions, RiskOptions, _LinkOptions, total=False):
    scheme: Literal["ecmp", "spf"] | None
    seed: int | None
    draw: File | bool | None


class LoadOptions(_TrafficOptions, total=False):
    samples: int | None
    confidence: Quantity | None
    percentiles: Quantity | Iterable[Quantity] | None


class _SearchOptions(_TrafficOptions, total=False):
    length: str | None
    effort: Quantity | None
    write: File | None


class TuneOptions(_SearchOptions, total=False):
    max_metric: int | None
    max_changes: int | None
    asymmetric: bool
    keep: str | Iterable[str] | None
    max_stretch: Quantity | None


class PlanOptions(_SearchOptions, total=False):
    candidates: Table  # or "nearest:K"
    budget: Quantity
    goal: Literal["utilisation", "unavailability"] | None
    precision: Quantity | None


class DiffOptions(_PairOptions, _LinkOptions, total=False):
    scheme: str | None


class InspectOptions(_ReadingOptions, _BgpOptions, total=False):
    table: Table | None
    groups: Table | None
    demands: Table | None
    length: str | None


Packet = Mapping[str, int] | str
