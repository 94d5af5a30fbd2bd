"""The ways to start ranks: on this machine, over a host file, inside a Slurm allocation, or in the simulator."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple


class Launcher(NamedTuple):
    name: str
    prefix: tuple[str, ...] = ()  # the words before the number of ranks; none for pnk's own -j

    def command(self, pnk: Path, words: list[str], ranks: int) -> list[str]:
        """With 0 ranks, pnk chooses their number."""
        if self == SIMULATOR:  # which needs a build of its own
            build = ["env", f"PNK_SIMULATED={pnk}"] if pnk.suffix == ".so" else []
            return [*build, *self.prefix, str(ranks), *words]
        if self.prefix:
            return [*self.prefix, str(ranks), str(pnk), *words]
        return [str(pnk), *words, *(["-j", str(ranks)] if ranks else [])]


LOCAL = Launcher("-j")
SIMULATOR = Launcher("simulated", (str(Path(__file__).resolve().parents[1] / "simulate"),))


def mpirun(*options: str) -> Launcher:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return Launcher("mpirun", ("mpirun", *as_root, *options, "-np"))


def count_slots(hostfile: Path) -> int:
    """A host with no `slots=` counts once, since its cores cannot be seen from here."""
    hosts = [line.partition("#")[0].strip() for line in hostfile.read_text().splitlines()]
    return sum(int(slots[1]) if (slots := re.search(r"\bslots=(\d+)", host)) else 1 for host in hosts if host)


def doublings(most: int) -> list[int]:
    return [*(2**power for power in range(1, (most - 1).bit_length())), max(most, 2)]


def choose_launchers(hostfile: Path | None) -> tuple[list[Launcher], list[int]]:
    """Also gives the numbers of ranks that are worth trying."""
    if hostfile:
        return [mpirun("--hostfile", str(hostfile))], doublings(count_slots(hostfile))
    if "SLURM_JOB_ID" in os.environ:
        # Filling a node before the next is used is what the paper did.
        srun = Launcher("srun", ("srun", "--mpi=pmix", "--distribution=block,Pack", "-n"))
        return [srun], doublings(int(os.environ.get("SLURM_NTASKS", "2")))
    one_host = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
    mpi = [mpirun("--oversubscribe", *one_host)] if shutil.which("mpirun") else []
    return [LOCAL, *mpi], doublings(len(os.sched_getaffinity(0)))
