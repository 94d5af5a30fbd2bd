"""The commands that are timed, each with a check of its answer."""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import networks
import reference
from runner import Bench, BenchError, Json, Workload, expect, say

FAIL = Fraction(1, 1000)
MOST_FAILURES = 2


def chain_delivery(diamonds: int) -> Fraction:
    return (1 - FAIL / 2) ** diamonds


def fattree_delivery(ports: int, fail: Fraction) -> Fraction:
    """Under ECMP a hop up has a choice of half the ports, and a hop down has none."""
    half = ports // 2
    up_and_down = (1 - fail**half) * (1 - fail)
    return ((half - 1) * up_and_down + (ports - 1) * half * up_and_down**2) / (ports * half - 1)


def analysis(name: str, words: list[str], losses: Callable[[], list[float]]) -> Workload:
    """`losses` gives the mean loss of each result. It is called once, when it is first needed."""
    expected = functools.cache(losses)

    def check(answer: Json) -> None:
        if len(answer["results"]) != len(expected()):
            raise BenchError(f"wrong answer: {name} has {len(answer['results'])} results, not {len(expected())}")
        for result, loss in zip(answer["results"], expected(), strict=True):
            expect(f"the loss of {name}, to {result['to']},", result["loss"]["mean"]["value"], loss)

    return Workload(name, ("analyze", *words), check)


def fattree(ports: int, fail: Fraction = FAIL) -> Workload:
    words = [f"fattree:{ports}", "--fail", str(fail)]
    return analysis(" ".join(words), words, lambda: [float(1 - fattree_delivery(ports, fail))])


def chain(diamonds: int, exact: bool = False) -> Workload:
    words = [f"chain:{diamonds}", *["--exact"] * exact]

    def check(answer: Json) -> None:
        delivery = answer["results"][0]["delivery"]["mean"]
        expect(f"the delivery of {words[0]}", delivery["value"], math.exp(diamonds * math.log1p(-FAIL / 2)))
        if exact and delivery["exact"] != str(chain_delivery(diamonds)):
            raise BenchError(f"wrong answer: the exact delivery of {words[0]} is not {1 - FAIL / 2}^{diamonds}")

    return Workload(" ".join(words), ("analyze", *words), check)


def f10(ports: int) -> Workload:
    words = [f"abfattree:{ports}", "--scheme", "f10-35", "--fail", str(FAIL)]
    network = networks.fattree(ports, True, float(FAIL))
    return analysis(" ".join(words), words, lambda: [reference.solve(network, "f10-35").loss])


def all_destinations(gml: Path) -> Workload:
    options = ["--to", "all", "--scheme", "deflect", "--fail", str(FAIL)]
    network = networks.read_zoo_gml(gml, float(FAIL))
    return analysis(
        " ".join([gml.name, *options]),
        [str(gml), *options],
        lambda: [reference.solve(network, "deflect", switch).loss for switch in range(len(network.names))],
    )


def model_read_back(bench: Bench, ports: int) -> Workload:
    """Follows a packet from the first host of the last edge switch, which is in the farthest pod."""
    model = bench.write_with_pnk(f"fattree-{ports}.pnk", "model", *fattree(ports).words[1:])
    loss = float(1 - ((1 - FAIL ** (ports // 2)) * (1 - FAIL)) ** 2)
    name = f"the model of fattree:{ports}, read back"
    words = "run", str(model), "--packet", f"sw={ports * ports // 2},pt=1"
    return Workload(name, words, lambda answer: expect(f"the loss of {name},", answer["drop"]["value"], loss))


def mixed(bench: Bench, ports: int, scheme: str) -> tuple[Workload, Workload]:
    """F10 loses nothing within the bound, so a second command checks what the probabilities do change: the hops."""
    topology = f"{'fattree' if scheme == 'ecmp' else 'abfattree'}:{ports}"
    name = f"mixed {topology}, {scheme}"
    network = networks.fattree(ports, scheme != "ecmp", None)
    path = bench.scratch(f"mixed-{topology.replace(':', '-')}.dot")
    networks.write_dot(network, path)
    solved = functools.cache(lambda: reference.solve(network, scheme, bound=MOST_FAILURES))

    def check_hops(answer: Json) -> None:
        expect(f"the mean hop count of {name},", answer["results"][0]["hops"]["mean"]["value"], solved().mean_hops)

    words = [str(path), "--to", "s1", "--scheme", scheme, "--max-failures", str(MOST_FAILURES)]
    timed = analysis(name, words, lambda: [solved().loss])
    return timed, Workload(name, (*timed.words, "--hops", "1"), check_hops)


@functools.cache
def heavy_mixed(bench: Bench) -> list[Workload]:
    """A FatTree and F10 in which each link has its own probability, grown until one rank takes long enough."""
    return [grown(bench, scheme) for scheme in ("ecmp", "f10-35")]


def grown(bench: Bench, scheme: str) -> Workload:
    ports = 6
    wanted = bench.sizes.least_seconds
    while True:
        workload, with_hops = mixed(bench, ports, scheme)
        seconds = bench.run_once(workload._replace(check=lambda _: None)).seconds
        say(f"sizing {workload.name}: {seconds:.3f} s")
        if seconds >= wanted and (seconds := bench.measure(workload).seconds) >= wanted:
            bench.run_once(with_hops)
            return workload
        # Time rises with about the fourth power of the ports.
        ports = max(ports + 2, 2 * round(ports / 2 * min(1.5, (1.1 * wanted / seconds) ** 0.25)))
