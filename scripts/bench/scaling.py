"""Time against size, on FatTrees and on chains, for pnk and for the peers."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import by_hand
import parallel
import peers
import plots
import workloads
from matplotlib.axes import Axes
from runner import Bench, Workload

# A sweep has many runs that hit the limit, so they get only this share of it.
SHARE_OF_LIMIT = 1 / 3
KINDS = ("hand-written", "exported")


class Case(NamedTuple):
    switches: int
    workload: Workload
    delivery: float
    hand_written: str


class Point(NamedTuple):
    workload: str
    switches: int
    tool: str
    model: str  # of a peer; for pnk, how it is run, unless that is the default
    seconds: float
    is_lower_bound: bool = False
    setting: str = ""
    megabytes: float | None = None


def fattree_case(ports: int, fail: Fraction = workloads.FAIL) -> Case:
    delivery = float(workloads.fattree_delivery(ports, fail))
    return Case(5 * ports**2 // 4, workloads.fattree(ports, fail), delivery, by_hand.fattree(ports, fail))


def chain_case(diamonds: int) -> Case:
    delivery = float(workloads.chain_delivery(diamonds))
    return Case(4 * diamonds, workloads.chain(diamonds), delivery, by_hand.chain(diamonds, workloads.FAIL))


def write_model(bench: Bench, case: Case, kind: str) -> Path:
    topology, *options = case.workload.words[1:]
    name = "-".join([topology, *options[1:], kind]).replace(":", "-").replace("/", "-in-") + ".pm"
    if kind == "exported":
        bench.write_with_pnk(name, "prism", topology, *options)
    else:
        bench.scratch(name).write_text(case.hand_written)
    return bench.scratch(name)


def sweep(bench: Bench, race: peers.Race, cases: list[Case]) -> Iterator[Point]:
    for case in cases:
        own = bench.measure(case.workload)
        yield Point(case.workload.name, case.switches, "pnk", "", own.seconds, megabytes=own.megabytes)
    for peer in peers.available():
        for kind in KINDS:
            for case in cases:
                best = race.fastest(peer, write_model(bench, case, kind), peers.Expected((case.delivery,)))
                yield Point(
                    case.workload.name, case.switches, peer, kind, best.seconds, not best.answered, best.setting
                )
                if not best.answered:
                    break


def other_chain_curves(bench: Bench) -> Iterator[Point]:
    """The paper has the chain in exact numbers too, and on its cluster."""
    ranks = bench.sizes.paper_cluster
    for diamonds in bench.sizes.chain_sweep:
        exact, baseline = workloads.chain(diamonds, exact=True), workloads.by_baseline(workloads.chain(diamonds))
        seconds = {
            "one rank, --exact": bench.measure(exact).seconds,
            "one rank, --baseline": bench.measure(baseline).seconds,
        }
        if bench.sizes.simulated_ranks:
            runs = parallel.simulate(bench, baseline, [ranks], parallel.TURNS)[ranks]
            seconds[f"{ranks} simulated ranks once started, --baseline"] = parallel.median_of(runs).seconds_once_started
        yield from (Point(baseline.name, 4 * diamonds, "pnk", method, time) for method, time in seconds.items())


def draw(axes: Axes, title: str, points: list[Point]) -> None:
    curves = list(dict.fromkeys((point.tool, point.model) for point in points))
    looks = [("pnk", ""), ("Storm", ""), ("PRISM", ""), *(curve for curve in curves if curve[0] == "pnk" and curve[1])]
    for tool, model in curves:
        series = [point for point in points if (point.tool, point.model) == (tool, model)]
        index = looks.index((tool, model if tool == "pnk" else ""))
        axes.plot(
            [point.switches for point in series],
            [point.seconds for point in series],
            "--" if model == "exported" else "-",
            color=plots.COLOURS[index],
            marker=plots.MARKERS[index],
            markerfacecolor="white" if model == "exported" else None,
            markevery=[not point.is_lower_bound for point in series],
            label=f"pnk, {model or 'one rank, default method'}" if tool == "pnk" else f"{tool}, {model} model",
        )
        if series[-1].is_lower_bound:
            axes.plot(series[-1].switches, series[-1].seconds, "x", markersize=8, color=plots.COLOURS[index])
    if any(point.is_lower_bound for point in points):
        axes.plot([], [], "x", color="black", label="stopped at the time limit")
    plots.log_x(axes, sorted({point.switches for point in points}))
    plots.log_y(axes)
    axes.set(title=title, xlabel="switches", ylabel="seconds")


def run_sweeps(bench: Bench, name: str, sweeps: dict[str, list[Case]], others: Sequence[Point] = ()) -> None:
    race = peers.Race(bench.sizes.time_limit * SHARE_OF_LIMIT, repeats=1)
    results = {title: [*sweep(bench, race, cases), *others] for title, cases in sweeps.items()}
    bench.write_csv(name, [point._asdict() for points in results.values() for point in points])
    bench.write_csv(f"{name}-peer-attempts", race.attempts)
    figure, panels = plots.panels(len(results), width=7.5 if len(results) == 1 else 5.4, height=4.8)
    for axes, (title, points) in zip(panels, results.items(), strict=True):
        axes.sharey(panels[0])
        draw(axes, title, points)
    plots.legend_below(figure, 2 if others else 3)
    plots.save(figure, bench.out, name)


def run_fattrees(bench: Bench) -> None:
    fails = {
        "FatTree, ECMP, no failures": Fraction(0),
        f"FatTree, ECMP, links fail at {workloads.FAIL}": workloads.FAIL,
    }
    sizes = bench.sizes.fattree_sweep
    run_sweeps(bench, "fattree", {title: [fattree_case(size, fail) for size in sizes] for title, fail in fails.items()})


def run_chains(bench: Bench) -> None:
    cases = [chain_case(size) for size in bench.sizes.chain_sweep]
    run_sweeps(bench, "chain", {"Chain of diamonds": cases}, list(other_chain_curves(bench)))
