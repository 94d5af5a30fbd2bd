"""Ranks, launchers and Ctrl-C."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pnk
import pytest

ON_LOOPBACK = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", *ON_LOOPBACK, "-np", "2"]
WAYS = {
    "jobs": {"jobs": 2},
    "mpirun": {"launcher": MPIRUN},
    "a script": {"jobs": 2, "launcher": ["sh", "-c", '"$@"; true', "sh"]},
}


@pytest.mark.parametrize("way", WAYS)
def test_ranks_give_the_same_answer(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    grid = nx.grid_2d_graph(3, 3)
    report = pnk.analyze(grid, to=(1, 1), fail=0.1, stats=True, distribute="always", **WAYS[way])
    assert list(report.stats.jobs_by_rank) == [0, report.stats.jobs]
    assert report.results == pnk.analyze(grid, to=(1, 1), fail=0.1, jobs=1).results
    assert not list(tmp_path.iterdir())


def test_a_launcher_that_fails_is_no_failed_check():
    with pytest.raises(pnk.RunError, match="no nodes"):
        pnk.analyze("chain:1", launcher=["sh", "-c", "echo no nodes >&2; exit 1"])
    with pytest.raises(pnk.RunError, match="cannot run no-such-launcher"):
        pnk.analyze("chain:1", launcher=["no-such-launcher"])
    with pytest.raises(TypeError, match="list of words"):
        pnk.analyze("chain:1", launcher="srun -n 2")


def ranks_in(folder):
    """The pnk processes that work in this folder."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if (process / "cwd").readlink() == folder and (process / "exe").readlink().name == "pnk":
                found.append(process.name)
    return found


@contextlib.contextmanager
def python_at_work(way, folder, scratch):
    call = f"pnk.analyze(networkx.grid_2d_graph(60, 60), to='all', scheme='walk', fail=0.1, **{WAYS[way]!r})"
    handlers = "signal(SIGINT, default_int_handler); signal(SIGHUP, SIG_DFL)"  # whatever the tests have inherited
    command = [sys.executable, "-c", f"import networkx, pnk; from signal import *; {handlers}; {call}"]
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True) as python:
        while len(ranks_in(folder)) < 2 and python.poll() is None:
            time.sleep(0.05)
        yield python


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL], ids=lambda ending: ending.name)
@pytest.mark.parametrize("way", WAYS)
def test_the_death_of_python_ends_the_ranks(way, ending, tmp_path, tmp_path_factory):
    with python_at_work(way, tmp_path, tmp_path_factory.mktemp("t")) as python:
        python.send_signal(ending)
        assert python.wait() == -ending
    deadline = time.monotonic() + 20
    while ranks_in(tmp_path) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not ranks_in(tmp_path)


@pytest.mark.parametrize("way", WAYS)
def test_ctrl_c_leaves_no_process_and_no_file(way, tmp_path, tmp_path_factory):
    with python_at_work(way, tmp_path, tmp_path_factory.mktemp("t")) as python:
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert not ranks_in(tmp_path)
    assert not list(tmp_path.iterdir())
