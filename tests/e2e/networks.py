"""Small seeded random networks, and their DOT text."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

LEVELS = ["edge", "aggregation", "core"]
PROBABILITIES = [Fraction(text) for text in ("0", "1", "1/2", "1/7", "9/10", "1e-12")]
COSTS = ["0.1", "0.2", "0.3", "0.4", "1"]  # whose sums tie as decimals, and not as doubles
HIGHEST_DEGREE = 6


@dataclass(frozen=True)
class Link:
    source: str
    port: int
    target: str
    target_port: int
    fail: Fraction | None = None
    cost: Fraction = Fraction(1)
    abtype: int = 0


@dataclass
class Network:
    switches: list[str]
    levels: dict[str, int] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    host_ports: list[tuple[str, int]] = field(default_factory=list)
    dot: str = ""

    def links_from(self, switch):
        return sorted((link for link in self.links if link.source == switch), key=lambda link: link.port)


def random_network(random, levelled):
    """A levelled one has cables between neighbouring levels only, but is no FatTree."""
    if levelled:
        tiers = [[f"{level[0]}{i}" for i in range(random.randint(2, 4))] for level in LEVELS]
        network = Network([name for tier in tiers for name in tier])
        network.levels = {name: level for level, tier in enumerate(tiers) for name in tier}
        cables = [(name, random.choice(tiers[1])) for name in tiers[0] * 2 + tiers[2] * 3]
    else:
        network = Network([f"r{i}" for i in range(random.randint(2, 7))])
        cables = [
            tuple(random.sample(network.switches, 2)) for _ in range(random.randint(1, 2 * len(network.switches)))
        ]
    if random.random() < 0.5:
        cables += [(name, f"host{i}") for i, name in enumerate(random.choices(network.switches, k=3))]
    random.shuffle(cables)
    lay_cables(network, cables, random, directed=random.random() < 0.5)
    return network


def lay_cables(network, cables, random, directed):
    """A directed file states its ports, which are out of order. An undirected one leaves them to the reader."""
    lines = [
        f'{name} [level="{LEVELS[network.levels[name]]}"]' if network.levels else name for name in network.switches
    ]
    ports = {name: iter(random.sample(range(1, 60), 59)) if directed else count(1) for name in network.switches}
    own_probabilities = random.choice([0, 0.3, 1])
    for near, far in cables:
        if far not in network.switches:
            port = next(ports[near])
            network.host_ports.append((near, port))
            lines += [f"{far} [type=host]", f"{far} -> {near} [dst_port={port}]" if directed else f"{far} -- {near}"]
        elif all(len(network.links_from(end)) < HIGHEST_DEGREE for end in (near, far)):
            ends = [(near, next(ports[near])), (far, next(ports[far]))]
            random.shuffle(ends)
            to_core = 2 in (network.levels.get(near), network.levels.get(far))
            abtype = random.randint(0, 1) if to_core else 0
            ways = [ends, ends[::-1]][: 1 if directed and random.random() < 0.2 else 2]
            for way, ((source, port), (target, target_port)) in enumerate(ways):
                if directed or way == 0:
                    fail = random.choice(PROBABILITIES) if random.random() < own_probabilities else None
                    cost = random.choice(COSTS)
                    edge = f"-> {target} [src_port={port} dst_port={target_port}" if directed else f"-- {target} ["
                    lines.append(f'{source} {edge} km={cost} abtype={abtype} fail="{"" if fail is None else fail}"]')
                network.links.append(Link(source, port, target, target_port, fail, Fraction(cost), abtype))
    network.dot = "\n".join(["digraph {" if directed else "graph {", *lines, "}\n"])
