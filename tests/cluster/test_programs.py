"""Sweeps, formulas and the arms of programs with expressions are jobs, with the same bytes wherever they run."""

import pytest

from .samples import network, without_stats

RING = """const N = 40
field sw : 0..N-1
field ttl : 0..3
let hop = case for i in 0..N-1 : sw = i then (ttl <- ttl - 1; (sw <- (sw + 1) mod N +[1/(i + 2)] skip))
check hop; (ttl < 3) == hop
"""


@pytest.fixture
def questions(root, tmp_path):
    (tmp_path / "main.pnk").write_text('include "ring.pnk"\ncheck hop; (ttl < 2) < hop\n')
    (tmp_path / "ring.pnk").write_text(RING)
    (tmp_path / "plain.dot").write_text(network(20).replace("fail=", "note="))
    tandem = root / "examples/tandem.pnk"
    return {
        "arms": ["check", tmp_path / "ring.pnk"],
        "a sweep of runs": ["run", tandem, "--sweep", "C=1..5", "--sweep", "arrival=1,5/2", "--given", "full=1"],
        "a sweep with an include": ["check", tmp_path / "main.pnk", "--sweep", "N=2..21"],
        "a sweep of formulas": [
            "run",
            tandem,
            "--program",
            "main; full=0",
            "--sweep",
            "C=1..3",
            "--symbolic-in",
            "first",
        ],
        "a program's formula": ["run", tandem, "--program", "main; full=0", "--const", "C=6", "--symbolic-in", "first"],
        "a network's formula": ["analyze", tmp_path / "plain.dot", "--scheme", "deflect", "--symbolic"],
        "formulas of a list": ["analyze", "fattree:4", "--scheme", "ecmp,walk", "--to", "all", "--symbolic"],
        "unavailability": ["availability", root / "examples/abilene.dot", "--symbolic", "--loss-limit", "1e-4"],
    }


@pytest.mark.parametrize(
    "name",
    [
        "arms",
        "a sweep of runs",
        "a sweep with an include",
        "a sweep of formulas",
        "a program's formula",
        "a network's formula",
        "formulas of a list",
        "unavailability",
    ],
)
def test_the_same_bytes_on_workers(pnk, on_workers, questions, name):
    args = *questions[name], "--json"
    assert on_workers(3, *args).stdout == pnk(*args, "-j", 1).stdout


def test_a_worker_names_the_constants_of_a_bad_program(pnk, root):
    done = pnk("run", root / "examples/tandem.pnk", "--sweep", "C=2,3,-1", "-j", 3, "--distribute", "always", status=2)
    assert "with C=-1: " in done.stderr


def test_a_cached_sweep_sees_a_change_in_an_included_file(pnk, questions, tmp_path):
    def run(status):
        args = *questions["a sweep with an include"], "--json", "--stats", "--cache", tmp_path / "cache"
        answer, stats = without_stats(pnk(*args, status=status).stdout)
        return answer, stats["jobs_cached"]

    first, _ = run(0)
    assert run(0) == (first, 20)
    (tmp_path / "ring.pnk").write_text(RING.replace("0..3", "0..2"))
    assert run(1)[1] == 0
