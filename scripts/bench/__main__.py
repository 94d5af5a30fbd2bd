"""Runs the benchmarks, checks every answer, and writes CSV files and plots.

    scripts/setup bench peers
    .venv/bin/python scripts/bench [EXPERIMENT...] [--kdl Kdl.gml]

Storm is timed where stormpy is installed, and PRISM where $PRISM names its launcher.
"""

import argparse
import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import case_study
import projection
import scaling
import speedup
import targets
from launchers import choose_launchers
from runner import Bench, BenchError
from sizes import FULL, QUICK

ROOT = Path(__file__).resolve().parents[2]
EXPERIMENTS: dict[str, Callable[[Bench], None]] = {
    "speedup": speedup.run,
    "projection": projection.run,
    "fattree": scaling.run_fattrees,
    "chain": scaling.run_chains,
    "f10": case_study.run,
    "targets": targets.run,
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
    return sorted({count(word) for word in text.split(",")})


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("experiments", nargs="*", type=experiment, metavar="EXPERIMENT", help=f"{', '.join(EXPERIMENTS)} (default all)")
    add("--out", type=Path, default=ROOT / "build/bench", metavar="DIR", help="for the results (default build/bench)")
    add("--pnk", type=existing_file, default=str(ROOT / "build/pnk"), metavar="FILE", help="with pnk-replay beside it")
    add("--kdl", type=existing_file, metavar="FILE", help="Kdl.gml of the Internet Topology Zoo, for its target")
    add("--quick", action="store_true", help="tiny sizes and one run each, to see that everything works")
    add("--repeats", type=count, metavar="N", help=f"runs to take the best of (default {FULL.repeats})")
    add("--time-limit", type=count, metavar="S", help=f"for a peer's run, in seconds (default {FULL.time_limit})")
    add(
        "--least-seconds",
        type=count,
        metavar="S",
        help=f"networks with mixed probabilities grow until one rank needs this long (default {FULL.least_seconds})",
    )
    add("--ranks", type=counts, metavar="N,N", help="for the speedup (default 2, 4, 8, ... and all that there are)")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--hostfile", type=existing_file, metavar="FILE", help="run ranks on these hosts, through mpirun")
    where("--slurm", metavar="OPTIONS", help="submit with sbatch, as in --slurm='-N 6 -n 96 -t 60'")
    return parser.parse_args()


def submit(options: str, out: Path) -> int:
    """The job runs the same command, and there finds itself in an allocation."""
    command = shlex.join([sys.executable, *sys.argv])
    sbatch = ["sbatch", "--job-name=pnk-bench", f"--output={out / 'slurm-%j.log'}", *shlex.split(options)]
    return subprocess.run([*sbatch, "--wrap", command]).returncode


def main() -> int:
    arguments = parse_arguments()
    sys.set_int_max_str_digits(0)  # for exact answers
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.slurm is not None and "SLURM_JOB_ID" not in os.environ:
        return submit(arguments.slurm, arguments.out)
    chosen = {name: getattr(arguments, name) for name in ("repeats", "time_limit", "least_seconds")}
    sizes = (QUICK if arguments.quick else FULL)._replace(**{name: value for name, value in chosen.items() if value})
    launchers, ranks = choose_launchers(arguments.hostfile)
    ranks = [number for number in arguments.ranks or ranks if number > 1]
    bench = Bench(arguments.pnk, arguments.out.resolve(), sizes, launchers, ranks, arguments.kdl)
    for name in arguments.experiments or EXPERIMENTS:
        EXPERIMENTS[name](bench)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (BenchError, OSError) as error:
        sys.exit(f"scripts/bench: {error}")
