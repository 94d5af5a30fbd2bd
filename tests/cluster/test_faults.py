"""Faults end a run plainly and leave nothing behind; a waiting run shows progress and takes no CPU."""

import contextlib
import json
import os
import pty
import re
import resource
import select
import signal
import subprocess
import time
from pathlib import Path

import pytest

from .processes import cpu_seconds, send, wait_for
from .samples import ENDLESS, HOST, case, coins, has_entries, network, without_stats


def hold_in_mid_run(held, command, cache, **options):
    held.start([*command, "--cache", cache], **options)
    held.feed(network())
    wait_for(lambda: has_entries(cache), "finished jobs in the cache")


@pytest.mark.parametrize("extra", [[], ["--to", "all"]], ids=["switches", "sweep"])
def test_a_rerun_after_a_killed_rank_reuses_the_finished_jobs(pnk, mpirun, ranked, held, topology, tmp_path, extra):
    cache, output = tmp_path / "cache", tmp_path / "answer.json"
    hold_in_mid_run(held, [*mpirun(3), pnk.path, "analyze", held.pipe, *extra, "--json", "-o", output], cache)
    send(held.stopped, signal.SIGKILL)
    assert held.finish()[0] != 0
    assert not output.exists()

    answer, stats = without_stats(ranked(2, "analyze", topology, *extra, "--json", "--stats", "--cache", cache).stdout)
    assert 0 < stats["jobs_cached"] < stats["jobs"]
    assert answer == pnk.json("analyze", topology, *extra)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
@pytest.mark.parametrize("moment", ["reading", "compiling"])
def test_a_signal_leaves_no_process_and_no_partial_output(pnk, on_ranks, held, topology, tmp_path, moment, number):
    output = tmp_path / "out" / "answer.txt"
    output.parent.mkdir()
    output.write_text("old")
    command = ["env", "--default-signal=INT", *on_ranks(3, "analyze", held.pipe, "-o", output)]
    acceptable = ["old"]
    with contextlib.ExitStack() as stack:
        if moment == "reading":
            held.start(command)
            stack.callback(os.close, wait_for(held.open_pipe, "the master to open its input"))
        else:
            hold_in_mid_run(held, command, tmp_path / "cache")
            if "mpirun" in command:  # it wakes the stopped worker a second before it ends the ranks
                acceptable.append(pnk("analyze", topology).stdout)
        held.process.send_signal(number)
        assert held.finish()[0] != 0
    assert list(output.parent.iterdir()) == [output]
    assert output.read_text() in acceptable


def test_ctrl_c_gets_the_interval_reached_on_any_ranks(on_ranks, held, tmp_path):
    command = on_ranks(3, "availability", "fattree:10", *ENDLESS, "--cache", tmp_path / "cache")
    held.start(["env", "--default-signal=INT", *command], start_new_session=True)
    wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    os.killpg(held.process.pid, signal.SIGINT)
    (result,) = json.loads(held.finish()[1])["results"]
    assert not result["converged"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_signal_to_mpirun_replaces_no_file_with_a_partial_answer(pnk, mpirun, held, tmp_path, number):
    output, picture = tmp_path / "answer.json", tmp_path / "answer.svg"
    output.write_text("old")
    args = ["availability", "fattree:10", *ENDLESS, "--cache", tmp_path / "cache", "-o", output, "--draw", picture]
    held.start(["env", "--default-signal=INT", *mpirun(3), pnk.path, *args])
    wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    held.process.send_signal(number)
    status, printed = held.finish()
    assert (status != 0, output.read_text(), picture.exists()) == (True, "old", False)
    assert json.loads(printed)["results"][0]["stopped_by"] == "interrupt"
    assert "answer.json stays as it was" in held.log.read_text()


def test_ctrl_c_spares_workers_that_are_still_starting(pnk, held, tmp_path):
    gate, library = tmp_path / "gate", tmp_path / "slow-start.so"
    source = f"""#include <stdlib.h>
        #include <unistd.h>
        __attribute__((constructor)) static void wait_at_gate(void) {{
          while (getenv("PNK_MASTER") && access("{gate}", F_OK)) usleep(1000);
        }}"""
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, "-x", "c", "-"], input=source, text=True, check=True)
    command = [pnk.path, "availability", "fattree:10", *ENDLESS, "--cache", tmp_path / "cache", "-j", 2]
    held.start(["env", "--default-signal=INT", f"LD_PRELOAD={library}", *command], start_new_session=True)
    wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    os.killpg(held.process.pid, signal.SIGINT)
    gate.touch()
    status, output = held.finish()
    assert (status, json.loads(output)["results"][0]["converged"]) == (0, False)


