"""The table of speed targets on one rank: files first, and then against the peers."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import peers
import scaling
import workloads
from runner import Bench, Measurement, Setup, best_of
from tables import duration, ratio, verdict


class Target(NamedTuple):
    work: str
    pnk: str
    against: str = ""
    faster: str = ""
    target: str = ""
    met: str = ""


def file_targets(bench: Bench) -> Iterator[Target]:
    for workload in workloads.files(bench):
        yield Target(workload.name, bench.measure(workload).cost)


def duel(
    bench: Bench, race: peers.Race, peer: str, case: scaling.Case, model: Path
) -> tuple[peers.Timing, Measurement]:
    own: list[Measurement] = []
    timing = race.fastest(
        peer, model, peers.Expected((case.delivery,)), lambda: own.append(bench.run_once(case.workload))
    )
    return timing, best_of(own)


def against_peers(bench: Bench, race: peers.Race, case: scaling.Case, kind: str, factor: int) -> Target:
    """A factor of 1 asks only that pnk be the faster."""
    work, target = f"`{case.workload.name}`", f"{factor}x"
    if not peers.available():
        return Target(work, bench.measure(case.workload).cost, "", "", target, "no peer was run")
    model = scaling.write_model(bench, case, kind)
    duels = dict(duel(bench, race, peer, case, model) for peer in peers.available())
    fastest = min(duels, key=peers.rank)
    own = duels[fastest]
    faster = fastest.seconds / own.seconds
    times = ", ".join(f"{timing.peer} {'over ' * (not timing.answered)}{duration(timing.seconds)}" for timing in duels)
    met = verdict(faster >= factor) if faster >= factor or fastest.answered else "unknown: raise --time-limit"
    return Target(work, own.cost, f"{kind}: {times}", "over " * (not fastest.answered) + ratio(faster), target, met)


def peer_targets(bench: Bench) -> Iterator[Target]:
    sizes = bench.sizes
    race = peers.Race(sizes.time_limit, min(sizes.repeats, 3))
    for case, kind, factor in (
        (scaling.chain_case(10 * sizes.chain), "hand-written", 2),
        (scaling.fattree_case(sizes.huge_fattree), "hand-written", 5),
        (scaling.fattree_case(sizes.exported_fattree), "exported", 100),
        (scaling.fattree_case(sizes.exported_fattree), "hand-written", 1),
    ):
        yield against_peers(bench, race, case, kind, factor)
        bench.write_csv("targets-peer-attempts", race.attempts)


def own_targets(bench: Bench) -> Iterator[Target]:
    sizes = bench.sizes
    for workload, seconds in (workloads.f10(sizes.f10), 1), (workloads.chain(sizes.chain, exact=True), 10):
        own = bench.measure(workload)
        yield Target(f"`{workload.name}`", own.cost, "", "", f"{seconds} s", verdict(own.seconds <= seconds))
    direct, reread = bench.measure_in_turn(
        Setup(workloads.fattree(sizes.reread_fattree)), Setup(workloads.model_read_back(bench, sizes.reread_fattree))
    )
    yield Target(
        f"`run` on the output of `model fattree:{sizes.reread_fattree} --fail {workloads.FAIL}`",
        reread.cost,
        f"`analyze`: {direct.cost}",
        ratio(direct.seconds / reread.seconds),
        "at most 3 times as long",
        verdict(reread.seconds <= 3 * direct.seconds),
    )


def run(bench: Bench) -> None:
    table = bench.table("targets", Target._fields)
    for rows in file_targets, peer_targets, own_targets:
        for row in rows(bench):
            table.add(*row)
