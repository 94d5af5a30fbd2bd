"""Routers that run FRR, each in namespaces of its own, and the links between them."""

import contextlib
import json
import subprocess
import time
from pathlib import Path

from bench.lsdb.network import Prefix
from cluster.hosts import Host, require
from cluster.processes import PATIENCE_SECONDS

DAEMONS = Path("/usr/lib/frr")


def settled(read, expected):
    """Polls until two readings in a row are as expected, or patience ends. Returns the last reading."""
    deadline, agreeing = time.monotonic() + PATIENCE_SECONDS, 0
    while True:
        found = read()
        agreeing = agreeing + 1 if found == expected else 0
        if agreeing == 2 or time.monotonic() > deadline:
            return found
        time.sleep(1)


class Router(Host):
    def output(self, *command, stdin=""):
        done = subprocess.run(
            [*self.enter, *command], input=stdin, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        assert done.returncode == 0, f"{self.name}: {command}\n{done.stdout}{done.stderr}"
        return done.stdout

    def start(self, daemons, configuration):
        """The daemons' files and sockets are on mounts that only this router sees, and they open no vty port."""
        self.shell(
            "mount -t tmpfs none /run; install -d -o frr -g frr /run/frr;"
            "mount -t tmpfs none /var/tmp; mount -t tmpfs none /etc/frr; touch /etc/frr/vtysh.conf"
        )
        for daemon in "zebra", *daemons:
            self.shell(f"{DAEMONS / daemon} --daemon --vty_port 0 --config_file /dev/null >/dev/null 2>&1")
        # With the kernel's next-hop objects, FRR 8.4 loses next hops when a link comes back.
        self.configure(f"no zebra nexthop kernel enable\n{configuration}")

    def configure(self, text):
        self.output("sh", "-c", "cat >/etc/frr/more.conf && vtysh --inputfile /etc/frr/more.conf", stdin=text)

    def add_address(self, interface, address):
        self.shell(f"ip address add {address} dev {interface}; ip link set dev {interface} up")

    def forward_packets(self):
        """The setting belongs to this router's network namespace."""
        self.shell("echo 1 >/proc/sys/net/ipv4/ip_forward")

    def set_link(self, interface, state):
        self.shell(f"ip link set dev {interface} {state}")

    def show(self, *commands):
        """As a terminal's log has it, with each command after a prompt."""
        return self.output("vtysh", "--echo", *(word for command in commands for word in ("-c", f"show {command}")))

    def gateways(self):
        """The kernel's routes, by prefix. What the router delivers or discards has no gateway."""
        table = {}
        routes = json.loads(self.output("ip", "-4", "-json", "route", "show", "table", "all"))
        live = [route for route in routes if "linkdown" not in route["flags"]]
        for route in sorted(live, key=lambda route: route.get("metric", 0)):
            prefix = Prefix.parse(route["dst"].replace("default", "0.0.0.0/0"))
            table.setdefault(prefix, [hop["gateway"] for hop in route.get("nexthops", [route]) if "gateway" in hop])
        return table


class Lab(contextlib.ExitStack):
    """Leaving it ends every process in its namespaces, and the namespaces go with them."""

    def router(self, name):
        require("vtysh", str(DAEMONS / "zebra"))
        return self.enter_context(contextlib.closing(Router(name)))

    def link(self, interface, one, other):
        """Both ends have the same name."""
        one.shell(f"ip link add name {interface} type veth peer name {interface} netns {other.keeper.pid}")

    def lan(self, interface, members):
        switch = self.enter_context(contextlib.closing(Host(interface)))
        switch.shell("ip link add name bridge0 type bridge mcast_snooping 0; ip link set dev bridge0 up")
        for member in members:
            member.shell(f"ip link add name {interface} type veth peer name {member.name} netns {switch.keeper.pid}")
            switch.shell(f"ip link set dev {member.name} master bridge0 up")
