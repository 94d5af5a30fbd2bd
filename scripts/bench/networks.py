"""The benchmarks' own picture of a network, which owes nothing to pnk's readers and generators."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

LEVELS = ("edge", "aggregation", "core")


class Link(NamedTuple):
    port: int
    to: int
    to_port: int
    fail: float
    abtype: int


@dataclass
class Network:
    names: list[str]
    links: list[list[Link]]  # by switch, in the order of the ports
    hosts: list[int]  # by switch; they take the first ports
    levels: list[int] = field(default_factory=list)

    def connect(self, a: int, a_port: int, b: int, b_port: int, draw: Callable[[], float], abtype: int = 0) -> None:
        """Each direction draws its failure probability."""
        self.links[a].append(Link(a_port, b, b_port, draw(), abtype))
        self.links[b].append(Link(b_port, a, a_port, draw(), abtype))


def fattree(ports: int, alternating: bool, fail: float | None) -> Network:
    """With no `fail`, each one-way link draws its own from 0.0001 to 0.01, the same in every run."""
    half, layer = ports // 2, ports * ports // 2
    levels = [0] * layer + [1] * layer + [2] * half**2
    names = [f"s{number + 1}" for number in range(len(levels))]
    network = Network(names, [[] for _ in levels], [half * (level == 0) for level in levels], levels)
    seeded = random.Random(ports)

    def draw() -> float:
        return seeded.randint(100, 10000) / 1e6 if fail is None else fail

    for pod in range(ports):
        abtype = pod % 2 * alternating
        for j in range(half):
            aggregation = layer + pod * half + j
            for i in range(half):
                network.connect(pod * half + i, half + j + 1, aggregation, i + 1, draw)
            for i in range(half):
                core = 2 * layer + (j + i * half if abtype else j * half + i)
                network.connect(aggregation, half + i + 1, core, pod + 1, draw, abtype)
    return network


def only_cores_fail(network: Network) -> Network:
    links = [
        [link if level == LEVELS.index("core") else link._replace(fail=0) for link in own]
        for own, level in zip(network.links, network.levels, strict=True)
    ]
    return Network(network.names, links, network.hosts, network.levels)


def write_dot(network: Network, path: Path) -> None:
    """A FatTree, with an edge for each one-way link, its ports and its probability."""
    names = network.names
    with path.open("w") as file:
        file.write("digraph {\n")
        for name, level, hosts in zip(names, network.levels, network.hosts, strict=True):
            file.write(f'{name} [type=switch, level="{LEVELS[level]}"];\n')
            for port in range(1, hosts + 1):
                file.write(f"{name}h{port} [type=host]; {name}h{port} -> {name} [src_port=1, dst_port={port}];\n")
        for name, links in zip(names, network.links, strict=True):
            file.writelines(
                f"{name} -> {names[to]} [src_port={port}, dst_port={to_port}, abtype={abtype}, fail={fail}];\n"
                for port, to, to_port, fail, abtype in links
            )
        file.write("}\n")


def read_zoo_gml(path: Path, fail: float) -> Network:
    """Only as the Topology Zoo writes it: a node opens with its id, and an edge with its two ends."""
    text = path.read_text(errors="replace")
    nodes = re.findall(r"\bnode \[\s+id (\d+)", text)
    number = {node: index for index, node in enumerate(nodes)}
    network = Network(nodes, [[] for _ in nodes], [0] * len(nodes))
    for source, target in re.findall(r"\bedge \[\s+source (\d+)\s+target (\d+)", text):
        a, b = number[source], number[target]
        if a != b:
            network.connect(a, len(network.links[a]) + 1, b, len(network.links[b]) + 1, lambda: fail)
    return network
