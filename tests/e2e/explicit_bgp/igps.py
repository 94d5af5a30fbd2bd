"""The IGP below BGP in one scenario: shortest paths over a list of links, or the routes of a database."""

import math
from typing import NamedTuple

from bench.lsdb.network import loopback
from explicit_igp.forwarding import Forwarding, links_of
from explicit_igp.scenario import Scenario


class Link(NamedTuple):
    router: int
    port: int
    neighbour: int
    cost: int


class ShortestPaths:
    def __init__(self, routers, links, down, drained):
        """`down` holds links and routers."""
        live = [router for router in routers if router not in down]
        self.routers, self.drained, self.links = routers, drained, {router: [] for router in live}
        self.distances = distances = {router: {router: 0} for router in live}
        for link in links:
            if link not in down and link.router not in down and link.neighbour not in down:
                self.links[link.router].append(link)
                own = distances[link.router]
                own[link.neighbour] = min(link.cost, own.get(link.neighbour, math.inf))
        for middle in (router for router in live if router not in drained):
            for own in (own for own in distances.values() if middle in own):
                for target, onward in distances[middle].items():
                    if own[middle] + onward < own.get(target, math.inf):
                        own[target] = own[middle] + onward

    def next_hops(self, router, target):
        distance = self.distances.get(router, {}).get(target)
        return [
            link
            for link in self.links.get(router, ())
            if link.neighbour == target or link.neighbour not in self.drained
            if link.cost + self.distances[link.neighbour].get(target, math.inf) == distance
        ]

    def links_of(self, _router, hop):
        return [hop]


def distance_of(route):
    """An external's cost is a tuple, which ends with the sum for type 1 and with the way to the ASBR for type 2."""
    return route.cost[-1] if isinstance(route.cost, tuple) else route.cost


class DatabaseRoutes:
    def __init__(self, database, down, drained):
        """`down` holds cables and routers. A router has a route to another only if all its packets arrive."""
        scenario, self.routers = Scenario(database.network, down, drained), database.network.routers
        self.toward = {target: Forwarding(database, scenario, loopback(target)) for target in self.routers}
        self.distances = {router: {router: 0} for router in scenario.routers}
        for target, forwarding in self.toward.items():
            for router, route in forwarding.routes.items():
                if forwarding.loss(router) == 0:
                    self.distances[router][target] = distance_of(route)

    def next_hops(self, router, target):
        return self.toward[target].next_hops[router]

    def links_of(self, router, hop):
        return links_of(router, hop)
