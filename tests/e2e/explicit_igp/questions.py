"""Random questions about a random network, and their answers from every scenario in turn."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import NamedTuple

from bench.lsdb.network import Prefix, dotted, loopback

from .forwarding import Forwarding, database_of, matches
from .names import Names
from .samples import random_isis, random_ospf
from .scenario import Scenario, cables_of

KINDS = ["ospf", "ospf", "ospf", "isis-1", "isis-2", "isis-2"]
PROBABILITIES = [Fraction(text) for text in ("1/2", "1/10", "1/10", "1/50", "1/1000")]
USUAL_RISKS, MOST_RISKS = 7, 9


class Destination(NamedTuple):
    text: str
    addresses: Prefix


class Sample:
    def __init__(self, seed):
        self.random = random = Random(f"routers {seed}")
        kind, size = KINDS[seed % len(KINDS)], random.randint(4, 8)
        self.network = random_ospf(random, size) if kind == "ospf" else random_isis(random, size, int(kind[-1]))
        self.database, self.names, self.cables = database_of(self.network), Names(self.network), cables_of(self.network)
        intact = Scenario(self.network)
        # A destination needs an owner, and a router where packets enter.
        self.prefixes = [prefix for prefix in self.database.prefixes if 0 < len(intact.owners(prefix)) < size]

    def some(self, parts, counts):
        return frozenset(self.random.sample(parts, min(len(parts), self.random.choice(counts))))

    def switch(self):
        router = self.random.choice(self.network.routers)
        return Destination(self.network.name(router), loopback(router))

    def address(self):
        """It is no router's own, since that name would be the switch."""
        prefix = self.random.choice([prefix for prefix in self.prefixes if prefix.length < 32])
        address = prefix.address + (0x08080808 if prefix.length == 0 else 77)
        return Destination(dotted(address), Prefix(address, 32))

    def prefix(self):
        """Subnets are many, so every other choice is among the rest."""
        subnets = self.random.choice([set(), {segment.subnet for segment in self.network.segments}])
        prefix = self.random.choice([prefix for prefix in self.prefixes if prefix not in subnets])
        return Destination(str(prefix), prefix)

    def destination(self):
        return self.random.choice([self.prefix, self.prefix, self.prefix, self.address, self.switch])()


@dataclass
class Question:
    sample: Sample
    down: frozenset
    drained: frozenset
    flags: list
    risks: dict = field(default_factory=dict)  # the probability of each cable and router that can fail
    pairs: dict = field(default_factory=dict)  # the weight or volume of each source and destination
    via: tuple = ()
    within: int | None = None

    def owners(self, destination):
        """Before any risk is drawn."""
        longest = matches(self.sample.database, destination.addresses)[0]
        return Scenario(self.sample.network, self.down).owners(longest)

    def sources(self, destination):
        return [router for router in self.sample.network.routers if router not in self.owners(destination)]

    def destination(self):
        while not (self.owners(found := self.sample.destination()) and self.sources(found)):
            pass
        return found

    def demands(self):
        rows = (f"{self.sample.network.name(a)},{b.text},{volume}\n" for (a, b), volume in self.pairs.items())
        return "source,target,volume\n" + "".join(rows)

    def forwardings(self, max_failures):
        """For each set of risks that are down, the forwarding to each destination."""
        sample, destinations = self.sample, dict.fromkeys(destination for _, destination in self.pairs)
        for size in range(max_failures + 1):
            for failed in map(frozenset, itertools.combinations(self.risks, size)):
                scenario = Scenario(sample.network, self.down | failed, self.drained)
                yield failed, {each: Forwarding(sample.database, scenario, each.addresses) for each in destinations}

    def probability(self, failed, without=None):
        fails = self.risks | ({without: 0} if without else {})
        return math.prod(fail if risk in failed else 1 - fail for risk, fail in fails.items())

    @cached_property
    def losses(self):
        return {
            failed: {(a, b): by_destination[b].loss(a, self.via, self.within) for a, b in self.pairs}
            for failed, by_destination in self.forwardings(len(self.risks))
        }

    def unavailability(self, without=None):
        """By pair."""
        total = dict.fromkeys(self.pairs, Fraction(0))
        for failed, losses in self.losses.items():
            probability = self.probability(failed, without)
            total |= {pair: total[pair] + probability * loss for pair, loss in losses.items() if loss}
        return total

    def mean(self, by_pair):
        return sum(weight * by_pair[pair] for pair, weight in self.pairs.items()) / sum(self.pairs.values())

    def savings(self):
        mean = self.mean(self.unavailability())
        return {risk: mean - self.mean(self.unavailability(without=risk)) for risk in self.risks}

    def loads(self, max_failures):
        """By the set of risks that are down."""
        found = {}
        for failed, by_destination in self.forwardings(max_failures):
            found[failed] = Counter()
            for (source, destination), volume in self.pairs.items():
                found[failed].update(by_destination[destination].loads(source, volume))
        return found


