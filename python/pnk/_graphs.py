"""Writes a NetworkX graph as node-link JSON. NetworkX itself is never imported."""

import json
from collections.abc import Hashable, Iterable, Mapping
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


def identify(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """Each node's name in pnk: its str(), and a number too where that is blank or taken, as for 1 and "1"."""
    names = {node: str(node) for node in nodes}
    taken = set(names.values())
    if len(taken) == len(names) and all(map(str.strip, taken)):
        return names
    used = {node for node in names if isinstance(node, str) and node.strip()}
    counts: dict[str, int] = {}
    for node, text in names.items():
        if isinstance(node, str) and node.strip():
            continue
        name = text
        while name in used or not name.strip() or (name != text and name in taken):
            counts[text] = counts.get(text, 1) + 1
            name = f"{text} #{counts[text]}".strip()
        used.add(name)
        names[node] = name
    return names


def _links(graph: Graph, names: Mapping[Hashable, str]) -> list[dict[str, object]]:
    """In the order of graph.edges, which is slower to go through."""
    is_directed, is_multigraph = graph.is_directed(), graph.is_multigraph()
    unseen = dict(names)
    links: list[dict[str, object]] = []
    for node, neighbours in graph.adjacency():
        source = names[node]
        for neighbour, data in neighbours.items():
            if neighbour in unseen:
                for attributes in data.values() if is_multigraph else (data,):
                    links.append({"source": source, "target": unseen[neighbour], "properties": attributes})
        if not is_directed:
            del unseen[node]
    return links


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
    return attributes


def node_link_json(graph: Graph, names: Mapping[Hashable, str]) -> str:
    """Attributes go under `properties`, where one named `id` or `source` does no harm."""
    nodes = [{"id": names[node], "properties": data} for node, data in graph.nodes(data=True)]
    document = {"directed": graph.is_directed(), "graph": _graph_attributes(graph, names), "nodes": nodes}
    return _encode(document | {"links": _links(graph, names)})
