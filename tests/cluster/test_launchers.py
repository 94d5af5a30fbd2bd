"""What Open MPI's and MPICH's launchers really do to a process. Slurm's are in test_slurm.py."""

import shlex
import subprocess

import pytest

from .hosts import require
from .processes import PATIENCE_SECONDS
from .samples import case, without_stats

CHECKS = {0: "check skip == skip", 1: "check skip == drop", 2: "check skip =="}


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("status", CHECKS)
def test_a_script_under_mpirun_outlives_pnk_and_gets_its_status(pnk, mpirun, tmp_path, ranks, status):
    (tmp_path / "p.pnk").write_text(CHECKS[status])
    script = ["sh", "-c", '"$@"; status=$?; sleep 0.2; echo $status >status.$OMPI_COMM_WORLD_RANK', "sh"]
    pnk("check", "p.pnk", launcher=[*mpirun(ranks), *script], cwd=tmp_path)
    assert [(tmp_path / f"status.{rank}").read_text() for rank in range(ranks)] == [f"{status}\n", "0\n"][:ranks]


def test_a_saved_diagram_may_be_redirected_under_mpirun(pnk, mpirun, tmp_path):
    (tmp_path / "p.pnk").write_text(f"let main = {case('sw', [f'pt<-{n} +[1/{n + 2}] drop' for n in range(300)])}")
    args = ["compile", "p.pnk", "--format", "fdd"]
    pnk(*args, "-o", "named.fdd", cwd=tmp_path)
    command = shlex.join([*mpirun(2), "env", "LSAN_OPTIONS=detect_leaks=0", str(pnk.path), *args])
    subprocess.run(f"{command} >piped.fdd", shell=True, check=True, cwd=tmp_path, timeout=PATIENCE_SECONDS)
    assert (tmp_path / "piped.fdd").read_bytes() == (tmp_path / "named.fdd").read_bytes()


def test_a_launcher_whose_size_is_not_mpis_is_refused_once(pnk, mpirun):
    done = pnk("analyze", "fattree:4", launcher=[*mpirun(2), "env", "OMPI_COMM_WORLD_SIZE=3"], status=2)
    assert done.stdout == ""
    assert done.stderr.count("started 3 copies of pnk, but the MPI that pnk was built with sees 2") == 1


@pytest.mark.slow
def test_mpichs_launcher_is_refused_once_unless_it_starts_one_copy(pnk):
    require("mpiexec.hydra")
    hydra = ["mpiexec.hydra", "-hosts", "localhost", "-iface", "lo", "-n"]
    done = pnk("analyze", "fattree:4", launcher=[*hydra, 3], status=2)
    assert done.stdout == ""
    assert done.stderr.count("MPICH's or Intel's launcher started 3 copies") == 1
    done = pnk("analyze", "fattree:4", "--json", "--stats", "-j", 2, launcher=[*hydra, 1])
    answer, stats = without_stats(done.stdout)
    assert (answer, stats["ranks"]) == (pnk.json("analyze", "fattree:4"), 2)
