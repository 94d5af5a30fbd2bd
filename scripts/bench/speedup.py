"""The paper's speedup experiment, by its method and by ours, and its figure with our curves beside its own."""

import functools

import parallel
import plots
import speedup_tables
import workloads
from matplotlib.axes import Axes
from parallel import Goal, Speedup
from runner import Bench, Workload
from sizes import FULL
from tables import duration

# McNetKAT on fattree:16, by number of cores.
PAPER = {2: 1.95, 16: 12.7, 40: 29.0, 96: 43.0}
# And on chain:16384, with all of its cluster.
PAPER_ON_THE_CHAIN = 20
LARGEST_MIXED = 256
F10 = ("--scheme", "f10-3", "--max-failures", "3")


def baseline_goal(default: Workload, share: float, speedups: dict[int, float], is_lasting: bool = False) -> Goal:
    return Goal(workloads.by_baseline(default)._replace(name=f"`{default.name}`"), share, speedups, default, is_lasting)


def mixed_goal(bench: Bench, ports: int, options: tuple[str, ...], speedups: dict[int, float]) -> Goal:
    sizes = range(ports, LARGEST_MIXED + 1, 2)
    return Goal(parallel.grow(bench, lambda size: workloads.mixed(bench, size, *options), sizes), 0.9, speedups)


def draw_curves(axes: Axes, bench: Bench, speedups: list[Speedup]) -> None:
    for speedup, colour in zip(speedups, plots.COLOURS, strict=False):
        spreads = {1: parallel.Spread(1, 1, 1)} | speedup.simulated_speedups()
        medians, least, most = zip(*spreads.values(), strict=True)
        line = "o--" if speedup.real else "o"
        axes.plot(list(spreads), medians, line, color=colour, markerfacecolor="white", markersize=7)
        axes.vlines(list(spreads), least, most, color=colour, zorder=3)
        real = {1: 1.0} | (speedup.real.speedups(bench.launchers[0]) if speedup.real else {})
        axes.plot(*zip(*real.items(), strict=True), "s-", color=colour, markersize=4, zorder=3)
        times = f"{duration(speedup.seconds_alone)} on one rank"
        times += f"; default method {duration(speedup.default.seconds)}" if speedup.default else ""
        name = speedup.goal.workload.name.replace("`", "").replace(" ".join(F10), "F10").replace("--scheme ", "")
        axes.plot([], [], color=colour, label=f"{name}\n{times}")
    if speedups:
        axes.legend(loc="upper left", fontsize="small")


def draw(bench: Bench, speedups: list[Speedup]) -> None:
    figure, panels = plots.panels(2, width=5.8, height=5.2)
    titles = {False: "The default method", True: "The paper's method (--baseline)"}
    for axes, (is_baseline, title) in zip(panels, titles.items(), strict=True):
        shown = [speedup for speedup in speedups if bool(speedup.default) == is_baseline]
        ranks = sorted({1, *PAPER, *bench.ranks, *(count for speedup in shown for count in speedup.simulated)})
        (ideal,) = axes.plot(ranks, ranks, ":", color=plots.GREY, linewidth=1)
        (paper,) = axes.plot([1, *PAPER], [1, *PAPER.values()], "^-", color=plots.GREY, linewidth=1)
        draw_curves(axes, bench, shown)
        axes.sharey(panels[0])
        plots.log_x(axes, ranks)
        plots.log_y(axes)
        axes.set(title=title, xlabel="ranks (cores)", ylabel="speedup over one rank", yticks=[1, 2, 5, 10, 20, 50, 100])
    (chain,) = panels[1].plot(FULL.paper_cluster, PAPER_ON_THE_CHAIN, "v", color=plots.GREY, zorder=4)
    hollow = panels[0].plot([], [], "o--", color="black", markerfacecolor="white", markersize=7)[0]
    keys = {
        "pnk, real ranks": panels[0].plot([], [], "s-", color="black", markersize=4)[0],
        "pnk, simulated, once the ranks have started; a bar is the range of its runs": hollow,
        "the paper's tool on fattree:16, on other hardware": paper,
        "the paper's tool on chain:16384": chain,
        "linear": ideal,
    }
    figure.legend(keys.values(), keys.keys(), loc="outside lower center", ncols=3)
    plots.save(figure, bench.out, "speedup")


def run(bench: Bench) -> None:
    sizes = bench.sizes
    paper = {ranks: least for ranks, least in PAPER.items() if ranks > 2}
    goals = [
        mixed_goal(bench, sizes.shared_f10, ("--to", "all", *F10), {16: 14, 96: 70}),
        mixed_goal(bench, sizes.shared_cycles, ("--to", "s1", "--scheme", "deflect", "--exact"), {16: 12, 96: 30}),
        mixed_goal(bench, sizes.shared_f10, ("--to", "s1", *F10, "--exact"), {16: 12, 96: 30}),
        baseline_goal(workloads.chain(sizes.chain), 0.9, {sizes.paper_cluster: PAPER_ON_THE_CHAIN}),
        *(baseline_goal(workloads.fattree(ports), 0.95, paper) for ports in sizes.paper_fattrees),
        baseline_goal(workloads.fattree(sizes.lasting_fattree), 0.95, {96: PAPER[96]}, is_lasting=True),
    ]
    speedup_tables.report(bench, "speedup", goals, functools.partial(draw, bench))
