"""What all end-to-end tests share: the binary, an MPI launcher, which are slow, and the rule that CI skips nothing."""

import csv
import json
import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 120
# These need peers, Slurm, other MPIs or namespaces. scripts/test leaves them, and any marked `slow`, to its --full.
SLOW_PATHS = [ROOT / "tests/peers", *(ROOT / f"tests/cluster/test_{name}.py" for name in ("slurm", "hosts", "mpis"))]


class Pnk:
    """Runs the binary under test: $PNK, or build/pnk."""

    def __init__(self):
        self.path = Path(os.environ.get("PNK", ROOT / "build" / "pnk")).resolve()

    def __call__(self, *args, status=0, stdin=None, launcher=(), env=None, cwd=None):
        """Returns the finished process, having asserted its exit status (any, if `status` is None).

        `stdin` is text or bytes. `env` adds to the environment, and a value of None removes a variable.
        """
        command = [str(word) for word in (*launcher, self.path, *args)]
        if launcher:  # Open MPI's plug-ins leak, past any suppression
            env = {"LSAN_OPTIONS": "detect_leaks=0"} | (env or {})
        environment = {key: str(value) for key, value in (os.environ | (env or {})).items() if value is not None}
        done = run_patiently(command, stdin.encode() if isinstance(stdin, str) else stdin or b"", environment, cwd)
        assert status is None or done.returncode == status, (
            f"{shlex.join(command)[:2000]}\nexit status {done.returncode}, not {status}\n"
            f"{done.stderr[-2000:]}{done.stdout[-2000:]}"
        )
        return done

    def json(self, *args, **options):
        return json.loads(self(*args, "--json", **options).stdout)

    def on_workers(self, *args, has_jobs=True, **options):
        """Gives every job to a worker, and asserts that they did them. The scheduler would keep short ones."""
        with tempfile.NamedTemporaryFile("r") as log:
            done = self(*args, "--distribute", "always", "--job-log", log.name, **options)
            rows = csv.DictReader(Path(log.name).read_text().splitlines())
        ranks = {row["rank"] for row in rows if row["kind"] == "job"}
        assert (bool(ranks), "0" in ranks) == (has_jobs, False), f"the jobs were done by ranks {ranks}"
        return done


def run_patiently(command, stdin, environment, cwd):
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, cwd=cwd) as process:
        try:
            output, errors = process.communicate(stdin, timeout=PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            process.terminate()  # a launcher that is killed outright leaves its ranks behind
            try:
                process.wait(timeout=10)
            finally:
                process.kill()
            raise
    return subprocess.CompletedProcess(command, process.returncode, output.decode(), errors.decode(errors="replace"))


@pytest.fixture(scope="session")
def pnk():
    runner = Pnk()
    assert runner.path.is_file(), f"{runner.path} is not built: scripts/test builds it"
    return runner


@pytest.fixture(scope="session")
def root():
    """The top folder of the project."""
    return ROOT


@pytest.fixture(scope="session")
def mpirun():
    """`pnk(..., launcher=mpirun(3))` runs three ranks on this machine, as root too, and on fewer cores."""
    if not shutil.which("mpirun"):
        pytest.skip("mpirun is not installed")
    anywhere = ["--allow-run-as-root", "--oversubscribe"]
    no_network = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
    return lambda ranks: ["mpirun", *anywhere, *no_network, "-np", str(ranks)]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.addoption("--part", choices=("quick", "slow"), help="run only that part of the tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes long or needs more packages, so only scripts/test --full runs it")


def is_in_slow_path(path):
    return any(path.is_relative_to(slow) for slow in SLOW_PATHS)


def pytest_ignore_collect(collection_path, config):
    """Even importing them needs packages that the quick part does not install."""
    return True if config.getoption("--part") == "quick" and is_in_slow_path(collection_path) else None


def pytest_collection_modifyitems(config, items):
    def part_of(item):
        return "slow" if is_in_slow_path(item.path) or item.get_closest_marker("slow") else "quick"

    if part := config.getoption("--part"):
        config.hook.pytest_deselected(items=[item for item in items if part_of(item) != part])
        items[:] = [item for item in items if part_of(item) == part]


def fail_if_skipped(report, config):
    if report.skipped and config.getoption("--no-skips"):
        reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else "expected to fail"
        report.outcome, report.longrepr = "failed", f"every test must run here. {reason}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return fail_if_skipped((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return fail_if_skipped((yield), collector.config)
