"""Puts results into the manual: each table between its two marks in the page, and each plot that the page shows."""

import csv
import re
import shutil
from pathlib import Path

from runner import say
from tables import markdown

TABLE = re.compile(r"(<!-- table (?P<name>[\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)
# The manual gives figures, and keeps no score.
UNPUBLISHED = ("target", "met")


def figures_of(table: Path) -> str:
    with table.open(newline="") as file:
        columns = [column for column in zip(*csv.reader(file), strict=True) if column[0] not in UNPUBLISHED]
    header, *rows = zip(*columns, strict=True)
    return markdown(header, rows)


def publish(out: Path, page: Path) -> None:
    """What has no result in `out` stays as it is."""

    def fill(place: re.Match[str]) -> str:
        table = out / f"{place['name']}.csv"
        say(f"table {place['name']}: {'published' if table.exists() else 'no result, so left as it was'}")
        return f"{place[1]}\n{figures_of(table)}\n{place[3]}" if table.exists() else place[0]

    page.write_text(TABLE.sub(fill, page.read_text()))
    for name in re.findall(r"\(images/([\w-]+\.svg)\)", page.read_text()):
        if (out / name).exists():
            shutil.copy(out / name, page.parent / "images")
            say(f"plot {name}: published")
