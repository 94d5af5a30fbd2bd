"""What pnk calls the parts of a network that it has read from a database."""

import csv
from collections import Counter, defaultdict

from .scenario import Cable


class Names:
    def __init__(self, network):
        self.network, self.parallel = network, network.parallel_links()
        self.pseudonodes = network.pseudonode_numbers()

    def node(self, segment, router):
        """None is the LAN itself."""
        if router is not None:
            return self.network.name(router)
        if self.network.protocol == "ospf":
            return f"lan {segment.subnet}"
        return f"lan r{segment.members[0]}.{self.pseudonodes[segment]:02x}"

    def end(self, segment, router):
        return self.node(segment, router) + (f":{segment.address(router)}" if segment in self.parallel else "")

    def risk(self, part):
        """Of a cable or a router."""
        if not isinstance(part, Cable):
            return f"switch {self.network.name(part)}"
        ends = (part.member, None) if part.segment.is_lan else part.segment.members
        return " -- ".join(self.end(part.segment, end) for end in ends)

    def links(self):
        """A link is named by its sender, with a port if it is one of several, and its receiver."""
        links = {}
        for segment in self.network.segments:
            for ends in [(member, None) for member in segment.members] if segment.is_lan else [segment.members]:
                for sender, receiver in ends, ends[::-1]:
                    links[self.end(segment, sender), self.node(segment, receiver)] = segment, sender, receiver
        return links

    def changes(self, down, drained=()):
        downs = [("--down", name) for name in sorted(map(self.risk, down))]
        return [word for pair in downs + [("--drain", self.network.name(each)) for each in drained] for word in pair]

    def table(self, next_hops):
        """By router: how many next hops it has to each neighbour."""
        name = self.network.name
        return {
            name(router): Counter(name(hop.neighbour) for hop in hops) for router, hops in next_hops.items() if hops
        }


def tables_in(text):
    """The output of `pnk routes`, as such a table for each destination."""
    tables = defaultdict(dict)
    for row in csv.DictReader(text.splitlines()):
        tables[row["destination"]].setdefault(row["switch"], Counter())[row["next_hop"]] += 1
    return tables
