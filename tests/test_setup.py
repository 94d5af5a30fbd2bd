"""What scripts/setup prints, in a checkout whose pnk is one line of C and needs no package."""

import shutil
import subprocess

import pytest


@pytest.fixture
def checkout(root, tmp_path):
    (tmp_path / "scripts/packages").mkdir(parents=True)
    (tmp_path / "scripts/packages/build.txt").write_text("# none\n")
    for script in "setup", "run":
        shutil.copy(root / "scripts" / script, tmp_path / "scripts")
    (tmp_path / "meson.build").write_text("project('pnk', 'c')\nexecutable('pnk', 'main.c')\n")
    return tmp_path


def run(checkout):
    return subprocess.run([checkout / "scripts/run"], capture_output=True, text=True)


def test_each_step_is_one_line_and_a_second_run_has_none(checkout):
    (checkout / "main.c").write_text('#include <stdio.h>\nint main(void) { return puts("answer") < 0; }\n')
    first, second = run(checkout), run(checkout)
    assert (first.stdout, first.stderr) == ("answer\n", "setup: configuring the build\nsetup: building pnk\n")
    assert (second.stdout, second.stderr) == ("answer\n", "")
    assert "Linking target pnk" in (checkout / "build/setup/log").read_text()


def test_a_failure_shows_the_end_of_the_log(checkout):
    (checkout / "main.c").write_text("#error this is the cause\n")
    done = run(checkout)
    assert (done.returncode, done.stdout) == (3, "")
    assert "this is the cause" in done.stderr
    assert "The Meson build system" not in done.stderr
    assert done.stderr.endswith("build/setup/log\n")
