"""A run outlives a worker that stops or dies. Slurm's cases are in test_slurm.py, and other MPIs' in test_mpis.py."""

import json
import os
import re
import signal

import pytest

from .processes import cpu_seconds, send, wait_for
from .samples import ENDLESS, HOST, has_entries, network, without_stats

COMMANDS = {
    "switches": ["analyze", "--scheme", "deflect"],
    "always": ["analyze", "--distribute", "always"],
    "a list": ["analyze", "--to", "all"],
    "many rounds": ["availability", "--precision", "1e-9", "--savings", 3],
    "load": ["load", "--demands", "demands.csv", "--max-failures", 2],
}


@pytest.fixture(autouse=True)
def _beside_demands(tmp_path, monkeypatch):
    rows = "".join(f"s{n},s{(n + 25) % 60},{n + 1}\n" for n in range(60))
    (tmp_path / "demands.csv").write_text(f"source,target,demand\n{rows}")
    monkeypatch.chdir(tmp_path)


def alone(pnk, topology, name):
    command, *flags = ["analyze"] if name == "always" else COMMANDS[name]
    return pnk(command, topology, *flags, "--json", "-j", 1).stdout


def on_pipe(held, name):
    command, *flags = COMMANDS[name]
    return [command, held.pipe, *flags, "--json"]


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("ranks", [2, 4])
def test_a_stopped_worker_is_named_and_not_waited_for(pnk, on_ranks, held, topology, ranks, name):
    held.lose_patience()
    held.start(on_ranks(ranks, *on_pipe(held, name)))
    held.feed(network())
    assert held.finish() == (0, alone(pnk, topology, name))
    assert re.search(rf"^pnk: warning: rank 1 on {HOST} does not answer", held.log.read_text(), re.M)


@pytest.mark.parametrize("rank", [1, 4, 6], ids=["root", "inner", "leaf"])
def test_a_stopped_rank_in_the_tree_of_the_input_holds_up_no_other(pnk, mpirun, held, rank):
    topology = pnk("topology", "abfattree:32").stdout
    flags = ["--fail", "1/10", "--to", "all", "--json"]
    held.lose_patience()
    held.start([*mpirun(7), pnk.path, "analyze", held.pipe, *flags, "--stats"])
    held.feed(topology, rank)
    status, output = held.finish()
    answer, stats = without_stats(output)
    assert (status, answer) == (0, json.loads(pnk("analyze", "-", *flags, stdin=topology).stdout))
    assert re.findall(r"rank (\d+) on \S+ does not answer", held.log.read_text()) == [str(rank)]
    assert [at for at, jobs in enumerate(stats["jobs_by_rank"]) if not jobs] == [rank]


def test_a_worker_that_wakes_is_given_jobs_again(on_ranks, held):
    held.lose_patience()
    command = on_ranks(3, "availability", held.pipe, *ENDLESS, "--stats")
    held.start(["env", "--default-signal=INT", *command], start_new_session=True)
    held.feed(network())
    wait_for(lambda: "does not answer" in held.log.read_text(), "the warning")
    held.release()
    before = cpu_seconds(held.stopped)
    wait_for(lambda: cpu_seconds(held.stopped) > before + 2, "the worker to compute")
    os.killpg(held.process.pid, signal.SIGINT)
    assert without_stats(held.finish()[1])[1]["jobs_by_rank"][1] > 0


def test_a_time_limit_does_not_wait_for_a_stopped_worker(on_ranks, held):
    held.start(on_ranks(3, "availability", held.pipe, *ENDLESS, "--time-limit", 0.5))
    held.feed(network())
    wait_for(lambda: "time limit" in held.log.read_text(), "the answer")
    held.release()
    status, output = held.finish()
    assert (status, json.loads(output)["results"][0]["stopped_by"]) == (0, "time limit")


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("ranks", [2, 3])
def test_the_jobs_of_a_killed_local_worker_go_to_others(pnk, held, topology, tmp_path, ranks, name):
    held.start([pnk.path, *on_pipe(held, name), "-j", ranks, "--cache", tmp_path / "cache"])
    held.feed(network())
    if (ranks, name) != (2, "always"):
        wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    send(held.stopped, signal.SIGKILL)
    assert held.finish() == (0, alone(pnk, topology, name))
    assert re.fullmatch(rf"pnk: warning: rank 1 on {HOST} was ended by signal 9 .*\n", held.log.read_text())


def test_deaths_are_reported_while_the_master_is_busy_and_blamed_on_no_job(pnk, held, topology):
    held.start([pnk.path, "analyze", held.pipe, "-j", 4, "--quiet"])
    with os.fdopen(wait_for(held.open_pipe, "the master to open its input"), "w") as pipe:
        for worker in held.workers():
            send(worker, signal.SIGKILL)
        wait_for(lambda: held.log.read_text().count("was ended by signal 9") == 3, "three warnings")
        pipe.write(network())
    assert held.finish() == (0, pnk("analyze", topology).stdout)


@pytest.mark.parametrize("patience", ["soon", "0.5", "nan"])
def test_a_bad_patience_is_refused(pnk, patience):
    assert "PNK_PATIENCE" in pnk("analyze", "fattree:4", env={"PNK_PATIENCE": patience}, status=2).stderr
