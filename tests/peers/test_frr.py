"""`pnk routes` on the database of real routers gives the tables that they install, before and after failures."""

import itertools
import re
from collections import Counter
from random import Random

import pytest
from bench.lsdb.network import BACKBONE
from e2e.explicit_igp.forwarding import Forwarding, database_of
from e2e.explicit_igp.names import Names, tables_in
from e2e.explicit_igp.samples import ANYCASTS, random_isis, random_ospf
from e2e.explicit_igp.scenario import Scenario, cables_of
from frr import Lab, settled
from frr_igp import RealNetwork

SIZE = 9
# An LSA that has aged out, or the summary that FRR 8.4 makes of an ASBR's way to itself.
OF_NO_EFFECT = re.compile(r"LS age: 3600|ID: (\S+) \(AS Boundary Router address\)\n  Advertising Router: \1\n")


def has_lan_and_parallel_links(network):
    return any(len(segment.members) > 2 for segment in network.segments) and network.parallel_links()


def suits_ospf(network):
    areas = network.areas_by_router()
    borders = [own for own in areas.values() if BACKBONE in own]
    anycasts = [{stub.area for stub in network.stubs if stub.prefix == prefix} for prefix in ANYCASTS]
    return (
        has_lan_and_parallel_links(network)
        and len({external.metric_type for external in network.externals}) == 2
        and network.stub_areas
        and {each.area for each in network.ranges} - network.stub_areas
        and any(len(holding) > 1 for holding in anycasts)
        # FRR 8.4 gets the summaries of a prefix wrong if it is in two areas of the border router.
        and not any(len(holding & own) > 1 for holding in anycasts for own in borders)
        # It also drops the externals of a border router that is nearest through a stub area.
        and not any(areas[external.router] & network.stub_areas for external in network.externals)
    )


def suits_isis(network):
    is_transit = any(sum(each in link.members for link in network.segments) > 2 for each in network.overloaded)
    return has_lan_and_parallel_links(network) and is_transit


def choose_network(protocol, random):
    while True:
        network = random_ospf(random, SIZE) if protocol == "ospf" else random_isis(random, SIZE, levels=1)
        if suits_ospf(network) if protocol == "ospf" else suits_isis(network):
            return network


def keeps_fixed_summaries(network, down):
    """pnk keeps a range or a stub area's default where a router that has lost an area would withdraw it."""
    intact, scenario = Scenario(network), Scenario(network, down)
    borders = [router for router in scenario.routers if BACKBONE in intact.areas[router]]
    return all(scenario.has_neighbour(router, area) for router in borders for area in intact.areas[router])


def choose_failures(network, random):
    """A link, then a LAN's attachment too, and then a router as well. Nothing comes back up."""
    # Without traffic engineering, IS-IS gives no address to name one of two parallel links by.
    unnamed = network.parallel_links() if network.protocol == "isis" else set()
    links = [cable for cable in cables_of(network) if cable.member is None and cable.segment not in unnamed]
    attachments = [cable for cable in cables_of(network) if cable.member is not None]
    for _ in range(1000):
        parts = [random.choice(links), random.choice(attachments), random.choice(network.routers)]
        steps = [frozenset(parts[:count]) for count in range(len(parts) + 1)]
        if network.protocol == "isis" or keeps_fixed_summaries(network, steps[-1]):
            return steps
    pytest.fail("every failure takes an area from a border router")


def lsas_in(text):
    """Each live LSA's area, origin and metrics, without what varies from run to run."""
    found, area = set(), None
    for block in re.split(r"(?=  LS age: | Link States)", text):
        if block.startswith(" Link States"):
            area = re.match(r" Link States ?(\(.*?\))?", block)[1]
        elif block.startswith("  LS age: ") and not OF_NO_EFFECT.search(block):
            facts = re.findall(r"(?:LS Type|State ID|Router|Metric|Metric Type|connected to|Network Mask): .*\S", block)
            found.add((area, *sorted(facts)))
    return found


def lsps_in(text):
    """Each LSP's origin and entries. A pseudonode's number is the router's own choice."""
    found = Counter()
    for name, bits, body in re.findall(r"^(r\d+)\.\w\w-00 .* (\d/\d/\d)\n((?:  .*\n)*)", text, re.MULTILINE):
        entries = re.findall(r"Reachability: (\d{4}\.\d{4}\.\w{4}|\S+/\d+)\S* \(Metric: (\d+)\)", body)
        found.update([(name, bits[-1], *sorted(entries))] * bool(entries))
    return found


def comparable(network, tables):
    """FRR 8.4 can name the wrong one of two links to an IS-IS neighbour, so there only the neighbours count."""
    summary = dict if network.protocol == "ospf" else set
    return {(to, router): summary(hops) for to, table in tables.items() for router, hops in table.items()}


def name_pseudonodes(names, dump):
    """As the routers have numbered them. The dump has each LAN as an LSP that lists its members."""
    for lan in names.pseudonodes:
        for number, body in re.findall(rf"^r{lan.members[0]}\.(\w\w)-00 .*\n((?:  .*\n)*)", dump, re.MULTILINE):
            if {int(member, 16) for member in re.findall(r"(\w{4})\.00 \(Metric: 0\)", body)} == set(lan.members):
                names.pseudonodes[lan] = int(number, 16)


@pytest.mark.parametrize("protocol", ["ospf", "isis"])
def test_routes_are_those_that_real_routers_install(pnk, tmp_path, protocol):
    random = Random(protocol)
    network = choose_network(protocol, random)
    database, names = database_of(network), Names(network)
    prefixes = [prefix for prefix in database.prefixes if Scenario(network).owners(prefix)]
    contents = lsas_in if protocol == "ospf" else lsps_in
    with Lab() as lab:
        real = RealNetwork(lab, network)
        # This waits for the whole database, and proves the one that the random tests write.
        assert len(written := contents(database.text())) > SIZE
        assert settled(lambda: contents(real.dump()), written) == written
        dumps = {"database.txt": real.dump()} | ({"database.json": real.dump(" json")} if protocol == "ospf" else {})
        for name, text in dumps.items():
            (tmp_path / name).write_text(text)
        name_pseudonodes(names, dumps["database.txt"])
        installed = []
        for down in choose_failures(network, random):
            real.set_state(down, "down")
            scenario = Scenario(network, down)
            tables = {str(each): names.table(Forwarding(database, scenario, each).next_hops) for each in prefixes}
            expected = comparable(network, tables)
            installed.append(settled(lambda down=down: comparable(network, real.tables(prefixes, down)), expected))
            assert installed[-1] == expected, f"the model differs from FRR with {names.changes(down)}"
            for name in dumps:
                done = pnk("routes", tmp_path / name, "--to", ",".join(map(str, prefixes)), *names.changes(down))
                assert comparable(network, tables_in(done.stdout)) == installed[-1], (name, names.changes(down))
    assert all(before != after for before, after in itertools.pairwise(installed))
