"""Seeded random programs, as source text, that use every form of the language."""

import random

FIELDS = ("a", "b", "c")
VALUES = range(3)
CHANCES = ("1/2", "1/3", "0.9", "1e-12", "0", "1")


class RandomSource(random.Random):
    def packet(self):
        return {field: self.choice(VALUES) for field in FIELDS}

    def binding(self, sign):
        return f"{self.choice(FIELDS)}{sign}{self.choice(VALUES)}"

    def several(self, make):
        return [make() for _ in range(self.randint(2, 4))]

    def guard(self, depth=2):
        if depth == 0:
            return self.choice([self.binding("=")] * 6 + [self.binding("!=")] * 3 + ["true", "false"])
        left, right = self.guard(depth - 1), self.guard(depth - 1)
        return self.choice([left, left, left, f"not {left}", f"({left} or {right})", f"({left}; {right})"])

    def program(self, depth):
        if depth == 0:
            return self.choice([self.binding("<-")] * 16 + ["skip", "skip", self.guard(), "drop"])

        def part():
            return self.program(self.choice([depth - 1, depth - 1, 0]))

        def otherwise():
            return self.choice(["", f" else {part()}", f" else {part()}", f" else {part()}"])

        forms = [
            lambda: "; ".join(self.several(part)),
            lambda: "; ".join(self.several(part)),
            lambda: f"{part()} +[{self.choice(CHANCES)}] {part()}",
            lambda: "choose {" + ", ".join(self.several(part)) + "}",
            lambda: f"if {self.guard()} then {part()} else {part()}",
            lambda: " else ".join(self.several(lambda: f"case {self.guard(1)} then {part()}")) + otherwise(),
            lambda: "pick {" + ", ".join(self.several(lambda: f"{self.guard(1)} -> {part()}")) + "}" + otherwise(),
            lambda: f"while {self.guard()} do ({part()} +[2/3] {self.binding('<-')})",
            lambda: f"do {part()} while {self.guard()}",
            lambda: f"var {self.binding('<-')} in {part()}",
        ]
        return f"({self.choice(forms)()})"
