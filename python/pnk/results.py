"""What the functions return. The attributes are the members of pnk's JSON, which docs/commands.md describes."""

from __future__ import annotations

import importlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._records import Number, Record, Row


@dataclass(frozen=True)
class Picture:
    """A drawing, which a notebook shows."""

    content: bytes = field(repr=False)
    format: str  # svg, png or dot

    def _repr_svg_(self) -> str | None:
        return self.content.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.content if self.format == "png" else None


class Seconds(Record):
    start: float
    read: float
    compile: float
    merge: float
    solve: float
    total: float


class Stats(Record):
    ranks: int
    jobs: int
    jobs_cached: int
    jobs_by_rank: list[int]
    peak_bytes_by_rank: list[int]
    seconds: Seconds


class Report(Record):
    """A command's whole answer."""

    stats: Stats | None

    def __init__(
        self, members: dict[str, Any], ok: bool, picture: Picture | None, names: Mapping[Hashable, str]
    ) -> None:
        super().__init__(members)
        self.ok = ok
        """False where the command exits with 1: a check, `require` or `check=True` fails, or two sides differ."""
        self.picture = picture
        self._names = names

    @property
    def nodes(self) -> dict[str, Hashable]:
        """For a NetworkX graph, the node behind each identifier, such as a `to_id`."""
        return {name: node for node, name in self._names.items()}

    def rows(self) -> list[Row]:
        """Flat dictionaries, one for each row that `--csv` gives."""
        return [self.row()]

    def to_pandas(self) -> Any:
        """The rows as a DataFrame."""
        return importlib.import_module("pandas").DataFrame(self.rows())

    def _repr_svg_(self) -> str | None:
        return self.picture._repr_svg_() if self.picture else None

    def _repr_png_(self) -> bytes | None:
        return self.picture._repr_png_() if self.picture else None


def _switch_rows(result: Record, switches: Sequence[Record] | None) -> list[Row]:
    row = result.row()
    rows = [{k if k == "switch" else f"switch_{k}": v for k, v in each.row().items()} for each in switches or ()]
    return [row | each for each in rows] or [row]


class LeadingTerm(Record):
    coefficient: str
    degree: int


class Formula(Record):
    """Coefficients are fractions as text, from the constant term up."""

    numerator: list[str]
    denominator: list[str]
    leading: LeadingTerm | None
    limit: Number | None


class Delivery(Record):
    mean: Number
    min: Number


class Loss(Record):
    mean: Number
    max: Number


class Hops(Record):
    mean: Number | None
    cdf: list[Number]


class SwitchDelivery(Record):
    switch: str
    id: str
    ingresses: int
    delivery: Number
    loss: Number


class ModelResult(Record):
    scheme: str
    to: str
    to_id: str
    fail: Number
    failing_links: int
    unreachable: int


class AnalyzeResult(ModelResult):
    max_failures: int | None
    switches: int
    ingresses: int
    always_delivers: bool
    worst: str
    delivery: Delivery
    loss: Loss
    hops: Hops | None
    formula: Formula | None
    by_switch: list[SwitchDelivery] | None


class AnalyzeReport(Report):
    results: list[AnalyzeResult]

    def rows(self) -> list[Row]:
        return [row for result in self.results for row in _switch_rows(result, result.by_switch)]


class TripLink(Record):
    port: int
    port_name: str | None
    to: str


class Ingress(Record):
    switch: str
    port: int | None
    port_name: str | None


class TripHop(Record):
    switch: str
    down: list[TripLink]
    takes: TripLink | None


class LostTrip(Record):
    max_failures: int
    ingress: Ingress
    trip: list[TripHop]
    outcome: str


class ResilienceResult(ModelResult):
    resilience: int | None
    unbounded: bool
    witness: LostTrip | None


class ResilienceReport(Report):
    results: list[ResilienceResult]

    def rows(self) -> list[Row]:
        return [result.row() for result in self.results]


class Witness(Record):
    input: dict[str, int]
    output: dict[str, int]
    left: Number
    right: Number
    from_: str | None
    to: str | None


