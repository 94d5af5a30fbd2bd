"""The paper's speedup experiment, by its method and by ours, and its figure with our curves beside its own."""

import functools

import parallel
import plots
import workloads
from matplotlib.axes import Axes
from parallel import Goal, Speedup
from runner import Bench
from tables import duration

# McNetKAT on fattree:16, by number of cores.
PAPER = {2: 1.95, 16: 12.7, 40: 29.0, 96: 43.0}
MIXED_PORTS = range(6, 257, 2)
F10 = ("--scheme", "f10-3", "--max-failures", "3")


def paper_goal(ports: int) -> Goal:
    default = workloads.fattree(ports)
    baseline = default._replace(name=f"`{default.name}`", words=(*default.words, "--baseline"))
    return Goal(baseline, 0.95, {ranks: least for ranks, least in PAPER.items() if ranks > 2}, default)


def mixed_goal(bench: Bench, options: tuple[str, ...], share: float, speedups: dict[int, float]) -> Goal:
    return Goal(
        parallel.grow(bench, lambda ports: workloads.mixed(bench, ports, *options), MIXED_PORTS), share, speedups
    )


def draw_curves(axes: Axes, bench: Bench, speedups: list[Speedup]) -> None:
    for speedup, colour in zip(speedups, plots.COLOURS, strict=False):
        simulated = {1: 1.0} | speedup.simulated_speedups()
        axes.plot(*zip(*simulated.items(), strict=True), "o--", color=colour, markerfacecolor="white", markersize=8)
        real = {1: 1.0} | speedup.real_speedups(bench.launchers[0])
        axes.plot(*zip(*real.items(), strict=True), "s-", color=colour, markersize=4, zorder=3)
        times = f"{duration(speedup.alone.seconds)} on one rank"
        times += f"; default method {duration(speedup.default.seconds)}" if speedup.default else ""
        name = speedup.goal.workload.name.replace("`", "").replace(f" {' '.join(F10)}", "")
        axes.plot([], [], color=colour, label=f"{name}\n{times}")
    if speedups:
        axes.legend(loc="upper left")


def draw(bench: Bench, speedups: list[Speedup]) -> None:
    figure, panels = plots.panels(2, width=5.4, height=4.8)
    ranks = sorted({1, *PAPER, *bench.ranks, *bench.sizes.simulated_ranks})
    titles = {True: "The paper's method (--baseline)", False: "The default method: F10, at most 3 failures"}
    for axes, (is_baseline, title) in zip(panels, titles.items(), strict=True):
        (ideal,) = axes.plot(ranks, ranks, ":", color=plots.GREY, linewidth=1)
        (paper,) = axes.plot([1, *PAPER], [1, *PAPER.values()], "^-", color=plots.GREY, linewidth=1)
        draw_curves(axes, bench, [speedup for speedup in speedups if bool(speedup.default) == is_baseline])
        axes.sharey(panels[0])
        plots.log_x(axes, ranks)
        plots.log_y(axes)
        axes.set(title=title, xlabel="ranks (cores)", ylabel="speedup over one rank", yticks=[1, 2, 5, 10, 20, 50, 100])
    keys = {
        "pnk, real ranks": panels[0].plot([], [], "s-", color="black", markersize=4)[0],
        "pnk, simulated": panels[0].plot([], [], "o--", color="black", markerfacecolor="white", markersize=8)[0],
        "the paper's tool on fattree:16, on other hardware": paper,
        "linear": ideal,
    }
    figure.legend(keys.values(), keys.keys(), loc="outside lower center", ncols=len(keys))
    plots.save(figure, bench.out, "speedup")


def run(bench: Bench) -> None:
    goals = [
        *map(paper_goal, bench.sizes.paper_fattrees),
        mixed_goal(bench, ("--to", "all", *F10), 0.95, {96: 70}),
        mixed_goal(bench, ("--to", "s1", *F10, "--exact"), 0.90, {16: 12.7}),
    ]
    parallel.report(bench, "speedup", goals, functools.partial(draw, bench))
