"""Puts results into the manual: each table between its two marks in the page, and each plot that the page shows."""

import re
import shutil
from pathlib import Path

from runner import say

TABLE = re.compile(r"(<!-- table (?P<name>[\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def publish(out: Path, page: Path) -> None:
    """What has no result in `out` stays as it is."""

    def fill(place: re.Match[str]) -> str:
        table = out / f"{place['name']}.md"
        say(f"table {place['name']}: {'published' if table.exists() else 'no result, so left as it was'}")
        return f"{place[1]}\n{table.read_text()}\n{place[3]}" if table.exists() else place[0]

    page.write_text(TABLE.sub(fill, page.read_text()))
    for name in re.findall(r"\(images/([\w-]+\.svg)\)", page.read_text()):
        if (out / name).exists():
            shutil.copy(out / name, page.parent / "images")
            say(f"plot {name}: published")
