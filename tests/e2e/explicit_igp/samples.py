"""Small random networks. Their metrics are few, so that paths tie."""

from bench.lsdb.network import (
    BACKBONE,
    DEFAULT,
    LARGEST_WIDE_METRIC,
    Announcement,
    External,
    Network,
    Prefix,
    Segment,
    loopback,
)

from .isis import IsisDatabase
from .scenario import Scenario

METRICS = [5, 10, 10, 10, 20, 30]
ANYCASTS = [Prefix.parse("192.0.2.53/32"), Prefix.parse("192.0.2.123/32")]
# Some hold others, so that a shorter match takes over when a longer one is withdrawn.
EXTERNALS = [*map(Prefix.parse, ["198.18.0.0/15", "198.18.7.0/24", "203.0.113.0/24", "10.0.0.0/8"]), DEFAULT]


def block_of(area):
    return Prefix.parse(f"10.{area + 1}.0.0/16")


def random_metrics(random, members):
    usual = random.choice(METRICS)
    return {member: usual if random.random() < 0.75 else random.choice(METRICS) for member in members}


def add_segment(network, random, area, members, is_lan=False):
    subnet = Prefix(block_of(area).address + 256 * (len(network.segments) + 1), 24)
    network.segments.append(Segment(subnet, tuple(members), {area: random_metrics(random, members)}, is_lan))


def join(network, random, area, members):
    """Connects the members within the area, mostly with a few links to spare."""
    members = random.sample(members, len(members))
    joined = 1
    if len(members) > 1 and random.random() < 0.35:
        joined = random.randint(2, min(4, len(members)))
        add_segment(network, random, area, members[:joined], is_lan=True)
    for index in range(joined, len(members)):
        add_segment(network, random, area, [members[index], random.choice(members[:index])])
    for _ in range(random.randint(len(members) > 2, (len(members) + 1) // 2) if len(members) > 1 else 0):
        add_segment(network, random, area, random.sample(members, 2))


def lay_areas(network, random):
    count = random.choice([1, 2, 2, 3, 3, 4])
    backbone = list(network.routers)[: network.size if count == 1 else random.randint(2, max(2, network.size // 2))]
    members = {area: random.sample(backbone, random.choice([1, 2, 2])) for area in range(1, count)}
    for router in network.routers[len(backbone) :]:
        for area in random.sample(list(members), min(len(members), random.choice([1, 1, 1, 2]))):
            members[area].append(router)
    for area, routers in {BACKBONE: backbone, **members}.items():
        join(network, random, area, routers)


def add_ospf_prefixes(network, random):
    areas = {router: sorted(own) for router, own in network.areas_by_router().items()}
    network.stubs += [Announcement(router, random.choice(own), loopback(router), 0) for router, own in areas.items()]
    for prefix in ANYCASTS:
        for router in random.sample(network.routers, random.randint(2, 3)):
            network.stubs.append(Announcement(router, random.choice(areas[router]), prefix, random.choice(METRICS)))
    asbrs = [router for router, own in areas.items() if set(own) - network.stub_areas]
    asbrs = random.sample(asbrs, min(len(asbrs), 3))
    for prefix in random.sample(EXTERNALS + ANYCASTS[:1], random.choice([0, 2, 3, 4])):
        usual = random.randint(1, 2)
        for router in random.sample(asbrs, random.randint(1, len(asbrs))):
            if not any((stub.router, stub.prefix) == (router, prefix) for stub in network.stubs):
                metric_type = usual if random.random() < 0.8 else 3 - usual
                network.externals.append(External(router, prefix, metric_type, random.choice([10, 20, 20])))


def random_ospf(random, size):
    network = Network("ospf", size)
    lay_areas(network, random)
    areas = network.areas_by_router()
    for area in sorted(set().union(*areas.values()) - {BACKBONE}):
        if random.random() < 0.35:
            network.stub_areas.add(area)
            network.totally_stubby_areas.update([area] * (random.random() < 0.5))
        if random.random() < 0.35:
            borders = [router for router, own in areas.items() if {BACKBONE, area} <= own]
            for router in borders[: random.choice([1, 2, 2, 2])]:
                network.ranges.append(Announcement(router, area, block_of(area), random.choice(METRICS)))
    add_ospf_prefixes(network, random)
    return network


def lay_levels(network, random):
    routers = list(network.routers)
    core = routers[: random.randint(2, max(2, network.size // 2 + 1))]
    count = random.randint(1, 2)
    network.area_addresses = {router: 1 + router % count for router in routers}
    if len(core) > count + 1 and random.random() < 0.6:
        network.area_addresses[core[-1]] = count + 1  # it is in level 2 alone
    for area in range(1, count + 1):
        join(network, random, 1, [router for router in routers if network.area_addresses[router] == area])
    for segment in network.segments:
        if set(segment.members) <= set(core) and random.random() < 0.6:
            segment.metrics[2] = random.choice([dict(segment.metrics[1]), random_metrics(random, segment.members)])
    join(network, random, 2, core)


def add_isis_prefixes(network, random):
    levels = {router: sorted(own) for router, own in network.areas_by_router().items()}
    for router, own in levels.items():
        chosen = own if random.random() < 0.7 else [random.choice(own)]
        network.stubs += [Announcement(router, level, loopback(router), 10) for level in chosen]
    shared = [(prefix, random.randint(2, 3)) for prefix in ANYCASTS]
    for prefix, count in shared + [(prefix, 1) for prefix in random.sample(EXTERNALS, random.randint(0, 3))]:
        for router in random.sample(network.routers, count):
            metric = random.choice(METRICS)
            network.stubs += [Announcement(router, level, prefix, metric) for level in levels[router]]


def add_policies(network, random):
    """What the routers of both levels carry up and leak down."""
    intact, database = Scenario(network), IsisDatabase(network)
    routing = database.routing(intact)
    for router in [router for router in network.routers if intact.areas[router] == {1, 2}]:
        if random.random() < 0.85:
            network.attached.add(router)
        share = random.choice([0, 0, 0.3, 1])
        network.not_carried |= {
            (router, each.prefix) for each in database.carried if each.router == router and random.random() < share
        }
        routes = {prefix: routing.route(router, prefix) for prefix in database.prefixes}
        beyond = [prefix for prefix, route in routes.items() if route and route.hops and route.areas == {2}]
        for prefix in beyond if router not in network.overloaded and random.random() < 0.5 else []:
            if router not in intact.owners(prefix) and random.random() < 0.4:
                network.leaks.append(Announcement(router, 1, prefix, routes[prefix].cost))


def random_isis(random, size, levels):
    network = Network("isis", size)
    if levels == 1:
        join(network, random, random.choice([1, 2, 2]), list(network.routers))
    else:
        lay_levels(network, random)
    if random.random() < 0.35:
        network.overloaded.add(random.choice(network.routers))
    links = [segment for segment in network.segments if not segment.is_lan]
    if random.random() < 0.25:
        link = random.choice(links)
        for metrics in link.metrics.values():
            metrics[link.members[0]] = LARGEST_WIDE_METRIC
    add_isis_prefixes(network, random)
    add_policies(network, random)
    return network
