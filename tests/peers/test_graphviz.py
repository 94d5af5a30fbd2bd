"""On random DOT files, pnk finds the nodes, edges and attributes that Graphviz does."""

import random
import re
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")

# Spellings of a few names, so that they meet often.
NAMES = [
    "a",
    '"a"',
    "<a>",
    "b",
    "c",
    "d_1",
    '"d" + "_1"',
    "7",
    '"7"',
    "-.5",
    "é",
    '"e\\\nf"',
    "ef",
    '"g \\"h\\""',
    "Nodes",
]
BLANKS = [" "] * 6 + ["\n", "\t", " /* -- } */ ", " // {\n", "\n# ]\n"]
VALUES = {
    "node": {"level": ["core", '"edge"', '""'], "shape": ["box"]},
    "edge": {"fail": ["0.5", ".25", '"1/" + "8"', '""'], "abtype": ["1", "2"], "color": ["<<b>red</b>>"]},
}

# Prints the graph with no subgraph, default or chain left.
FLATTEN = r"""
BEG_G {
  node_t n;
  printf("%s {\n", isDirect($G) ? "digraph" : "graph");
  for (n = fstnode($G); n; n = nxtnode(n)) printf("<%s> [level=<%s>]\n", n.name, n.level);
}
E { printf("<%s> %s <%s> [fail=<%s> abtype=<%s>]\n", tail.name, isDirect($G) ? "->" : "--", head.name, fail, abtype) }
END_G { printf("}\n") }
"""


class RandomDot:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.is_strict = self.chance(0.2)
        self.is_directed = self.chance(0.5)

    def chance(self, probability):
        return self.random.random() < probability

    def some(self, make, least, most):
        return [word for _ in range(self.random.randint(least, most)) for word in make()]

    def setting(self, owner):
        name, values = self.random.choice(list(VALUES[owner].items()))
        if owner == "edge" and self.chance(0.2):
            name, values = "key", ["0", "k"]
        return [name, "=", self.random.choice(values), self.random.choice([",", ";", ""])]

    def lists(self, owner, least):
        return self.some(lambda: ["[", *self.some(lambda: self.setting(owner), 0, 3), "]"], least, 2)

    def end(self):
        return [self.random.choice(NAMES), *self.random.choice([[]] * 5 + [[":", "n"], [":", "se"]])]

    def operand(self, depth):
        if depth < 3 and self.chance(0.25):
            return [
                *self.random.choice([[], ["subgraph"], ["SubGraph", "s"], ["subgraph", "t"]]),
                *self.body(depth + 1),
            ]
        return self.end() + ([",", *self.end()] if self.chance(0.1) else [])

    def statement(self, depth):
        if self.chance(0.25):
            owner = self.random.choice(["node", "edge"])
            return [owner.upper() if self.chance(0.2) else owner, *self.lists(owner, 1)]
        if self.chance(0.1):
            return self.random.choice([["rank", "=", "same"], ["graph", "[", "rankdir", "=", "LR", "]"]])
        rest = self.some(lambda: ["->" if self.is_directed else "--", *self.operand(depth)], 0, 2)
        return [*self.operand(depth), *rest, *self.lists("edge" if rest else "node", 0)]

    def body(self, depth):
        most = 3 if depth else 12
        return ["{", *self.some(lambda: [*self.statement(depth), self.random.choice([";", ""])], 0, most), "}"]

    def text(self):
        header = ["strict" * self.is_strict, "digraph" if self.is_directed else "graph", self.random.choice(["", "G"])]
        words = [*header, "{", "first", ";", *self.body(0)[1:]]
        return "".join(word + self.random.choice(BLANKS) for word in words)


def network(pnk, text):
    """The nodes in order, and the links in any: gvpr does not tell the order of edges, which numbers the ports."""
    lines = pnk("topology", "-", stdin=text).stdout.splitlines()
    links = [re.sub(r"(src|dst)_port=\d+", "", line) for line in lines if " -> " in line or " -- " in line]
    return [line for line in lines if " -> " not in line and " -- " not in line], sorted(links)


@pytest.mark.parametrize("batch", range(4))
def test_random_files(pnk, batch):
    link_count = 0
    for seed in range(50 * batch, 50 * (batch + 1)):
        text = RandomDot(seed).text()
        flat = subprocess.run(["gvpr", "-q", FLATTEN], input=text, capture_output=True, text=True, check=True).stdout
        ours = network(pnk, text)
        assert ours == network(pnk, flat), text
        link_count += len(ours[1])
    assert link_count > 500
