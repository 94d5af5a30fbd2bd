"""pnk as built with Open MPI 5 and with MPICH, under their own launchers. `scripts/setup mpis` makes the builds."""

import copy
import json
import re
import signal

import pytest

from .hosts import joined_hosts
from .processes import environment_of, rank_of, send, wait_for
from .samples import ENDLESS, case, coins, has_entries, network, without_stats

FAULT_TOLERANCE = ("--with-ft", "ulfm")
BANNER_RULE = "-" * 70


class Mpi:
    def __init__(self, pnk, build, launcher):
        if not (build / "pnk").exists():
            pytest.skip(f"{build} is not built")
        self.pnk, self.launcher = copy.copy(pnk), launcher
        self.pnk.path = build / "pnk"

    def command(self, ranks, *args, options=()):
        return ["env", "--default-signal=INT", *self.launcher, *options, "-n", ranks, self.pnk.path, *args]

    def __call__(self, ranks, *args, **options):
        return self.pnk(*args, launcher=[*self.launcher, "-n", ranks], **options)


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """Open MPI 5 does not start on loopback alone."""
    with joined_hosts(["node"], tmp_path_factory.mktemp("mpis")) as (node,):
        yield node


@pytest.fixture
def openmpi5(pnk, root, host):
    mpirun = [root / "build/mpis/openmpi5-prefix/bin/mpirun", "--allow-run-as-root", "--oversubscribe"]
    return Mpi(pnk, root / "build/mpis/openmpi5", [*host.enter, *mpirun])


@pytest.fixture
def mpich(pnk, root, host):
    return Mpi(pnk, root / "build/mpis/mpich", [*host.enter, "mpiexec.hydra"])


@pytest.fixture(params=["openmpi5", "mpich"])
def mpi(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("extra", [["--max-failures", "2", "--exact"], ["--to", "all"]], ids=" ".join)
def test_the_bytes_are_those_of_one_process(pnk, mpi, topology, extra):
    args = ["analyze", topology, "--scheme", "deflect", *extra, "--json"]
    done = mpi(4, *args, "--stats", "--distribute", "always")
    answer, stats = without_stats(done.stdout)
    assert (answer, stats["ranks"], done.stderr) == (json.loads(pnk(*args).stdout), 4, "")


@pytest.mark.parametrize("ranks", [1, 3])
def test_bad_input_is_status_2_with_one_message_and_at_most_one_banner(mpi, ranks):
    done = mpi(ranks, "analyze", "missing.dot", status=2)
    assert (done.stdout, done.stderr.count("missing.dot")) == ("", 1)
    assert done.stderr.count(BANNER_RULE) <= 2
    assert "abort" not in done.stderr.lower()


def test_a_failed_check_is_status_1_with_its_whole_report(pnk, mpi, tmp_path):
    source = tmp_path / "wrong.pnk"
    source.write_text("check skip == drop\n" * 500)
    assert mpi(3, "check", source, status=1).stdout == pnk("check", source, status=1).stdout


def test_a_worker_out_of_memory_is_named(mpi, tmp_path):
    source = tmp_path / "huge.pnk"
    source.write_text(f"let main = {case('sw', [coins(40), *(f'pt<-{n}' for n in range(20))])}\n")
    done = mpi(3, "compile", source, "--format", "dot", "--max-memory", "100M", status=3)
    assert "rank 1 on node: job 1: out of memory" in done.stderr


def interrupt(held, command, cache, number):
    held.start([*command, "--cache", cache])
    wait_for(lambda: has_entries(cache), "finished jobs in the cache")
    held.process.send_signal(number)
    return held.finish()[1]


def test_ctrl_c_gets_the_interval_reached(mpi, held, tmp_path):
    output = interrupt(held, mpi.command(2, "availability", "fattree:6", *ENDLESS), tmp_path / "cache", signal.SIGINT)
    answer = json.loads(output[output.index("{") : output.rindex("}") + 1])  # MPICH's launcher has its say too
    assert answer["results"][0]["stopped_by"] == "interrupt"


def test_sigterm_leaves_the_output_file_as_it_was(mpi, held, tmp_path):
    output = tmp_path / "answer.json"
    output.write_text("old")
    interrupt(
        held, mpi.command(2, "availability", "fattree:6", *ENDLESS, "-o", output), tmp_path / "cache", signal.SIGTERM
    )
    assert output.read_text() == "old"


def assert_survives_a_stopped_worker(pnk, held, topology, command):
    held.lose_patience()
    held.start(command)
    held.feed(network())
    assert held.finish() == (0, pnk("analyze", topology).stdout)
    assert "rank 1 on node does not answer" in held.log.read_text()


def test_a_stopped_worker_is_not_waited_for(pnk, mpi, held, topology):
    assert_survives_a_stopped_worker(pnk, held, topology, mpi.command(3, "analyze", held.pipe))


def test_nor_is_it_under_fault_tolerance(pnk, openmpi5, held, topology):
    command = openmpi5.command(5, "analyze", held.pipe, options=FAULT_TOLERANCE)
    assert_survives_a_stopped_worker(pnk, held, topology, command)


@pytest.mark.parametrize("ranks", [2, 5])
def test_with_fault_tolerance_the_jobs_of_a_killed_rank_go_to_others(pnk, openmpi5, held, tmp_path, ranks):
    topology, flags = pnk("topology", "abfattree:24").stdout, ["--fail", "1/10", "--to", "s1,s2,s3"]
    cache = tmp_path / "cache"
    held.start(openmpi5.command(ranks, "analyze", held.pipe, *flags, "--cache", cache, options=FAULT_TOLERANCE))
    held.feed(topology)
    wait_for(lambda: has_entries(cache), "finished jobs in the cache")
    send(held.stopped, signal.SIGKILL)
    assert held.finish() == (0, pnk("analyze", "-", *flags, stdin=topology).stdout)
    assert re.findall(r"pnk: warning: rank (\d) on node has ended", held.log.read_text()) == ["1"]


@pytest.mark.parametrize("transport", ["sm", "tcp"])
def test_with_fault_tolerance_a_rank_that_leaves_first_is_not_taken_for_dead(pnk, openmpi5, topology, transport):
    launcher = [*openmpi5.launcher, *FAULT_TOLERANCE, "--mca", "btl", f"self,{transport}", "-n", 5]
    done = openmpi5.pnk.on_workers("analyze", topology, launcher=launcher)
    assert (done.stdout, done.stderr) == (pnk("analyze", topology).stdout, "")


def test_with_fault_tolerance_a_killed_master_still_fails_the_run(openmpi5, held, tmp_path):
    command = openmpi5.command(3, "availability", "fattree:6", *ENDLESS, options=FAULT_TOLERANCE)
    held.start([*command, "--cache", tmp_path / "cache"])
    wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    (master,) = [pid for pid in held.pids() if rank_of(environment_of(pid)) == 0]
    send(master, signal.SIGKILL)
    status, output = held.finish()
    assert (status != 0, output) == (True, "")