class Comparison(Record):
    left: str
    right: str
    ignoring: list[str]
    relation: str
    witnesses: list[Witness]


def _witness_rows(comparison: Comparison) -> list[Row]:
    row = comparison.row()
    return [
        row | {"input": w.input, "output": w.output, "left_probability": w.left, "right_probability": w.right}
        for w in comparison.witnesses
    ] or [row]


class SweepResult(Record):
    """With `sweep`, a report has only `results`: one of these for each combination of the constants."""

    constants: dict[str, Number] | None

    def _constant_cells(self) -> Row:
        return {f"constants_{name}": value for name, value in (self.constants or {}).items()}


class CompareResult(Comparison, SweepResult):
    failing_links: int | None


class CompareReport(Report, CompareResult):
    results: list[CompareResult] | None

    def rows(self) -> list[Row]:
        return [row for result in self.results or [self] for row in _witness_rows(result)]


class Check(Comparison):
    line: int
    holds: bool
    claim: str


class CheckResult(SweepResult):
    passed: int
    failed: int
    checks: list[Check]


class CheckReport(Report, CheckResult):
    results: list[CheckResult] | None

    def rows(self) -> list[Row]:
        return [
            result._constant_cells() | row
            for result in self.results or [self]
            for check in result.checks
            for row in _witness_rows(check)
        ]


class Output(Record):
    packet: dict[str, int]
    probability: Number


class RunResult(SweepResult):
    outputs: list[Output]
    drop: Number
    cost: Number | None
    given: Number | None
    formula: Formula | None


def _output_rows(result: RunResult) -> list[Row]:
    shared = {name: cell for name, cell in result.row().items() if name != "drop" and not name.startswith("stats_")}
    return [
        *(shared | {"dropped": False} | output.row() for output in result.outputs),
        shared | {"dropped": True, "probability": result.drop},
    ]


class RunReport(Report, RunResult):
    results: list[RunResult] | None

    def rows(self) -> list[Row]:
        return [row for result in self.results or [self] for row in _output_rows(result)]


class Interval(Record):
    lower: Number
    upper: Number


class Pair(Record):
    from_: str
    from_id: str
    to: str
    to_id: str


class Unavailability(Record):
    mean: Interval
    max: Interval


class Saving(Record):
    risk: str
    saving: Interval


class Cut(Record):
    risks: list[str]
    probability: Number


class SwitchUnavailability(Record):
    switch: str
    id: str
    unavailability: Interval


class PairUnavailability(Record):
    from_: str
    to: str
    name: str | None
    unavailability: Interval
    sla: Number | None
    meets: bool | None
    cut: Cut | None


class ExitShare(Record):
    exit: str
    share: Interval


class AvailabilityResult(Record):
    scheme: str
    routes: str
    to: str | None
    to_id: str | None
    fail: Number
    risks: int
    pairs: int
    worst: Pair
    converged: bool
    stopped_by: str | None
    meets_requirement: bool | None
    unavailability: Unavailability
    unsettled: Interval | None
    formula: Formula | None
    savings: list[Saving]
    cuts: list[Cut]
    by_switch: list[SwitchUnavailability] | None
    by_pair: list[PairUnavailability] | None
    by_exit: list[ExitShare] | None


class AvailabilityReport(Report):
    results: list[AvailabilityResult]

    def rows(self) -> list[Row]:
        pairs = [
            result.row() | {f"pair_{key}": cell for key, cell in pair.row().items()}
            for result in self.results
            for pair in result.by_pair or ()
        ]
        exits = [result.row() | share.row() for result in self.results for share in result.by_exit or ()]
        return pairs or exits or [row for result in self.results for row in _switch_rows(result, result.by_switch)]


class LinkLoad(Record):
    load: Number
    utilisation: Number | None
    period: str | None


class IntactLoad(LinkLoad):
    lost: Number


class WorstLoad(IntactLoad):
    cause: list[str]
    lost_cause: list[str]
    lost_period: str | None


