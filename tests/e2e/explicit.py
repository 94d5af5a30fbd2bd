"""A second opinion on the network model: every state and every pattern of down links, in exact fractions.

It shares nothing with pnk, and takes none of its short cuts.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NamedTuple

from networks import LEVELS, Network

DELIVERED = "delivered"


class State(NamedTuple):
    switch: str
    port: int  # that the packet came in on
    detour: bool = False
    failures: int = 0


@dataclass(frozen=True)
class Model:
    network: Network
    scheme: str
    to: str
    fail: Fraction
    bound: int | None = None
    core_only: bool = False
    by_cost: bool = False
    also_to: tuple[str, ...] = ()  # for anycast
    sources: tuple[str, ...] = ()

    def delivers(self, switch):
        return switch == self.to or switch in self.also_to

    def remaining(self, switch):
        return min(self.distance[switch, to] for to in (self.to, *self.also_to))

    def length(self, link):
        return link.cost if self.by_cost else 1

    @cached_property
    def distance(self):
        switches = self.network.switches
        distance = {(a, b): 0 if a == b else inf for a in switches for b in switches}
        for link in self.network.links:
            distance[link.source, link.target] = min(distance[link.source, link.target], self.length(link))
        for via in switches:
            for a, b in distance:
                distance[a, b] = min(distance[a, b], distance[a, via] + distance[via, b])
        return distance

    @cached_property
    def ingresses(self):
        ports = self.network.host_ports or [(switch, 0) for switch in self.network.switches]
        senders = self.sources or self.network.switches
        return [State(switch, port) for switch, port in ports if switch in senders and not self.delivers(switch)]

    def best(self, switch):
        return [
            link
            for link in self.network.links_from(switch)
            if self.length(link) + self.remaining(link.target) == self.remaining(switch) < inf
        ]

    def leads_down(self, link):
        return self.network.levels[link.target] < self.network.levels[link.source]

    def is_loop_free(self, link):
        neighbour, switch = link.target, link.source
        return self.remaining(neighbour) < self.distance[neighbour, switch] + self.remaining(switch)

    def tiers(self, state):
        """Each tier's links, with the detour flag that a packet has after taking one of them."""
        links, best = self.network.links_from(state.switch), self.best(state.switch)
        others = [link for link in links if link not in best]
        if self.scheme.startswith("f10"):
            return self.f10_tiers(state, best, list(filter(self.leads_down, links)))
        tiers = {
            "spf": [best[:1]],
            "ecmp": [best],
            "lfa": [best, list(filter(self.is_loop_free, others))],
            "deflect": [best, others],
            "walk": [links],
        }
        return [(tier, False) for tier in tiers[self.scheme]]

    def f10_tiers(self, state, best, downward):
        if best and self.leads_down(best[0]):  # where the ports of best differ, the lowest speaks for them
            same = [link for link in downward if link not in best and link.abtype == best[0].abtype]
            different = [link for link in downward if link not in best + same]
            tiers = [(best, state.detour), (different, state.detour), (same, True)]
            return tiers[: ["f10-0", "f10-3", "f10-35"].index(self.scheme) + 1]
        if state.detour and downward:
            return [(downward, False)]
        return [([link for link in best if link.port != state.port], False)]

    def failure_probability(self, link):
        if self.core_only and self.network.levels[link.source] != LEVELS.index("core"):
            return 0
        return self.fail if link.fail is None else link.fail

    def draws(self, state):
        """Every possible set of down links at one visit, with its probability."""
        draws = [((), Fraction(1))]
        for link in self.network.links_from(state.switch):
            longer = []
            for down, weight in draws:
                fail = 0 if state.failures + len(down) == self.bound else self.failure_probability(link)
                longer += [(down, weight * (1 - fail)), ((*down, link), weight * fail)]
            draws = [draw for draw in longer if draw[1]]
        return draws

    def moves(self, state, down):
        """The links that the packet may take, all as likely, and the state after each."""
        failures = 0 if self.bound is None else state.failures + len(down)
        keeps_port = self.scheme.startswith("f10")  # no other scheme reads it
        for tier, detour in self.tiers(state):
            if live := [link for link in tier if link not in down]:
                return {link: State(link.target, link.target_port * keeps_port, detour, failures) for link in live}
        return {}

    def step(self, state):
        row = Counter()
        for down, weight in self.draws(state):
            moves = self.moves(state, down)
            for after in moves.values():
                row[DELIVERED if self.delivers(after.switch) else after] += weight / len(moves)
        return row

    @cached_property
    def chain(self):
        """The rows of the states from which delivery is possible."""
        rows, waiting = {}, list(self.ingresses)
        while waiting:
            state = waiting.pop()
            if state != DELIVERED and state not in rows:
                rows[state] = self.step(state)
                waiting += rows[state]
        hopeful = {DELIVERED}
        while more := {state for state, row in rows.items() if state not in hopeful and hopeful & row.keys()}:
            hopeful |= more
        return {state: row for state, row in rows.items() if state in hopeful}

    @cached_property
    def delivery(self):
        return solve(self.chain, {state: row[DELIVERED] for state, row in self.chain.items()})

    def deliveries(self):
        return [self.delivery[state] for state in self.ingresses]

    def always_delivers(self):
        return min(self.deliveries()) == 1

    def mean_hops(self):
        hops = solve(self.chain, self.delivery)
        delivered = sum(self.deliveries())
        return sum(hops[state] for state in self.ingresses) / delivered if delivered else None

    def hop_cdf(self, hops):
        within, shares = Counter({DELIVERED: 1}), []
        for _ in range(hops):
            within = Counter({state: sum(p * within[to] for to, p in row.items()) for state, row in self.chain.items()})
            within[DELIVERED] = 1
            shares.append(Fraction(sum(within[state] for state in self.ingresses), len(self.ingresses)))
        return shares


def solve(chain, constants):
    """x = chain x + constants, by Gauss-Jordan elimination. A state outside the chain has x = 0."""
    one = object()
    rows = {
        state: {to: p for to, p in row.items() if to in chain} | {one: Fraction(constants[state])}
        for state, row in chain.items()
    }
    for state, pivot in rows.items():
        leave = 1 - pivot.pop(state, 0)
        for to in pivot:
            pivot[to] /= leave
        for row in rows.values():
            if weight := row.pop(state, 0):
                for to, p in pivot.items():
                    row[to] = row.get(to, 0) + weight * p
    return Counter({state: row[one] for state, row in rows.items()})
