"""The latest release, which pnk must be no slower than. It is taken from git's history, and built outside the tree."""

import os
import shutil
import subprocess
from pathlib import Path

import tuning
import workloads
from launchers import LOCAL
from paired import Work, compare
from runner import BadInputError, Bench, BenchError, say

RELEASE = "5bb3d8b"
ROOT = Path(__file__).resolve().parents[2]


def build(bench: Bench) -> Path:
    """Its own scripts/setup installs the packages that it needs, which may not all be among today's."""
    if bench.earlier:
        return bench.earlier
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pnk-bench" / RELEASE
    binary = folder / "pnk"
    source = folder / "source"
    if not binary.exists():
        say(f"building {RELEASE} in {folder}")
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
        if archive.returncode != 0:
            raise BenchError(f"git's history here lacks {RELEASE}: use a full clone, or give a build with --earlier")
        source.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
        setup = subprocess.run([source / "scripts/setup"], capture_output=True, text=True)
        if setup.returncode != 0:
            raise BenchError(f"cannot build {RELEASE}:\n{setup.stderr[-4000:]}")
        (source / "build/pnk").rename(binary)
        shutil.rmtree(source)
    return binary


def run(bench: Bench) -> None:
    """On the large files, and on the work that shows each heuristic. The release is not built for the simulator."""
    trials = [] if bench.quick else [trial(bench) for trial in dict.fromkeys(tuning.TRIALS.values())]
    table = bench.table("earlier", ["work", "time", RELEASE])
    for work in *map(Work, workloads.files(bench)), *trials:
        if not work or work.launcher != LOCAL:
            continue
        bench.run_once(*work)  # so that a refusal below is the release's
        try:
            table.add(work.name, *compare(bench, work, bench.pnk, build(bench)).cells)
        except BadInputError:
            say(f"{work.name} is left out: {RELEASE} does not take it")
