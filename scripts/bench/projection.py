"""Speedup on more ranks than there are, projected by replaying a 2-rank run's jobs through the real scheduler."""

import csv
from typing import NamedTuple

import plots
import speedup
import workloads
from runner import Bench, BenchError, Row, Workload, run_or_fail

RANKS = (1, 2, 4, 8, 16, 24, 32, 40, 64, 96)
# From the logs of the artifact of Smolka et al. (PLDI 2019): fattree:16, on 16-core Xeon E5-2650 machines.
PAPER_SPEEDUPS = {1: 1, 2: 1.95, 16: 12.7, 40: 29, 96: 43}


class Projection(NamedTuple):
    name: str
    seconds: dict[int, float]  # by ranks; without starting them
    measured: dict[int, float]  # the same, for 1 and 2 ranks

    def speedup(self, ranks: int) -> float:
        return self.seconds[1] / self.seconds[ranks]

    def error(self, ranks: int) -> float:
        return self.seconds[ranks] / self.measured[ranks] - 1


def project(bench: Bench, workload: Workload) -> Projection:
    replay = bench.pnk.with_name("pnk-replay")
    if not replay.is_file():
        raise BenchError(f"{replay} is not built: ninja -C {replay.parent} pnk-replay")
    launcher = bench.launchers[0]
    _, log = bench.run_with_job_log(workload, 2, launcher)
    rows = csv.DictReader(run_or_fail([str(replay), str(log), *map(str, RANKS)]).output.splitlines())
    alone, pair, *_ = speedup.measure_runs(bench, workload, [2])
    return Projection(
        workload.name,
        {int(row["ranks"]): float(row["seconds"]) for row in rows},
        {run.ranks: run.measurement.stats["seconds"]["total"] for run in (alone, pair)},
    )


def csv_row(projection: Projection, ranks: int) -> Row:
    return {
        "workload": projection.name,
        "ranks": ranks,
        "projected_seconds": projection.seconds[ranks],
        "projected_speedup": projection.speedup(ranks),
        "measured_seconds": projection.measured.get(ranks, ""),
    }


def draw(bench: Bench, projections: list[Projection]) -> None:
    figure, (axes,) = plots.panels(1, width=7.5, height=5.6)
    axes.plot(RANKS, RANKS, color="#cccccc", linewidth=1, label="linear")
    paper = "the paper's tool on fattree:16, measured on other hardware"
    axes.plot(list(PAPER_SPEEDUPS), list(PAPER_SPEEDUPS.values()), "s:", color=plots.GREY, label=paper)
    for projection, colour in zip(projections, plots.COLOURS, strict=False):
        speedups = [projection.speedup(ranks) for ranks in RANKS]
        axes.plot(RANKS, speedups, "--", color=colour, label=f"projected: {projection.name}")
        axes.annotate(f" {speedups[-1]:.1f}x", (RANKS[-1], speedups[-1]), color=colour, va="center")
        axes.plot(2, projection.measured[1] / projection.measured[2], "o", color=colour, zorder=3)
    axes.plot([], [], "o", color="black", label="measured on 2 ranks")
    ticks = [1, 2, 4, 8, 16, 40, 96]
    plots.log_x(axes, ticks)
    plots.log_y(axes)
    axes.set_yticks(ticks)
    axes.set(xlabel="ranks", ylabel="speedup over one rank", xlim=(0.95, 135))
    axes.set_title("Projected speedup: the jobs of a 2-rank run, replayed through the scheduler")
    plots.legend_below(figure, 2)
    plots.save(figure, bench.out, "projection")


def run(bench: Bench) -> None:
    chosen = [*workloads.heavy_mixed(bench), workloads.fattree(bench.sizes.paper_fattrees[-1])]
    projections = [project(bench, workload) for workload in chosen]
    bench.write_csv("projection", [csv_row(projection, ranks) for projection in projections for ranks in RANKS])
    shown = [ranks for ranks in PAPER_SPEEDUPS if ranks > 1]
    rows = [
        [
            f"projected: {projection.name}",
            *(f"{projection.speedup(ranks):.2f}x" for ranks in shown),
            f"{projection.seconds[2]:.3f} s against {projection.measured[2]:.3f} s ({projection.error(2):+.0%})",
        ]
        for projection in projections
    ]
    rows.append(["the paper, on other hardware: fattree:16", *(f"{PAPER_SPEEDUPS[ranks]}x" for ranks in shown), ""])
    bench.publish_table(
        "projection",
        ["speedup", *(f"{ranks} ranks" for ranks in shown), "replayed against measured, on 2 ranks"],
        rows,
        "The replay is checked against other runs than the one that it replays. Both leave out starting the ranks.",
    )
    draw(bench, projections)
