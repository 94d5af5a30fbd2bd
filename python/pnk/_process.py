"""Finds the pnk program and runs it. No shell sees its arguments."""

import contextlib
import functools
import os
import shutil
import signal
import subprocess
import sysconfig
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, cast

from .errors import RunError

# mpirun and srun need a moment to end their ranks on other hosts. Killed outright, they leave them behind.
PATIENCE_SECONDS = 10
POLL_SECONDS = 0.01
# Reads a process group, and ends it once the pipe closes.
WATCHDOG = 'read -r group || exit; read -r _; kill -s TERM -- "-$group"'


def _installed_programs() -> Iterator[Path]:
    """Where pip may have put the program that came with this module. The environment need not be activated."""
    packages = Path(__file__).parent.parent
    if packages.parent.name.startswith("python"):  # PREFIX/lib/python3.N/site-packages
        yield packages.parents[2] / "bin" / "pnk"
    yield packages / "bin" / "pnk"  # pip install --target
    yield Path(sysconfig.get_path("scripts")) / "pnk"


@functools.cache
def _default_program() -> str:
    found = next((str(path) for path in _installed_programs() if path.is_file()), None) or shutil.which("pnk")
    if not found:
        raise RunError("the pnk program is neither beside this module nor on the PATH; set PNK to its path")
    return found


def program() -> str:
    """The path of the pnk program that the functions run: $PNK, or else the one installed with this module."""
    return os.environ.get("PNK") or _default_program()


def _signal_group(process: subprocess.Popen[bytes], number: int) -> bool:
    """Whether anything is left of the process's group."""
    process.poll()
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)
        return True
    return False


def _end_group(process: subprocess.Popen[bytes]) -> None:
    try:
        _signal_group(process, signal.SIGTERM)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=PATIENCE_SECONDS)  # the pipes close once the ranks have ended too
    finally:
        _signal_group(process, signal.SIGKILL)
        process.wait()
    deadline = time.monotonic() + 1
    while _signal_group(process, 0) and time.monotonic() < deadline:
        time.sleep(POLL_SECONDS)


@contextlib.contextmanager
def _watchdog() -> Iterator[IO[bytes]]:
    """Yields a pipe for the number of a process group, which is ended if Python dies within the block.

    A signal that Python does not handle runs none of its code, and only the main thread could install a handler.
    """
    command, pipe, nowhere = ["/bin/sh", "-c", WATCHDOG], subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(command, 0, stdin=pipe, stdout=nowhere, stderr=nowhere, start_new_session=True) as watchdog:
        try:
            yield cast(IO[bytes], watchdog.stdin)
        finally:
            watchdog.kill()


def _start(command: Sequence[str]) -> subprocess.Popen[bytes]:
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, start_new_session=True)
    except OSError as cause:
        raise RunError(f"cannot run {command[0]}: {cause.strerror}") from cause


def execute(command: Sequence[str]) -> tuple[int, bytes, str]:
    """Returns the exit status, the output and the messages. On any exception, ends all that the command started.

    The command has a session of its own, so that a launcher hears of Ctrl-C once, from here. Twice makes mpirun
    quit without its ranks.
    """
    with _watchdog() as watched, _start(command) as process:
        try:
            watched.write(f"{process.pid}\n".encode())
            output, messages = process.communicate()
        except BaseException:
            _end_group(process)
            raise
    return process.returncode, output, messages.decode(errors="replace")
