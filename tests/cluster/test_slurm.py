"""sbatch and srun, on a one-node Slurm that runs in namespaces of its own."""

import os
import pty
import re
import shlex
import signal
import subprocess

import pytest

from .hosts import joined_hosts, require
from .processes import PATIENCE_SECONDS, send, wait_for
from .samples import ENDLESS, case, coins, has_entries, network, without_stats

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=node(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
KillWait=2
ReturnToService=2
MailProg=/bin/true
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=node NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=node Default=YES State=UP
"""


class Slurm:
    def __init__(self, host, folder):
        self.host = host
        self.log = folder / "daemons.log"
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
        self.enter = [*host.enter, "env", f"SLURM_CONF={folder}/slurm.conf"]
        with self.log.open("w") as log:
            self.daemons = [
                subprocess.Popen([*self.enter, daemon, "-D"], stdin=subprocess.DEVNULL, stdout=log, stderr=log)
                for daemon in ("slurmctld", "slurmd")
            ]

    def __call__(self, *command, **options):
        words = [str(word) for word in (*self.enter, *command)]
        return subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE_SECONDS, **options)

    def is_idle(self):
        assert all(daemon.poll() is None for daemon in self.daemons), self.log.read_text()
        return self("sinfo", "--noheader", "--format=%T").stdout.strip() == "idle"

    def job(self, number):
        return dict(re.findall(r"(\w+)=(\S*)", self("scontrol", "show", "job", number).stdout))

    def srun(self, *options):
        return [*self.enter, "srun", "--quiet", *options]


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    require("slurmctld", "slurmd", "srun", "sbatch", "mpirun")
    folder = tmp_path_factory.mktemp("slurm")
    with joined_hosts(["node"], folder) as (host,):
        cluster = Slurm(host, folder)
        wait_for(cluster.is_idle, "Slurm to start")
        yield cluster
    for daemon in cluster.daemons:
        daemon.wait(timeout=PATIENCE_SECONDS)


@pytest.fixture
def sbatch(pnk, root, slurm, tmp_path):
    """Submits the shipped script from the test's folder."""

    def submit(options, *args, env=os.environ):
        script = root / "scripts" / "pnk.sbatch"
        words = ["sbatch", "--parsable", "--output=job.log", *options, script, *args]
        return slurm(*words, cwd=tmp_path, env=env | {"PNK": str(pnk.path)})

    return submit


def test_srun_with_pmix_shares_the_jobs(pnk, slurm, topology):
    done = pnk("analyze", topology, "--json", "--stats", launcher=slurm.srun("--mpi=pmix", "-n", 3))
    answer, stats = without_stats(done.stdout)
    assert answer == pnk.json("analyze", topology)
    assert len(stats["jobs_by_rank"]) == 3
    assert min(stats["jobs_by_rank"]) > 0
    sent = pnk.on_workers("analyze", topology, "--json", launcher=slurm.srun("--mpi=pmix", "-n", 3))
    assert sent.stdout == pnk("analyze", topology, "--json").stdout


def test_statuses_come_through_srun(pnk, slurm, tmp_path):
    srun = slurm.srun("--mpi=pmix", "-n", 3)
    assert pnk("analyze", "missing.dot", launcher=srun, status=2).stderr.count("missing.dot") == 1
    source = tmp_path / "huge.pnk"
    source.write_text(f"let main = {case('sw', [coins(40), *(f'pt<-{n}' for n in range(20))])}\ncheck skip == drop\n")
    assert pnk("check", source, launcher=srun, status=1).stdout == pnk("check", source, status=1).stdout
    done = pnk("compile", source, "--format", "dot", "--max-memory", "100M", launcher=srun, status=3)
    assert "rank 1 on node: job 1: out of memory" in done.stderr


@pytest.mark.parametrize("plugin", ["none", "pmi2"])
def test_srun_without_pmix_names_the_missing_flag_once(pnk, slurm, plugin):
    done = pnk("analyze", "fattree:4", launcher=slurm.srun(f"--mpi={plugin}", "-n", 3), status=2)
    assert (done.stdout, done.stderr.count("--mpi=pmix")) == ("", 1)


def in_a_terminal(slurm, options, script, folder):
    """Runs the script where the shell of an interactive allocation would be."""
    screen, terminal = pty.openpty()
    command = [str(word) for word in slurm.srun("--pty", *options, "sh", "-c", f"test -t 0 || exit 0; {script}; exit")]
    environment = os.environ | {"LSAN_OPTIONS": "detect_leaks=0"}
    streams = {"stdin": terminal, "stdout": terminal, "stderr": terminal}
    subprocess.run(command, cwd=folder, env=environment, timeout=PATIENCE_SECONDS, check=True, **streams)
    os.close(terminal)
    os.close(screen)


@pytest.mark.parametrize("plugin", ["none", "pmix"])
def test_in_an_interactive_allocation_pnk_runs_once_and_srun_joins_it(pnk, slurm, topology, tmp_path, plugin):
    run = shlex.join([str(pnk.path), "analyze", str(topology), "--json", "--stats"])
    steps = [
        'test -n "$SLURM_PTY_PORT"',
        f"{run} -j 1 >typed",
        f"srun --overlap --mpi=pmix -n 3 {run} >joined",
        f"! srun --overlap --mpi=none -n 3 {run} 2>refused",
    ]
    in_a_terminal(slurm, [f"--mpi={plugin}", "-n", 3], " && ".join(steps), tmp_path)
    for name, ranks in {"typed": 1, "joined": 3}.items():
        answer, stats = without_stats((tmp_path / name).read_text())
        assert (answer, stats["ranks"]) == (pnk.json("analyze", topology), ranks)
    assert (tmp_path / "refused").read_text().count("--mpi=pmix") == 1


@pytest.mark.parametrize("plugin", ["none", "pmi2", "pmix"])
def test_the_recipe_for_separate_runs_keeps_every_result(pnk, slurm, tmp_path, plugin):
    each = 'env -u SLURM_STEP_NUM_TASKS "$0" analyze fattree:4 --fail 1/1$SLURM_PROCID -o $SLURM_PROCID.txt'
    pnk(launcher=slurm.srun(f"--mpi={plugin}", "-n", 3, "sh", "-c", each), cwd=tmp_path)
    for task in range(3):
        assert (tmp_path / f"{task}.txt").read_text() == pnk("analyze", "fattree:4", "--fail", f"1/1{task}").stdout


def test_one_task_uses_only_its_allotted_cores(pnk, slurm, topology):
    done = pnk("analyze", topology, "-j", 8, "--json", "--stats", launcher=slurm.srun("-n", 1, "-c", 3))
    assert without_stats(done.stdout)[1]["ranks"] == 3
    assert "using -j 3" in done.stderr


def test_a_killed_worker_ends_the_step(pnk, slurm, held, tmp_path):
    held.start([*slurm.srun("--mpi=pmix", "-n", 3), pnk.path, "analyze", held.pipe, "--cache", tmp_path / "cache"])
    held.feed(network())
    wait_for(lambda: has_entries(tmp_path / "cache"), "finished jobs in the cache")
    send(held.stopped, signal.SIGKILL)
    status, output = held.finish()
    assert (status != 0, output) == (True, "")


def test_a_step_ends_well_without_a_stopped_worker(pnk, slurm, held, topology):
    held.lose_patience()
    held.start([*slurm.srun("--mpi=pmix", "--kill-on-bad-exit", "-n", 3), pnk.path, "analyze", held.pipe])
    held.feed(network())
    assert held.finish() == (0, pnk("analyze", topology).stdout)
    assert "rank 1 on node does not answer" in held.log.read_text()


def test_a_requeue_leaves_the_file_of_an_unfinished_answer_as_it_was(slurm, sbatch, tmp_path):
    (tmp_path / "answer.json").write_text("old")
    job = sbatch(["-n", 3], "availability", "fattree:10", *ENDLESS, "-o", "answer.json").stdout.strip()
    wait_for(lambda: has_entries(tmp_path / "pnk-cache"), "finished jobs in the cache")
    slurm("scancel", "--batch", "--signal=USR1", job, check=True)
    wait_for(lambda: slurm.job(job)["JobState"] == "PENDING", "the job to be requeued")
    slurm("scancel", job, check=True)
    wait_for(slurm.is_idle, "the job to end")
    assert (tmp_path / "answer.json").read_text() == "old"


@pytest.mark.parametrize("tasks", [1, 3])
def test_the_batch_script_takes_pnks_arguments(pnk, sbatch, topology, tmp_path, tasks):
    done = sbatch(["--wait", "-n", tasks], "analyze", topology, "--json", "--stats", "-o", "the answer.json")
    assert done.returncode == 0, (tmp_path / "job.log").read_text()
    answer, stats = without_stats((tmp_path / "the answer.json").read_text())
    assert (answer, stats["ranks"]) == (pnk.json("analyze", topology), tasks)


def test_the_batch_script_passes_on_the_status(sbatch, tmp_path):
    assert sbatch(["--wait", "-n", 2], "analyze", "missing.dot", "--cache", "mine").returncode == 2
    assert (tmp_path / "job.log").read_text().count("missing.dot") == 1
    assert not (tmp_path / "pnk-cache").exists()


def test_the_batch_script_requeues_itself_and_resumes(pnk, slurm, sbatch, held, topology, tmp_path):
    args = ["analyze", held.pipe, "--json", "--stats", "-o", "answer.json"]
    job = sbatch(["-n", 3], *args, env=held.environment).stdout.strip()
    held.feed(network())
    wait_for(lambda: has_entries(tmp_path / "pnk-cache"), "finished jobs in the cache")
    topology.replace(held.pipe)
    slurm("scancel", "--batch", "--signal=USR1", job, check=True)  # as Slurm does before the time limit
    wait_for(lambda: slurm.job(job)["JobState"] == "COMPLETED", "the job to run again")

    answer, stats = without_stats((tmp_path / "answer.json").read_text())
    assert slurm.job(job)["Restarts"] == "1"
    assert stats["jobs_cached"] > 0
    assert answer == pnk.json("analyze", held.pipe)
