"""Where the packets for one destination go in one scenario."""

from collections import Counter
from fractions import Fraction
from functools import cached_property

from .isis import IsisDatabase
from .ospf import OspfDatabase

LOST = "lost"


def database_of(network):
    return OspfDatabase(network) if network.protocol == "ospf" else IsisDatabase(network)


def matches(database, destination):
    """The database's prefixes that hold the destination, the longest first."""
    return sorted((each for each in database.prefixes if each.covers(destination)), key=lambda each: -each.length)


def links_of(router, hop):
    """A link is its segment, sender and receiver, where None is the LAN itself."""
    if hop.segment.is_lan:
        return [(hop.segment, router, None), (hop.segment, None, hop.neighbour)]
    return [(hop.segment, router, hop.neighbour)]


class Forwarding:
    def __init__(self, database, scenario, destination):
        self.scenario, self.routing = scenario, database.routing(scenario)
        self.shorter_routing = database.routing(scenario.for_shorter_matches())
        self.matches = {prefix: scenario.owners(prefix) for prefix in matches(database, destination)}
        self.owners = next(iter(self.matches.values()))
        self.next_hops = dict.fromkeys(scenario.network.routers, frozenset())
        self.next_hops |= {router: self.look_up(router) for router in scenario.routers}

    def look_up(self, router):
        for place, (prefix, owners) in enumerate(self.matches.items()):
            if router in owners:
                return frozenset()
            if route := (self.shorter_routing if place else self.routing).route(router, prefix):
                return route.hops
            if any((summary.router, summary.prefix) == (router, prefix) for summary in self.routing.fixed):
                return frozenset()
        route = self.routing.last_resort(router)
        return route.hops if route else frozenset()

    def is_on_cycle(self, router):
        reached, waiting = set(), [router]
        while waiting:
            more = {hop.neighbour for hop in self.next_hops[waiting.pop()]} - reached
            reached |= more
            waiting += more
        return router in reached

    @cached_property
    def on_cycles(self):
        return {router for router in self.next_hops if self.is_on_cycle(router)}

    def trips(self, router):
        """Every way that a packet can go from there, as its probability and its hops."""
        hops = () if router in self.on_cycles else self.next_hops[router]
        onward = [(share / len(hops), (hop, *rest)) for hop in hops for share, rest in self.trips(hop.neighbour)]
        return onward or [(Fraction(1), ())]

    def loss(self, source, via=(), within=None):
        lost = Fraction(0)
        for share, hops in self.trips(source):
            passed = [source, *(hop.neighbour for hop in hops)]
            keeps_rules = (not via or set(via) & set(passed)) and (within is None or len(hops) <= within)
            if passed[-1] not in self.owners or not keeps_rules:
                lost += share
        return lost

    def loads(self, source, volume):
        """By link, and under LOST the traffic that is not delivered."""
        loads = Counter({LOST: volume * self.loss(source)})
        for share, hops in self.trips(source):
            here = source
            for hop in hops:
                loads.update(dict.fromkeys(links_of(here, hop), share * volume))
                here = hop.neighbour
        return loads
