"""iBGP with reflectors over a network of real routers, and the external neighbours that give it routes."""

import json
from typing import NamedTuple

from bench.lsdb.network import router_id
from frr_igp import RealNetwork

OWN_AS = 64500
# A session over several hops notices a dead peer only by its hold time.
TIMERS = "timers 1 6", "timers connect 1", "advertisement-interval 0"


class Neighbour(NamedTuple):
    name: str
    number: int
    router: int
    neighbor_as: int

    @property
    def address(self):
        return f"172.16.{self.number}.2"

    @property
    def border_address(self):
        return f"172.16.{self.number}.1"


def process(own_as, identifier):
    lines = [f"router bgp {own_as}", f"bgp router-id {identifier}", "no bgp network import-check"]
    return [*lines, "bgp deterministic-med", "bgp bestpath compare-routerid"]


def session(address, remote_as, *more):
    return [f"neighbor {address} {line}" for line in (f"remote-as {remote_as}", *TIMERS, *more)]


def family(lines):
    return ["address-family ipv4 unicast", "maximum-paths 1", "maximum-paths ibgp 1", *lines, "exit", "exit", ""]


def route_map(name, settings):
    """The settings are by prefix."""
    lines = []
    for number, (prefix, own) in enumerate(settings.items(), 1):
        lines += [f"ip prefix-list {name}{number} seq 5 permit {prefix}", f"route-map {name} permit {number}"]
        lines += [f"match ip address prefix-list {name}{number}", *(f"set {each}" for each in own), "exit"]
    return lines


def announced(row):
    prepended = f"as-path prepend {' '.join([str(row.neighbor_as)] * (row.as_path_length - 1))}"
    return [f"metric {row.med}", f"origin {row.origin}", *[prepended] * (row.as_path_length > 1)]


class RealBgpNetwork(RealNetwork):
    def __init__(self, lab, network, sessions, neighbours, tables):
        """`tables` has the external routes of each prefix."""
        super().__init__(lab, network, ["bgpd"])
        self.sessions, self.neighbours = sessions, neighbours
        self.rows = {
            each: {prefix: row for prefix, rows in tables.items() for row in rows if row.name == each.name}
            for each in neighbours
        }
        for neighbour in neighbours:
            self.start_neighbour(lab, neighbour)
        for router, real in self.routers.items():
            real.forward_packets()
            real.configure("\n".join(self.configuration(router)))

    def start_neighbour(self, lab, neighbour):
        real, border, rows = lab.router(neighbour.name), self.routers[neighbour.router], self.rows[neighbour]
        lab.link(neighbour.name, border, real)
        border.add_address(neighbour.name, f"{neighbour.border_address}/30")
        real.add_address(neighbour.name, f"{neighbour.address}/30")
        lines = route_map("sent", {prefix: announced(row) for prefix, row in rows.items()})
        lines += [*process(neighbour.neighbor_as, neighbour.address), *session(neighbour.border_address, OWN_AS)]
        policy = [f"neighbor {neighbour.border_address} route-map sent out", *(f"network {each}" for each in rows)]
        real.start(["bgpd"], "\n".join(lines + family(policy)))

    def configuration(self, router):
        """With no policy for it, FRR announces nothing to an external neighbour."""
        maps, lines, policy = [], process(OWN_AS, router_id(router)), []
        for peer in self.sessions.peers[router]:
            lines += session(router_id(peer), OWN_AS, f"update-source {router_id(router)}")
            roles = ["next-hop-self", *["route-reflector-client"] * ((router, peer) in self.sessions.clients)]
            policy += [f"neighbor {router_id(peer)} {role}" for role in roles]
        for each in (each for each in self.neighbours if each.router == router):
            rows = self.rows[each].items()
            maps += route_map(each.name, {prefix: [f"local-preference {row.local_pref}"] for prefix, row in rows})
            lines += session(each.address, each.neighbor_as)
            policy.append(f"neighbor {each.address} route-map {each.name} in")
        return maps + lines + family(policy)

    def ends_of(self, part):
        return [(part.router, part.name)] if isinstance(part, Neighbour) else super().ends_of(part)

    def bgp_dump(self):
        return "".join(real.show("ip bgp json") for real in self.routers.values())

    def paths(self, down):
        """By prefix and router ID."""
        return {
            (prefix, router_id(router)): paths
            for router, real in self.routers.items()
            if router not in down
            for prefix, paths in json.loads(real.output("vtysh", "-c", "show ip bgp json")).get("routes", {}).items()
        }

    def external_routes(self):
        """Each as its prefix and the name of its exit."""
        names = {each.address: each.name for each in self.neighbours}
        peers = {(prefix, path["peerId"]) for (prefix, _), paths in self.paths(()).items() for path in paths}
        return {(prefix, names[peer]) for prefix, peer in peers if peer in names}

    def choices(self, down):
        """By prefix and router ID: the exit of the best path, and the peer that it came from."""
        best = {key: path for key, paths in self.paths(down).items() for path in paths if path.get("bestpath")}
        names = {each.address: each.name for each in self.neighbours}
        own = {key: names[path["peerId"]] for key, path in best.items() if path["peerId"] in names}
        return {
            (prefix, router): (
                own.get((prefix, router)) or own.get((prefix, path["nexthops"][0]["ip"])),
                path["peerId"],
            )
            for (prefix, router), path in best.items()
        }
