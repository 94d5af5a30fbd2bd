"""Where the packets for one destination go in one scenario."""

from collections import Counter

from .isis import IsisDatabase
from .ospf import OspfDatabase
from .walks import Walks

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


class Forwarding(Walks):
    def __init__(self, database, scenario, destination):
        self.scenario, self.routing = scenario, database.routing(scenario)
        self.shorter_routing = database.routing(scenario.for_shorter_matches())
        self.matches = {prefix: scenario.owners(prefix) for prefix in matches(database, destination)}
        self.owners = next(iter(self.matches.values()))
        self.routes = {router: route for router in scenario.routers if (route := self.look_up(router))}
        next_hops = dict.fromkeys(scenario.network.routers, frozenset())
        super().__init__(next_hops | {router: route.hops for router, route in self.routes.items()})

    def look_up(self, router):
        for place, (prefix, owners) in enumerate(self.matches.items()):
            if router in owners:
                return None
            if route := (self.shorter_routing if place else self.routing).route(router, prefix):
                return route
            if any((summary.router, summary.prefix) == (router, prefix) for summary in self.routing.fixed):
                return None
        return self.routing.last_resort(router)

    def loss(self, source, via=(), within=None):
        endings = self.endings(source, via, within)
        return 1 - sum(endings[owner] for owner in self.owners)

    def loads(self, source, volume):
        """By link, and under LOST the traffic that is not delivered."""
        loads = Counter({LOST: 0})
        for share, passed, hops in self.trips(source):
            for here, hop in zip(passed, hops, strict=False):
                loads.update(dict.fromkeys(links_of(here, hop), share * volume))
            if passed[-1] not in self.owners:
                loads[LOST] += share * volume
        return loads
