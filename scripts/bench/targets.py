"""The table of speed targets. Every time is that of a whole process."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import by_hand
import peers
import scaling
import speedup
import workloads
from runner import Bench, Measurement, Setup, best_of


class Target(NamedTuple):
    work: str
    target: str
    measured: str
    met: str


def verdict(met: bool) -> str:
    return "yes" if met else "no"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def cost(measurement: Measurement) -> str:
    return f"{duration(measurement.seconds)}, {measurement.megabytes:,.0f} MB"


def describe(timing: peers.Timing) -> str:
    if timing.answered:
        return f"{timing.peer} {duration(timing.seconds)} (`{timing.setting}`)"
    return f"{timing.peer} over {duration(timing.seconds)}"


def duel(
    bench: Bench, race: peers.Race, peer: str, case: scaling.Case, model: Path
) -> tuple[peers.Timing, Measurement]:
    own: list[Measurement] = []
    timing = race.fastest(peer, model, case.delivery, lambda: own.append(bench.run_once(case.workload)))
    return timing, best_of(own)


def against_peers(
    bench: Bench, race: peers.Race, case: scaling.Case, kind: str, factor: int | None, megabytes: int | None = None
) -> Target:
    work = f"`{case.workload.name}`, against the {kind} model"
    target = f"{factor}x the fastest peer" if factor else "none"
    target += f"; {megabytes} MB" if megabytes else ""
    if not peers.available():
        return Target(work, target, cost(bench.measure(case.workload)), "no peer was run")
    model = scaling.write_model(bench, case, kind)
    duels = dict(duel(bench, race, peer, case, model) for peer in peers.available())
    fastest = min(duels, key=peers.rank)
    own = duels[fastest]
    ratio = fastest.seconds / own.seconds
    shown = f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.1f}x"
    measured = f"**{'' if fastest.answered else 'over '}{shown}**: {cost(own)}; {'; '.join(map(describe, duels))}"
    if not factor:
        return Target(work, target, measured, "")
    if ratio < factor and not fastest.answered:
        return Target(work, target, measured, "unknown: raise --time-limit")
    return Target(work, target, measured, verdict(ratio >= factor and own.megabytes <= (megabytes or own.megabytes)))


def peer_targets(bench: Bench, race: peers.Race) -> Iterator[Target]:
    sizes = bench.sizes
    for case in (scaling.chain_case(sizes.chain), scaling.fattree_case(sizes.large_fattree)):
        yield against_peers(bench, race, case, "hand-written", 5, 500)
    case = scaling.fattree_case(sizes.exported_fattree)
    yield against_peers(bench, race, case, "exported", 100)
    yield against_peers(bench, race, case, "hand-written", None)


def size_targets(bench: Bench) -> Iterator[Target]:
    sizes = bench.sizes
    for workload, seconds, gigabytes in (
        (workloads.f10(sizes.f10), 1, None),
        (workloads.fattree(sizes.huge_fattree), 10, 4),
        (workloads.chain(sizes.chain, exact=True), 10, None),
    ):
        own = bench.measure(workload)
        target = f"{seconds} s" + (f" and {gigabytes} GB" if gigabytes else "")
        fits = not gigabytes or own.megabytes <= 1000 * gigabytes
        yield Target(f"`{workload.name}`", target, cost(own), verdict(own.seconds <= seconds and fits))

    short, long = bench.measure_in_turn(Setup(workloads.chain(sizes.chain)), Setup(workloads.chain(10 * sizes.chain)))
    time, memory = long.seconds / short.seconds, long.megabytes / short.megabytes
    yield Target(
        f"`chain:{10 * sizes.chain}` against `chain:{sizes.chain}`",
        "at most 13x the time and the memory",
        f"{time:.1f}x the time, {memory:.1f}x the memory ({cost(long)})",
        verdict(max(time, memory) <= 13),
    )

    direct, reread = bench.measure_in_turn(
        Setup(workloads.fattree(sizes.reread_fattree)), Setup(workloads.model_read_back(bench, sizes.reread_fattree))
    )
    yield Target(
        f"`pnk model fattree:{sizes.reread_fattree} --fail {workloads.FAIL}`, read back by `run`",
        "within 3x of `analyze`",
        f"{reread.seconds / direct.seconds:.1f}x: {duration(reread.seconds)} against {duration(direct.seconds)}",
        verdict(reread.seconds <= 3 * direct.seconds),
    )


def parallel_targets(bench: Bench) -> Iterator[Target]:
    if bench.kdl:
        workload = workloads.all_destinations(bench.kdl)
        runs = bench.measure_in_turn(*(Setup(workload, 2, launcher) for launcher in bench.launchers))
        times = [f"{duration(run.seconds)} with `{by.name}`" for by, run in zip(bench.launchers, runs, strict=True)]
        met = verdict(all(run.seconds <= 10 for run in runs))
        yield Target(f"`{workload.name}`", "10 s on 2 ranks", ", ".join(times), met)
    else:
        yield Target("Kdl.gml, to every destination", "10 s on 2 ranks", "", "not run: give --kdl")

    for workload in workloads.heavy_mixed(bench):
        alone, *pairs = speedup.measure_runs(bench, workload, [2])
        share = speedup.serial_share(bench, workload)
        for pair in pairs:
            times = [duration(run.measurement.seconds) for run in (pair, alone)]
            yield Target(
                f"{workload.name}: 2 ranks (`{pair.launcher.name}`) against 1",
                "1.7x; serial share at most 5%",
                f"{pair.speedup:.2f}x: {' against '.join(times)}; serial share {share:.1%}",
                verdict(pair.speedup >= 1.7 and share <= 0.05),
            )


def run(bench: Bench) -> None:
    race = peers.Race(bench.sizes.time_limit, bench.sizes.repeats)
    rows = [*peer_targets(bench, race), *size_targets(bench), *parallel_targets(bench)]
    trivial = bench.scratch("two-states.pm")
    trivial.write_text(by_hand.TRIVIAL)
    starts = [f"{peer} {duration(race.fastest(peer, trivial, 1).seconds)}" for peer in peers.available()]
    bench.write_csv("targets", [row._asdict() for row in rows])
    bench.write_csv("targets-peer-attempts", race.attempts)
    note = (
        f"Whole processes, on one rank unless stated. Each time is the best of {bench.sizes.repeats} runs, and the "
        "two sides of a ratio take turns. A peer has its best setting, and its time leaves out writing the model."
    )
    if starts:
        note += f" The peers' times include starting up, which on a model of two states takes: {', '.join(starts)}."
    bench.publish_table("targets", Target._fields, rows, note)
