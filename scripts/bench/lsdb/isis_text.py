"""An IS-IS database as FRR 8.4 prints it, with level 2 and each area of level 1 from one of its routers."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from .network import Announcement, Network, router_id

COLUMNS = "LSP ID                  PduLen  SeqNumber   Chksum  Holdtime  ATT/P/OL\n"
ENTRIES_IN_A_FRAGMENT = 100


def system_id(router: int) -> str:
    return f"0000.0000.{router:04x}"


def neighbour_entry(router: int, pseudonode: int, metric: int) -> str:
    return f"  Extended Reachability: {system_id(router)}.{pseudonode:02x} (Metric: {metric})\n"


def prefix_entry(announcement: Announcement, is_down: bool = False) -> str:
    return f"  Extended IP Reachability: {announcement.prefix} (Metric: {announcement.metric}){' Down' * is_down}\n"


def entries_by_node(network: Network, carried: Iterable[Announcement]) -> dict[tuple[int, int, int], list[str]]:
    """A node is a level, a router and a pseudonode's number, which is 0 for the router itself."""
    entries = defaultdict(list)
    pseudonodes, subnets = network.pseudonode_numbers(), []
    counts = Counter(frozenset(segment.members) for segment in network.segments)
    for segment in network.segments:
        for level, metrics in segment.metrics.items():
            for router, metric in metrics.items():
                subnets.append(Announcement(router, level, segment.subnet, metric))
                if segment.is_lan:
                    entry = neighbour_entry(segment.members[0], pseudonodes[segment], metric)
                    entries[level, segment.members[0], pseudonodes[segment]].append(neighbour_entry(router, 0, 0))
                else:
                    (other,) = segment.others(router)
                    entry = neighbour_entry(other, 0, metric)
                    if counts[frozenset(segment.members)] > 1:  # only addresses tell such links and subnets apart
                        entry += f"    Local Interface IP Address(es): {segment.address(router)}\n"
                        entry += f"    Remote Interface IP Address(es): {segment.address(other)}\n"
                entries[level, router, 0].append(entry)
    for announcement in *subnets, *network.stubs, *carried:
        entries[announcement.area, announcement.router, 0].append(prefix_entry(announcement))
    for leak in network.leaks:
        entries[leak.area, leak.router, 0].append(prefix_entry(leak, is_down=True))
    return entries


def fragments(network: Network, node: tuple[int, int, int], entries: list[str]) -> list[str]:
    level, router, pseudonode = node
    found = []
    for number, start in enumerate(range(0, len(entries), ENTRIES_IN_A_FRAGMENT)):
        bits, top, body = "0/0/0", "", entries[start : start + ENTRIES_IN_A_FRAGMENT]
        if number == pseudonode == 0:
            bits = f"{level == 1 and router in network.attached:d}/0/{router in network.overloaded:d}"
            top = (
                f"  Protocols Supported: IPv4\n  Area Address: 49.{network.area_addresses.get(router, 1):04d}\n"
                f"  Hostname: r{router}\n  TE Router ID: {router_id(router)}\n"
                f"  Router Capability: {router_id(router)} , D:0, S:0\n  IPv4 Interface Address: {router_id(router)}\n"
            )
        name = f"r{router}.{pseudonode:02x}-{number:02x}"
        found.append(
            f"{name:<23}{60 + 11 * len(body):>6}   0x00000002  0x1a2b    1140    {bits}\n{top}{''.join(body)}\n"
        )
    return found


def isis_text(network: Network, carried: Iterable[Announcement] = ()) -> str:
    databases: dict[tuple[int, int], dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for node, entries in sorted(entries_by_node(network, carried).items()):
        level, router, _ = node
        area = network.area_addresses.get(router, 1) if level == 1 else 0
        databases[level, area][router] += fragments(network, node, entries)
    parts = []
    for (level, _), by_router in databases.items():
        witness, *others = by_router
        lsps = [lsp for own in by_router.values() for lsp in own]
        parts += [
            f"r{witness}# show isis hostname\nvrf     : default\nLevel  System ID      Dynamic Hostname\n",
            *(f"{level}      {system_id(router)} {f'r{router}':<15}\n" for router in others),
            f"     * {system_id(witness)} r{witness}\nr{witness}# show isis database detail\nArea core:\n",
            f"IS-IS Level-{level} link-state database:\n{COLUMNS}",
            *lsps,
            f"    {len(lsps)} LSPs\n\n",
        ]
    return "".join(parts)
