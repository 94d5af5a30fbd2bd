"""What `pnk load` should answer, by routing every scenario anew in fractions. It shares nothing with pnk."""

import itertools
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple


class Link(NamedTuple):
    source: int
    port: int
    target: int
    cost: Fraction
    capacity: Fraction


class Risk(NamedTuple):
    name: str
    probability: Fraction
    links: frozenset
    switches: frozenset = frozenset()


@dataclass
class Network:
    size: int
    links: list = field(default_factory=list)
    risks: list = field(default_factory=list)
    demands: dict = field(default_factory=dict)  # by (source, target), where a tuple of targets is an anycast
    drained: set = field(default_factory=set)
    is_transit_only: bool = False


def length_via(link, distances):
    """A length is a cost, and then a count of links that cost nothing."""
    cost, free = distances[link.target]
    return cost + link.cost, free + (link.cost == 0)


def switches_of(target):
    return set(target) if isinstance(target, tuple) else {target}


def links_toward(network, target, down):
    closed = network.drained - switches_of(target)
    return [link for link in network.links if link not in down and link.target not in closed]


def distances_to(target, links):
    distances, is_final = dict.fromkeys(switches_of(target), (0, 0)), False
    while not is_final:
        is_final = True
        for link in links:
            if link.target in distances and length_via(link, distances) < distances.get(link.source, (math.inf,)):
                distances[link.source], is_final = length_via(link, distances), False
    return distances


def route(network, scheme, down, down_switches=frozenset()):
    """The load of each link, and under the key None the traffic that is lost."""
    loads = dict.fromkeys([*network.links, None], Fraction(0))
    excused = down_switches if network.is_transit_only else set()
    for target in {target for _, target in network.demands if not switches_of(target) <= excused}:
        links = links_toward(network, target, down)
        distances = distances_to(target, links)
        amounts = [network.demands.get((source, target), Fraction(0)) for source in range(network.size)]
        loads[None] += sum(amount for source, amount in enumerate(amounts) if source not in distances.keys() | excused)
        for here in sorted(distances.keys() - switches_of(target), key=distances.get, reverse=True):
            onward = [link for link in links if link.source == here and link.target in distances]
            best = sorted(link for link in onward if length_via(link, distances) == distances[here])
            best = best[:1] if scheme == "spf" else best
            for link in best:
                loads[link] += amounts[here] / len(best)
                amounts[link.target] += amounts[here] / len(best)
    return loads


def simplicity(scenario):
    return -len(scenario), math.prod(risk.probability for risk in scenario)


class Outcomes:
    def __init__(self, network, scheme, max_failures):
        self.network = network
        self.risks = [risk for risk in network.risks if 0 < risk.probability < 1]
        self.certain = tuple(risk for risk in network.risks if risk.probability == 1)
        self.loads = {
            scenario: route(network, scheme, *self.what_is_down(scenario))
            for size in range(max_failures + 1)
            for scenario in itertools.combinations(self.risks, size)
        }

    def what_is_down(self, scenario):
        risks = scenario + self.certain
        return [frozenset().union(*(getattr(risk, part) for risk in risks)) for part in ("links", "switches")]

    def worst(self, measure):
        """The largest value of a function of the loads, and the causes that may be named for it."""
        ranks = {scenario: (measure(loads), simplicity(scenario)) for scenario, loads in self.loads.items()}
        best = max(ranks.values())
        return best[0], [sorted(risk.name for risk in scenario) for scenario, rank in ranks.items() if rank == best]

    def probability(self, scenario):
        return math.prod(risk.probability if risk in scenario else 1 - risk.probability for risk in self.risks)

    def utilisation(self, loads):
        return max(loads[link] / link.capacity for link in self.network.links)

    def bounds(self, is_harmed):
        lower = sum(self.probability(each) for each, loads in self.loads.items() if is_harmed(loads))
        return lower, lower + 1 - sum(map(self.probability, self.loads))

    def overload(self, limit):
        return self.bounds(lambda loads: self.utilisation(loads) > limit)

    def unavailability(self, source, target, within=None):
        """Every scenario must be among the outcomes. `within` bounds the cost of the trip."""
        total = 0
        for scenario in self.loads:
            links = links_toward(self.network, target, self.what_is_down(scenario)[0])
            cost, _ = distances_to(target, links).get(source, (None, 0))
            if cost is None or (within is not None and cost > within):
                total += self.probability(scenario)
        return total
