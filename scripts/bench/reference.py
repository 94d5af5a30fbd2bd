"""An independent calculation to check pnk against: the explicit chain of docs/networks.md, stepped in doubles."""

import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from networks import Link, Network
from numpy.typing import NDArray
from scipy.sparse import csr_array, eye_array  # type: ignore[import-untyped]
from scipy.sparse.linalg import lgmres  # type: ignore[import-untyped]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# Indices into a switch's links, and whether they set the detour flag.
Tier = tuple[list[int], bool]

LOST, DELIVERED = 0, 1


class Packet(NamedTuple):
    switch: int
    came_by: int = 0  # the port, where the scheme looks at it
    detour: bool = False
    seen: int = 0


class Answer(NamedTuple):
    loss: float
    arrivals: list[float]  # the share that is delivered at hop 1, 2, ...

    @property
    def mean_hops(self) -> float:
        return sum(hop * share for hop, share in enumerate(self.arrivals, 1)) / sum(self.arrivals)


@functools.cache
def failure_patterns(degree: int, budget: int) -> tuple[Flags, Flags]:
    """Every set of at most `budget` down links, and the links that are drawn before the budget is spent."""
    sets = [down for size in range(budget + 1) for down in itertools.combinations(range(degree), size)]
    down = np.zeros((len(sets), degree), dtype=np.bool_)
    for row, members in enumerate(sets):
        down[row, list(members)] = True
    return down, np.less(np.cumsum(down, axis=1) - down, budget)


@functools.cache
def chances_to_be_taken(fails: tuple[float, ...]) -> list[float]:
    """For each link of a tier: it is up, and wins the draw among those that are."""
    chances = []
    for index, fail in enumerate(fails):
        rivals_up = np.ones(1)  # the distribution of their number
        for rival in fails[:index] + fails[index + 1 :]:
            rivals_up = np.convolve(rivals_up, [rival, 1 - rival])
        chances.append((1 - fail) * float(np.sum(rivals_up / np.arange(1, len(fails) + 1))))
    return chances


def distances_to(network: Network, destination: int) -> dict[int, int]:
    distance = {destination: 0}
    queue = [destination]
    for switch in queue:
        for link in network.links[switch]:
            if link.to not in distance:
                distance[link.to] = distance[switch] + 1
                queue.append(link.to)
    return distance


