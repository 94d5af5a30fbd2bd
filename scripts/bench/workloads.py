"""The commands that are timed, each with a check of its answer."""

import functools
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

import networks
import reference
from runner import Bench, BenchError, Json, Workload, expect

FAIL = Fraction(1, 1000)
# The explicit solver takes minutes beyond this. Larger answers are compared between builds, or numbers of ranks.
MOST_SWITCHES_TO_SOLVE = 50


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


def losses_in(answer: Json) -> list[float]:
    return [result["loss"]["mean"]["value"] for result in answer["results"]]


def solved(name: str, words: list[str], network: networks.Network, losses: Callable[[], list[float]]) -> Workload:
    """A small network's losses must be the explicit solver's, and any network's above 0."""
    small = analysis(name, words, losses)

    def check(answer: Json) -> None:
        if not max(losses_in(answer), default=0) > 0:
            raise BenchError(f"trivial answer: {name} loses nothing")
        if is_small:
            small.check(answer)

    is_small = len(network.names) <= MOST_SWITCHES_TO_SOLVE
    return small._replace(check=check)


def fattree(ports: int, fail: Fraction = FAIL) -> Workload:
    words = [f"fattree:{ports}", "--fail", str(fail)]
    return analysis(" ".join(words), words, lambda: [float(1 - fattree_delivery(ports, fail))])


def fattree_file(bench: Bench, ports: int) -> Workload:
    path = bench.write_with_pnk(f"fattree-{ports}.dot", "topology", f"fattree:{ports}")
    options = ["--to", "s1", "--fail", str(FAIL)]
    name = f"`fattree:{ports}` as a DOT file, `{' '.join(options)}`"
    return analysis(name, [str(path), *options], lambda: [float(1 - fattree_delivery(ports, FAIL))])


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
    return solved(
        f"{gml.name}, `{' '.join(options)}`",
        [str(gml), *options],
        network,
        lambda: [reference.solve(network, "deflect", switch).loss for switch in range(len(network.names))],
    )


def model_read_back(bench: Bench, ports: int) -> Workload:
    """Follows a packet from the first host of the last edge switch, which is in the farthest pod."""
    model = bench.write_with_pnk(f"fattree-{ports}.pnk", "model", *fattree(ports).words[1:])
    loss = float(1 - ((1 - FAIL ** (ports // 2)) * (1 - FAIL)) ** 2)
    name = f"the model of fattree:{ports}, read back"
    words = "run", str(model), "--packet", f"sw={ports * ports // 2},pt=1"
    return Workload(name, words, lambda answer: expect(f"the loss of {name},", answer["drop"]["value"], loss))


def mixed(bench: Bench, ports: int, *options: str) -> Workload:
    """An AB FatTree in a DOT file, in which each one-way link has a probability of its own."""
    network = networks.fattree(ports, True, None)
    path = bench.scratch(f"mixed-{ports}.dot")
    networks.write_dot(network, path)
    flags = dict(zip(options[::2], options[1::2], strict=False))
    bound = int(flags["--max-failures"]) if "--max-failures" in flags else None
    destinations = range(len(network.names)) if flags["--to"] == "all" else [network.names.index(flags["--to"])]
    return solved(
        f"mixed {ports}, `{' '.join(options)}`",
        [str(path), *options],
        network,
        lambda: [reference.solve(network, flags.get("--scheme", "ecmp"), to, bound).loss for to in destinations],
    )


def files(bench: Bench) -> Iterator[Workload]:
    sizes = bench.sizes
    yield fattree_file(bench, sizes.large_fattree)
    yield mixed(bench, sizes.mixed_ecmp, "--to", "s1")
    yield mixed(bench, sizes.mixed_f10, "--to", "s1", "--scheme", "f10-3", "--max-failures", "3")
    if gml := bench.dataset("Abilene.gml" if bench.quick else "Kdl.gml"):
        yield all_destinations(gml)


def large_f10(_: Bench, ports: int) -> Workload:
    """Too large for the explicit solver."""
    words = [f"abfattree:{ports}", "--scheme", "f10-35", "--fail", str(FAIL)]

    def check(answer: Json) -> None:
        if not losses_in(answer)[0] > 0:
            raise BenchError(f"trivial answer: {words[0]} loses nothing")

    return Workload(f"`{' '.join(words)}`", ("analyze", *words), check)


def mixed_model(bench: Bench, ports: int) -> Workload:
    """Follows a packet from the last edge switch, whose loss `analyze` must confirm."""
    network = mixed(bench, ports, "--to", "s1", "--scheme", "f10-3", "--max-failures", "3")
    model, source = bench.write_with_pnk(f"mixed-{ports}.pnk", "model", *network.words[1:]), ports * ports // 2
    analysed = Workload(network.name, (*network.words, "--from", f"s{source}"), lambda _: None)
    (loss,) = losses_in(bench.run_once(analysed).answer)
    name = f"`run` on the model of {network.name}"
    words = "run", str(model), "--packet", f"sw={source},pt=1"
    return Workload(name, words, lambda answer: expect(f"the loss of {name},", answer["drop"]["value"], loss))


def resilience(name: str, words: list[str], survived: int) -> Workload:
    def check(answer: Json) -> None:
        expect(f"the resilience of {name}", answer["results"][0]["resilience"], survived)

    return Workload(f"`resilience` of {name}", ("resilience", *words), check)


def parallel_links(bench: Bench, count: int) -> Workload:
    path = bench.scratch(f"parallel-{count}.dot")
    path.write_text(f"graph {{ {'a -- b; ' * count}}}\n")
    return resilience(f"{count:,} parallel links", [str(path)], count - 1)


def deflecting_fattree(_: Bench, ports: int) -> Workload:
    """An edge switch has half its ports for links, and a packet that finds them all down is dropped."""
    return resilience(
        f"`fattree:{ports} --scheme deflect`", [f"fattree:{ports}", "--scheme", "deflect"], ports // 2 - 1
    )


def leaves_and_spines(bench: Bench, leaves: int) -> Workload:
    """A spine whose link to the destination is down sends the packet to another leaf, which tries again."""
    path = bench.scratch(f"leaves-{leaves}.dot")
    cables = "".join(f"leaf{leaf} -- spine{spine}\n" for leaf in range(leaves) for spine in range(2))
    path.write_text(f"graph {{\n{cables}}}\n")
    stranded, stuck = FAIL**2, FAIL ** (leaves - 1)
    at_leaf = (stranded + (1 - stranded) * FAIL * stuck) / (1 - (1 - stranded) * FAIL * (1 - stuck))
    words = [str(path), "--from", "leaf1", "--to", "leaf0", "--scheme", "deflect", "--fail", str(FAIL)]
    return analysis(f"two spines and {leaves:,} leaves, `--scheme deflect`", words, lambda: [float(at_leaf)])


def by_baseline(workload: Workload) -> Workload:
    return workload._replace(words=(*workload.words, "--baseline"))
