"""Seeded random networks with demands, as files for pnk and as a model for explicit_load."""

import random
from collections import Counter
from fractions import Fraction

from explicit_load import Link, Network, Risk, switches_of

# Each seed draws from one list of each kind. The later ones need several limbs, or sit at the edge of one.
COSTS = [["1"], ["1"], ["1", "2", "3"], ["0", "1", "1/2"], ["1e30", "1", "2", "1e-30"]]
VOLUMES = [["1", "2"], ["0.1", "0.2", "7.3", "1/7"], ["1e17", "3e17", "1"], ["1e-40", "1", "1e40"], ["1e36", "1"]]
FAILS = [["1/100"], ["1/3", "1/1000", "0", "1e-12"], ["1", "1/2", "1/2", "1/2"], ["1e-90", "0.999999999999"]]


def name_of(target):
    return "|".join(f"r{node}" for node in sorted(switches_of(target)))


class Sample:
    """A network with parallel and one-way links, switches and groups that fail, and the files that describe it."""

    def __init__(self, seed, size=None, fails=None, one_way=0.15):
        self.random = generator = random.Random(seed)
        self.costs, self.volumes, self.fails = map(generator.choice, (COSTS, VOLUMES, FAILS))
        self.fails = fails or self.fails
        self.network = Network(size or generator.randint(2, 7))
        self.groups = {f"duct{i}": set() for i in range(generator.choice([0, 0, 2]))}
        self.one_way = one_way
        self.switch_groups = {name: set() for name in self.groups}
        self.ports = Counter()
        self.lines = []
        self.add_cables()
        for node in range(self.network.size):
            self.add_switch(node)
        self.groups = {name: (generator.choice(self.fails), links) for name, links in self.groups.items() if links}
        for name, (fail, links) in self.groups.items():
            self.network.risks.append(
                Risk(f"group {name}", Fraction(fail), frozenset(links), frozenset(self.switch_groups[name]))
            )
        for _ in range(3 if size else generator.randint(1, 12)):
            pair = tuple(generator.sample(range(self.network.size), 2))
            self.network.demands[pair] = Fraction(generator.choice(self.volumes))

    def join_groups(self, links):
        names = [name for name in self.groups if links and self.random.random() < 0.25]
        for name in names:
            self.groups[name].update(links)
        return ";".join(names)

    def add_link(self, source, port, target, far_port):
        cost, capacity = (
            self.random.choice(self.costs),
            2 * max(map(Fraction, self.volumes)) * self.random.randint(1, 2),
        )
        self.network.links.append(Link(source, port, target, Fraction(cost), capacity))
        return f'r{source} -> r{target} [src_port={port}, dst_port={far_port}, km="{cost}", capacity="{capacity}"'

    def add_cables(self):
        size = self.network.size
        cables = []
        for _ in range(self.random.randint(size - 1, size + 4) + size // 10 * 8):
            a, b = sorted(self.random.sample(range(size), 2))
            self.ports.update((a, b))
            ends = [(a, self.ports[a], b, self.ports[b]), (b, self.ports[b], a, self.ports[a])]
            cables.append(ends if self.random.random() < 1 - self.one_way else [self.random.choice(ends)])
        directions = Counter((end[0], end[2]) for ends in cables for end in ends)
        for ends in cables:
            fails = [self.random.choice(self.fails) for _ in ends]
            edges = [self.add_link(*end) for end in ends]
            links = frozenset(self.network.links[-len(ends) :])
            srlg = self.join_groups(links)
            self.lines += [f'{edge}, fail="{fail}", srlg="{srlg}"]' for edge, fail in zip(edges, fails, strict=True)]
            a, port, b, far_port = ends[0]
            near, far = (f"r{a}:{port}", f"r{b}:{far_port}") if directions[a, b] > 1 else (f"r{a}", f"r{b}")
            name = f"{near} {'--' if len(ends) == 2 else '->'} {far}"
            self.network.risks.append(Risk(name, max(map(Fraction, fails)), links))

    def add_switch(self, node):
        links = frozenset(link for link in self.network.links if node in (link.source, link.target))
        fail = self.random.choice(self.fails) if self.random.random() < 0.2 else "0"
        srlg = self.join_groups(links) if self.random.random() < 0.3 else ""
        for name in filter(None, srlg.split(";")):
            self.switch_groups[name].add(node)
        self.lines.insert(node, f'r{node} [fail="{fail}", srlg="{srlg}"]')
        self.network.risks.append(Risk(f"switch r{node}", Fraction(fail), links, frozenset([node])))

    def add_drains_and_anycasts(self):
        nodes = range(self.network.size)
        self.network.drained = set(self.random.sample(nodes, self.random.randint(0, 2)))
        for _ in range(self.random.randint(0, 3) if len(nodes) > 2 else 0):
            source, *targets = self.random.sample(nodes, self.random.randint(3, min(len(nodes), 4)))
            self.network.demands[source, tuple(sorted(targets))] = Fraction(self.random.choice(self.volumes))

    def write(self, folder):
        """Returns the arguments that name the files."""
        (folder / "net.dot").write_text("digraph {\n" + "\n".join(self.lines) + "\n}\n")
        rows = [f"r{source},{name_of(target)},{volume}\n" for (source, target), volume in self.network.demands.items()]
        (folder / "demands.csv").write_text("source,target,volume\n" + "".join(rows))
        rows = [f"{name},{fail}\n" for name, (fail, _) in self.groups.items()]
        (folder / "groups.csv").write_text("group,fail\n" + "".join(rows))
        return (
            folder / "net.dot",
            "--cost",
            "km",
            "--demands",
            folder / "demands.csv",
            "--groups",
            folder / "groups.csv",
            *(f"--drain=r{node}" for node in self.network.drained),
        )
