"""Switches off each heuristic of common/base/tuning.h in turn, on work that it is there for."""

import shutil
from collections.abc import Callable
from pathlib import Path

import availability
import load
import programs
import protocols
import retuned
import routers
import workloads
from launchers import SIMULATOR
from paired import Work, compare
from runner import Bench, BenchError, Workload, say

# A trial is left out where it gives None, for want of a public network.
Trial = Callable[[Bench], Work | None]
Network = Callable[[Bench], Path | str | None]


def zoo(name: str) -> Network:
    return lambda bench: bench.dataset(f"{name}.gml")


def grid(side: int) -> Network:
    return lambda bench: availability.write_shuffled(bench, f"grid{side}", availability.grid_cables(side))


def at_random(size: int) -> Network:
    return lambda bench: availability.write_shuffled(bench, f"random{size}", availability.random_cables(size))


def with_hubs(hubs: int) -> Network:
    """Ten cables at most switches, and six more at the last few, whose jobs are then far longer with --baseline."""
    size = 400
    ring = [(at, (at + step) % size) for at in range(size) for step in range(1, 6)]
    spokes = [(size - 1 - hub, 10 + 6 * hub + spoke) for hub in range(hubs) for spoke in range(6)]

    def write(bench: Bench) -> Path:
        path = bench.scratch(f"hubs{hubs}.dot")
        cables = "".join(f"{a} -- {b};\n" for a, b in ring + spokes)
        path.write_text(f"graph {{\n{'; '.join(map(str, range(size)))};\n{cables}}}\n")
        return path

    return write


def mixed(ports: int) -> Network:
    return lambda bench: workloads.mixed(bench, ports, "--to", "s1").words[1]


def first(count: int, start: int = 0, prefix: str = "") -> str:
    return ",".join(f"{prefix}{number}" for number in range(start, start + count))


def on_ranks(workload: Workload, ranks: int) -> Work:
    return Work(workload, ranks, SIMULATOR) if ranks > 2 else Work(workload, ranks)


def shorten(word: str) -> str:
    names = word.split(",")
    return f"{names[0]},...,{names[-1]}" if len(names) > 2 else Path(word).name


def ask(command: str, network: Network | str, flags: str, ranks: int = 1, demands: bool = False) -> Trial:
    """The answer is checked against that of the other build."""

    def make(bench: Bench) -> Work | None:
        path = network if isinstance(network, str) else network(bench)
        if not path:
            return None
        words = [*flags.split(), *(["--demands", str(load.write_all_pairs(bench, Path(path)))] if demands else [])]
        name = f"`{' '.join(map(shorten, [command, str(path), *words]))}`"
        return on_ranks(Workload(name, (command, str(path), *words), lambda _: None), ranks)

    return make


def run_program(make: Callable[[Bench, int], Workload], size: int, ranks: int = 1) -> Trial:
    return lambda bench: on_ranks(make(bench, size), ranks)


def compile_program(make: Callable[[Bench, int], Workload], size: int) -> Trial:
    return lambda bench: Work(programs.whole_diagram(make(bench, size)))


UNEVEN_JOBS = ask("analyze", with_hubs(3), "--fail 0.001 --to 0 --baseline", ranks=20)
LONG_CHAIN = ask("analyze", "chain:100000", "", ranks=2)
SHORT_ARMS = run_program(programs.short_arms, 50_000, ranks=40)
KDL_SAVINGS = ask("availability", zoo("Kdl"), "--fail 0.001 --savings 10")
KDL_DIGITS = ask("availability", zoo("Kdl"), "--fail 0.01 --to 0 --precision 1e-9")
EXACT_BACKBONE = ask("analyze", zoo("Kdl"), "--fail 0.001 --to 0 --scheme deflect --exact")
CONDITIONALS = compile_program(programs.conditionals, 800)
MIXED_MODEL = run_program(workloads.mixed_model, 24)

