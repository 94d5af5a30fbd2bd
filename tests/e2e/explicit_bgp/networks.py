"""The inside of a random network, as a list of links or as a database, and what pnk calls its parts."""

from collections import Counter

from explicit_igp.questions import Sample

from .igps import DatabaseRoutes, Link, ShortestPaths

COSTS = [[1], [1, 1, 2], [1, 2, 3], [1, 2, 3], [1, 2, 3, 4, 5, 6]]


class LinkList:
    def __init__(self, random, size):
        self.random, self.routers, self.costs = random, range(1, size + 1), random.choice(COSTS)
        # The file's order decides ties, so the names are in another.
        self.names = dict(zip(self.routers, random.sample("abcdefg", size), strict=True))
        self.uneven, self.one_way = random.choice([0, 0, 0.4]), random.choice([0, 0, 0, 0.2])
        self.ports, self.laid = Counter(), []

    def connect(self, a, b, cost=None):
        a, b = sorted([a, b])
        self.ports.update([a, b])
        there = cost or self.random.choice(self.costs)
        back = self.random.choice(self.costs) if not cost and self.random.random() < self.uneven else there
        self.laid.append((Link(a, self.ports[a], b, there), Link(b, self.ports[b], a, back)))

    def finish(self, spare):
        """Joins each router that has no cable yet, adds spare cables, and names them all."""
        random = self.random
        for router in random.sample(self.routers, len(self.routers)):
            if router not in self.ports:
                self.connect(router, random.choice(list(self.ports) or [r for r in self.routers if r != router]))
        for _ in range(spare):
            self.connect(*random.sample(self.routers, 2))
        self.far_ports = {a: b.port for pair in self.laid for a, b in (pair, pair[::-1])}
        counts = Counter((there.router, there.neighbour) for there, _ in self.laid)
        self.cables = {}  # what goes down with each, by its name
        for there, back in self.laid:
            a, b = self.name(there.router), self.name(back.router)
            if counts[there.router, there.neighbour] > 1:
                self.cables[f"{a}:{there.port} -- {b}:{back.port}"] = there, back
            elif random.random() < self.one_way:
                self.cables.update([random.choice([(f"{a} -> {b}", (there,)), (f"{b} -> {a}", (back,))])])
            else:
                self.cables[f"{a} -- {b}"] = there, back
        self.links = [link for links in self.cables.values() for link in links]

    def name(self, router):
        return self.names[router]

    def igp(self, down, drained):
        return ShortestPaths(self.routers, self.links, down, drained)

    def links_by_name(self):
        return {(f"{self.name(link.router)}:{link.port}", self.name(link.neighbour)): link for link in self.links}

    def file(self, attributes):
        """Its name, its text, and the flags that go with it. The attributes are by the name of a cable or switch."""

        def listed(part):
            return " ".join(f'{key}="{value}"' for key, value in attributes.get(part, {}).items())

        lines = [f"{name} [type=switch {listed(f'switch {name}')}]" for name in self.names.values()]
        lines += [
            f"{self.name(link.router)} -> {self.name(link.neighbour)} "
            f"[src_port={link.port} dst_port={self.far_ports[link]} metric={link.cost} {listed(cable)}]"
            for cable, links in self.cables.items()
            for link in links
        ]
        return "network.dot", "\n".join(["digraph {", *lines, "}\n"]), ["--cost", "metric"]


class Database:
    def __init__(self, seed):
        self.sample = sample = Sample(seed)
        self.routers, self.name = sample.network.routers, sample.network.name
        self.cables = {sample.names.risk(cable): (cable,) for cable in sample.cables}

    def igp(self, down, drained):
        return DatabaseRoutes(self.sample.database, down, drained)

    def links_by_name(self):
        return self.sample.names.links()

    def file(self, attributes):
        changes = [f"{part} {key}={value}" for part, own in attributes.items() for key, value in own.items()]
        return "database.txt", self.sample.database.text(), [word for each in changes for word in ("--set", each)]
