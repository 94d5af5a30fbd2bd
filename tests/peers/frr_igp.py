"""A network of bench.lsdb, set up on real routers."""

import itertools
from collections import Counter

from bench.lsdb.isis_text import system_id
from bench.lsdb.network import DEFAULT, dotted, loopback, router_id
from bench.lsdb.ospf_text import TITLES, witnesses
from e2e.explicit_igp.scenario import Cable

# Only a LAN's members wait this long, since a point-to-point link loses its carrier.
DEAD_SECONDS = 4


def ospf_interface(area, metric, segment, is_designated):
    lines = [f"ip ospf area {dotted(area)}", *[f"ip ospf cost {metric}"] * (metric > 0)]
    if not segment:
        return ["ip ospf passive", *lines]
    kind = f"ip ospf priority {1 + is_designated}" if segment.is_lan else "ip ospf network point-to-point"
    timers = ["hello-interval 1", f"dead-interval {DEAD_SECONDS}", "retransmit-interval 3"]
    return [kind, *(f"ip ospf {timer}" for timer in timers), *lines]


def isis_interface(_level, metric, segment, is_designated):
    lines = ["ip router isis core", f"isis metric {metric}"]
    if not segment:
        return [*lines, "isis passive"]
    kind = f"isis priority {64 + is_designated}" if segment.is_lan else "isis network point-to-point"
    return [*lines, kind, "isis hello-interval 1", f"isis hello-multiplier {DEAD_SECONDS}", "isis csnp-interval 2"]


def ospf_process(network, router):
    maps, lines = [], ["router ospf", f"ospf router-id {router_id(router)}", "compatible rfc1583"]
    lines += ["timers throttle spf 50 100 500", "timers throttle lsa all 100", "timers lsa min-arrival 0"]
    for area in network.areas_by_router()[router] & network.stub_areas:
        lines.append(f"area {dotted(area)} stub{' no-summary' * (area in network.totally_stubby_areas)}")
    for _, area, prefix, metric in (each for each in network.ranges if each.router == router):
        lines.append(f"area {dotted(area)} range {prefix} cost {metric}")
    for number, (_, prefix, kind, metric) in enumerate((e for e in network.externals if e.router == router), 1):
        if prefix == DEFAULT:
            lines.append(f"default-information originate always metric {metric} metric-type {kind}")
            continue
        maps += [f"ip prefix-list p{number} seq 5 permit {prefix}", f"route-map externals permit {number}"]
        maps += [f"match ip address prefix-list p{number}", f"set metric {metric}", f"set metric-type type-{kind}"]
        maps.append("exit")
    return [*maps, *lines, *["redistribute kernel route-map externals"] * bool(maps), "exit"]


def isis_process(network, router):
    (level,) = network.areas_by_router()[router]
    lines = ["router isis core", "lsp-gen-interval 1", "spf-interval 1", "metric-style wide"]
    lines += ["is-type level-1" if level == 1 else "is-type level-2-only", f"net 49.0001.{system_id(router)}.00"]
    for stub in (stub for stub in network.stubs if (stub.router, stub.prefix) == (router, DEFAULT)):
        lines.append(f"default-information originate ipv4 level-{level} always metric {stub.metric}")
    return [*lines, "exit"]


class RealNetwork:
    def __init__(self, lab, network, more_daemons=()):
        self.network = network
        self.routers = {router: lab.router(f"r{router}") for router in network.routers}
        self.interfaces = {segment: f"link{number}" for number, segment in enumerate(network.segments)}
        self.holders = {segment.address(each): each for segment in network.segments for each in segment.members}
        for segment, interface in self.interfaces.items():
            members = [self.routers[member] for member in segment.members]
            if segment.is_lan:
                lab.lan(interface, members)
            else:
                lab.link(interface, *members)
        process = ospf_process if network.protocol == "ospf" else isis_process
        for router, real in self.routers.items():
            lines = [f"hostname r{router}", *process(network, router), *self.set_up_interfaces(router)]
            defaults = [stub for stub in network.stubs if stub.prefix == DEFAULT]
            for external in (each for each in network.externals + defaults if each.router == router):
                real.shell(f"ip route add blackhole {external.prefix}")
            real.start([f"{network.protocol}d", *more_daemons], "\n".join([*lines, ""]))
            if router in network.overloaded:  # set with the rest, it would delay the first LSP by half a minute
                real.configure("router isis core\nset-overload-bit\n")

    def set_up_interfaces(self, router):
        """Returns their configuration."""
        real, lines = self.routers[router], []
        configure = ospf_interface if self.network.protocol == "ospf" else isis_interface
        for segment in (segment for segment in self.network.segments if router in segment.members):
            ((area, metrics),), name = segment.metrics.items(), self.interfaces[segment]
            real.add_address(name, f"{segment.address(router)}/{segment.subnet.length}")
            is_designated = router == segment.members[0]
            lines += [f"interface {name}", *configure(area, metrics[router], segment, is_designated), "exit"]
        for number, stub in enumerate(
            stub for stub in self.network.stubs if stub.router == router and stub.prefix != DEFAULT
        ):
            name = "lo" if stub.prefix == loopback(router) else f"stub{number}"
            if name != "lo":  # on which OSPF has no cost
                real.shell(f"ip link add name {name} type veth peer name end{number}; ip link set dev end{number} up")
            real.add_address(name, f"{dotted(stub.prefix.address + (stub.prefix.length < 32))}/{stub.prefix.length}")
            lines += [f"interface {name}", *configure(stub.area, stub.metric, None, False), "exit"]
        return lines

    def ends_of(self, part):
        """The interfaces that go down with a cable or a router, each with its router."""
        if isinstance(part, Cable):
            return [
                (each, self.interfaces[part.segment]) for each in part.segment.members if part.member in (None, each)
            ]
        return [(part, interface) for segment, interface in self.interfaces.items() if part in segment.members]

    def set_state(self, parts, state):
        for router, interface in itertools.chain.from_iterable(map(self.ends_of, parts)):
            self.routers[router].set_link(interface, state)

    def dump(self, suffix=""):
        if self.network.protocol == "isis":
            return self.routers[1].show("isis hostname", "isis database detail")
        commands = [f"ip ospf database {kind}{suffix}" for kind in (*TITLES, "external")]
        return "".join(self.routers[router].show(*commands) for router in witnesses(self.network))

    def tables(self, destinations, down):
        """By destination and router: how many next hops its longest match has to each neighbour inside."""
        name, tables = self.network.name, {str(destination): {} for destination in destinations}
        for router in (router for router in self.routers if router not in down):
            routes = self.routers[router].gateways()
            for destination in destinations:
                held = [prefix for prefix in routes if prefix.covers(destination)]
                gateways = routes.get(max(held, key=lambda prefix: prefix.length, default=None), [])
                if inside := [self.holders[each] for each in gateways if each in self.holders]:
                    tables[str(destination)][name(router)] = Counter(map(name, inside))
        return tables
