"""Times a whole process, from before it starts until it has ended."""

import contextlib
import os
import signal
import subprocess
import threading
import time
from typing import NamedTuple


class Finished(NamedTuple):
    seconds: float
    status: int
    output: str
    errors: str
    timed_out: bool


def run_timed(command: list[str], limit: float | None = None, variables: dict[str, str] | None = None) -> Finished:
    """A process that passes the limit is killed, with all that it has started."""
    expired = threading.Event()
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | (variables or {}),
        process_group=0,
    ) as process:

        def stop(how: signal.Signals) -> None:
            expired.set()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, how)

        # communicate() with a timeout would poll, and so add to the time.
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, stop, [signal.SIGKILL])
        timer.start()
        try:
            output, errors = process.communicate()
            seconds = time.perf_counter() - start
        except KeyboardInterrupt:
            stop(signal.SIGTERM)  # so that a launcher can end its ranks
            raise
        finally:
            timer.cancel()
    return Finished(seconds, process.returncode, output.decode(), errors.decode(errors="replace"), expired.is_set())
