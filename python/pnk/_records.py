"""JSON objects as typed, read-only records. A member is converted when it is first asked for."""

import functools
import typing
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

Number = float | Fraction
Row = dict[str, Any]


def _is_number(value: dict[str, Any]) -> bool:
    """A packet may have a field named `value`, but its class says that it is a packet."""
    return "value" in value and value.keys() <= {"value", "exact"}


def _number(value: dict[str, Any]) -> Number:
    if "exact" not in value:
        return float(value["value"])
    # By way of Decimal, since int() refuses text of over 4,300 digits.
    numerator, _, denominator = value["exact"].partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def _mentioned(annotation: object) -> Iterator[object]:
    yield typing.get_origin(annotation) or annotation
    for argument in typing.get_args(annotation):
        yield from _mentioned(argument)


def _find_member_classes(record_class: type) -> dict[str, type]:
    """For each declared member, the class that the JSON objects in it get."""
    classes: dict[str, type] = {}
    for name, annotation in typing.get_type_hints(record_class).items():
        kinds = (kind for kind in _mentioned(annotation) if isinstance(kind, type) and issubclass(kind, Record | dict))
        classes[name.removesuffix("_")] = next(kinds, Record)
    return classes


_member_classes: Callable[[type], dict[str, type]] = functools.cache(_find_member_classes)


def _convert(value: Any, kind: type) -> Any:
    if isinstance(value, list):
        return [_convert(element, kind) for element in value]
    if not isinstance(value, dict):
        return value
    if kind is dict:
        return {name: _convert(member, Record) for name, member in value.items()}
    return _number(value) if _is_number(value) else kind(value)


def _brief(value: object) -> str:
    most_elements, most_bits = 3, 1000
    if isinstance(value, list):
        rest = [f"... {len(value) - most_elements} more"] if len(value) > most_elements else []
        return f"[{', '.join([*map(_brief, value[:most_elements]), *rest])}]"
    is_long = isinstance(value, Fraction) and max(value.numerator, value.denominator).bit_length() > most_bits
    return f"<Fraction near {float(value)}>" if isinstance(value, Fraction) and is_long else repr(value)


class Record:
    """An object of pnk's JSON. Its members are attributes, and `from` is `from_`.

    A member that only a keyword adds is None without it.
    """

    def __init__(self, members: dict[str, Any]) -> None:
        self._members = members

    def __getitem__(self, name: str) -> Any:
        return _convert(self._members[name], _member_classes(type(self)).get(name, Record))

    if not typing.TYPE_CHECKING:  # so that a misspelt member is a type error

        def __getattr__(self, name):
            member = name.removesuffix("_")
            if name.startswith("_") or not (member in self._members or member in _member_classes(type(self))):
                raise AttributeError(f"{type(self).__name__} has no member {name!r}", name=name, obj=self)
            value = self.__dict__[name] = self[member] if member in self._members else None
            return value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *("from_" if name == "from" else name for name in self._members)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._members == other._members

    def __hash__(self) -> int:
        return hash(frozenset(self._members))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={_brief(self[name])}' for name in self._members)})"

    def to_json(self) -> dict[str, Any]:
        """The object as pnk wrote it."""
        return self._members

    def row(self) -> Row:
        """The members, with nested names joined by `_`, as in `loss_mean`. Lists of records are left out."""
        row: Row = {}
        for name in self._members:
            value = self[name]
            if isinstance(value, Record | dict):
                inner = value.row() if isinstance(value, Record) else value
                row |= {f"{name}_{key}": cell for key, cell in inner.items()}
            elif not (isinstance(value, list) and _member_classes(type(self)).get(name, Record) is not Record):
                row[name] = value
        return row