class Chain:
    def __init__(self, network: Network, scheme: str, destination: int, bound: int | None) -> None:
        self.network, self.scheme, self.destination, self.bound = network, scheme, destination, bound
        distance = distances_to(network, destination)
        self.best = [
            [index for index, link in enumerate(links) if distance.get(link.to, 0) < distance.get(switch, 0)]
            for switch, links in enumerate(network.links)
        ]
        self.best_ports = [
            {links[index].port for index in best} for links, best in zip(network.links, self.best, strict=True)
        ]

    def tiers(self, packet: Packet) -> list[Tier]:
        links, best = self.network.links[packet.switch], self.best[packet.switch]
        if self.scheme == "ecmp":
            return [(best, False)]
        if self.scheme == "deflect":
            return [(best, False), ([index for index in range(len(links)) if index not in best], False)]
        levels = self.network.levels
        downward = [index for index, link in enumerate(links) if levels[link.to] < levels[packet.switch]]
        if best[0] in downward:
            others = [index for index in downward if index not in best]
            unlike = [index for index in others if links[index].abtype != links[best[0]].abtype]
            alike = [index for index in others if index not in unlike]
            count = ("f10-0", "f10-3", "f10-35").index(self.scheme) + 1
            return [(best, False), (unlike, False), (alike, True)][:count]
        if packet.detour and downward:
            return [(downward, False)]
        return [([index for index in best if links[index].port != packet.came_by], False)]

    def arrive(self, link: Link, detour: bool, seen: int) -> Packet:
        matters = self.scheme.startswith("f10") and link.to_port in self.best_ports[link.to]
        return Packet(link.to, link.to_port if matters else 0, detour, seen)

    def unbounded_hops(self, packet: Packet) -> Iterator[tuple[Packet | None, float]]:
        links = self.network.links[packet.switch]
        undecided = 1.0
        for tier, detour in self.tiers(packet):
            fails = [links[index].fail for index in tier]
            for index, chance in zip(tier, chances_to_be_taken(tuple(fails)), strict=True):
                yield self.arrive(links[index], detour, 0), undecided * chance
            undecided *= math.prod(fails)
        yield None, undecided

    def bounded_hops(self, packet: Packet, budget: int) -> Iterator[tuple[Packet | None, float]]:
        links = self.network.links[packet.switch]
        fail = np.array([link.fail for link in links])
        down, drawn = failure_patterns(len(links), budget)
        undecided = np.where(down, fail, np.where(drawn, 1 - fail, 1)).prod(axis=1)
        by_failures = down.sum(axis=1) == np.arange(budget + 1)[:, None]
        for tier, detour in self.tiers(packet):
            live = ~down[:, tier]
            count = live.sum(axis=1)
            chances = (by_failures * (undecided / np.maximum(count, 1))) @ live
            for failures, row in enumerate(chances.tolist()):
                for index, chance in zip(tier, row, strict=True):
                    yield self.arrive(links[index], detour, packet.seen + failures), chance
            undecided = undecided * (count == 0)
        yield None, float(undecided.sum())

    def explore(self) -> tuple[csr_array, Floats]:
        """The matrix that takes a distribution over states one hop on, and the distribution at the ingress."""
        hosts = self.network.hosts if any(self.network.hosts) else [1] * len(self.network.hosts)
        queue = [Packet(switch) for switch, count in enumerate(hosts) if count and switch != self.destination]
        entering = [hosts[packet.switch] for packet in queue]
        states: dict[Packet | None, int] = {None: LOST} | {packet: state for state, packet in enumerate(queue, 2)}
        sources, targets, chances = [], [], []
        for source, packet in enumerate(queue, 2):
            bound = self.bound
            hops = self.unbounded_hops(packet) if bound is None else self.bounded_hops(packet, bound - packet.seen)
            for target, chance in hops:
                if chance == 0:
                    continue
                if target is not None and target not in states:
                    if target.switch != self.destination:
                        queue.append(target)
                    states[target] = DELIVERED if target.switch == self.destination else len(queue) + 1
                sources.append(source)
                targets.append(states[target])
                chances.append(chance)
        start = np.zeros(len(queue) + 2)
        start[2 : len(entering) + 2] = entering
        return csr_array((chances, (targets, sources)), shape=(len(start), len(start))), start / start.sum()


def solve(network: Network, scheme: str, destination: int = 0, bound: int | None = None) -> Answer:
    """For `ecmp`, `deflect` and F10. Steps until what is in flight can no longer change a digit that is checked."""
    step, mass = Chain(network, scheme, destination, bound).explore()
    loss = 0.0
    arrivals = []
    while mass[2:].sum() > 1e-14 * loss:
        mass = step @ mass
        loss += float(mass[LOST])
        arrivals.append(float(mass[DELIVERED]))
    return Answer(loss, arrivals)


def overflow_of_queues(capacity: int, stages: int) -> float:
    """From one customer, that a queue overflows before all are empty. An arrival and each service are as likely."""
    shape = (capacity + 1,) * stages
    lengths = np.indices(shape).reshape(stages, -1)
    states = np.arange(lengths.shape[1])
    matrix, overflow = eye_array(len(states), format="csr") * (stages + 1), np.zeros(len(states))
    for change in np.eye(stages + 1, stages) - np.eye(stages + 1, stages, -1):
        after = lengths + change[:, None].astype(int)
        after = np.where(after.min(axis=0) < 0, lengths, after)
        is_full = after.max(axis=0) > capacity
        moves = ~is_full & (states > 0)
        overflow += is_full & (states > 0)
        targets = np.ravel_multi_index(tuple(after[:, moves]), shape)
        matrix -= csr_array((np.ones(len(targets)), (states[moves], targets)), shape=matrix.shape)
    solution = np.zeros(len(states))
    for _ in range(3):
        residual = overflow - matrix @ solution
        size = np.linalg.norm(residual) or 1
        solution += size * lgmres(matrix, residual / size)[0]
    return float(solution[(capacity + 1) ** (stages - 1)])
