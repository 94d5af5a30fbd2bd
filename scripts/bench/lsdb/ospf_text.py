"""An OSPF database as FRR 8.4 prints it, with each area from one of its routers."""

from collections import defaultdict
from collections.abc import Iterable

from .network import BACKBONE, Announcement, AsbrSummary, External, Network, dotted, router_id

TITLES = {"router": "Router", "network": "Net", "summary": "Summary", "asbr-summary": "ASBR-Summary"}
POINT_TO_POINT = "another Router (point-to-point)", "Neighboring Router ID", "Router Interface address"
TRANSIT = "a Transit Network", "Designated Router address", "Router Interface address"
STUB = "Stub Network", "Net", "Network Mask"


def header(kind: str, identifier: str, router: int, length: int, in_stub_area: bool, flags: str = "") -> str:
    options = "0x0  : *|-|-|-|-|-|-|-" if in_stub_area else "0x2  : *|-|-|-|-|-|E|-"
    return (
        f"  LS age: 40\n  Options: {options}\n  LS Flags: 0x6  \n{flags}  LS Type: {kind}-LSA\n"
        f"  Link State ID: {identifier}\n  Advertising Router: {router_id(router)}\n"
        f"  LS Seq Number: 80000002\n  Checksum: 0x1a2b\n  Length: {length}\n\n"
    )


def link(words: tuple[str, str, str], identifier: str, data: str, metric: int) -> str:
    return (
        f"    Link connected to: {words[0]}\n     (Link ID) {words[1]}: {identifier}\n"
        f"     (Link Data) {words[2]}: {data}\n      Number of TOS metrics: 0\n       TOS 0 Metric: {metric}\n\n"
    )


def links_by_area_and_router(network: Network) -> dict[tuple[int, int], list[str]]:
    links = defaultdict(list)
    stubs = []
    for segment in network.segments:
        ((area, metrics),) = segment.metrics.items()
        for router, metric in metrics.items():
            if segment.is_lan:
                words, identifier = TRANSIT, segment.address(segment.members[0])
            else:
                words, identifier = POINT_TO_POINT, router_id(*segment.others(router))
                stubs.append(Announcement(router, area, segment.subnet, metric))
            links[area, router].append(link(words, identifier, segment.address(router), metric))
    for router, area, prefix, metric in stubs + network.stubs:
        links[area, router].append(link(STUB, dotted(prefix.address), dotted(prefix.mask), metric))
    return links


def router_lsa(router: int, links: list[str], is_border: bool, is_asbr: bool, in_stub_area: bool) -> str:
    roles = " ABR" * is_border + " ASBR" * is_asbr
    flags = f"  Flags: 0x{is_border + 2 * is_asbr}{roles and ' :'}{roles}\n"
    top = header("router", f"{router_id(router)} ", router, 24 + 12 * len(links), in_stub_area, flags)
    return f"{top}   Number of Links: {len(links)}\n\n{''.join(links)}\n"


def summary_lsa(summary: Announcement | AsbrSummary, in_stub_area: bool) -> str:
    if isinstance(summary, Announcement):
        identifier, length = f"{dotted(summary.prefix.address)} (summary Network Number)", summary.prefix.length
    else:
        identifier, length = f"{router_id(summary.asbr)} (AS Boundary Router address)", 0
    top = header("summary", identifier, summary.router, 28, in_stub_area)
    return f"{top}  Network Mask: /{length}\n        TOS: 0  Metric: {summary.metric}\n\n"


def external_lsa(external: External) -> str:
    identifier = f"{dotted(external.prefix.address)} (External Network Number)"
    meaning = "2 (Larger than any link state path)" if external.metric_type == 2 else "1"
    return (
        f"{header('AS-external', identifier, external.router, 36, False)}  Network Mask: /{external.prefix.length}\n"
        f"        Metric Type: {meaning}\n        TOS: 0\n        Metric: {external.metric}\n"
        "        Forward Address: 0.0.0.0\n        External Route Tag: 0\n\n"
    )


def lsas_by_area_and_kind(
    network: Network, summaries: Iterable[Announcement | AsbrSummary]
) -> dict[tuple[int, str], list[str]]:
    lsas = defaultdict(list)
    areas, asbrs = network.areas_by_router(), {external.router for external in network.externals}
    for (area, router), links in sorted(links_by_area_and_router(network).items()):
        is_border, is_stub = BACKBONE in areas[router] and len(areas[router]) > 1, area in network.stub_areas
        lsas[area, "router"].append(router_lsa(router, links, is_border, router in asbrs and not is_stub, is_stub))
    for lan in (segment for segment in network.segments if segment.is_lan):
        (area,), designated = lan.metrics, lan.members[0]
        identifier = f"{lan.address(designated)} (address of Designated Router)"
        top = header("network", identifier, designated, 24 + 4 * len(lan.members), area in network.stub_areas)
        attached = "".join(f"        Attached Router: {router_id(member)}\n\n" for member in lan.members)
        lsas[area, "network"].append(f"{top}  Network Mask: /{lan.subnet.length}\n{attached}")
    for summary in summaries:
        kind = "summary" if isinstance(summary, Announcement) else "asbr-summary"
        lsas[summary.area, kind].append(summary_lsa(summary, summary.area in network.stub_areas))
    return lsas


def witnesses(network: Network) -> dict[int, list[int]]:
    """Routers whose databases together hold every area, each with the areas that it adds."""
    found: dict[int, list[int]] = {}
    seen: set[int] = set()
    for router, areas in network.areas_by_router().items():
        if areas - seen:
            found[router] = sorted(areas - seen)
            seen |= areas
    return found


def ospf_text(network: Network, summaries: Iterable[Announcement | AsbrSummary] = ()) -> str:
    lsas, parts = lsas_by_area_and_kind(network, summaries), []
    externals = [external_lsa(external) for external in network.externals]
    for router, areas in witnesses(network).items():
        prompt, top = f"r{router}# show ip ospf database", f"\n\n       OSPF Router with ID ({router_id(router)})\n\n"
        for kind, title in TITLES.items():
            parts.append(f"{prompt} {kind}{top}")
            for area in areas:
                name = dotted(area) + " [Stub]" * (area in network.stub_areas)
                parts += [f"\n                {title} Link States (Area {name})\n\n", *lsas[area, kind]]
            parts.append("\n")
        parts.append(f"{prompt} external{top}                AS External Link States \n\n")
        if not network.stub_areas.issuperset(areas):
            parts += externals
        parts.append("\n")
    return "".join(parts)