def test_workers_do_not_outlive_a_killed_master(pnk, held, tmp_path):
    hold_in_mid_run(held, [pnk.path, "analyze", held.pipe, "-j", 3], tmp_path / "cache")
    held.process.kill()
    assert held.finish() == (-signal.SIGKILL, "")


def blow_up(folder, arm):
    source = folder / "huge.pnk"
    source.write_text(f"let main = {case('sw', [coins(40) if n == arm else f'pt<-{n}' for n in range(20)])}\n")
    return ["compile", source, "--format", "dot", "--max-memory", "100M"]


def test_a_worker_out_of_memory_is_reported_with_rank_host_and_job(ranked, tmp_path):
    done = ranked(3, *blow_up(tmp_path, 1), status=3)
    assert re.fullmatch(rf"pnk: rank 2 on {HOST}: job 2: out of memory.*--max-memory.* 100 MiB\n", done.stderr)
    assert done.stdout == ""


def test_max_memory_holds_for_a_lone_process(pnk, tmp_path):
    assert pnk(*blow_up(tmp_path, 4), "-j", 1, status=3).stderr.startswith("pnk: job 5: out of memory")


def test_max_memory_holds_for_the_master(ranked):
    done = ranked(2, "analyze", "chain:100000", "--max-memory", "30M", status=3)
    assert re.fullmatch(rf"pnk: rank 0 on {HOST}: .*out of memory.*\n", done.stderr)


@pytest.mark.unsanitized
def test_without_max_memory_a_run_is_held_to_what_the_machine_has(pnk, held):
    held.start([pnk.path, "analyze", held.pipe])
    pipe = wait_for(held.open_pipe, "the master to open its input")
    limit = resource.prlimit(held.process.pid, resource.RLIMIT_DATA)[0]
    os.close(pipe)
    sizes = dict(line.split()[:2] for line in Path("/proc/meminfo").read_text().splitlines())
    assert 0 < limit <= 1024 * (int(sizes["MemTotal:"]) + int(sizes["SwapTotal:"]))


def test_max_memory_leaves_small_work_alone(pnk, ranked, topology):
    assert ranked(2, "analyze", topology, "--max-memory", "64M").stdout == pnk("analyze", topology).stdout


def test_a_worker_of_another_release_is_refused(pnk, mpirun, other_release):
    done = pnk("analyze", "fattree:4", ":", "-np", 1, other_release, launcher=mpirun(2), status=3)
    assert re.fullmatch(rf"pnk: rank 2 on {HOST}: it runs pnk 9.*, but the master runs pnk .*\n", done.stderr)


def test_waiting_ranks_sleep_and_a_log_gets_a_line_of_progress(pnk, on_ranks, held, topology, tmp_path):
    hold_in_mid_run(held, on_ranks(3, "analyze", held.pipe), tmp_path / "cache")
    before, start = {pid: cpu_seconds(pid) for pid in held.pids()}, time.monotonic()
    wait_for(lambda: re.search(r"^pnk: .*\d+ of \d+ jobs done, .* left$", held.log.read_text(), re.M), "progress")
    time.sleep(1)
    # A rank that spins uses all of the time; one that sleeps uses a hundredth.
    assert max(cpu_seconds(pid) - used for pid, used in before.items()) < (time.monotonic() - start) / 4
    held.release()
    assert held.finish() == (0, pnk("analyze", topology).stdout)
    assert "\r" not in held.log.read_text()


def test_a_terminal_gets_a_bar_that_is_erased_at_the_end(pnk, held, tmp_path):
    screen, terminal = pty.openpty()
    shown = bytearray()

    def shows(pattern):
        while select.select([screen], [], [], 0)[0]:
            shown.extend(os.read(screen, 4096))
        return re.search(pattern, shown)

    command = ["env", "TERM=xterm", pnk.path, "analyze", held.pipe, "-j", 2]
    hold_in_mid_run(held, command, tmp_path / "cache", stderr=terminal)
    wait_for(lambda: shows(rb"\[#+ +\] \d+ of \d+ jobs done"), "the bar")
    held.release()
    assert held.finish()[0] == 0
    wait_for(lambda: shows(rb"\r\x1b\[K$"), "the bar to go")
    assert b"\n" not in shown
    os.close(screen)
    os.close(terminal)
