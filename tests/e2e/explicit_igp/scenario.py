"""What is left of a network when some of it is down, and each router's shortest paths in that."""

import copy
import heapq
from collections import defaultdict
from typing import NamedTuple

from bench.lsdb.network import LARGEST_WIDE_METRIC, Announcement, Segment


class Cable(NamedTuple):
    segment: Segment
    member: int | None = None  # whose attachment to a LAN it is


class Hop(NamedTuple):
    segment: Segment
    neighbour: int


class Route(NamedTuple):
    cost: int | tuple
    hops: frozenset
    areas: frozenset = frozenset()

    def plus(self, metric):
        return Route(self.cost + metric, self.hops, self.areas)


def cheapest(routes):
    """All of the cheapest as one route, or None."""
    routes = list(routes)
    if not routes:
        return None
    cost = min(route.cost for route in routes)
    best = [route for route in routes if route.cost == cost]
    hops = frozenset(hop for route in best for hop in route.hops)
    return Route(cost, hops, frozenset(area for route in best for area in route.areas))


def cable_at(segment, router):
    return Cable(segment, router if segment.is_lan else None)


def cables_of(network):
    return list(dict.fromkeys(cable_at(segment, member) for segment in network.segments for member in segment.members))


class Scenario:
    muted = frozenset()

    def __init__(self, network, down=frozenset(), drained=frozenset()):
        """`down` holds cables and routers."""
        self.network, self.down, self.drained = network, down, network.overloaded | drained
        self.routers = [router for router in network.routers if router not in down]
        self.owned = [stub for stub in network.stubs if stub.router not in down]
        self.links = defaultdict(list)  # by router and area: each hop with its metric
        for segment in network.segments:
            live = [each for each in segment.members if each not in down and cable_at(segment, each) not in down]
            if segment.is_lan or len(live) == 2:
                self.add_segment(segment, live)
        self.areas = defaultdict(set)
        for announcement in self.owned:
            self.areas[announcement.router].add(announcement.area)
        self.trees = {}

    def add_segment(self, segment, live):
        for area, metrics in segment.metrics.items():
            for router in live:
                self.owned.append(Announcement(router, area, segment.subnet, metrics[router]))
                self.links[router, area] += [(Hop(segment, each), metrics[router]) for each in live if each != router]

    def has_neighbour(self, router, area):
        return bool(self.links[router, area])

    def for_shorter_matches(self):
        """A drained router takes only what it delivers, so its other prefixes draw no traffic."""
        other = copy.copy(self)
        other.muted = self.drained
        return other

    def owning(self, prefix):
        return [
            announcement
            for announcement in self.owned
            if announcement.prefix == prefix and announcement.router not in self.muted
        ]

    def owners(self, prefix):
        announcements = self.owned + self.network.externals
        return {each.router for each in announcements if each.prefix == prefix and each.router not in self.down}

    def tree(self, root, area):
        """The root's route to each router that it reaches within the area."""
        if (root, area) not in self.trees:
            self.trees[root, area] = self.run_spf(root, area) if area in self.areas[root] else {}
        return self.trees[root, area]

    def run_spf(self, root, area):
        routes, waiting = {root: Route(0, frozenset(), frozenset([area]))}, [(0, root)]
        while waiting:
            cost, here = heapq.heappop(waiting)
            if cost > routes[here].cost or (here != root and here in self.drained):
                continue
            for hop, metric in self.links[here, area]:
                if metric == LARGEST_WIDE_METRIC:
                    continue
                found = Route(cost + metric, routes[here].hops or frozenset([hop]), routes[here].areas)
                known = routes.get(hop.neighbour)
                if not known or found.cost < known.cost:
                    routes[hop.neighbour] = found
                    heapq.heappush(waiting, (found.cost, hop.neighbour))
                elif found.cost == known.cost:
                    routes[hop.neighbour] = cheapest([known, found])
        return routes

    def best(self, router, announcements):
        """The route to the nearest of these announcers, each reached within the area where it announces."""
        ways = ((self.tree(router, each.area).get(each.router), each.metric) for each in announcements)
        return cheapest(way.plus(metric) for way, metric in ways if way)

    def has_path(self, source, targets):
        """Over any live links, whatever their areas and metrics."""
        reached = {source} - self.down
        while (
            more := {
                hop.neighbour for here in reached for area in self.areas[here] for hop, _ in self.links[here, area]
            }
            - reached
        ):
            reached |= more
        return bool(reached & targets)
