"""Hosts that exist only as namespaces: each has its own network, name and mounts."""

import contextlib
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from .processes import PATIENCE_SECONDS, all_pids, send, wait_for

NAMESPACES = ["--net", "--uts", "--mount"]


def network_of(pid):
    try:
        return Path(f"/proc/{pid}/ns/net").readlink()
    except OSError:
        return None


def require(*programs):
    if missing := [program for program in programs if not shutil.which(program)]:
        pytest.skip(f"not installed: {', '.join(missing)}")


class Host:
    def __init__(self, name):
        require("unshare", "nsenter", "ip", "mount", "hostname")
        self.name = name
        cable = "ip link add name eth0 type veth peer name plug"
        script = f"hostname {name} && ip link set lo up && {cable} && echo up && exec cat"
        pipe = subprocess.PIPE
        self.keeper = subprocess.Popen(
            ["unshare", *NAMESPACES, "sh", "-c", script], stdin=pipe, stdout=pipe, stderr=pipe
        )
        if self.keeper.stdout.readline() != b"up\n":
            pytest.skip(f"cannot make network namespaces: {self.keeper.communicate()[1].decode().strip()}")
        self.enter = ["nsenter", "--target", str(self.keeper.pid), *NAMESPACES, "--wd=."]

    def shell(self, script):
        subprocess.run([*self.enter, "sh", "-ec", script], check=True, timeout=PATIENCE_SECONDS)

    def pids(self):
        own = network_of(self.keeper.pid)
        return [pid for pid in all_pids() if network_of(pid) == own and pid != self.keeper.pid]

    def close(self):
        """Ends what runs here, all of which the test started."""

        def is_empty():
            return not [send(pid, signal.SIGKILL) for pid in self.pids()]

        wait_for(is_empty, f"{self.name} to empty")
        self.keeper.communicate(timeout=PATIENCE_SECONDS)


@contextlib.contextmanager
def joined_hosts(names, folder):
    """Hosts on one bridge, which know each other by name and can reach nothing else."""
    addresses = {name: f"10.77.0.{number}" for number, name in enumerate(names, 1)}
    lines = ["127.0.0.1 localhost", *(f"{address} {name}" for name, address in addresses.items())]
    (folder / "hosts").write_text("\n".join(lines) + "\n")
    with contextlib.ExitStack() as stack:
        switch, *hosts = [stack.enter_context(contextlib.closing(Host(name))) for name in ("switch", *names)]
        switch.shell("ip link add name bridge0 type bridge; ip link set dev bridge0 up")
        for host in hosts:
            host.shell(
                f"mount --bind {folder}/hosts /etc/hosts;"
                f"ip link set dev plug name {host.name} netns {switch.keeper.pid};"
                f"ip address add {addresses[host.name]}/24 dev eth0; ip link set dev eth0 up"
            )
            switch.shell(f"ip link set dev {host.name} master bridge0 up")
        yield hosts
