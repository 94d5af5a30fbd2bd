"""mpirun over three hosts that share only TCP. The input is on the first, and the others cannot read it."""

import re
import shlex
import subprocess

import pytest

from .hosts import joined_hosts, require
from .processes import wait_for
from .samples import case, coins, network, without_stats


class Site:
    def __init__(self, hosts, folder):
        self.hosts = hosts
        self.private = folder / "private"
        self.private.mkdir()
        for host in hosts[1:]:
            host.shell(f"mount -t tmpfs none {self.private}")
        agent = folder / "agent"
        arms = "".join(f'{host.name}) exec {shlex.join(host.enter)} sh -c "$*" ;;\n' for host in hosts)
        agent.write_text(f"#!/bin/sh\nhost=$1\nshift\ncase $host in\n{arms}esac\n")
        agent.chmod(0o755)
        self.mpirun = [
            *hosts[0].enter,
            *["mpirun", "--allow-run-as-root", "--bind-to", "none", "--mca", "plm_rsh_agent", agent],
            *["--mca", "pml", "ob1", "--mca", "btl", "tcp,self", "--mca", "rtc", "^hwloc"],
            *["--host", ",".join(host.name for host in hosts)],
        ]

    def write(self, name, text):
        (self.private / name).write_text(text)
        return self.private / name

    def wait_until_idle(self):
        wait_for(lambda: not any(host.pids() for host in self.hosts), "every host to be idle")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    require("mpirun")
    folder = tmp_path_factory.mktemp("site")
    with joined_hosts(["alpha", "beta", "gamma"], folder) as hosts:
        yield Site(hosts, folder)


@pytest.mark.parametrize("extra", [["--max-failures", "2", "--exact"], ["--to", "all"]], ids=" ".join)
def test_three_hosts_give_the_same_bytes_as_one_process(pnk, site, extra):
    topology = site.write("net.dot", network())
    readable = [subprocess.run([*host.enter, "test", "-e", topology]).returncode == 0 for host in site.hosts]
    assert readable == [True, False, False]
    args = ["analyze", topology, "--scheme", "deflect", "--json", *extra]
    assert pnk.on_workers(*args, launcher=site.mpirun).stdout == pnk(*args, "-j", 1).stdout
    _, stats = without_stats(pnk(*args, "--stats", launcher=site.mpirun).stdout)
    assert len(stats["jobs_by_rank"]) == 3
    assert min(stats["jobs_by_rank"]) > 0
    site.wait_until_idle()


def test_megabytes_cross_the_network_both_ways(pnk, site):
    table = " or ".join(f"dst={n * n}" for n in range(50000))
    bodies = [f"if {table} then ({coins(13, n + 2)}) else drop" for n in range(12)]
    source = site.write("large.pnk", f"let main = {case('sw', bodies)}\n")
    args = ["compile", source, "--format", "fdd", "-o"]
    pnk.on_workers(*args, site.private / "shared.fdd", launcher=site.mpirun)
    pnk(*args, site.private / "alone.fdd", "-j", 1)
    assert (site.private / "shared.fdd").read_bytes() == (site.private / "alone.fdd").read_bytes()


def test_a_large_topology_is_passed_from_host_to_host(pnk, site):
    two_on_each = [*site.mpirun[:-1], ",".join(f"{host.name}:2" for host in site.hosts)]
    args = ["analyze", "abfattree:32", "--fail", "1/10", "--to", "all", "--exact", "--json", "--stats"]
    answer, stats = without_stats(pnk(*args, launcher=two_on_each).stdout)
    assert answer == without_stats(pnk(*args, "-j", 1).stdout)[0]
    assert len(stats["jobs_by_rank"]) == 6
    assert min(stats["jobs_by_rank"]) > 0
    site.wait_until_idle()


def test_a_remote_fault_names_its_host(pnk, site):
    source = site.write("huge.pnk", f"let main = {case('sw', [coins(40), *(f'pt<-{n}' for n in range(20))])}\n")
    done = pnk("compile", source, "--format", "dot", "--max-memory", "100M", launcher=site.mpirun, status=3)
    # mpirun warns, and goes on, if the agent has started before it can set the agent's process group.
    messages = re.sub(r".*plm:rsh: Warning: setpgid.*\n", "", done.stderr)
    assert messages.startswith("pnk: rank 1 on beta: job 1: out of memory")
    site.wait_until_idle()
