"""`pnk tune` against a plain annealer, `pnk plan` against choosing greedily, and both on many ranks."""

import csv
import itertools
import json
import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import load
import parallel
import speedup_tables
from runner import Bench, BenchError, Json, Workload, expect, say
from tables import duration, verdict

FIRST_SECONDS, MOST_SECONDS = 2, 20
FEW_CHANGES = 5
CANDIDATES, BUDGET, MOST_PLAN_SECONDS = 200, 5, 30
TABLE_ROUNDING = 1e-6

Cable = tuple[int, int]


class Reference(NamedTuple):
    """The worst load that an annealer has reached on a network, and the bound by linear programming."""

    path: Path
    failures: int
    annealed: float
    bound: float


def references(bench: Bench) -> Iterator[Reference]:
    table = bench.data.parent / "reference/tuning.tsv"
    if bench.quick or not table.exists():
        say(f"the annealer is left out, and a made-up network is tuned: its figures are in {table}")
        yield Reference(load.write_backbone(bench, 12), 1, math.nan, math.nan)
        return
    for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
        if path := bench.dataset(f"{row['network']}.json"):
            yield Reference(path, int(row["failures"]), float(row["annealed"]), float(row["bound"]))


def figures(answer: Json) -> tuple[float, float, float]:
    return answer["before"]["value"], answer["after"]["value"], answer["bound"]["value"]


def tuning(name: str, *words: str) -> Workload:
    def check(answer: Json) -> None:
        before, after, bound = figures(answer)
        if not 0 < bound <= after < before:
            raise BenchError(f"wrong answer: {name} goes from {before} to {after}, with a bound of {bound}")

    return Workload(name, ("tune", *words), check)


def confirmed(bench: Bench, network: Path, flags: Sequence[str], *own_flags: str) -> tuple[Json, str, float]:
    """The answer, its cost and its seconds, once `load` on the written network has given the same figure."""
    written = str(bench.scratch("tuned.dot"))
    brief = ("--effort", "0.02") if bench.quick else ()
    run = bench.run_once(tuning(network.stem, str(network), *flags, *own_flags, *brief, "--write", written))
    words = "load", written, "--cost", "metric", *flags
    worst = bench.run_once(Workload(network.stem, words, lambda _: None)).answer["worst"]["load"]["value"]
    expect("the worst load of the written network", worst, figures(run.answer)[1])
    return run.answer, run.cost, run.seconds


def tuning_row(bench: Bench, reference: Reference) -> list[str]:
    path, failures, annealed, optimum = reference
    flags = "--demands", str(path), "--both-ways", "--max-failures", str(failures)
    answer, _, seconds = confirmed(bench, path, flags)
    before, after, bound = figures(answer)
    early = figures(confirmed(bench, path, flags, "--time-limit", str(FIRST_SECONDS))[0])[1]
    few = figures(confirmed(bench, path, flags, "--max-changes", str(FEW_CHANGES))[0])[1]
    if bound > optimum * (1 + TABLE_ROUNDING):
        raise BenchError(f"wrong answer: the bound of {path.stem} is {bound}, above the optimum of {optimum}")
    wanted = (annealed + optimum) / 2 if annealed > 1.1 * optimum else annealed
    is_met = after <= wanted * (1 + TABLE_ROUNDING) and seconds <= MOST_SECONDS and bound >= 0.99 * optimum
    return [
        f"{path.stem}, {'single failures' if failures else 'intact'}",
        f"{bound:,.6g}" if bound < 1e5 else f"{bound:,.0f}",
        *(f"+{load / bound - 1:.2%}" if math.isfinite(load) else "" for load in (before, annealed, early, after)),
        duration(seconds),
        f"{(before - few) / (before - after):.0%}",
        f"+{wanted / bound - 1:.2%} in {MOST_SECONDS} s",
        verdict(is_met),
    ]


def run_tune(bench: Bench) -> None:
    header = ["network", "bound", "by hops", "annealer", f"in {FIRST_SECONDS} s", "at the end", "time"]
    table = bench.table("tune", [*header, f"gain kept by {FEW_CHANGES} changes", "target", "met"])
    for reference in references(bench):
        table.add(*tuning_row(bench, reference))


def large_tuning(bench: Bench) -> Iterator[list[str]]:
    if path := None if bench.quick else bench.dataset("Cogentco.gml"):
        answer, cost, seconds = confirmed(bench, path, ("--demands", "all-to-all"))
        before, after, bound = figures(answer)
        share = (before - after) / (before - bound)
        measured = f"from {before:,.0f} to {after:,.0f}, which is {share:.0%} of the way to the bound"
        yield [
            "`tune` of Cogentco, all to all",
            cost,
            measured,
            "",
            "60 s, 1 GB",
            verdict(seconds < 60 and share > 0.5),
        ]