def changed(sample):
    down, drained = sample.some(sample.cables, [0, 0, 1]), sample.some(sample.network.routers, [0, 0, 0, 1])
    return Question(sample, down, drained, sample.names.changes(down, drained))


def add_risks(question, flag, parts):
    fail = question.sample.random.choice(PROBABILITIES)
    question.risks |= {part: fail for part in parts if part not in question.down}
    question.flags += [flag, fail]


def add_cable_risks(question, cables):
    for cable in cables:
        question.risks[cable] = question.sample.random.choice(PROBABILITIES)
        question.flags += ["--set", f"{question.sample.names.risk(cable)} fail={question.risks[cable]}"]


def add_demands(question, destinations):
    random = question.sample.random
    for destination in dict.fromkeys(question.destination() for _ in range(destinations)):
        sources = question.sample.some(question.sources(destination), [1, 2, 4])
        question.pairs |= {(source, destination): random.randint(1, 9) for source in sorted(sources)}


def availability_question(sample):
    """With no --to among its flags, it needs its demands."""
    question, random, network = changed(sample), sample.random, sample.network
    if network.size < USUAL_RISKS and random.random() < 0.4:
        add_risks(question, "--switch-fail", network.routers)
    cables = [cable for cable in sample.cables if cable not in question.down]
    if len(question.risks) + len(cables) <= MOST_RISKS:
        add_risks(question, "--fail", cables)
    else:
        add_cable_risks(question, random.sample(cables, min(len(cables), max(2, USUAL_RISKS - len(question.risks)))))
    if random.random() < 0.3:
        add_demands(question, 3)
    else:
        destination = question.destination()
        question.pairs = {(source, destination): 1 for source in question.sources(destination)}
        question.flags += ["--to", destination.text]
    if random.random() < 0.25:
        question.via = random.sample(network.routers, 2)
        question.flags += ["--via", ",".join(map(network.name, question.via))]
    if random.random() < 0.25:
        question.within = random.randint(2, 4)
        question.flags += ["--within", question.within]
    return question


def load_question(sample):
    question = changed(sample)
    add_risks(question, "--fail", sample.cables)
    if sample.random.random() < 0.4:
        add_risks(question, "--switch-fail", sample.network.routers)
    add_demands(question, 5)
    return question


def loop_question(sample):
    """Every router sends to a prefix that has a forwarding loop when one of the risks is down."""
    loops = [
        (cable, prefix)
        for cable in sample.cables
        for prefix in sample.prefixes
        if Forwarding(sample.database, Scenario(sample.network, frozenset([cable])), prefix).on_cycles
    ]
    assert loops, "this network has no forwarding loop"
    cable, prefix = loops[0]
    question, destination = Question(sample, frozenset(), frozenset(), ["--fail", 0]), Destination(str(prefix), prefix)
    add_cable_risks(question, dict.fromkeys([cable, *sample.random.sample(sample.cables, USUAL_RISKS - 1)]))
    question.pairs = {(source, destination): source for source in question.sources(destination)}
    return question
