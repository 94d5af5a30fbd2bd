"""One run of pnk: keywords become flags, objects become files, and messages become exceptions and warnings."""

import contextlib
import json
import math
import os
import re
import signal
import tempfile
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeGuard, TypeVar

from . import _graphs, _process, _tables
from .errors import InputError, PnkWarning, RunError
from .results import Picture, Report

AnyReport = TypeVar("AnyReport", bound=Report)

NODE_LISTS = {"to", "to_any", "from_", "via", "reflectors", "through"}
PATTERN_LISTS = {"hosts", "without"}
SWITCHES = {
    "exact",
    "by_switch",
    "both_ways",
    "check",
    "stats",
    "quiet",
    "baseline",
    "strict",
    "symbolic",
    "by_pair",
    "transit_only",
    "tunnels",
    "by_exit",
    "asymmetric",
}
REPEATED = {"rename", "where", "down", "set", "keep"}
FLAGS = {"jobs": "--ranks", "from_": "--from", "with_": "--with"}
CALLERS_FRAME = 5  # counted from _warn(), through Call.run(), _run() and the public function


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike)


def _is_list_of_files(value: object) -> TypeGuard[Sequence[object]]:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(v, str | os.PathLike) for v in value)


def _text(value: object) -> str:
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if isinstance(value, float) and math.isinf(value):
        return "inf"
    return str(value)


def _path(value: Any) -> str:
    """A Path is always a file, though its name be `fattree:4`; and `-` is never standard input."""
    text: str = os.fsdecode(value)
    is_ambiguous = text == "-" or (isinstance(value, os.PathLike) and ":" in text and "/" not in text)
    return f"./{text}" if is_ambiguous else text


def _list_of(names: Iterable[str]) -> str:
    """pnk first tries a list as one name, unless it starts with a space."""
    text = ",".join(re.sub(r"[\\,]", r"\\\g<0>", name) for name in names)
    return f" {text}" if "," in text or "\\" in text else text


def _rules(value: Any) -> list[str]:
    """{"status": ["active", "staged"]} is status=active|staged."""
    if not isinstance(value, Mapping):
        return list(map(_text, value)) if _is_list(value) else [_text(value)]
    choices = {column: wanted if _is_list(wanted) else [wanted] for column, wanted in value.items()}
    return [f"{column}={'|'.join(map(_text, wanted))}" for column, wanted in choices.items()]