class LoadedLink(Record):
    from_: str
    port: int
    port_name: str | None
    to: str
    capacity: Number | None
    intact: LinkLoad
    worst: LinkLoad
    cause: list[str]
    period: str | None


class Estimate(Record):
    estimate: Number
    lower: Number
    upper: Number | None


class Percentile(Record):
    percent: float
    utilisation: Estimate | None
    load: Estimate | None


class Sampled(Record):
    samples: int
    confidence: float
    stopped_by: str | None
    overload: Estimate | None
    loss: Estimate
    lost: Estimate
    percentiles: list[Percentile]


def _sampled_rows(sampled: Sampled) -> list[Row]:
    figures: list[tuple[str, float | None, Estimate | None]] = [
        (key, None, sampled[key]) for key in ("overload", "loss", "lost")
    ]
    figures += [(key, row.percent, getattr(row, key)) for row in sampled.percentiles for key in ("utilisation", "load")]
    return [
        {
            "sampled": key,
            "percent": percent,
            **estimate.row(),
            "samples": sampled.samples,
            "confidence": sampled.confidence,
        }
        for key, percent, estimate in figures
        if estimate
    ]


class LoadReport(Report):
    scenarios: int
    intact: IntactLoad
    worst: WorstLoad
    links: list[LoadedLink]
    overload: Interval | None
    loss: Interval
    unsettled: Interval | None
    sampled: Sampled | None

    def rows(self) -> list[Row]:
        return _sampled_rows(self.sampled) if self.sampled else [link.row() for link in self.links]


class DiffSide(Record):
    utilisation: Number | None
    lost: Number | None
    unavailability: Interval
    unsettled: Interval | None
    stopped_by: str | None


class Regressions(Record):
    links: int
    pairs: int


class LoadChange(Record):
    before: Number | None
    after: Number | None


class LinkChange(LoadChange):
    from_: str
    port: int | str
    to: str
    load: LoadChange
    cause: list[str]
    is_regression: bool


class PairChange(Record):
    from_: str
    to: str
    name: str | None
    before: Interval
    after: Interval
    sla: Number | None
    is_cut_off: bool
    is_regression: bool


class DiffReport(Report):
    before: DiffSide
    after: DiffSide
    regressions: Regressions
    links: list[LinkChange]
    pairs: list[PairChange]

    def rows(self) -> list[Row]:
        links = [{"kind": "link", **link.row()} for link in self.links]
        return links + [{"kind": "pair", **pair.row()} for pair in self.pairs]


class MetricChange(Record):
    from_: str
    port: int | str
    to: str
    before: int | float
    after: int


class TuneReport(Report):
    before: Number
    after: Number
    bound: Number
    changes: list[MetricChange]
    stopped_by: str | None

    def rows(self) -> list[Row]:
        return [change.row() for change in self.changes]


class LostTraffic(Record):
    before: Number
    after: Number


class PlanStep(Record):
    name: str
    spent: Number
    after: Interval | None


class PlanReport(Report):
    before: Interval
    after: Interval
    lost: LostTraffic | None
    chosen: list[str]
    spent: Number
    is_best: bool
    steps: list[PlanStep]
    stopped_by: str | None

    def rows(self) -> list[Row]:
        return [step.row() for step in self.steps]


class Column(Record):
    file: str
    owner: str | None
    title: str
    use: str
    meaning: str | None
    unit: str | None
    sample: str | None


class LeftOut(Record):
    file: str
    rows: int
    reason: str


class Area(Record):
    name: str
    routers: int
    border_routers: int
    cables: int
    stub: bool


class Database(Record):
    protocol: str
    syntax: str
    lsas: int
    older_copies: int
    aged_out: int
    prefixes: int
    fixed_summaries: int
    held_back: int
    areas: list[Area]


class InspectReport(Report):
    columns: list[Column]
    switches: int
    cables: int
    parts: int
    hosts: int
    lans: int
    bundles: int
    groups: int
    exits: int
    destinations: int
    classes: int
    demands: int
    periods: int
    database: Database | None
    left_out: list[LeftOut]

    def rows(self) -> list[Row]:
        return [column.row() for column in self.columns]