TRIALS: dict[str, Trial] = {
    "TOLERATED_WASTE_SECONDS": LONG_CHAIN,
    "SECONDS_FOR_A_DESCRIBED_ITEM": LONG_CHAIN,
    "FEW_WORKERS": ask("analyze", "fattree:16", "--fail 0.001", ranks=40),
    "WORK_FOR_NEW_WORKERS": ask("analyze", zoo("Geant2012"), "--fail 0.01 --to all --scheme deflect", ranks=0),
    "MANY_TASKS": ask("availability", zoo("Geant2012"), "--fail 0.01 --to all", ranks=2),
    "TASKS_FOR_EACH_RANK": ask("analyze", zoo("Colt"), f"--fail 0.001 --to {first(8)} --scheme walk --exact", ranks=2),
    "BATCH_SECONDS": SHORT_ARMS,
    "ROUND_TRIP_SECONDS": SHORT_ARMS,
    "MASTER_SECONDS_FOR_A_BATCH": ask("analyze", "chain:16384", "--baseline", ranks=192),
    "CROWD": UNEVEN_JOBS,
    "LARGEST_PART": ask("analyze", "fattree:16", "--fail 0.001", ranks=40),
    "MOST_SORTED_JOBS_FOR_A_RANK": UNEVEN_JOBS,
    "RELAY_SECONDS": ask("analyze", mixed(32), f"--to {first(40, 1, 's')}", ranks=40),
    "LEAST_SHARE_OF_SWEEPS": ask(
        "availability", at_random(220), "--fail 0.001 --switch-fail 0.01 --precision 1e-5", ranks=96
    ),
    "UNNOTICED_COST": ask("availability", at_random(120), "--fail 0.01 --to n0 --precision 1e-6"),
    "SWEEP_GROWTH": KDL_DIGITS,
    "LAST_SWEEP_GROWTH": KDL_SAVINGS,
    "LEAST_THRESHOLD_FALL": ask("availability", grid(16), "--fail 0.003 --precision 1e-2"),
    "TOLERATED_OVERSHOOT": ask("availability", grid(60), "--fail 0.001 --to n0_0"),
    "ORDER_SHARE": KDL_DIGITS,
    "WIDEST_BEAM": KDL_DIGITS,
    "MOST_LANES": KDL_SAVINGS,
    "GROUPS_AT_ONCE": ask("availability", zoo("Cogentco"), "--fail 0.01 --savings 10", demands=True),
    "VISIT_GROWTH": ask("availability", at_random(160), "--fail 0.05 --from n5 --to n0 --precision 1e-4"),
    "SAMPLED_PAIRS": ask("availability", at_random(60), "--fail 0.01 --precision 1e-6"),
    "MOST_USES_WITHOUT_DETOURS": lambda bench: Work(
        availability.with_many_groups(bench, 100, 3000, "--to", "n0", "--precision", "0.1")
    ),
    "LEAST_GAIN_OF_HUBS": run_program(availability.fallible_fattree, 28),
    "FIRST_JOBS_WANTED": ask("availability", zoo("Cogentco"), "--fail 0.001 --routes fixed --savings 5"),
    "STEPS_PER_SHARE": ask(
        "availability", grid(8), "--fail 0.01 --from n0_0 --to n7_7 --within 14 --precision 1e-4", ranks=16
    ),
    "LEAST_PAIRS_FOR_SAVINGS": ask("availability", zoo("Kdl"), "--fail 0.001 --to 0 --routes fixed --savings 5"),
    "MOST_GATES": ask(
        "availability", lambda bench: routers.write_areas(bench, 1000, 10)[1], "--fail 1e-4 --to 10.255.3.232"
    ),
    "FEW_POSITIONS": ask("availability", zoo("Geant2012"), "--fail 0.01 --scheme deflect"),
    "RISKS_TRIED_TOGETHER": ask("load", zoo("Kdl"), "", demands=True),
    "LOAD_JOB_BALANCE": ask("load", lambda bench: load.write_backbone(bench, 50), "--max-failures 3", ranks=96),
    "REMEMBERED_SCENARIOS": ask("load", lambda bench: load.write_backbone(bench, 50), "--fail 0.001 --samples 500000"),
    "RELAXATIONS_FOR_AN_ORPHAN": ask(
        "load", lambda bench: load.write_backbone(bench, 50), "--fail 0.05 --samples 50000"
    ),
    "REFINEMENTS_FOR_A_SPARE_ONE": run_program(load.demand_across_grid, 100),
    "WIDEST_CONTRACTED_ROW": ask("analyze", "chain:16384", "--exact"),
    "NEAR_DENOMINATOR_LIMBS": run_program(programs.long_and_short_fractions, 1500),
    "FEWEST_LIMBS_FOR_RESIDUES": EXACT_BACKBONE,
    "SMALLEST_DENSE_CORNER": ask("analyze", mixed(18), "--to s1 --scheme deflect --exact"),
    "MOST_FRACTIONS_IN_A_JOB": EXACT_BACKBONE,
    "FEWEST_SLOTS_FOR_CIRCUITS": ask("analyze", mixed(24), "--to s1 --scheme f10-3 --max-failures 3 --exact"),
    "FEWEST_REUSES_OF_FRACTIONS": ask("analyze", mixed(14), "--to all --scheme f10-3 --max-failures 3 --exact"),
    "LEAST_EXITS_PER_WANTED_STATE": run_program(programs.many_exits, 3001),
    "MOST_PEELED_NEIGHBOURS": ask("analyze", zoo("Kdl"), "--fail 0.001 --to all --scheme deflect"),
    "UMFPACK_OVERHEAD": ask("analyze", grid(200), "--fail 0.01 --to n0_0 --scheme deflect"),
    "LEAST_KRYLOV_ITERATIONS": lambda bench: Work(programs.queues(bench, 11, 4)),
    "NARROWEST_SHARED_DRAW": lambda _: Work(protocols.crowds(10, 5)),
    "MANY_FIELDS": ask("analyze", "abfattree:16", "--fail 0.001 --scheme f10-35"),
    "NARROWEST_INNER_CASE": run_program(programs.nested_case, 400, ranks=16),
    "SHORTEST_OVERRIDING_RUN": CONDITIONALS,
    "FEWEST_REORDERED_FIELDS": CONDITIONALS,
    "LONGEST_FOLD": run_program(programs.renumbering, 10_000),
    "LONGEST_INDEPENDENT_FOLD": compile_program(programs.filters, 2000),
    "MOST_FOLDED_RUNS": run_program(programs.disjunction, 3000),
    "WIDE_NODE": run_program(programs.two_cases, 3000),
    "SHORTEST_IN_LANES": ask("analyze", mixed(16), "--to all --scheme f10-3 --max-failures 3"),
    "FEWEST_SLOTS_FOR_TWINS": ask("analyze", "fattree:24", "--fail 0.001 --to all --exact"),
    "MOVES_FOR_A_LINK_FOR_TWINS": ask("analyze", "abfattree:48", "--fail 0.001 --scheme f10-35"),
    "MOST_PICK_COUNTS": run_program(workloads.leaves_and_spines, 500),
    "FEWEST_COINS_FOR_A_SHAPE": MIXED_MODEL,
    "MOST_LEAVES_OF_A_BODY": run_program(programs.label_stack, 16),
    "FEWEST_ARMS_FOR_WAVES": MIXED_MODEL,
}


def run(bench: Bench) -> None:
    if unmatched := TRIALS.keys() ^ set(retuned.heuristics()):
        raise BenchError(f"each heuristic needs a trial, and each trial a heuristic: {', '.join(sorted(unmatched))}")
    builds = retuned.Builds(bench.out / "tuning")
    table = bench.table("tuning", ["heuristic", "work", "time", "without it"])
    for name in ["WIDE_NODE"] if bench.quick else TRIALS:
        work = TRIALS[name](bench)
        if not work or (work.launcher == SIMULATOR and not shutil.which("smpirun")):
            say(f"{name} is left out: its network or SimGrid is missing")
            continue
        target = retuned.SIMULATED if work.launcher == SIMULATOR else retuned.PROGRAM
        found = compare(bench, work, builds.without(None, target), builds.without(name, target))
        table.add(f"`{name}`", work.name, *found.cells)
