"""`pnk load` agrees with routing every scenario anew, on seeded random networks. $PNK_SEEDS tries more of them."""

import os
import random
from collections import Counter
from fractions import Fraction

import pytest
from answers import exact, is_close
from explicit_load import Link, Network, Outcomes, Risk

SEEDS = int(os.environ.get("PNK_SEEDS", "40"))
# Each seed draws from one list of each kind. The later ones need several limbs, or sit at the edge of one.
COSTS = [["1"], ["1"], ["1", "2", "3"], ["0", "1", "1/2"], ["1e30", "1", "2", "1e-30"]]
VOLUMES = [["1", "2"], ["0.1", "0.2", "7.3", "1/7"], ["1e17", "3e17", "1"], ["1e-40", "1", "1e40"], ["1e36", "1"]]
FAILS = [["1/100"], ["1/3", "1/1000", "0", "1e-12"], ["1", "1/2", "1/2", "1/2"], ["1e-90", "0.999999999999"]]


class Sample:
    """A network with parallel and one-way links, switches and groups that fail, and the files that describe it."""

    def __init__(self, seed, size=None, fails=None):
        self.random = generator = random.Random(seed)
        self.costs, self.volumes, self.fails = map(generator.choice, (COSTS, VOLUMES, FAILS))
        self.fails = fails or self.fails
        self.network = Network(size or generator.randint(2, 7))
        self.groups = {f"duct{i}": set() for i in range(generator.choice([0, 0, 2]))}
        self.ports = Counter()
        self.lines = []
        self.add_cables()
        for node in range(self.network.size):
            self.add_switch(node)
        self.groups = {name: (generator.choice(self.fails), links) for name, links in self.groups.items() if links}
        for name, (fail, links) in self.groups.items():
            self.network.risks.append(Risk(f"group {name}", Fraction(fail), frozenset(links)))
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
            cables.append(ends if self.random.random() < 0.85 else [self.random.choice(ends)])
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
        self.lines.insert(node, f'r{node} [fail="{fail}", srlg="{srlg}"]')
        self.network.risks.append(Risk(f"switch r{node}", Fraction(fail), links))

    def write(self, folder):
        """Returns the arguments that name the files."""
        (folder / "net.dot").write_text("digraph {\n" + "\n".join(self.lines) + "\n}\n")
        rows = [f"r{source},r{target},{volume}\n" for (source, target), volume in self.network.demands.items()]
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
        )


def check_links(answer, outcomes, agrees):
    links = {(f"r{link.source}", link.port): link for link in outcomes.network.links}
    fullness = []
    for row in answer["links"]:
        link = links.pop((row["from"], row["port"]))
        worst, causes = outcomes.worst(lambda loads, link=link: loads[link])
        assert row["to"] == f"r{link.target}"
        assert agrees(row["capacity"], link.capacity)
        for usage, load in (row["intact"], outcomes.loads[()][link]), (row["worst"], worst):
            assert agrees(usage["load"], load)
            assert agrees(usage["utilisation"], load / link.capacity)
        assert sorted(row["cause"]) in causes
        fullness.append(worst / link.capacity)
    assert not links
    assert fullness == sorted(fullness, reverse=True)


def check_summary(answer, outcomes, limit, agrees):
    assert answer["scenarios"] == len(outcomes.loads)
    for key, cause_key, measure in [
        ("load", None, lambda loads: max(load for link, load in loads.items() if link)),
        ("utilisation", "cause", outcomes.utilisation),
        ("lost", "lost_cause", lambda loads: loads[None]),
    ]:
        worst, causes = outcomes.worst(measure)
        assert agrees(answer["intact"][key], measure(outcomes.loads[()]))
        assert agrees(answer["worst"][key], worst)
        assert not cause_key or sorted(answer["worst"][cause_key]) in causes
    for end, bound in zip(("lower", "upper"), outcomes.overload(limit), strict=True):
        assert agrees(answer["overload"][end], bound)


def is_near(number, fraction):
    return is_close(number, fraction) or 0 < fraction < 1e-300  # which is less than Python reads from JSON


def check_sample(pnk, tmp_path, sample, scheme, max_failures):
    outcomes = Outcomes(sample.network, scheme, max_failures)
    # Some scenario is just at the limit, and so is not overloaded.
    limit = outcomes.utilisation(sample.random.choice(list(outcomes.loads.values())))
    words = ["load", *sample.write(tmp_path), "--scheme", scheme, "--max-failures", max_failures, "--limit", limit]
    fails = any(loads[None] or outcomes.utilisation(loads) > limit for loads in outcomes.loads.values())
    for flags, agrees in ([], is_near), (["--exact"], lambda number, right: Fraction(number["exact"]) == right):
        answer = pnk.json(*words, *flags, "--check", status=int(fails))
        check_links(answer, outcomes, agrees)
        check_summary(answer, outcomes, limit, agrees)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_network(pnk, tmp_path, seed):
    sample = Sample(seed)
    scheme = sample.random.choice(["ecmp", "ecmp", "spf"])
    max_failures = sample.random.choice([0, 1, 2, 2, 3 if len(sample.network.risks) < 14 else 2])
    check_sample(pnk, tmp_path, sample, scheme, max_failures)


@pytest.mark.parametrize("seed", range(1 + SEEDS // 50))
def test_more_switches_than_a_word_has_bits(pnk, tmp_path, seed):
    check_sample(pnk, tmp_path, Sample(seed, size=80, fails=["1/10"] + ["0"] * 40), "ecmp", 2)


@pytest.mark.parametrize(("scheme", "share"), [("ecmp", Fraction(1, 68)), ("spf", 1)])
def test_a_switch_with_more_links_than_a_word_has_bits(pnk, tmp_path, scheme, share):
    (tmp_path / "net.dot").write_text("graph { s -- a [fail=0]\n" + "a -- b\n" * 70 + "}")
    (tmp_path / "demands.csv").write_text("source,target,volume\ns,b,1\n")
    words = tmp_path / "net.dot", "--demands", tmp_path / "demands.csv", "--scheme", scheme
    answer = pnk.json("load", *words, "--max-failures", 2, "--exact")
    worst = [exact(link["worst"]["load"]) for link in answer["links"] if link["to"] == "b"]
    assert worst == ([share] * 70 if scheme == "ecmp" else [share] * 3 + [0] * 67)
