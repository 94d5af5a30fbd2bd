"""Parallel speedup, measured: each phase, the serial share, and each rank's peak memory."""

import csv
import functools
from typing import NamedTuple

import plots
import workloads
from launchers import LOCAL, Launcher
from matplotlib.axes import Axes
from runner import Bench, Measurement, Row, Setup, Workload

PHASES = ("read", "compile", "merge", "solve")


class Run(NamedTuple):
    launcher: Launcher
    ranks: int
    measurement: Measurement
    speedup: float
    serial_share: float | None = None

    @property
    def label(self) -> str:
        return f"{self.launcher.name} {self.ranks}"

    @property
    def phases(self) -> dict[str, float]:
        """`start` is all the time outside pnk's own clock: the launcher, and starting and ending MPI and processes."""
        stats = self.measurement.stats["seconds"]
        inside = {phase: stats[phase] for phase in PHASES}
        other = max(0, stats["total"] - sum(inside.values()))
        return {"start": self.measurement.seconds - stats["total"], **inside, "other": other}


@functools.cache
def serial_share(bench: Bench, workload: Workload) -> float:
    """Of the whole process on one rank, the part that is not spent in jobs."""
    whole, log = bench.run_with_job_log(workload, 1, LOCAL)
    with log.open() as file:
        return 1 - sum(float(row["seconds"]) for row in csv.DictReader(file) if row["kind"] == "job") / whole.seconds


def measure_runs(bench: Bench, workload: Workload, counts: list[int]) -> list[Run]:
    """The run on one rank comes first."""
    setups = [Setup(workload), *(Setup(workload, ranks, launcher) for launcher in bench.launchers for ranks in counts)]
    measurements = bench.measure_in_turn(*setups)
    return [
        Run(setup.launcher, setup.ranks, measurement, measurements[0].seconds / measurement.seconds)
        for setup, measurement in zip(setups, measurements, strict=True)
    ]


def csv_row(name: str, run: Run) -> Row:
    stats = run.measurement.stats
    return {
        "workload": name,
        "launcher": run.launcher.name,
        "ranks": run.ranks,
        "seconds": run.measurement.seconds,
        "speedup": run.speedup,
        "serial_share": run.serial_share,
        **{f"{phase}_seconds": seconds for phase, seconds in run.phases.items()},
        **{key: " ".join(map(str, stats[key])) for key in ("jobs_by_rank", "peak_bytes_by_rank")},
    }


def table_row(name: str, run: Run) -> list[str]:
    master, *workers = (peak / 1e6 for peak in run.measurement.stats["peak_bytes_by_rank"])
    return [
        name if run.ranks == 1 else "",
        f"`{run.label}`",
        *(f"{seconds:.3f}" for seconds in (run.measurement.seconds, *run.phases.values())),
        f"{run.speedup:.2f}x",
        "" if run.serial_share is None else f"{run.serial_share:.1%}",
        f"{master:.0f}" + (f", {max(workers):.0f}" if workers else ""),
    ]


def draw_phases(axes: Axes, name: str, runs: list[Run]) -> None:
    labels = [run.label for run in runs]
    bottoms = [0.0] * len(runs)
    for phase, colour in zip(runs[0].phases, (*plots.COLOURS[4::-1], plots.COLOURS[-1]), strict=True):
        heights = [run.phases[phase] for run in runs]
        bars = axes.bar(labels, heights, 0.6, bottom=bottoms, color=colour, label=phase)
        bottoms = [bottom + height for bottom, height in zip(bottoms, heights, strict=True)]
    axes.bar_label(bars, [f"{run.speedup:.2f}x" for run in runs], padding=2)
    axes.set(title=name, xlabel="ranks", ylabel="seconds", ylim=(0, 1.1 * max(bottoms)))
    axes.tick_params("x", rotation=45 * (len(runs) > 4))
    axes.xaxis.grid(False)


def run(bench: Bench) -> None:
    chosen = [*map(workloads.fattree, bench.sizes.paper_fattrees), *workloads.heavy_mixed(bench)]
    results: dict[str, list[Run]] = {}
    for workload in chosen:
        alone, *others = measure_runs(bench, workload, bench.ranks)
        results[workload.name] = [alone._replace(serial_share=serial_share(bench, workload)), *others]
    flat = [(name, run) for name, runs in results.items() for run in runs]
    bench.write_csv("speedup", [csv_row(*entry) for entry in flat])
    early = [
        f"`{name}`"
        for name, runs in results.items()
        if any(run.launcher != LOCAL and runs[0].measurement.seconds < run.phases["start"] for run in runs)
    ]
    bench.publish_table(
        "speedup",
        ["work", "ranks", "seconds", *flat[0][1].phases, "speedup", "serial share", "peak MB: master, largest worker"],
        [table_row(*entry) for entry in flat],
        f"In a mixed network each link has its own failure probability, and `--max-failures` is "
        f"{workloads.MOST_FAILURES}. The serial share is the part of one rank's time that is not in jobs. "
        "`start` is starting and ending the processes, with the launcher and MPI."
        + (f" One rank takes less time than that on: {'; '.join(early)}." if early else ""),
    )
    figure, panels = plots.panels(len(results), width=3.2, height=4)
    for axes, (name, runs) in zip(panels, results.items(), strict=True):
        draw_phases(axes, name, runs)
    figure.suptitle("Measured time of the whole process, by phase, and speedup over one rank")
    plots.legend_below(figure, len(flat[0][1].phases))
    plots.save(figure, bench.out, "speedup")
