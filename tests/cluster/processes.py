"""Watching real processes, and holding a run still in the middle of its jobs."""

import contextlib
import errno
import os
import signal
import subprocess
import time
import uuid
from pathlib import Path

PATIENCE_SECONDS = 120
MARK = "PNK_TEST_RUN"


def wait_for(condition, what):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


def environment_of(pid):
    try:
        entries = Path(f"/proc/{pid}/environ").read_bytes().decode(errors="replace").split("\0")
    except OSError:
        return {}
    return dict(entry.partition("=")[::2] for entry in entries)


def all_pids():
    return [int(path.name) for path in Path("/proc").iterdir() if path.name.isdigit()]


def status_fields(pid):
    """The fields of /proc/PID/stat, from the state on."""
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()


def cpu_seconds(pid):
    return sum(map(int, status_fields(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def send(pid, number):
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, number)


def rank_of(environment):
    """Under a launcher. Its own processes have none."""
    return int(environment.get("PMIX_RANK") or environment.get("PMI_RANK") or -1)


def is_worker(environment):
    return "PNK_MASTER" in environment or rank_of(environment) > 0


class HeldRun:
    """A run that cannot finish until the test lets it, however fast the machine is.

    Its input is a named pipe. The workers are up before the master opens that, so one can be stopped
    first. It then never answers its first batch, while the other ranks do all the remaining jobs. The master
    waits for it without end, unless the test calls `lose_patience` first.
    """

    def __init__(self, pipe):
        self.pipe = pipe
        self.mark = uuid.uuid4().hex
        self.environment = os.environ | {MARK: self.mark, "PNK_PATIENCE": "inf"}
        self.log = pipe.with_name("stderr")
        self.process = self.stopped = None
        os.mkfifo(pipe)

    def lose_patience(self):
        del self.environment["PNK_PATIENCE"]

    def start(self, command, **options):
        with self.log.open("w") as log:
            options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": log} | options
            self.process = subprocess.Popen([str(word) for word in command], env=self.environment, **options)

    def pids(self):
        """Everything alive that this run started, known by the mark that it inherits."""
        return [pid for pid in all_pids() if environment_of(pid).get(MARK) == self.mark]

    def workers(self):
        found = {pid: environment for pid in self.pids() if is_worker(environment := environment_of(pid))}
        return sorted(found, key=lambda pid: (rank_of(found[pid]), pid))

    def open_pipe(self):
        assert self.process is None or self.process.poll() is None, self.log.read_text()
        try:
            return os.open(self.pipe, os.O_WRONLY | os.O_NONBLOCK)
        except OSError as error:
            if error.errno != errno.ENXIO:
                raise
            return None

    def feed(self, text, rank=1):
        pipe = wait_for(self.open_pipe, "the master to open its input")
        self.stopped = wait_for(lambda: self.workers()[rank - 1 :], "the worker")[0]
        send(self.stopped, signal.SIGSTOP)
        wait_for(lambda: status_fields(self.stopped)[0] == "T", "the worker to stop")
        os.set_blocking(pipe, True)
        with os.fdopen(pipe, "w") as stream:
            stream.write(text)

    def release(self):
        send(self.stopped, signal.SIGCONT)

    def finish(self):
        """Returns the exit status and the output, once nothing of the run is left."""
        output = self.process.communicate(timeout=PATIENCE_SECONDS)[0].decode()
        wait_for(lambda: not self.pids(), "every process of the run to end")
        return self.process.returncode, output

    def clean_up(self):
        for pid in self.pids():
            send(pid, signal.SIGKILL)
        if self.process:
            self.process.communicate(timeout=PATIENCE_SECONDS)
