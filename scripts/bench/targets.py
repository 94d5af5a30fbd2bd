"""The table of speed targets. Every time is that of a whole process."""

from collections.abc import Iterator
from typing import NamedTuple

import by_hand
import peers
import scaling
import speedup
import workloads
from runner import Bench, Measurement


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


def against_peers(
    bench: Bench, race: peers.Race, case: scaling.Case, kind: str, factor: int | None, megabytes: int | None = None
) -> Target:
    own = bench.measure(case.workload)
    work = f"`{case.workload.name}`, against the {kind} model"
    target = f"{factor}x the fastest peer" if factor else "none"
    target += f"; {megabytes} MB" if megabytes else ""
    timings = [scaling.time_peer(bench, race, peer, case, kind) for peer in peers.available()]
    if not timings:
        return Target(work, target, cost(own), "no peer was run")
    fastest = min(timings, key=peers.rank)
    ratio = fastest.seconds / own.seconds
    shown = f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.1f}x"
    measured = f"**{'' if fastest.answered else 'over '}{shown}**: {cost(own)}; {'; '.join(map(describe, timings))}"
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

    short, long = (bench.measure(workloads.chain(size)) for size in (sizes.chain, 10 * sizes.chain))
    time, memory = long.seconds / short.seconds, long.megabytes / short.megabytes
    yield Target(
        f"`chain:{10 * sizes.chain}` against `chain:{sizes.chain}`",
        "at most 13x the time and the memory",
        f"{time:.1f}x the time, {memory:.1f}x the memory ({cost(long)})",
        verdict(max(time, memory) <= 13),
    )

    direct = bench.measure(workloads.fattree(sizes.reread_fattree))
    reread = bench.measure(workloads.model_read_back(bench, sizes.reread_fattree))
    yield Target(
        f"`pnk model fattree:{sizes.reread_fattree} --fail {workloads.FAIL}`, read back by `run`",
        "within 3x of `analyze`",
        f"{reread.seconds / direct.seconds:.1f}x: {duration(reread.seconds)} against {duration(direct.seconds)}",
        verdict(reread.seconds <= 3 * direct.seconds),
    )


def parallel_targets(bench: Bench) -> Iterator[Target]:
    def on_two_ranks(measurements: dict[str, Measurement]) -> str:
        return ", ".join(f"{duration(each.seconds)} with `{name}`" for name, each in measurements.items())

    if bench.kdl:
        workload = workloads.all_destinations(bench.kdl)
        pairs = {launcher.name: bench.measure(workload, 2, launcher) for launcher in bench.launchers}
        met = verdict(all(pair.seconds <= 10 for pair in pairs.values()))
        yield Target(f"`{workload.name}`", "10 s on 2 ranks", on_two_ranks(pairs), met)
    else:
        yield Target("Kdl.gml, to every destination", "10 s on 2 ranks", "", "not run: give --kdl")

    for workload in workloads.heavy_mixed(bench):
        alone = bench.measure(workload)
        share = speedup.serial_share(bench, workload)
        for launcher in bench.launchers:
            pair = bench.measure(workload, 2, launcher)
            ratio = alone.seconds / pair.seconds
            yield Target(
                f"{workload.name}: 2 ranks (`{launcher.name}`) against 1",
                "1.7x; serial share at most 5%",
                f"{ratio:.2f}x: {duration(pair.seconds)} against {duration(alone.seconds)}; serial share {share:.1%}",
                verdict(ratio >= 1.7 and share <= 0.05),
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
        f"Whole processes, on one rank unless stated. pnk's time is the median of at least {bench.sizes.repeats} "
        "runs; a peer's is its best run with its best setting, and leaves out writing the model."
    )
    if starts:
        note += f" The peers' times include starting up, which on a model of two states takes: {', '.join(starts)}."
    bench.publish_table("targets", Target._fields, rows, note)
