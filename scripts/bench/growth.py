"""No cliffs: an input several times as large should cost about as many times the time and the memory."""

import math
from collections.abc import Callable
from typing import NamedTuple

import workloads
from programs import alternating_case, conditionals, countdown, countdown_check
from runner import Bench, Setup, Workload
from tables import ratio, verdict

# Cost may grow this much faster than size, since larger tables miss the caches more often.
SLACK = 1.3


class Family(NamedTuple):
    name: str
    make: Callable[[Bench, int], Workload]
    small: int
    large: int
    units: Callable[[int], int] = lambda size: size


def next_hop_table(bench: Bench, switches: int) -> Workload:
    """A ring on which every packet goes the same way round, with a row for each switch and destination."""
    ring, table = bench.scratch(f"ring-{switches}.csv"), bench.scratch(f"table-{switches}.csv")
    hops = [(f"s{at}", f"s{(at + 1) % switches}") for at in range(switches)]
    ring.write_text("source,target\n" + "".join(f"{at},{onward}\n" for at, onward in hops))
    rows = (f"{at},{to},{onward}\n" for at, onward in hops for to, _ in hops if to != at)
    table.write_text("switch,destination,next_hop\n" + "".join(rows))
    loss = sum(-math.expm1(length * math.log1p(-workloads.FAIL)) for length in range(1, switches)) / (switches - 1)
    words = [str(ring), "--table", str(table), "--to", "s0", "--fail", str(workloads.FAIL)]
    return workloads.analysis(table.name, words, lambda: [loss])


def families(bench: Bench) -> list[Family]:
    sizes = bench.sizes
    switches = sizes.table_switches
    return [
        Family(
            "arms of a `case` that alternate between two fields", alternating_case, sizes.case_arms, 4 * sizes.case_arms
        ),
        Family("`if`s in a row, on distinct fields", conditionals, sizes.conditionals, 4 * sizes.conditionals),
        Family("values of a counter, in `run`", countdown, sizes.counter, 10 * sizes.counter),
        Family("values of a counter, in `check`", countdown_check, sizes.counter, 10 * sizes.counter),
        Family("diamonds of a chain", lambda _, size: workloads.chain(size), sizes.chain, 10 * sizes.chain),
        Family("rows of a `--table`", next_hop_table, round(switches / 10**0.5), switches, lambda n: n * (n - 1)),
    ]


def run(bench: Bench) -> None:
    table = bench.table("growth", ["input", "small", "large", "size", "time", "memory", "target", "met"])
    for name, make, least, greatest, units in families(bench):
        sizes = least, greatest
        small, large = bench.measure_in_turn(*(Setup(make(bench, size)) for size in sizes))
        few, many = map(units, sizes)
        factors = many / few, large.seconds / small.seconds, large.megabytes / small.megabytes
        most = SLACK * many / few
        cells = f"{few:,}: {small.cost}", f"{many:,}: {large.cost}", *map(ratio, factors)
        table.add(name, *cells, f"at most {ratio(most)}", verdict(max(factors) <= most))
