"""Ranks, launchers and Ctrl-C."""

import contextlib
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


@pytest.mark.parametrize("way", WAYS)
def test_ctrl_c_leaves_no_process_and_no_file(way, tmp_path):
    call = f"pnk.analyze(networkx.grid_2d_graph(60, 60), to='all', scheme='walk', fail=0.1, **{WAYS[way]!r})"
    script = f"import networkx, pnk, signal; signal.signal(signal.SIGINT, signal.default_int_handler); {call}"
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as python:
        while len(ranks_in(tmp_path)) < 2 and python.poll() is None:
            time.sleep(0.05)
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert not ranks_in(tmp_path)
    assert not list(tmp_path.iterdir())
