"""`pnk routes --exits` gives the exits and next hops that real BGP routers choose, before and after failures."""

import csv
import itertools

from bench.lsdb.network import BACKBONE, Announcement, Network, Prefix, Segment, loopback, router_id
from e2e.explicit_bgp.decision import Decision, Row, Sessions
from e2e.explicit_igp.forwarding import Forwarding, database_of
from e2e.explicit_igp.names import Names, tables_in
from e2e.explicit_igp.scenario import Cable, Scenario
from frr import Lab, settled
from frr_bgp import Neighbour, RealBgpNetwork
from test_frr import lsas_in

METRICS = {(1, 2): 20, (1, 3): 10, (1, 4): 10, (2, 5): 10, (2, 6): 20, (3, 7): 10, (4, 7): 10, (4, 5): 10, (6, 7): 10}
REFLECTORS = 1, 2
WEST, NORTH, EAST, SOUTH = NEIGHBOURS = [
    Neighbour("west", 1, 3, 64501),
    Neighbour("north", 2, 3, 64502),
    Neighbour("east", 3, 5, 64501),
    Neighbour("south", 4, 6, 64502),
]


def heard(neighbour, **attributes):
    return Row(neighbour.router, neighbour.name, neighbour.neighbor_as, **attributes)


TABLES = {
    # The IGP decides, among the exits that the reflectors pass on.
    "198.51.100.0/24": [heard(WEST), heard(NORTH, as_path_length=2), heard(EAST), heard(SOUTH)],
    # A preference beats a shorter path, and then the origin decides.
    "203.0.113.0/24": [
        heard(WEST, origin="incomplete"),
        heard(NORTH, local_pref=90),
        heard(EAST, local_pref=200, as_path_length=3),
        heard(SOUTH),
    ],
    # A MED counts only within its AS.
    "192.0.2.0/24": [heard(WEST, med=20), heard(EAST, med=10), heard(SOUTH, med=50)],
}


def lay_network():
    network = Network("ospf", 7)
    for number, (ends, metric) in enumerate(METRICS.items()):
        network.segments.append(
            Segment(Prefix.parse(f"10.1.{number}.0/24"), ends, {BACKBONE: dict.fromkeys(ends, metric)})
        )
    network.stubs = [Announcement(router, BACKBONE, loopback(router), 0) for router in network.routers]
    return network


def expected_state(network, sessions, down):
    """In the forms of RealBgpNetwork's `choices` and `tables`."""
    scenario, addresses = Scenario(network, down), {each.name: each.address for each in NEIGHBOURS}
    toward = {router: Forwarding(database_of(network), scenario, loopback(router)) for router in network.routers}
    distances = {a: {b: route.cost for b, route in scenario.tree(a, BACKBONE).items()} for a in scenario.routers}
    gone = {each.name for each in NEIGHBOURS if each in down}
    choices, tables = {}, {}
    for prefix, rows in TABLES.items():
        live = [row for row in rows if row.name not in gone]
        best = Decision(live, sessions, distances).best
        for order in itertools.islice(itertools.permutations(distances), 0, None, 17):
            assert Decision(live, sessions, distances, order).best == best, "real routers choose in any order"
        for router, (row, senders) in best.items():
            choices[prefix, router_id(router)] = row.name, router_id(senders[-1]) if senders else addresses[row.name]
        tables[prefix] = Names(network).table({a: toward[route.row.router].next_hops[a] for a, route in best.items()})
    return choices, tables


def exits_sheet():
    rows = [(prefix, router_id(row.router), *row[1:]) for prefix, table in TABLES.items() for row in table]
    return "".join(",".join(map(str, row)) + "\n" for row in [("destination", "switch", *Row._fields[1:]), *rows])


def check_routes(pnk, folder, names, down, state):
    choices, tables = state
    for file, exit_names in {
        "exits.csv": {each.name: each.name for each in NEIGHBOURS},
        "bgp.txt": {each.name: f"{router_id(each.router)}:{each.address}" for each in NEIGHBOURS},
    }.items():
        changes = names.changes(down - set(NEIGHBOURS))
        changes += [word for each in down & set(NEIGHBOURS) for word in ("--down", f"exit {exit_names[each.name]}")]
        flags = "--exits", folder / file, "--reflectors", ",".join(map(router_id, REFLECTORS)), "--to", ",".join(TABLES)
        text = pnk("routes", folder / "database.txt", *flags, *changes).stdout
        assert tables_in(text) == tables, (file, changes)
        for row in csv.DictReader(text.splitlines()):
            assert row["exit"] == exit_names[choices[row["destination"], row["switch"]][0]], (file, changes, row)


def test_exits_are_those_that_real_routers_choose(pnk, tmp_path):
    network = lay_network()
    clients = [(a, b) for a in REFLECTORS for b in network.routers if b not in REFLECTORS]
    sessions, prefixes = Sessions(network.routers, clients), list(map(Prefix.parse, TABLES))
    failures, states = [Cable(network.segments[1]), EAST, REFLECTORS[0]], {}
    with Lab() as lab:
        real = RealBgpNetwork(lab, network, sessions, NEIGHBOURS, TABLES)
        lsas = lsas_in(database_of(network).text())
        assert settled(lambda: lsas_in(real.dump()), lsas) == lsas
        routes = {(prefix, row.name) for prefix, rows in TABLES.items() for row in rows}
        assert settled(real.external_routes, routes) == routes
        for down in (frozenset(failures[:count]) for count in range(len(failures) + 1)):
            real.set_state(down, "down")
            expected = expected_state(network, sessions, down)
            states[down] = settled(lambda down=down: (real.choices(down), real.tables(prefixes, down)), expected)
            assert states[down] == expected, f"the model differs from FRR with {len(down)} down"
            if not down:
                (tmp_path / "database.txt").write_text(real.dump())
                (tmp_path / "bgp.txt").write_text(real.bgp_dump())
    (tmp_path / "exits.csv").write_text(exits_sheet())
    for before, after in itertools.pairwise(choices for choices, _ in states.values()):
        assert any(before[key][0] != after[key][0] for key in after), "each failure must move an exit"
    for down, state in states.items():
        check_routes(pnk, tmp_path, Names(network), down, state)
