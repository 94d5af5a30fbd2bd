"""Random questions about a network with exits, and their answers from every scenario in turn."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from .samples import DESTINATIONS, Sample, sheet


@dataclass
class Question:
    sample: Sample
    pairs: dict = field(default_factory=dict)  # the weight or volume of each source and destination
    flags: list = field(default_factory=list)
    via: tuple = ()
    within: int | None = None
    through: tuple = ()

    def words(self, folder):
        words, name = [*self.sample.write(folder), *self.flags], self.sample.name
        if "--to" in words:
            return words
        rows = [
            {"source": name(a), "target": b if b in self.sample.tables else name(b), "volume": volume}
            for (a, b), volume in self.pairs.items()
        ]
        (folder / "demands.csv").write_text(sheet(rows))
        return [*words, "--demands", folder / "demands.csv"]

    def forwardings(self, max_failures):
        """For each set of risks that are down, the forwarding to each destination."""
        risks, destinations, found = self.sample.risks, {destination for _, destination in self.pairs}, {}
        for size in range(max_failures + 1):
            for failed in map(frozenset, itertools.combinations(risks, size)):
                down = frozenset(part for name in failed for part in risks[name].parts)
                found[failed] = self.sample.forwardings(down, destinations)
        return found

    @cached_property
    def scenarios(self):
        return self.forwardings(len(self.sample.risks))

    def expectation(self, values, without=None):
        """The values are by the set of risks that are down. Whole numbers are much faster here than fractions."""
        fails = {
            name: (0, 1) if name == without else risk.fail.as_integer_ratio()
            for name, risk in self.sample.risks.items()
        }
        weights = Counter()
        for failed, value in values.items():
            weights[value] += math.prod(
                top if name in failed else bottom - top for name, (top, bottom) in fails.items()
            )
        whole = math.prod(bottom for _, bottom in fails.values())
        return Fraction(sum(value * weight for value, weight in weights.items()), whole)

    def loss(self, forwarding, source):
        shares = forwarding.shares(source, self.via, self.within)
        return 1 - sum(share for name, share in shares.items() if not self.through or name in self.through)

    @cached_property
    def losses(self):
        """By pair, and then by scenario."""
        return {
            (a, b): {failed: self.loss(each[b], a) for failed, each in self.scenarios.items()} for a, b in self.pairs
        }

    def unavailability(self, without=None):
        return {pair: self.expectation(losses, without) for pair, losses in self.losses.items()}

    def mean(self, by_pair):
        return sum(weight * by_pair[pair] for pair, weight in self.pairs.items()) / sum(self.pairs.values())

    def savings(self):
        mean = self.mean(self.unavailability())
        return {risk: mean - self.mean(self.unavailability(without=risk)) for risk in self.sample.risks}

    def unsettled(self, scenarios):
        """The probability of those among them in which some routers do not settle."""
        return self.expectation(
            {failed: any(one.is_unsettled for one in each.values()) for failed, each in scenarios.items()}
        )

    def by_exit(self):
        shares = {(a, b): {failed: each[b].shares(a) for failed, each in self.scenarios.items()} for a, b in self.pairs}

        def share_of(name, pair):
            return self.expectation({failed: each.get(name, 0) for failed, each in shares[pair].items()})

        return {name: self.mean({pair: share_of(name, pair) for pair in self.pairs}) for name in self.sample.exits}

    def loads(self, by_destination):
        loads = Counter()
        for (source, destination), volume in self.pairs.items():
            loads.update(by_destination[destination].loads(source, volume))
        return loads

    def ask_of_one_destination(self, chance_of_one_source):
        sample, sources = self.sample, self.sample.routers
        self.flags += ["--to", DESTINATIONS[0]]
        if sample.random.random() < chance_of_one_source:
            inner = [router for router in sources if router not in sample.exits.values()]
            sources = [sample.random.choice(inner)]
            self.flags += ["--from", sample.name(sources[0])]
        self.pairs = {(source, DESTINATIONS[0]): 1 for source in sources}

    def add_demands(self, destinations):
        random = self.sample.random
        for destination in destinations:
            sources = [router for router in self.sample.routers if router != destination]
            for source in random.sample(sources, random.randint(2, len(sources))):
                self.pairs[source, destination] = random.randint(1, 9)

    def add_via(self):
        self.via = self.sample.random.sample(self.sample.routers, self.sample.random.choice([1, 1, 2]))
        self.flags += ["--via", ",".join(map(self.sample.name, self.via))]

    def add_through(self):
        random, exits = self.sample.random, list(self.sample.exits)
        self.through = random.sample(exits, random.randint(1, len(exits) - 1))
        self.flags += ["--through", ",".join(self.through)]


def light_question(seed):
    """It has a rule that tells one exit or path from another. One that no single failure affects is drawn again."""
    sample = Sample(seed)
    sample.add_risks(sample.random.choice([7, 8, 8, 9]))
    for _ in range(5):
        question = Question(sample)
        question.ask_of_one_destination(0.8)
        sample.random.choice([question.add_via, question.add_through])()
        scenarios = question.forwardings(1).values()
        if any(len({question.loss(each[b], a) for each in scenarios}) > 1 for a, b in question.pairs):
            break
    return question


def availability_question(seed, is_database):
    question = Question(sample := Sample(seed, is_database, destinations=2 if seed % 5 == 4 else 1))
    random = sample.random
    sample.add_risks(5 if is_database else random.randint(6, 8))
    has_ordinary_destination = len(sample.tables) > 1 and random.random() < 0.5
    if len(sample.tables) > 1:
        question.add_demands([*sample.tables, *random.sample(sample.routers, has_ordinary_destination)])
    else:
        question.ask_of_one_destination(0.3)
    if random.random() < 0.35:
        question.add_via()
    if random.random() < 0.35 and not has_ordinary_destination:
        question.add_through()
    if random.random() < 0.3:
        question.within = random.randint(1, 5)
        question.flags += ["--within", question.within]
    return question


def load_question(seed, is_database):
    question = Question(sample := Sample(seed, is_database, destinations=2))
    random = sample.random
    sample.add_risks(random.choice([5, 8] if is_database else [7, 14]))
    question.add_demands([*sample.tables, random.choice(sample.routers)])
    for name in random.sample(list(sample.exits), random.randint(0, len(sample.exits))):
        sample.attributes[f"exit {name}"]["capacity"] = random.randint(10, 40)
    question.flags += ["--capacity", 30] * (random.random() < 0.5)
    return question
