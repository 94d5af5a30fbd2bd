"""Speedups as tables, and whether each meets its goal."""

import math
from collections.abc import Callable, Sequence

from launchers import LOCAL, SIMULATOR, Launcher
from parallel import Goal, RealRuns, Speedup, measure, median_of, seconds_to_start
from runner import Bench
from tables import Row, duration, ratio, two_digits, verdict

# Once started, a run on more ranks may take this many times as long as the best on fewer.
TOLERATED_SLOWDOWN = 1.1


def real_cells(real: RealRuns | None, launchers: Sequence[Launcher]) -> list[str]:
    if not real:
        return ["", ""]
    pairs = {by.name: found for by in launchers if (found := real.speedups(by).get(2))}
    shares = [f"`{name}` {ratio(found)}, {found / real.limit:.0%}" for name, found in pairs.items()]
    return [ratio(real.limit), "; ".join(shares)]


def simulated_cells(speedup: Speedup, columns: Sequence[int], start: float) -> list[str]:
    found = speedup.simulated_speedups()
    cells = [str(found.get(ranks, "")) for ranks in columns]
    if columns:
        cells[-1] += "".join(f"; on {ranks}, {spread}" for ranks, spread in found.items() if ranks > columns[-1])
        cells.append(f"{two_digits(speedup.spread(columns[-1], start).median)}x")
    return cells


def missed(speedup: Speedup, launcher: Launcher) -> list[str]:
    goal, real = speedup.goal, speedup.real
    simulated = {ranks: spread.median for ranks, spread in speedup.simulated_speedups().items()}
    found = []
    if real and real.speedups(launcher).get(2, math.inf) < goal.share * real.limit:
        found.append("2 real")
    found += [f"{ranks} simulated" for ranks, least in goal.speedups.items() if simulated.get(ranks, least) < least]
    best = 1.0
    for ranks, factor in simulated.items():
        if best > factor * TOLERATED_SLOWDOWN:
            found.append(f"{ranks} slower than fewer")
        best = max(best, factor)
    return found


def published_ranks(bench: Bench) -> list[int]:
    """Two ranks are real, and are simulated only to check the simulator."""
    return [ranks for ranks in bench.sizes.simulated_ranks if ranks > 2]


def summary(bench: Bench, speedup: Speedup, start: float) -> list[str]:
    goal = speedup.goal
    misses = missed(speedup, bench.launchers[0])
    is_judged = goal.speedups.keys() <= speedup.simulated.keys() and 2 in bench.ranks
    return [
        goal.workload.name,
        speedup.method.replace("--baseline", "`--baseline`"),
        duration(speedup.seconds_alone) + ("" if speedup.real else ", simulated"),
        *real_cells(speedup.real, bench.launchers),
        *simulated_cells(speedup, published_ranks(bench), start),
        ", ".join([f"{goal.share:.0%}", *(f"{least:g}x on {ranks}" for ranks, least in goal.speedups.items())]),
        f"no: {', '.join(misses)}" if misses else verdict(True) if is_judged else "not all run",
    ]


def simulator_check(speedup: Speedup, real: RealRuns, launcher: Launcher) -> list[str]:
    cells = [f"{speedup.goal.workload.name}{', `--baseline`' if speedup.default else ''}"]
    for ranks, run in (1, real.alone), (2, real.shared.get((launcher, 2))):
        if run and ranks in speedup.simulated:
            measured, simulated = run.seconds_once_started, median_of(speedup.simulated[ranks]).seconds_once_started
            cells += [duration(measured), f"{duration(simulated)} ({simulated / measured - 1:+.0%})"]
        else:
            cells += ["", ""]
    return cells


def every_run(speedup: Speedup) -> list[Row]:
    real = {(LOCAL, 1): speedup.real.alone} | speedup.real.shared if speedup.real else {}
    simulated = [((SIMULATOR, ranks), run) for ranks, runs in speedup.simulated.items() for run in runs]
    return [
        {
            "work": speedup.goal.workload.name,
            "method": speedup.method,
            "launcher": launcher.name,
            "ranks": ranks,
            "process_seconds": run.seconds,
            **{f"{phase}_seconds": seconds for phase, seconds in run.stats["seconds"].items()},
            **{key: " ".join(map(str, run.stats[key])) for key in ("jobs_by_rank", "peak_bytes_by_rank")},
        }
        for (launcher, ranks), run in [*real.items(), *simulated]
    ]


def report(
    bench: Bench, name: str, goals: Sequence[Goal], draw: Callable[[list[Speedup]], None] = lambda _: None
) -> None:
    """Writes the tables NAME and NAME-simulator, and every run's phases in NAME-runs.csv."""
    start, columns = seconds_to_start(bench), published_ranks(bench)
    simulated = [f"{ranks} simulated" for ranks in columns]
    simulated += [f"{ranks}, with a start of {start:.2f} s" for ranks in columns[-1:]]
    real = ["1 rank", "limit", "2 real ranks, and share of the limit"]
    table = bench.table(name, ["work", "method", *real, *simulated, "target", "met"])
    speedups: list[Speedup] = []
    for goal in goals:
        if goal.is_lasting and not columns:
            continue
        speedups.append(measure(bench, goal))
        table.add(*summary(bench, speedups[-1], start))
        bench.write_csv(f"{name}-runs", [row for speedup in speedups for row in every_run(speedup)])
        draw(speedups)
    if bench.sizes.simulated_ranks:
        header = ["work", "1 real rank", "1 simulated", "2 real ranks", "2 simulated"]
        table = bench.table(f"{name}-simulator", header)
        for speedup in speedups:
            if speedup.real and 1 in speedup.simulated:
                table.add(*simulator_check(speedup, speedup.real, bench.launchers[-1]))
