"""scripts/simulate runs the real pnk: its answers, its statuses and its jobs. Times are not judged."""

import json
import os
import shutil
import signal
import subprocess

import pytest

from .processes import PATIENCE_SECONDS, wait_for

pytestmark = pytest.mark.slow

WORK = ("analyze", "abfattree:8", "--scheme", "f10-3", "--fail", "1/4", "--exact", "--baseline")


@pytest.fixture(scope="module")
def simulate(root):
    if not shutil.which("smpirun"):
        pytest.skip("SimGrid is not installed")
    return lambda *args: subprocess.run(
        [root / "scripts/simulate", *map(str, args)], capture_output=True, text=True, timeout=600
    )


@pytest.mark.parametrize("ranks", [1, 2, 96])
def test_the_answer_is_that_of_a_real_run(pnk, simulate, ranks):
    done = simulate(ranks, *WORK, "--json", "--stats", "--distribute", "always" if ranks > 1 else "auto")
    assert done.returncode == 0, done.stderr
    answer = json.loads(done.stdout)
    stats = answer.pop("stats")
    assert answer == pnk.json(*WORK)
    assert stats["ranks"] == ranks
    assert stats["seconds"]["total"] > 0
    assert sum(stats["jobs_by_rank"][ranks > 1 :]) == stats["jobs"] > 0


@pytest.mark.parametrize("ranks", [1, 3])
def test_bad_input_keeps_its_status_and_its_words(simulate, ranks):
    done = simulate(ranks, "analyze", "no such  file")
    assert (done.returncode, done.stdout) == (2, "")
    assert "no such  file" in done.stderr


def test_a_failed_check_has_status_1(simulate, tmp_path):
    (tmp_path / "false.pnk").write_text("check skip == drop\n")
    assert simulate(3, "check", tmp_path / "false.pnk").returncode == 1


@pytest.mark.usefixtures("simulate")
def test_a_signal_ends_a_simulation(root, tmp_path):
    endless = ["availability", "abfattree:10", "--scheme", "f10-35", "--fail", "1/100", "--precision", "0"]
    command = [root / "scripts/simulate", "3", *endless, "--to", "s1", "--cache", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            wait_for(lambda: any(tmp_path.iterdir()), "the first job")
            os.killpg(process.pid, signal.SIGTERM)
            assert process.communicate(timeout=PATIENCE_SECONDS)[0] == b""  # the pipe is open until all have ended
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise


@pytest.mark.parametrize("ranks", ["0", "1025", "many"])
def test_the_number_of_ranks_must_fit_the_platform(simulate, ranks):
    done = simulate(ranks, *WORK)
    assert done.returncode == 2
    assert "from 1 to 1024" in done.stderr
