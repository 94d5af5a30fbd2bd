"""One network in each format, read and written back by `pnk topology`."""

import json
import random
import zipfile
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


def write_workbook(path: Path, switches: int, cables: list[Cable]) -> None:
    """As Excel saves it: with shared strings, a place on each cell, and doubles to 17 digits."""
    relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def relationships(**targets: str) -> str:
        items = (f'<Relationship Id="{kind}" Type="{relation}/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(items)}</Relationships>"

    strings = [*(f"s{switch}" for switch in range(switches)), *Cable._fields]
    header = "".join(f'<c r="{column}1" t="s"><v>{switches + i}</v></c>' for i, column in enumerate("ABCD"))
    rows = "".join(
        f'<row r="{row}" spans="1:4"><c r="A{row}" t="s"><v>{a}</v></c><c r="B{row}" t="s"><v>{b}</v></c>'
        f'<c r="C{row}"><v>{fail:.17G}</v></c><c r="D{row}"><v>{km}</v></c></row>'
        for row, (a, b, fail, km) in enumerate(cables, start=2)
    )
    parts = {
        "_rels/.rels": relationships(officeDocument="book.xml"),
        "_rels/book.xml.rels": relationships(worksheet="sheet.xml", sharedStrings="strings.xml"),
        "book.xml": f'<workbook xmlns:r="{relation}"><sheets><sheet name="A" r:id="worksheet"/></sheets></workbook>',
        "strings.xml": f"<sst>{''.join(f'<si><t>{text}</t></si>' for text in strings)}</sst>",
        "sheet.xml": f'<worksheet><sheetData><row r="1">{header}</row>{rows}</sheetData></worksheet>',
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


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
    for count in switches, 10 * switches:
        path, rows = bench.scratch("cables.xlsx"), random_cables(count)
        write_workbook(path, count, rows)
        seconds = min(seconds_to_read(bench.pnk, path, len(rows)) for _ in bench.turns(patience=1 / 2))
        name = "workbook" if count == switches else f"workbook of {len(rows):,}"
        table.add(name, f"{path.stat().st_size / 1e6:.1f} MB", duration(seconds))
