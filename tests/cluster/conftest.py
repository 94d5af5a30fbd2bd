import os

import pytest

from .processes import HeldRun
from .samples import network


@pytest.fixture(autouse=True)
def _outside_any_allocation(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("SLURM_", "SBATCH_", "PMIX_", "PMI_"))]:
        monkeypatch.delenv(name)


@pytest.fixture
def topology(tmp_path):
    path = tmp_path / "net.dot"
    path.write_text(network())
    return path


@pytest.fixture
def held(tmp_path):
    (tmp_path / "held").mkdir()
    run = HeldRun(tmp_path / "held" / "net.dot")
    yield run
    run.clean_up()


@pytest.fixture(params=["-j", "mpirun"])
def on_ranks(request, pnk):
    """`on_ranks(3, "analyze", ...)` is the command that runs three ranks, once in each of the two ways."""
    if request.param == "-j":
        return lambda ranks, *args: [pnk.path, *args, "-j", ranks]
    mpirun = request.getfixturevalue("mpirun")
    return lambda ranks, *args: [*mpirun(ranks), pnk.path, *args]


def running(on_ranks, binary, runner):
    def run(ranks, *args, **options):
        command = on_ranks(ranks, *args)
        at = command.index(binary)
        return runner(*command[at + 1 :], launcher=command[:at], **options)

    return run


@pytest.fixture
def ranked(pnk, on_ranks):
    """Runs that command to its end."""
    return running(on_ranks, pnk.path, pnk)


@pytest.fixture
def on_workers(pnk, on_ranks):
    """The same, and every job must be done by a worker."""
    return running(on_ranks, pnk.path, pnk.on_workers)


@pytest.fixture
def other_release(pnk, tmp_path):
    """A copy of the binary that takes itself for another release."""
    version = pnk("--version").stdout.split()[1].encode()
    copy = tmp_path / "other-pnk"
    copy.write_bytes(pnk.path.read_bytes().replace(version + b"\0", b"9" + version[1:] + b"\0"))
    copy.chmod(0o755)
    return copy
