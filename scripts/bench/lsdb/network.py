"""What the routers of a network announce. Routers are numbered from 1, and an IS-IS level stands where an area does."""

import socket
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

BACKBONE = 0
LARGEST_WIDE_METRIC = 2**24 - 1


def dotted(address: int) -> str:
    return socket.inet_ntoa(address.to_bytes(4, "big"))


class Prefix(NamedTuple):
    address: int
    length: int

    @classmethod
    def parse(cls, text: str) -> "Prefix":
        address, _, length = text.partition("/")
        return cls(int.from_bytes(socket.inet_aton(address), "big"), int(length or 32))

    @property
    def mask(self) -> int:
        return (1 << 32) - (1 << 32 - self.length)

    def covers(self, other: "Prefix") -> bool:
        return self.length <= other.length and other.address & self.mask == self.address

    def __str__(self) -> str:
        return f"{dotted(self.address)}/{self.length}"


DEFAULT = Prefix(0, 0)


def loopback(router: int) -> Prefix:
    return Prefix(0x0AFF0000 + router, 32)


def router_id(router: int) -> str:
    return dotted(loopback(router).address)


@dataclass(eq=False)
class Segment:
    """A point-to-point link, or a LAN whose first member is its designated router."""

    subnet: Prefix
    members: tuple[int, ...]
    metrics: dict[int, dict[int, int]]  # by area, and then by the member that sends
    is_lan: bool = False

    def address(self, router: int) -> str:
        return dotted(self.subnet.address + 1 + self.members.index(router))

    def others(self, router: int) -> list[int]:
        return [member for member in self.members if member != router]


class Announcement(NamedTuple):
    router: int
    area: int
    prefix: Prefix
    metric: int


class AsbrSummary(NamedTuple):
    router: int
    area: int
    asbr: int
    metric: int


class External(NamedTuple):
    router: int
    prefix: Prefix
    metric_type: int
    metric: int


@dataclass
class Network:
    protocol: str  # "ospf" or "isis"
    size: int
    segments: list[Segment] = field(default_factory=list)
    stubs: list[Announcement] = field(default_factory=list)  # the prefixes that are no link's
    # OSPF.
    externals: list[External] = field(default_factory=list)
    stub_areas: set[int] = field(default_factory=set)
    totally_stubby_areas: set[int] = field(default_factory=set)  # these are stub areas too
    ranges: list[Announcement] = field(default_factory=list)  # each with the area that it sums up
    # IS-IS.
    area_addresses: dict[int, int] = field(default_factory=dict)  # by router, where it is not 1
    attached: set[int] = field(default_factory=set)
    overloaded: set[int] = field(default_factory=set)
    leaks: list[Announcement] = field(default_factory=list)
    not_carried: set[tuple[int, Prefix]] = field(default_factory=set)

    @property
    def routers(self) -> range:
        return range(1, self.size + 1)

    def name(self, router: int) -> str:
        return router_id(router) if self.protocol == "ospf" else f"r{router}"

    def areas_by_router(self) -> dict[int, set[int]]:
        areas: dict[int, set[int]] = {router: set() for router in self.routers}
        for segment in self.segments:
            for member in segment.members:
                areas[member].update(segment.metrics)
        for stub in self.stubs:
            areas[stub.router].add(stub.area)
        return areas

    def parallel_links(self) -> set[Segment]:
        links = [segment for segment in self.segments if not segment.is_lan]
        counts = Counter(frozenset(link.members) for link in links)
        return {link for link in links if counts[frozenset(link.members)] > 1}

    def pseudonode_numbers(self) -> dict[Segment, int]:
        return {lan: number for number, lan in enumerate((each for each in self.segments if each.is_lan), 1)}
