"""Seeded random programs with expressions, repetition and costs. Each has its source and, by brute force, its meaning.

A meaning takes a packet and the values of other names. It gives each output a Mass: its probability, and that times the
mean cost.
"""

import itertools
import operator
import random
from collections import defaultdict
from fractions import Fraction
from math import floor
from typing import NamedTuple

RANGES = {"a": range(3), "b": range(1, 4), "u0": range(2), "u1": range(2)}
PACKETS = list(itertools.product(*RANGES.values()))
COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Mass(NamedTuple):
    chance: Fraction = Fraction(0)
    cost: Fraction = Fraction(0)

    def __add__(self, other):
        return Mass(self.chance + other.chance, self.cost + other.cost)

    def __mul__(self, other):
        return Mass(self.chance * other.chance, self.chance * other.cost + self.cost * other.chance)


SURE = Mass(Fraction(1))


class Phrase(NamedTuple):
    text: str
    meaning: object


def mixture(parts):
    total = defaultdict(Mass)
    for factor, outputs in parts:
        for packet, mass in outputs.items():
            total[packet] += factor * mass
    return {packet: mass for packet, mass in total.items() if mass.chance}


def with_value(packet, field, value):
    return tuple(value if name == field else old for name, old in zip(RANGES, packet, strict=True))


def value_of(packet, field):
    return packet[list(RANGES).index(field)]


def in_turn(steps, packet):
    outputs = {packet: SURE}
    for step in steps:
        outputs = mixture((mass, step(middle)) for middle, mass in outputs.items())
    return outputs


def repeat_while(guard, body, start):
    """Eliminates the packets that satisfy the guard, one by one."""
    rows, pending = {None: {start: SURE}}, [start]
    for packet in pending:
        if packet not in rows and guard(packet):
            rows[packet] = dict(body(packet))
            pending += rows[packet]
    for packet in list(rows)[1:]:
        own = rows.pop(packet)
        stays = own.pop(packet, Mass())
        leaves = 1 - stays.chance
        own = mixture([(Mass(1 / leaves, stays.cost / leaves**2), own)]) if leaves else {}
        for source, row in rows.items():
            if packet in row:
                rows[source] = mixture([(row.pop(packet), own), (SURE, row)])
    return rows[None]


def weighted(arms, packet, names):
    """`arms` are pairs of a weight and a program."""
    total = sum(weight for weight, _ in arms)
    return mixture((Mass(Fraction(weight) / total), arm.meaning(packet, names)) for weight, arm in arms)