class Backbone:
    """A network whose candidates are the shortest cables that it lacks, each at a price of 1."""

    def __init__(self, bench: Bench, path: Path, count: int) -> None:
        self.bench, self.path = bench, path
        network = json.loads(path.read_text())
        places = {node["id"]: node.get("pos", (node["id"], 0)) for node in network["nodes"]}
        self.cables: list[Cable] = [(edge["source"], edge["target"]) for edge in network["edges"]]
        pairs = (pair for pair in itertools.combinations(places, 2) if not {pair, pair[::-1]} & {*self.cables})
        self.candidates = sorted(pairs, key=lambda pair: math.dist(places[pair[0]], places[pair[1]]))[:count]

    def write(self, name: str, cables: Sequence[Cable]) -> str:
        self.bench.scratch(name).write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in cables))
        return str(self.bench.scratch(name))

    def flags(self, goal: str) -> tuple[str, ...]:
        return ("--demands", str(self.path)) if goal == "utilisation" else ("--fail", "1/1000")

    def value_with(self, goal: str, added: Sequence[Cable]) -> float:
        """No single failure loses traffic here, so the worst load alone decides."""
        command = "load" if goal == "utilisation" else "availability"
        words = command, self.write("built.csv", [*self.cables, *added]), *self.flags(goal)
        answer = self.bench.run_once(Workload(goal, words, lambda _: None)).answer
        number = (
            answer["worst"]["load"] if command == "load" else answer["results"][0]["unavailability"]["mean"]["upper"]
        )
        return float(number["value"])

    def greedy(self, goal: str) -> float:
        added: list[Cable] = []
        for _ in range(BUDGET):
            rest = (cable for cable in self.candidates if cable not in added)
            added.append(min(rest, key=lambda cable: self.value_with(goal, [*added, cable])))
        return min(self.value_with(goal, added[:count]) for count in range(BUDGET + 1))

    def workload(self, goal: str, *flags: str) -> Workload:
        def check(answer: Json) -> None:
            chosen = [(int(a), int(b)) for a, b in (name.split(" -- ") for name in answer["chosen"])]
            found, after = self.value_with(goal, chosen), answer["after"]["upper"]["value"]
            if not math.isclose(found, after, rel_tol=1e-3) or after >= answer["before"]["lower"]["value"]:
                raise BenchError(f"wrong answer: the plan promises {after}, and its network has {found}")

        files = self.write("given.csv", self.cables), "--candidates", self.write("candidates.csv", self.candidates)
        name = f"`plan` of {self.path.stem}, {BUDGET} of {len(self.candidates)}, {goal}"
        return Workload(
            name, ("plan", *files, "--budget", str(BUDGET), "--goal", goal, *self.flags(goal), *flags), check
        )


def backbone_for_plans(bench: Bench) -> Backbone:
    path = None if bench.quick else bench.dataset("germany50.json")
    return Backbone(bench, path or load.write_backbone(bench, 12), 8 if bench.quick else CANDIDATES)


def plans(bench: Bench) -> Iterator[list[str]]:
    backbone = backbone_for_plans(bench)
    for goal in "utilisation", "unavailability":
        workload = backbone.workload(goal)
        run, greedy = bench.run_once(workload), backbone.greedy(goal)
        before, after = (run.answer[when]["upper"]["value"] for when in ("before", "after"))
        is_met = run.seconds <= MOST_PLAN_SECONDS and after <= greedy * (1 + 1e-3 * (goal == "unavailability"))
        target = f"{MOST_PLAN_SECONDS} s, and no worse"
        yield [workload.name, run.cost, f"from {before:.4g} to {after:.4g}", f"{greedy:.4g}", target, verdict(is_met)]


def run_plan(bench: Bench) -> None:
    table = bench.table("plan", ["work", "time", "result", "choosing greedily", "target", "met"])
    for row in itertools.chain(large_tuning(bench), plans(bench)):
        table.add(*row)


def run_speedup(bench: Bench) -> None:
    """The larger effort gives each of 95 workers two chains."""

    def tuned(name: str, effort: str) -> Workload:
        path = None if bench.quick else bench.dataset(f"{name}.json")
        path, effort = (path, effort) if path else (load.write_backbone(bench, 12), "0.02" if bench.quick else effort)
        return tuning(f"`tune` of {path.stem}, `--effort {effort}`", str(path), "--both-ways", "--effort", effort)

    goals = [
        parallel.Goal(tuned("india35", "1"), 0.9, {}),
        parallel.Goal(tuned("atlanta", "23.75"), 0.9, {96: 60}, is_lasting=True),
        parallel.Goal(backbone_for_plans(bench).workload("utilisation"), 0.9, {96: 60}),
    ]
    speedup_tables.report(bench, "planning-speedup", goals)


EXPERIMENTS: dict[str, Callable[[Bench], None]] = {"tune": run_tune, "plan": run_plan, "planning-speedup": run_speedup}