class Call:
    """Collects a command line. The files that it writes last until `stack` closes."""

    def __init__(self, stack: contextlib.ExitStack, launcher: Sequence[object] | None) -> None:
        if isinstance(launcher, str):
            raise TypeError('launcher must be a list of words, such as ["srun", "-n", "96"]: no shell splits it')
        self.launcher = [_text(word) for word in launcher or ()]
        self.flags: list[str] = []
        self.operands: list[str] = []
        self.names: dict[Hashable, str] = {}  # of a graph's nodes
        self._stack = stack
        self._folder: Path | None = None
        self._aliases: dict[str, str] = {}  # what messages call each file
        self._picture: Path | None = None

    def _scratch(self, name: str) -> Path:
        """A launcher's ranks may run on other hosts, which share the working directory but not /tmp."""
        if not self._folder:
            place = Path.cwd() if self.launcher and os.access(".", os.W_OK) else None
            self._folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix=".pnk-", dir=place)))
        return self._folder / name

    def _write(self, name: str, text: str, alias: str) -> str:
        path = self._scratch(name)
        path.write_text(text, encoding="utf-8", errors="replace")
        self._aliases[str(path)] = alias
        return str(path)

    def add_source(self, source: object) -> None:
        if isinstance(source, str | bytes | os.PathLike):
            self.operands.append(_path(source))
        elif isinstance(source, _graphs.Graph):
            names = _graphs.identify(source.nodes)
            self.names |= names
            name, alias = ("second.json", "the second graph") if self.operands else ("graph.json", "the graph")
            self.operands.append(self._write(name, _graphs.node_link_json(source, names), alias))
        else:
            raise TypeError(f"expected a path, a generator's name or a NetworkX graph, not {type(source).__name__}")

    def _is_node(self, value: object) -> bool:
        return _graphs.is_node(value, self.names)

    def _name_of(self, node: object) -> str:
        return self.names[node] if self._is_node(node) else _text(node)

    def _items(self, value: Any) -> list[object]:
        """A tuple or a frozenset can be one node. Sets are sorted, so that a run can be repeated."""
        if self._is_node(value) or not _is_list(value):
            return [value]
        return sorted(value, key=str) if isinstance(value, set | frozenset) else list(value)

    def _pattern(self, item: object) -> str:
        if self._is_node(item):
            return re.sub(r"[][*?\\,]", r"\\\g<0>", self._name_of(item))
        return _text(item).replace(",", "\\,")

    def _value(self, keyword: str, value: Any) -> str:
        if keyword in NODE_LISTS or (keyword in ("ends", "columns", "ignore") and _is_list(value)):
            return _list_of(self._name_of(item) for item in self._items(value))
        if keyword in PATTERN_LISTS:
            return ",".join(map(self._pattern, self._items(value)))
        if keyword in _tables.COLUMNS and isinstance(value, str | bytes | os.PathLike):
            return _path(value)
        if keyword in _tables.COLUMNS:
            return self._write(f"{keyword}.csv", _tables.csv_text(keyword, value, self.names), keyword)
        if keyword == "draw":
            self._picture = self._scratch("picture.svg") if value is True else Path(os.fsdecode(value))
            return str(self._picture)
        if isinstance(value, Mapping):
            return ",".join(f"{field}={number}" for field, number in value.items())
        if keyword == "fail" and _is_list(value):  # `0,1` would be taken for a decimal comma
            return ",".join(f"{item}.0" if _text(item).isdigit() else _text(item) for item in value)
        return ",".join(map(_text, value)) if _is_list(value) else _text(value)

    def add_option(self, keyword: str, value: object) -> None:
        flag = FLAGS.get(keyword, "--" + keyword.replace("_", "-"))
        if keyword in SWITCHES:
            self.flags += [flag] if value else []
        elif keyword in REPEATED and value is not None:
            self.flags += [f"{flag}={rule}" for rule in _rules(value)]
        elif keyword in ("drain", "with_") and value is not None:
            self.flags += [
                f"{flag}={(self._name_of if keyword == 'drain' else _path)(item)}" for item in self._items(value)
            ]
        elif keyword == "exits" and _is_list_of_files(value):
            self.flags += [f"{flag}={_path(item)}" for item in value]
        elif keyword == "sweep" and isinstance(value, Mapping):
            self.flags += [f"{flag}={name}={self._value(keyword, values)}" for name, values in value.items()]
        elif keyword in ("ignore", "const", "by") and not value:
            return
        elif keyword in PATTERN_LISTS and value is not None:
            patterns = self._value(keyword, value)
            self.flags += [f"{flag}={patterns}"] if patterns else []
        elif value is not None and not (keyword == "draw" and value is False):
            self.flags.append(f"{flag}={self._value(keyword, value)}")

    def _reword(self, message: str) -> str:
        for path, alias in self._aliases.items():
            # A graph is one line. A table's first line is its header.
            place = re.escape(path) + (r"(?::\d+)?" if path.endswith(".json") else "")
            message = re.sub(place, alias, message)
        return message

    def _warn(self, messages: str) -> str:
        """Returns what is left of the messages."""
        rest = []
        for line in self._reword(messages).splitlines():
            if line.startswith("pnk: warning: "):
                warnings.warn(line.removeprefix("pnk: warning: "), PnkWarning, stacklevel=CALLERS_FRAME)
            else:
                rest.append(line.removeprefix("pnk: "))
        return "\n".join(rest).strip()

    def run(self, command: str, report_class: type[AnyReport]) -> AnyReport:
        words = [*self.launcher, _process.program(), command, "--json", *self.flags, "--", *self.operands]
        status, output, messages = _process.execute(words)
        message = self._warn(messages)
        if status == 2:
            raise InputError(message)
        document = _document(output) if status in (0, 1) else None
        if document is None:
            raise RunError(message or f"{words[0]} ended with {_ending(status)}, and gave no answer")
        picture = Picture(self._picture.read_bytes(), self._picture.suffix[1:].lower()) if self._picture else None
        return report_class(document, status == 0, picture, self.names)


def _ending(status: int) -> str:
    return f"signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"status {status}"


def _document(output: bytes) -> dict[str, Any] | None:
    """A launcher may print lines of its own around it."""
    text = output.decode(errors="replace")
    for start in re.finditer(r"^\{", text, re.MULTILINE):
        with contextlib.suppress(json.JSONDecodeError):
            document: dict[str, Any] = json.JSONDecoder().raw_decode(text, start.start())[0]
            return document
    return None
