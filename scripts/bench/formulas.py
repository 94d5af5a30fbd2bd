"""`analyze --symbolic` against Storm's parametric engine, and on many ranks."""

import functools
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import by_hand
import networks
import peers
import reference
import speedup_tables
from parallel import Goal
from runner import Bench, Json, Measurement, Workload, best_of, expect
from tables import duration, verdict
from workloads import FAIL

STORM_SETTINGS = ("sparse elimination", "sparse eigen", "sparse topological")
LEAST_FACTOR = 100
# Storm is tried on the networks with no limit of their own.
MOST_SECONDS = {"Geant2012.gml": None, "Uninett2010.gml": None, "Colt.gml": 2, "Kdl.gml": 120}


def value_at(formula: Json, p: Fraction) -> float:
    above, below = (
        functools.reduce(lambda total, term: total * p + Fraction(term), reversed(formula[part]), Fraction(0))
        for part in ("numerator", "denominator")
    )
    return float(above / below)


@functools.cache
def loss_of(gml: Path, fail: Fraction) -> float:
    return reference.solve(networks.read_zoo_gml(gml, float(fail)), "deflect").loss


def symbolic(gml: Path, to: str = "0") -> Workload:
    """The first formula must have the explicit solver's values."""
    options = "--to", to, "--scheme", "deflect", "--symbolic"

    def check(answer: Json) -> None:
        for fail in FAIL, Fraction(1, 3):
            found = value_at(answer["results"][0]["formula"], fail)
            expect(f"the formula of {gml.name} at {fail}", found, loss_of(gml, fail))

    return Workload(f"{gml.name}, `{' '.join(options)}`", ("analyze", str(gml), *options), check)


def race_storm(bench: Bench, race: peers.Race, gml: Path) -> tuple[Measurement, peers.Timing]:
    model = bench.scratch(f"{gml.stem}-parametric.pm")
    model.write_text(by_hand.deflection(networks.read_zoo_gml(gml, 0), 0))
    expected = peers.Expected((1 - loss_of(gml, FAIL),), 1e-12)
    runs: list[Measurement] = []
    storm = race.fastest("Storm", model, expected, lambda: runs.append(bench.run_once(symbolic(gml))))
    return best_of(runs), storm


def run_targets(bench: Bench) -> None:
    table = bench.table("formulas", ["network", "degree", "pnk", "Storm", "target", "met"])
    race = peers.Race(6 * bench.sizes.time_limit, min(bench.sizes.repeats, 2), peers.storm_settings(STORM_SETTINGS))
    for name, most_seconds in ({"Abilene.gml": None} if bench.quick else MOST_SECONDS).items():
        if not (gml := bench.dataset(name)):
            continue
        if most_seconds or "Storm" not in peers.available():
            own = bench.measure(symbolic(gml))
            cells = (
                ["", duration(most_seconds), verdict(own.seconds <= most_seconds)]
                if most_seconds
                else ["", "", "not run"]
            )
        else:
            own, storm = race_storm(bench, race, gml)
            cells = [
                storm.against(own.seconds),
                f"{LEAST_FACTOR}x",
                verdict(storm.seconds >= LEAST_FACTOR * own.seconds),
            ]
        table.add(name, f"{len(own.answer['results'][0]['formula']['numerator']) - 1:,}", own.cost, *cells)
    bench.write_csv("formulas-peer-attempts", race.attempts)


def run_speedup(bench: Bench) -> None:
    work = [("Abilene.gml", "0")] if bench.quick else [("Kdl.gml", "0"), ("Cogentco.gml", "all")]
    goals = [Goal(symbolic(gml, to), 0.9, {96: 60}) for name, to in work if (gml := bench.dataset(name))]
    speedup_tables.report(bench, "formulas-speedup", goals)


EXPERIMENTS: dict[str, Callable[[Bench], None]] = {"formulas": run_targets, "formulas-speedup": run_speedup}
