"""One look for every plot. Each is saved as SVG and as PNG."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib import style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

# Okabe and Ito's palette, which stays distinct with colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#999999")
MARKERS = ("o", "s", "^", "D", "v", "P")
GREY = "#666666"
PLAIN_NUMBERS = FuncFormatter(lambda number, _: f"{number:,g}")


def panels(count: int, width: float = 5.2, height: float = 4.4) -> tuple[Figure, list[Axes]]:
    style.use(Path(__file__).with_suffix(".mplstyle"))
    figure = Figure(figsize=(width * count, height), layout="constrained")
    return figure, [figure.add_subplot(1, count, index + 1) for index in range(count)]


def log_x(axes: Axes, ticks: Sequence[float], labels: Sequence[str] | None = None) -> None:
    axes.set_xscale("log")
    axes.set_xticks(ticks, labels or [f"{tick:,g}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())


def log_y(axes: Axes) -> None:
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(PLAIN_NUMBERS)
    axes.yaxis.set_minor_locator(NullLocator())


def legend_below(figure: Figure, columns: int) -> None:
    """Names each label once, whichever panels have it."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def save(figure: Figure, folder: Path, name: str) -> None:
    figure.savefig(folder / f"{name}.svg", metadata={"Date": None})
    figure.savefig(folder / f"{name}.png", dpi=130)
