"""Where packets go when each router splits them equally among its next hops."""

from collections import Counter
from fractions import Fraction
from functools import cached_property


def eliminate(rows, state):
    """Leads the chain's steps past a state. What never leaves it is dropped."""
    onward = rows.pop(state)
    leave = 1 - onward.pop(state, 0)
    for row in rows.values():
        if share := row.pop(state, 0):
            row.update({after: share * each / leave for after, each in onward.items()})


class Walks:
    def __init__(self, next_hops):
        """By router. A packet's walk ends at one that has none."""
        self.next_hops = next_hops

    def reached_from(self, router):
        reached, waiting = set(), [router]
        while waiting:
            more = {hop.neighbour for hop in self.next_hops[waiting.pop()]} - reached
            reached |= more
            waiting += more
        return reached

    @cached_property
    def on_cycles(self):
        return {router for router in self.next_hops if router in self.reached_from(router)}

    def trips(self, router):
        """Every way from there, up to the first router on a cycle: its probability, and its routers and hops."""
        hops = () if router in self.on_cycles else self.next_hops[router]
        onward = [
            (share / len(hops), (router, *passed), (hop, *rest))
            for hop in hops
            for share, passed, rest in self.trips(hop.neighbour)
        ]
        return onward or [(Fraction(1), (router,), ())]

    def endings(self, source, via=(), within=None):
        """By router, the probability that the walk ends there and has kept the rules. It may go round on its way."""
        if self.on_cycles:
            return self.endings_by_chain(source, via, within)
        endings = Counter()
        for share, passed, hops in self.trips(source):
            if (not via or set(via) & set(passed)) and (within is None or len(hops) <= within):
                endings[passed[-1]] += share
        return endings

    def endings_by_chain(self, source, via, within):
        """A state is the router, whether a waypoint has been passed, and how many hops are left."""
        start = source, not via or source in via, within
        rows, waiting = {}, [start]
        while waiting:
            router, has_passed, left = state = waiting.pop()
            if state not in rows:
                rows[state], hops = Counter(), () if left == 0 else self.next_hops[router]
                for hop in hops:
                    after = hop.neighbour, has_passed or hop.neighbour in via, left and left - 1
                    rows[state][after] += Fraction(1, len(hops))
                waiting += rows[state]
        rows[None] = Counter({start: Fraction(1)})
        for state in [state for state in rows if state and self.next_hops[state[0]]]:
            eliminate(rows, state)
        endings = Counter()
        for (router, has_passed, _), share in rows[None].items():
            endings[router] += share * has_passed
        return endings
