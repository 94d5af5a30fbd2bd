"""Large random networks. Every router has two cables or more, and a cable has the same metric both ways."""

import heapq
import itertools
import random
from collections import defaultdict
from collections.abc import Sequence

from .network import BACKBONE, Announcement, Network, Prefix, Segment, loopback

METRICS = (10, 10, 20, 30, 50, 100)
CABLES_PER_ROUTER = 2
FIRST_SUBNET = Prefix.parse("10.0.0.0/30")


def add_ring_with_chords(network: Network, area: int, routers: Sequence[int], generator: random.Random) -> None:
    pairs = {tuple(sorted(pair)) for pair in itertools.pairwise([*routers, routers[0]])}
    while len(pairs) < CABLES_PER_ROUTER * len(routers):
        pairs.add(tuple(sorted(generator.sample(routers, 2))))
    for pair in sorted(pairs):
        subnet = FIRST_SUBNET._replace(address=FIRST_SUBNET.address + 4 * len(network.segments))
        network.segments.append(Segment(subnet, pair, {area: dict.fromkeys(pair, generator.choice(METRICS))}))


def one_area(protocol: str, size: int) -> Network:
    network, area = Network(protocol, size), BACKBONE if protocol == "ospf" else 2
    add_ring_with_chords(network, area, network.routers, random.Random(size))
    network.stubs = [Announcement(router, area, loopback(router), 0) for router in network.routers]
    return network


def many_areas(size: int, count: int) -> Network:
    """The backbone is one of them, and two of its routers join each of the others."""
    network, generator, each = Network("ospf", size), random.Random(size), size // count
    borders = generator.sample(network.routers[:each], 2 * (count - 1))
    for area in range(count):
        own = network.routers[area * each : (area + 1) * each]
        network.stubs += [Announcement(router, area, loopback(router), 0) for router in own]
        ring = list(own)
        if area != BACKBONE:
            ring.insert(each // 2, borders.pop())
            ring.append(borders.pop())
        add_ring_with_chords(network, area, ring, generator)
    return network


def distances_from(root: int, links: dict[int, list[tuple[int, int]]]) -> dict[int, int]:
    distances: dict[int, int] = {}
    waiting = [(0, root)]
    while waiting:
        distance, here = heapq.heappop(waiting)
        if here not in distances:
            distances[here] = distance
            for neighbour, metric in links[here]:
                heapq.heappush(waiting, (distance + metric, neighbour))
    return distances


def costs_from(root: int, links: dict[int, list[tuple[int, int]]], known: list[Announcement]) -> dict[Prefix, int]:
    distances = distances_from(root, links)
    costs: dict[Prefix, int] = {}
    for router, _, prefix, metric in known:
        cost = distances[router] + metric
        costs[prefix] = min(cost, costs.get(prefix, cost))
    return costs


def summaries_of(network: Network) -> list[Announcement]:
    """For a network of `many_areas`, where a prefix is in one area and a border router in two."""
    links: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    owned = defaultdict(list)
    for stub in network.stubs:
        owned[stub.area].append(stub)
    for segment in network.segments:
        ((area, metrics),) = segment.metrics.items()
        for router, other in itertools.permutations(segment.members):
            links[area][router].append((other, metrics[router]))
            owned[area].append(Announcement(router, area, segment.subnet, metrics[router]))
    borders = {router: max(areas) for router, areas in network.areas_by_router().items() if len(areas) > 1}
    inward = [
        Announcement(router, BACKBONE, prefix, cost)
        for router, area in borders.items()
        for prefix, cost in costs_from(router, links[area], owned[area]).items()
    ]
    outward = []
    for router, area in borders.items():
        known = owned[BACKBONE] + [summary for summary in inward if borders[summary.router] != area]
        outward += [Announcement(router, area, *pair) for pair in costs_from(router, links[BACKBONE], known).items()]
    return inward + outward
