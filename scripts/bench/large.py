"""Large models of kinds that the other experiments do not have, alone and against the latest release."""

import math
from collections.abc import Callable
from typing import NamedTuple

import availability
import earlier
import load
import programs
import workloads
from paired import check_agreement
from runner import Bench, Setup, Workload
from tables import ratio, verdict


class Case(NamedTuple):
    make: Callable[[Bench, int], Workload]
    size: int
    quick_size: int
    least_factor: float = 0  # against the release; 0 where that is too slow to run
    most_seconds: float = math.inf


CASES = [
    Case(workloads.large_f10, 96, 4, least_factor=5),
    Case(workloads.large_f10, 192, 6),
    Case(workloads.mixed_model, 34, 4, least_factor=10),
    Case(programs.label_stack, 50, 5, least_factor=20),
    Case(lambda bench, size: programs.queues(bench, size, 4), 15, 2, least_factor=10),
    Case(lambda bench, size: programs.queues(bench, size, 3), 30, 3, least_factor=10),
    Case(workloads.parallel_links, 64, 4, least_factor=10),
    Case(workloads.parallel_links, 1024, 8, most_seconds=1),
    Case(workloads.deflecting_fattree, 64, 4, most_seconds=5),
    Case(workloads.leaves_and_spines, 1000, 5, least_factor=5),
    Case(workloads.leaves_and_spines, 4000, 10),
    Case(load.demand_across_grid, 200, 4, least_factor=5),
    Case(availability.fallible_fattree, 40, 4, most_seconds=10),
    Case(availability.ring_of, 10_000, 10),
]


def compare_intervals(bench: Bench) -> None:
    """Where a question is too hard to settle, plain connectivity should still prove as much as the general search."""
    switches, groups, seconds = (10, 50, "0.2") if bench.quick else (100, 10_000, "5")
    table = bench.table("large-intervals", ["work", "connectivity", "the general search"])
    for flags in ["--to", "n0"], []:
        plain = availability.with_many_groups(bench, switches, groups, *flags, "--time-limit", seconds)
        plain = plain._replace(check=lambda _: None)
        searched = plain._replace(words=(*plain.words, "--within", str(switches)))
        answers = [bench.run_once(workload).answer for workload in (plain, searched)]
        check_agreement(plain.name, *answers)
        table.add(plain.name, *("{:.2g} to {:.2g}".format(*availability.mean_of(answer)) for answer in answers))


def run(bench: Bench) -> None:
    compare_intervals(bench)
    own_rows, paired_rows = [], []
    for case in CASES:
        workload = case.make(bench, case.quick_size if bench.quick else case.size)
        others = [Setup(workload, pnk=earlier.build(bench))] if case.least_factor else []
        own, *release = bench.measure_in_turn(Setup(workload), *others)
        has_limit = case.most_seconds < math.inf
        target = [f"{case.most_seconds} s", verdict(own.seconds <= case.most_seconds)] if has_limit else ["", ""]
        own_rows.append([workload.name, own.cost, *target])
        for other in release:
            check_agreement(workload.name, own.answer, other.answer)
            factor = other.seconds / own.seconds
            factors = ratio(factor), ratio(other.megabytes / own.megabytes)
            target = [f"{case.least_factor}x", verdict(factor >= case.least_factor)]
            paired_rows.append([workload.name, own.cost, other.cost, *factors, *target])
    for name, header, rows in (
        ("large", ["work", "pnk"], own_rows),
        ("large-earlier", ["work", "pnk", earlier.RELEASE, "time", "memory"], paired_rows),
    ):
        table = bench.table(name, [*header, "target", "met"])
        for row in rows:
            table.add(*row)
