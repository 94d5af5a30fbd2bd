"""One network in each format, read and written back by `pnk topology`."""

import json
import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from runner import Bench, BenchError, run_or_fail
from tables import duration

CABLES_PER_SWITCH = 4


class Cable(NamedTuple):
    source: int
    target: int
    fail: float
    km: int


def random_cables(switches: int) -> list[Cable]:
    seeded = random.Random(switches)
    return [
        Cable(source, (source + step) % switches, seeded.randint(100, 9999) / 1e6, seeded.randint(1, 999))
        for source in range(switches)
        for step in seeded.sample(range(1, switches // 2), CABLES_PER_SWITCH)
    ]


def dot(switches: range, cables: list[Cable]) -> str:
    nodes = "".join(f"s{switch};\n" for switch in switches)
    edges = "".join(f"s{a} -- s{b} [fail={fail}, km={km}];\n" for a, b, fail, km in cables)
    return f"graph {{\n{nodes}{edges}}}\n"


def gml(switches: range, cables: list[Cable]) -> str:
    nodes = "".join(f'node [ id {switch} label "s{switch}" ]\n' for switch in switches)
    edges = "".join(f"edge [ source {a} target {b} fail {fail} km {km} ]\n" for a, b, fail, km in cables)
    return f"graph [\n{nodes}{edges}]\n"


def graphml(switches: range, cables: list[Cable]) -> str:
    keys = "".join(f'<key id="{key}" for="edge" attr.name="{key}" attr.type="double"/>\n' for key in ("fail", "km"))
    nodes = "".join(f'<node id="s{switch}"/>\n' for switch in switches)
    edges = "".join(
        f'<edge source="s{a}" target="s{b}"><data key="fail">{fail}</data><data key="km">{km}</data></edge>\n'
        for a, b, fail, km in cables
    )
    return f'<graphml>\n{keys}<graph edgedefault="undirected">\n{nodes}{edges}</graph></graphml>\n'


def link_list(_: range, cables: list[Cable]) -> str:
    return "source,target,fail,km\n" + "".join(f"s{a},s{b},{fail},{km}\n" for a, b, fail, km in cables)


def node_link(switches: range, cables: list[Cable]) -> str:
    return json.dumps({"nodes": [{"id": switch} for switch in switches], "links": [each._asdict() for each in cables]})


class Format(NamedTuple):
    name: str
    suffix: str
    text: Callable[[range, list[Cable]], str]


FORMATS = (
    Format("DOT", "dot", dot),
    Format("GML", "gml", gml),
    Format("GraphML", "graphml", graphml),
    Format("link list", "csv", link_list),
    Format("node-link JSON", "json", node_link),
)


def seconds_to_read(pnk: Path, path: Path, cables: int) -> float:
    finished = run_or_fail([str(pnk), "topology", str(path)])
    links = finished.output.count("fail=")
    if links != 2 * cables:
        raise BenchError(f"wrong answer: {pnk} finds {links} links that can fail in {path}, not {2 * cables}")
    return finished.seconds


def run(bench: Bench) -> None:
    switches = bench.sizes.read_cables // CABLES_PER_SWITCH
    cables = random_cables(switches)
    table = bench.table("reading", [f"{len(cables):,} cables as", "file", "time"])
    for form in FORMATS:
        path = bench.scratch(f"cables.{form.suffix}")
        size = path.write_text(form.text(range(switches), cables))
        seconds = min(seconds_to_read(bench.pnk, path, len(cables)) for _ in bench.turns(patience=1 / 2))
        table.add(form.name, f"{size / 1e6:.1f} MB", duration(seconds))
