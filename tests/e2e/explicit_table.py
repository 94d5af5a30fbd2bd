"""The explicit-state solver's view of next-hop tables, and seeded random tables."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from explicit import DELIVERED, Model, State


class Row(NamedTuple):
    switch: str
    destination: str
    arrives_from: str
    next_hop: str
    tier: int
    weight: Fraction
    port: int | str


@dataclass(frozen=True)
class TableModel(Model):
    rows: tuple[Row, ...] = ()

    def rows_at(self, state):
        own = [row for row in self.rows if row.switch == state.switch]
        rows = [row for row in own if row.destination == self.to] or [row for row in own if not row.destination]
        arrivals = {(link.target, link.target_port): link.source for link in self.network.links}
        came_from = arrivals.get((state.switch, state.port))
        return [row for row in rows if row.arrives_from == came_from] or [row for row in rows if not row.arrives_from]

    def weights(self, state, down):
        """Of the live links of the lowest tier that has one."""
        tiers = {}
        for row in self.rows_at(state):
            for link in self.network.links_from(state.switch):
                if link.target == row.next_hop and row.port in ("", link.port) and link not in down:
                    tiers.setdefault(row.tier, Counter())[link] += row.weight
        return tiers[min(tiers)] if tiers else {}

    def moves(self, state, down):
        failures = 0 if self.bound is None else state.failures + len(down)
        return {link: State(link.target, link.target_port, False, failures) for link in self.weights(state, down)}

    def step(self, state):
        row = Counter()
        for down, chance in self.draws(state):
            weights = self.weights(state, down)
            for link, after in self.moves(state, down).items():
                row[DELIVERED if after.switch == self.to else after] += chance * weights[link] / sum(weights.values())
        return row


def random_rows(random, model):
    """Shortest paths first, mostly, so that some tables deliver; but with loops, black holes and repeats."""
    network, rows = model.network, []
    for switch in network.switches:
        links, best = network.links_from(switch), model.best(switch)
        senders = sorted({link.source for link in network.links if link.target == switch})
        for destination in random.sample(["", model.to, random.choice(network.switches)], random.randint(2, 3)):
            for sender in ["", *random.sample(senders, min(len(senders), random.randint(0, 2)))]:
                hops = [(link, 1) for link in best if random.random() < 0.9]
                hops += [(link, random.choice([1, 2, 2, 7])) for link in links if random.random() < 0.5]
                for link, tier in hops:
                    weight = Fraction(random.choice(["1", "1", "2", "5", "0.25"]))
                    port = random.choice(["", link.port])
                    rows.append(Row(switch, destination, sender, link.target, tier, weight, port))
    random.shuffle(rows)
    return tuple(rows)


def table_text(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [Row._fields, *rows])