class RandomProgram(random.Random):
    """With `wide`, the declared ranges are far too large for tables, and the values stay small all the same."""

    def __init__(self, seed, wide=False):
        super().__init__(seed)
        self.wide, self.has_index = wide, False

    def preamble(self):
        ranges = "".join(
            f"field {name} : {values[0]}..{'10^12' if self.wide else values[-1]}\n" for name, values in RANGES.items()
        )
        return f"const N = 3\nconst p = 1/3\n{ranges}let set(f, to) = f <- to\nlet flip(x, r, y) = x +[r] y\n"

    def packet(self):
        return self.choice(PACKETS)

    def field(self):
        """Its meaning is its name."""
        if self.has_index and self.random() < 0.4:
            return Phrase("u[i]", lambda names: f"u{names['i']}")
        name = self.choice(list(RANGES))
        return Phrase(name, lambda _: name)

    def number(self, depth=2):
        if depth == 0 or self.random() < 0.3:
            field, digit = self.field(), self.randrange(3)
            read = Phrase(field.text, lambda packet, names: Fraction(value_of(packet, field.meaning(names))))
            index = [Phrase("i", lambda _, names: names["i"])] * self.has_index
            return self.choice([read, read, read, Phrase(str(digit), lambda *_: Fraction(digit)), *index])
        text, operation = self.choice(
            [
                ("({} + {})", operator.add),
                ("({} - {})", operator.sub),
                ("{} * {}", operator.mul),
                ("min({}, {})", min),
                ("max({}, {})", max),
                ("(({} - {}) mod N)", lambda x, y: (x - y) % 3),
                ("(({} - {}) div 2)", lambda x, y: Fraction(floor(Fraction(x - y) / 2))),
                ("(({})^2 - {}/2/1)", lambda x, y: x * x - Fraction(y) / 2),
            ]
        )
        x, y = self.number(depth - 1), self.number(depth - 1)
        return Phrase(text.format(x.text, y.text), lambda *at: operation(x.meaning(*at), y.meaning(*at)))

    def guard(self, depth=1):
        if depth and self.random() < 0.3:
            x, y = self.guard(0), self.guard(0)
            text, operation = self.choice([("({} or {})", operator.or_), ("(not {} and {})", lambda x, y: y > x)])
        else:
            sign = self.choice(list(COMPARISONS))
            x, y, text, operation = self.number(1), self.number(1), f"({{}} {sign} {{}})", COMPARISONS[sign]
        return Phrase(text.format(x.text, y.text), lambda *at: operation(x.meaning(*at), y.meaning(*at)))

    def chance(self):
        return self.choice(
            [
                Phrase("p", lambda _, names: names["p"]),
                Phrase("1 - p^2", lambda _, names: 1 - names["p"] ** 2),
                Phrase("p/(1 + p)", lambda _, names: names["p"] / (1 + names["p"])),
                Phrase("1/N", lambda *_: Fraction(1, 3)),
                Phrase("1/2", lambda *_: Fraction(1, 2)),
            ]
        )

    def assignment(self):
        field, number = self.field(), self.number()
        if self.wide or self.random() < 0.8:
            lowest, plain = int(field.text == "b"), number
            size = len(RANGES.get(field.text, range(2)))
            number = Phrase(
                f"({plain.text}) div 1 mod {size} + {lowest}", lambda *at: floor(plain.meaning(*at)) % size + lowest
            )
        else:
            plain = number
            number = Phrase(f"({plain.text}) div 1", lambda *at: floor(plain.meaning(*at)))

        def meaning(packet, names):
            name, value = field.meaning(names), number.meaning(packet, names)
            return {with_value(packet, name, value): SURE} if value in RANGES[name] else {}

        return Phrase(self.choice(["{} <- {}", "set({}, {})"]).format(field.text, number.text), meaning)

    def wide_draw(self):
        field = self.choice(list(RANGES))
        values = [RANGES[field][arm % len(RANGES[field])] for arm in range(5)]
        fifth = Mass(Fraction(1, 5))
        return Phrase(
            f"choose {{ for arm in 0..4 : {field} <- arm mod {len(RANGES[field])} + {values[0]} }}",
            lambda packet, _: mixture((fifth, {with_value(packet, field, value): SURE}) for value in values),
        )

    def cost(self):
        amount = self.choice([Fraction(1), Fraction(5, 2), Fraction(0)])
        return Phrase(f"cost {amount}", lambda packet, _: {packet: Mass(Fraction(1), amount)})

    def filter(self):
        guard = self.guard()
        return Phrase(guard.text, lambda packet, names: {packet: SURE} if guard.meaning(packet, names) else {})

    def sequence(self, part):
        parts = [part() for _ in range(self.randint(2, 4))]
        return Phrase(
            "; ".join(each.text for each in parts),
            lambda packet, names: in_turn([lambda at, each=each: each.meaning(at, names) for each in parts], packet),
        )

    def flip(self, part):
        x, chance, y = part(), self.chance(), part()
        return Phrase(
            self.choice(["{} +[{}] {}", "flip({}, {}, {})"]).format(x.text, chance.text, y.text),
            lambda *at: weighted([(chance.meaning(*at), x), (1 - chance.meaning(*at), y)], *at),
        )

    def branch(self, part):
        guard, x, y = self.guard(), part(), part()
        return Phrase(
            f"if {guard.text} then {x.text} else {y.text}", lambda *at: (x if guard.meaning(*at) else y).meaning(*at)
        )

    def loop(self, part):
        def arm():
            return self.choice([part, self.assignment])()

        guard, body = self.guard(), self.flip(arm)
        return Phrase(
            f"while {guard.text} do ({body.text})",
            lambda packet, names: repeat_while(
                lambda at: guard.meaning(at, names), lambda at: body.meaning(at, names), packet
            ),
        )

    def local(self, part):
        field, body = self.field(), part()

        def meaning(packet, names):
            name = field.meaning(names)
            inner = body.meaning(with_value(packet, name, 1), names)
            return mixture((mass, {with_value(at, name, value_of(packet, name)): SURE}) for at, mass in inner.items())

        return Phrase(f"var {field.text} <- 1 in {body.text}", meaning)

    def repetition(self, part):
        if self.has_index:
            return self.sequence(part)
        self.has_index = True
        guard, body = self.guard(), part()
        self.has_index = False

        def arms(packet, names, has_guards=True):
            rounds = [names | {"i": i} for i in range(2)]
            return [
                (inner["i"] + 1, Phrase("", lambda at, _=None, inner=inner: body.meaning(at, inner)))
                for inner in rounds
                if not has_guards or guard.meaning(packet, inner)
            ]

        text, meaning = self.choice(
            [
                ("for i in 0..1 do {1}", lambda at, names: in_turn([x.meaning for _, x in arms(at, names, False)], at)),
                ("choose {{ for i in 0..N-2 : {1} @ (i + 1)/3 }}", lambda *at: weighted(arms(*at, False), *at)),
                ("pick {{ for i in 0..1 : {0} -> {1} @ i + 1 }}", lambda *at: weighted(arms(*at), *at)),
                ("case for i in 0..1 : {0} then {1} else drop", lambda *at: weighted(arms(*at)[:1], *at)),
            ]
        )
        return Phrase(text.format(guard.text, body.text), meaning)

    def program(self, depth):
        if depth == 0:
            phrase = self.choice(
                [self.assignment] * 7 + [self.cost] * 3 + [self.filter, self.wide_draw, self.wide_draw]
            )()
        else:
            forms = [self.sequence, self.sequence, self.flip, self.branch, self.loop, self.local, self.repetition]
            phrase = self.choice(forms)(lambda: self.program(self.choice([depth - 1, depth - 1, 0])))
        return Phrase(f"({phrase.text})", phrase.meaning)


def outputs_of(program, packet, p=Fraction(1, 3)):
    return program.meaning(packet, {"p": p})


def packet_flag(packet):
    return ["--packet", ",".join(f"{name}={value}" for name, value in zip(RANGES, packet, strict=True))]
