"""Writes demands, candidates, groups, exits, sessions and next-hop tables as CSV. pandas itself is never imported."""

import csv
import io
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._graphs import is_node

# What the cells of a row mean where it is a plain sequence. Later ones may be left out.
COLUMNS = {
    "demands": ("source", "target", "volume"),
    "candidates": ("source", "target", "price"),
    "groups": ("group", "fail"),
    "exits": ("destination", "switch", "name"),
    "sessions": ("reflector", "client"),
    "table": ("switch", "destination", "arrives_from", "next_hop", "tier", "weight", "port"),
}
NODE_COLUMNS = {"source", "target", "src", "dst", "from", "to", "switch", "destination", "arrives_from", "next_hop"}
NODE_COLUMNS |= set(COLUMNS["sessions"])

Sheet = tuple[Sequence[object], Iterable[Sequence[object]]]  # a header, and rows


def _is_missing(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and cell != cell) or type(cell).__name__ == "NAType"


def _has_default_columns(frame: Any) -> bool:
    return list(frame.columns) == list(range(len(frame.columns)))


def _is_matrix(frame: Any, names: Mapping[Hashable, str]) -> bool:
    """Three columns that nobody named are rows, unless they are square and nothing is sent to its own source."""
    if set(frame.columns) & NODE_COLUMNS:
        return False
    if _has_default_columns(frame) and len(frame.columns) == len(COLUMNS["demands"]):
        is_square = list(frame.index) == list(frame.columns)
        return is_square and all(_is_missing(frame.iloc[i, i]) or not frame.iloc[i, i] for i in frame.columns)
    return bool(set(frame.index) & set(frame.columns)) or all(is_node(n, names) for n in (*frame.index, *frame.columns))


def _from_frame(kind: str, frame: Any, names: Mapping[Hashable, str]) -> Sheet:
    if kind == "demands" and _is_matrix(frame, names):
        cells = ((s, t, v) for s, *row in frame.itertuples(name=None) for t, v in zip(frame.columns, row, strict=True))
        return COLUMNS[kind], (cell for cell in cells if not _is_missing(cell[2]))
    if _has_default_columns(frame) and all(name is None for name in frame.index.names):
        return _from_rows(kind, frame.itertuples(index=False, name=None))
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    return list(frame.columns), frame.itertuples(index=False, name=None)


def _from_mapping(kind: str, mapping: Mapping[Any, Any]) -> Sheet:
    """{group: fail}, {(source, target): volume} or {source: {target: volume}}."""
    if kind not in ("demands", "groups"):
        raise TypeError(f"{kind} must be a path, rows or a DataFrame, and not a mapping")
    rows: list[Sequence[object]] = []
    for key, value in mapping.items():
        if isinstance(value, Mapping):
            rows += [(key, *item) for item in value.items()]
        else:
            rows.append((*key, value) if kind == "demands" and isinstance(key, tuple) else (key, value))
    return COLUMNS[kind], rows


def _from_rows(kind: str, given: Iterable[Any]) -> Sheet:
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in given]
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        return header, ([row.get(key) for key in header] for row in rows)
    for row in rows:
        if isinstance(row, str | bytes | Mapping) or not hasattr(row, "__len__") or len(row) > len(COLUMNS[kind]):
            raise TypeError(f"the rows of {kind} must all be mappings, or all be ({', '.join(COLUMNS[kind])}): {row!r}")
    if rows and all(isinstance(cell, str) and cell in COLUMNS[kind] for cell in rows[0]):
        return rows[0], rows[1:]
    return COLUMNS[kind][: max(map(len, rows), default=None)], rows


def _node_text(cell: object, names: Mapping[Hashable, str]) -> str:
    if not is_node(cell, names):
        # A gap makes pandas turn a column of whole numbers into floats.
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    # pnk decodes a sheet's entities, and drops the quote that guards a formula.
    return names[cell].replace("&", "&amp;").replace("'", "&#39;")


def csv_text(kind: str, table: Any, names: Mapping[Hashable, str]) -> str:
    """`kind` is the keyword that the table was given for, and `names` are those of a graph's nodes."""
    if hasattr(table, "itertuples"):
        header, rows = _from_frame(kind, table, names)
    else:
        header, rows = _from_mapping(kind, table) if isinstance(table, Mapping) else _from_rows(kind, table)
    holds_nodes = [str(title).lower().replace(" ", "_") in NODE_COLUMNS for title in header]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        writer.writerow(
            "" if _is_missing(cell) else _node_text(cell, names) if holds_node else str(cell)
            for cell, holds_node in zip(row, holds_nodes, strict=False)
        )
    return text.getvalue()
