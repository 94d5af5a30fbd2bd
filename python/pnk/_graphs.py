"""Writes a NetworkX graph as node-link JSON. NetworkX itself is never imported."""

import json
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable


@runtime_checkable
class Graph(Protocol):
    """What is used of NetworkX's Graph, DiGraph, MultiGraph and MultiDiGraph."""

    @property
    def graph(self) -> Any: ...

    @property
    def nodes(self) -> Any: ...

    def adjacency(self) -> Any: ...

    def is_directed(self) -> bool: ...

    def is_multigraph(self) -> bool: ...


def _plain(value: object) -> object:
    """Fractions, Decimals and NumPy's numbers all print as pnk reads them."""
    if type(value).__name__ in ("NAType", "NaTType"):  # pandas's missing values
        return None
    return sorted(map(str, value)) if isinstance(value, set | frozenset) else str(value)


_encode = json.JSONEncoder(separators=(",", ":"), default=_plain, skipkeys=True).encode
_encode_in_lines = json.JSONEncoder(separators=("\n", ":"), default=_plain, skipkeys=True).encode

# pnk reads a member with one of these names as part of the file's structure.
RESERVED = {"id", "source", "target", "directed", "properties", "attributes", "metadata", "data"}
DEMAND = ("source", "target", "volume")
# Beyond this many cells for each value, columns hold so many nulls that they are the slower way.
SPARSEST = 4


def _encode_each(values: list[Any]) -> list[str]:
    """One call of the encoder for all, unless a value is itself a list and so has several lines."""
    lines = _encode_in_lines(values)[1:-1].split("\n")
    return lines if len(lines) == len(values) else list(map(_encode, values))


def _objects(columns: dict[str, list[str]], attributes: Sequence[Mapping[Any, Any]]) -> str:
    """An array with an object for each row of `columns`, whose cells are JSON already, and its attributes.

    It is put together by column, which keeps every loop inside the interpreter's C code.
    """
    count = len(attributes)
    keys = set().union(*attributes)
    if keys & RESERVED or len(keys) * count > SPARSEST * sum(map(len, attributes)):
        columns["properties"] = [_encode(dict(each)) for each in attributes]
    else:
        for key in sorted(key for key in keys if isinstance(key, str)):
            columns[key] = _encode_each([each.get(key) for each in attributes])
    stride = 2 * len(columns)
    parts = [""] * (stride * count)
    for place, (key, cells) in enumerate(columns.items()):
        parts[2 * place :: stride] = [("," if place else "},{") + _encode(key) + ":"] * count
        parts[2 * place + 1 :: stride] = cells
    return f"[{''.join(parts).removeprefix('},')}}}]" if count else "[]"


def is_node(value: object, names: Mapping[Hashable, str]) -> bool:
    try:
        return value in names
    except TypeError:  # it is not hashable
        return False


def identify(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """Each node's name in pnk: its str() with tidy spaces, and a number if that is blank or taken, as for 1 and "1"."""
    names = {node: " ".join(str(node).split()) for node in nodes}
    taken = set(names.values())
    if len(taken) == len(names) and "" not in taken:
        return names
    used = {text for node, text in names.items() if text and text == node}
    counts: dict[str, int] = {}
    for node, text in names.items():
        if text and text == node:
            continue
        name = text
        while name in used or not name or (name != text and name in taken):
            counts[text] = counts.get(text, 1) + 1
            name = f"{text} #{counts[text]}".strip()
        used.add(name)
        names[node] = name
    return names


def _links(graph: Graph, ids: Mapping[Hashable, str]) -> str:
    """In the order of graph.edges, which is slower to go through."""
    is_directed, is_multigraph = graph.is_directed(), graph.is_multigraph()
    unseen = dict(ids)
    sources: list[str] = []
    targets: list[str] = []
    attributes: list[Mapping[Any, Any]] = []
    for node, neighbours in graph.adjacency():
        for neighbour, data in neighbours.items():
            if (target := unseen.get(neighbour)) is None:
                continue
            if is_multigraph:
                targets += [target] * len(data)
                attributes += data.values()
            else:
                targets.append(target)
                attributes.append(data)
        sources += [ids[node]] * (len(targets) - len(sources))
        if not is_directed:
            del unseen[node]
    return _objects({"source": sources, "target": targets}, attributes)


def _graph_attributes(graph: Graph, names: Mapping[Hashable, str]) -> dict[str, Any]:
    attributes = dict(graph.graph)
    demands = attributes.get("demands")
    if isinstance(demands, Mapping):
        rows: dict[str, dict[str, object]] = {}
        for key, value in demands.items():
            is_pair = not isinstance(value, Mapping) and isinstance(key, tuple) and len(key) == 2
            source, row = (key[0], {key[1]: value}) if is_pair else (key, value)
            for target, volume in row.items() if isinstance(row, Mapping) else [("", row)]:
                rows.setdefault(names.get(source, str(source)), {})[names.get(target, str(target))] = volume
        attributes["demands"] = rows
    elif isinstance(demands, list) and all(isinstance(row, tuple) and len(row) == len(DEMAND) for row in demands):
        named = ((names.get(source, source), names.get(target, target), volume) for source, target, volume in demands)
        attributes["demands"] = [dict(zip(DEMAND, row, strict=True)) for row in named]
    return attributes


def node_link_json(graph: Graph, names: Mapping[Hashable, str]) -> str:
    ids = _encode_each(list(names.values()))
    members = {
        "directed": _encode(graph.is_directed()),
        "graph": _encode(_graph_attributes(graph, names)),
        "nodes": _objects({"id": ids}, [data for _, data in graph.nodes(data=True)]),
        "links": _links(graph, dict(zip(names, ids, strict=True))),
    }
    return "{" + ",".join(f'"{name}":{value}' for name, value in members.items()) + "}"
