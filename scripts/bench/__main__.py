"""Runs the benchmarks, checks every answer, and writes tables and plots.

    scripts/setup bench peers simulate
    .venv/bin/python scripts/bench [EXPERIMENT...] [--publish]

A peer is timed where its Python package is installed, and PRISM where $PRISM names its launcher.
"""

import argparse
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import availability
import bgp
import case_study
import earlier
import formulas
import growth
import large
import load
import planning
import protocols
import publishing
import python_layer
import reading
import routers
import samples
import scaling
import speedup
import targets
import tuning
from launchers import choose_launchers
from runner import Bench, BenchError, say
from sizes import FULL, QUICK

ROOT = Path(__file__).resolve().parents[2]
EXPERIMENTS: dict[str, Callable[[Bench], None]] = {
    "targets": targets.run,
    "speedup": speedup.run,
    **availability.EXPERIMENTS,
    **load.EXPERIMENTS,
    **samples.EXPERIMENTS,
    **planning.EXPERIMENTS,
    "protocols": protocols.run,
    **formulas.EXPERIMENTS,
    "large": large.run,
    "growth": growth.run,
    "reading": reading.run,
    "routers": routers.run,
    "bgp": bgp.run,
    "python": python_layer.run,
    "fattree": scaling.run_fattrees,
    "chain": scaling.run_chains,
    "f10": case_study.run,
    "tuning": tuning.run,
    "earlier": earlier.run,
}


def experiment(name: str) -> str:
    if name not in EXPERIMENTS:
        raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(EXPERIMENTS)}")
    return name


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text).resolve()


def count(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def counts(text: str) -> list[int]:
    """Those above 1, since one rank is always run."""
    return sorted({count(word) for word in text.split(",")} - {1})


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("experiments", nargs="*", type=experiment, metavar="EXPERIMENT", help=f"{', '.join(EXPERIMENTS)} (default all)")
    add("--out", type=Path, metavar="DIR", help="for the results (default build/bench, or build/bench-quick)")
    add("--publish", action="store_true", help="then put the results there into docs; alone, it runs nothing")
    add("--pnk", type=existing_file, default=str(ROOT / "build/pnk"), metavar="FILE", help="(default build/pnk)")
    add("--earlier", type=existing_file, metavar="FILE", help=f"a build of {earlier.RELEASE} (default: build it)")
    add(
        "--data",
        type=Path,
        default=ROOT.parent / "shared/topologies",
        metavar="DIR",
        help="holds the Topology Zoo in zoo/ and TopoHub's SNDlib in sndlib/ (default ../shared/topologies)",
    )
    add("--quick", action="store_true", help="tiny sizes and one run each, to see that everything works")
    add("--repeats", type=count, metavar="N", help=f"the most runs to take the best of (default {FULL.repeats})")
    add(
        "--seconds-for-repeats",
        type=count,
        metavar="S",
        help=f"long runs are repeated only within this time (default {FULL.seconds_for_repeats})",
    )
    add(
        "--time-limit",
        type=count,
        metavar="S",
        help=f"for a peer's run or a paired one, in seconds (default {FULL.time_limit})",
    )
    add(
        "--least-seconds",
        type=count,
        metavar="S",
        help=f"work for a speedup grows until one rank needs this long (default {FULL.least_seconds})",
    )
    add("--ranks", type=counts, metavar="N,N", help="real ones (default 2, 4, 8, ... and all that there are)")
    add("--simulated-ranks", type=counts, metavar="N,N", help="(default 2,16,40,96; 1 for no simulation)")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--hostfile", type=existing_file, metavar="FILE", help="run ranks on these hosts, through mpirun")
    where("--slurm", metavar="OPTIONS", help="submit with sbatch, as in --slurm='-N 6 -n 96 -t 60'")
    arguments = parser.parse_args()
    if arguments.publish and arguments.quick:
        parser.error("--quick makes no figure that is worth publishing")
    arguments.out = (arguments.out or ROOT / "build" / ("bench-quick" if arguments.quick else "bench")).resolve()
    return arguments


def submit(options: str, out: Path) -> int:
    """The job runs the same command, and there finds itself in an allocation."""
    command = shlex.join([sys.executable, *sys.argv])
    sbatch = ["sbatch", "--job-name=pnk-bench", f"--output={out / 'slurm-%j.log'}", *shlex.split(options)]
    return subprocess.run([*sbatch, "--wrap", command]).returncode


def prepare(arguments: argparse.Namespace) -> Bench:
    chosen = {name: value for name, value in vars(arguments).items() if name in FULL._fields and value is not None}
    sizes = (QUICK if arguments.quick else FULL)._replace(**chosen)
    launchers, ranks = choose_launchers(arguments.hostfile)
    return Bench(
        pnk=arguments.pnk,
        out=arguments.out,
        data=arguments.data,
        quick=arguments.quick,
        sizes=sizes,
        launchers=launchers,
        ranks=arguments.ranks or ranks,
        earlier=arguments.earlier,
    )


def main() -> int:
    arguments = parse_arguments()
    sys.set_int_max_str_digits(0)  # for exact answers
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.slurm is not None and "SLURM_JOB_ID" not in os.environ:
        return submit(arguments.slurm, arguments.out)
    bench = prepare(arguments)
    status = 0
    for name in arguments.experiments or ([] if arguments.publish else EXPERIMENTS):
        start = time.perf_counter()
        try:
            EXPERIMENTS[name](bench)
            say(f"{name}: done in {time.perf_counter() - start:.0f} s")
        except BenchError as error:
            say(f"scripts/bench: {name}: {error}")
            status = 1
    if arguments.publish and status == 0:
        publishing.publish(bench.out, ROOT / "docs/performance.md")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"scripts/bench: {error}")
