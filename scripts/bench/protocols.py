"""The protocols of examples/ at large sizes, and Storm on the same ones."""

import itertools
import math
from pathlib import Path

import by_hand
import numpy as np
import peers
from runner import Bench, Json, Measurement, Workload, best_of, expect
from scipy.sparse import csc_array, eye_array  # type: ignore[import-untyped]
from scipy.sparse.linalg import splu  # type: ignore[import-untyped]
from tables import duration, verdict

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
STORM_SETTINGS = ("sparse eigen", "sparse topological", "sparse gmmxx", "sparse native", "hybrid topological")
# Storm's iterations stop early on long runs, and it is not to lose by that.
STORM_TOLERANCE = 1e-3
FAIL = 0.01

Answer = tuple[float, float]  # a probability, and the mean cost


def example(name: str, flags: str, expected: Answer) -> Workload:
    """The probability is that of the last output."""

    def check(answer: Json) -> None:
        expect(f"the probability in {name}", answer["outputs"][-1]["probability"]["value"], expected[0])
        expect(f"the cost of {name}", answer["cost"]["value"], expected[1])

    return Workload(f"{name}, `{flags}`", ("run", str(EXAMPLES / name), *flags.split()), check)


def valiant_answer(side: int) -> Answer:
    """To the farthest switch. Every path there is a shortest one, and a hop is lost if all its choices are down."""
    half = side // 2
    arrives = {(0, 0): 1.0}
    for x, y in list(itertools.product(range(half + 1), repeat=2))[1:]:
        onward = [arrives[nearer] for nearer in ((x - 1, y), (x, y - 1)) if nearer in arrives]
        arrives[x, y] = (1 - FAIL ** len(onward)) * sum(onward) / len(onward)
    distances = [min(place, side - place) for place in range(side)]
    chances = [arrives[x, y] * arrives[half - x, half - y] for x, y in itertools.product(distances, repeat=2)]
    return sum(chances) / len(chances), side


def tandem_answer(places: int) -> Answer:
    side = places + 1
    first, second = np.divmod(np.arange(side * side), side)
    is_busy = first + second > 0
    matrix, overflow = 3 * eye_array(side * side, format="csc"), np.zeros(side * side)
    for to_first, to_second in (
        (first + 1, second),
        (first - (first > 0), second + (first > 0)),
        (first, second - (second > 0)),
    ):
        is_full = np.maximum(to_first, to_second) > places
        moves = is_busy & ~is_full
        ends = (first * side + second)[moves], (to_first * side + to_second)[moves]
        matrix -= csc_array((np.ones(moves.sum()), ends), shape=matrix.shape)
        overflow += is_busy & is_full
    factors = splu(matrix)
    return float(factors.solve(overflow)[side]), float(factors.solve(3.0 * is_busy)[side])


def crowds_answer(members: int, messages: int) -> Answer:
    corrupt, goes_on = 1 / 6, 5 / 6 * 4 / 5
    seen = corrupt + goes_on / (1 - goes_on) * corrupt / members
    hidden = sum(math.comb(messages, times) * seen**times * (1 - seen) ** (messages - times) for times in (0, 1))
    return 1 - hidden, messages / (1 - goes_on)


def crowds(members: int, messages: int) -> Workload:
    flags = f"--const Members={members},Messages={messages}"
    return example("crowds.pnk", flags, crowds_answer(members, messages))


def against_storm(bench: Bench, race: peers.Race, workload: Workload, model: str, answer: Answer) -> list[str]:
    if "Storm" not in peers.available():
        return [workload.name, bench.measure(workload).cost, "", "", "", "not run"]
    path = bench.scratch(Path(workload.words[1]).with_suffix(".pm").name)
    path.write_text(model)
    runs: list[Measurement] = []
    storm = race.fastest(
        "Storm", path, peers.Expected(answer, STORM_TOLERANCE), lambda: runs.append(bench.run_once(workload))
    )
    own = best_of(runs)
    return [
        workload.name,
        own.cost,
        f"{storm.states:,}" if storm.answered else "",
        storm.against(own.seconds),
        "faster",
        verdict(own.seconds < storm.seconds),
    ]


def run(bench: Bench) -> None:
    side, places, crowd = bench.sizes.torus, bench.sizes.tandem_places, bench.sizes.crowds
    table = bench.table("protocols", ["work", "pnk", "Storm's states", "Storm", "target", "met"])
    flags = f"--const N={side} --packet x=0,y=0,dx={side // 2},dy={side // 2}"
    valiant = example("valiant.pnk", flags, valiant_answer(side))
    own = bench.measure(valiant)
    table.add(valiant.name, own.cost, "", "", duration(2), verdict(own.seconds <= 2))
    race = peers.Race(3 * bench.sizes.time_limit, min(bench.sizes.repeats, 3), peers.storm_settings(STORM_SETTINGS))
    answer = tandem_answer(places)
    tandem = example("tandem.pnk", f"--const C={places},arrival=4", answer)
    table.add(*against_storm(bench, race, tandem, by_hand.tandem(places), answer))
    table.add(*against_storm(bench, race, crowds(*crowd), by_hand.crowds(*crowd), crowds_answer(*crowd)))
    bench.write_csv("protocols-peer-attempts", race.attempts)
