"""Tables of results, as Markdown and CSV, and the words for what stands in their cells."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

Row = Mapping[str, object]


class Table:
    """NAME.md and NAME.csv are written anew with each row, so a run that is cut short keeps what it has."""

    def __init__(self, folder: Path, name: str, header: Sequence[str]) -> None:
        self.folder, self.name, self.header = folder, name, header
        self.rows: list[Sequence[str]] = []
        print(f"\n{markdown(self.header, self.rows)}", end="", flush=True)

    def add(self, *cells: str) -> None:
        self.rows.append(cells)
        write_csv(self.folder, self.name, [dict(zip(self.header, row, strict=True)) for row in self.rows])
        (self.folder / f"{self.name}.md").write_text(markdown(self.header, self.rows))
        print(markdown_row(cells), end="", flush=True)


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "".join(map(markdown_row, (header, ["---"] * len(header), *rows)))


def markdown_row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def write_csv(folder: Path, name: str, rows: Sequence[Row]) -> None:
    with (folder / f"{name}.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)


def verdict(met: bool) -> str:
    return "yes" if met else "no"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio(factor: float) -> str:
    return f"{factor:,.0f}x" if factor >= 99.95 else f"{factor:.1f}x" if factor >= 3 else f"{factor:.2f}x"


def two_digits(number: float) -> str:
    return f"{float(f'{number:.2g}'):.{0 if number >= 9.95 else 1 if number >= 0.995 else 2}f}"
