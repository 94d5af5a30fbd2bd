"""`pnk load` with bundles and periods, against routing every scenario and period anew. $PNK_SEEDS tries more."""

import itertools
import math
import os
import random
from fractions import Fraction
from typing import NamedTuple

import pytest
from answers import exact, write
from explicit_load import Link, Network, Risk, route

SEEDS = int(os.environ.get("PNK_SEEDS", "24"))
VOLUMES = [["1", "2", "5"], ["0.1", "7.3", "1/7"], ["1e18", "3e18", "1"], ["1e-40", "1", "1e40"]]


class Member(NamedTuple):
    link: Link
    port: int
    capacity: Fraction
    cable: str


class Sample:
    def __init__(self, seed):
        self.random = generator = random.Random(seed)
        self.volumes = generator.choice(VOLUMES)
        self.size = generator.randint(3, 5)
        self.members, self.min_links, self.rows, self.risks, self.duct = [], {}, [], [], set()
        ring = {tuple(sorted((a, (a + 1) % self.size))) for a in range(self.size)}
        for a, b in sorted(ring | {(0, 2)}, key=max):  # a cable is named from the switch that comes first
            self.add_link(a, b)
        if self.duct:
            self.risks.append(Risk("group duct", Fraction(1, 50), frozenset(self.duct)))
        pairs = list(itertools.permutations(range(self.size), 2))
        self.periods = {
            f"{hour}h": {pair: Fraction(generator.choice(self.volumes)) for pair in generator.sample(pairs, 4)}
            for hour in range(generator.choice([1, 2, 5]))
        }

    def add_link(self, a, b):
        count, cost = self.random.choice([1, 1, 2, 3]), self.random.randint(1, 2)
        min_links = self.random.randint(1, count)
        there, back = Link(a, 10 * b, b, cost, 0), Link(b, 10 * a, a, cost, 0)
        self.min_links |= {there: min_links, back: min_links}
        for i in range(count):
            name = f"r{a}:{there.port + i} -- r{b}:{back.port + i}" if count > 1 else f"r{a} -- r{b}"
            capacity = max(map(Fraction, self.volumes)) * self.random.randint(1, 3)
            self.members += [Member(link, link.port + i, capacity, name) for link in (there, back)]
            self.risks.append(Risk(name, Fraction(1, self.random.choice([10, 100])), frozenset([name])))
            srlg = "duct" * (self.random.random() < 0.3)
            self.duct.update([name] if srlg else [])
            cells = a, there.port + i, b, back.port + i, cost, capacity, self.risks[-1].probability, min_links, srlg
            self.rows.append("r{},{},r{},{},{},{},{},ae1,{},{}\n".format(*cells))

    def write(self, folder):
        header = "source,src_port,target,dst_port,metric,capacity,fail,lag,min_links,srlg\n"
        rows = [
            f"{name},r{a},r{b},{volume}\n" for name, each in self.periods.items() for (a, b), volume in each.items()
        ]
        return (
            write(folder, "net.csv", header + "".join(self.rows)),
            *("--cost", "metric", "--groups", write(folder, "groups.csv", "group,fail\nduct,1/50\n")),
            *("--demands", write(folder, "demands.csv", "time,source,target,volume\n" + "".join(rows))),
        )

    def loads(self, scenario, period):
        """By member, and under None the traffic that is lost."""
        down = frozenset().union(*(risk.links for risk in scenario))
        up = {link: [m for m in self.members if m.link == link and m.cable not in down] for link in self.min_links}
        network = Network(self.size, list(self.min_links), [], self.periods[period])
        loads = route(network, "ecmp", {link for link in up if len(up[link]) < self.min_links[link]})
        shares = {member: loads[link] / len(members) for link, members in up.items() for member in members}
        return dict.fromkeys(self.members, Fraction(0)) | shares | {None: loads[None]}


def worst(outcomes, measure):
    """The largest value, and the causes and periods that may be named for it."""
    ranks = {key: (measure(loads), -len(key[0])) for key, loads in outcomes.items()}
    best = max(ranks.values())
    return best[0], [(sorted(risk.name for risk in key[0]), key[1]) for key, rank in ranks.items() if rank == best]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_network(pnk, tmp_path, seed):
    sample = Sample(seed)
    most = sample.random.choice([1, 2, 2])
    scenarios = [each for size in range(most + 1) for each in itertools.combinations(sample.risks, size)]
    outcomes = {(each, period): sample.loads(each, period) for each in scenarios for period in sample.periods}

    def utilisation(loads):
        return max(loads[member] / member.capacity for member in sample.members)

    limit = utilisation(sample.random.choice(list(outcomes.values())))
    words = "load", *sample.write(tmp_path), "--max-failures", most, "--limit", limit, "--exact"
    answer = pnk.json(*words)
    assert answer["scenarios"] == len(scenarios)
    members = {(f"r{member.link.source}", member.port): member for member in sample.members}
    for row in answer["links"]:
        member = members.pop((row["from"], row["port"]))
        load, occasions = worst(outcomes, lambda loads, member=member: loads[member])
        assert exact(row["worst"]["utilisation"]) == load / member.capacity
        assert (sorted(row["cause"]), row["period"]) in occasions
        intact = {period: outcomes[(), period][member] for period in sample.periods}
        assert exact(row["intact"]["load"]) == max(intact.values()) == intact[row["intact"]["period"]]
    assert not members
    for key, prefix, measure in ("utilisation", "", utilisation), ("lost", "lost_", lambda loads: loads[None]):
        value, occasions = worst(outcomes, measure)
        assert exact(answer["worst"][key]) == value
        assert (sorted(answer["worst"][prefix + "cause"]), answer["worst"][prefix + "period"]) in occasions
    overloaded = {each for (each, _), loads in outcomes.items() if utilisation(loads) > limit}
    assert exact(answer["overload"]["lower"]) == sum(
        math.prod(risk.probability if risk in each else 1 - risk.probability for risk in sample.risks)
        for each in overloaded
    )


@pytest.mark.parametrize("command", ["load", "availability"])
def test_workers_give_the_same_bytes(pnk, tmp_path, command):
    sample = next(each for each in map(Sample, itertools.count()) if len(each.periods) > 2 and len(each.rows) > 9)
    words = command, *sample.write(tmp_path), "--json", *(["--max-failures", 3] if command == "load" else [])
    assert pnk.on_workers(*words, "-j", 3).stdout == pnk(*words, "-j", 1).stdout
