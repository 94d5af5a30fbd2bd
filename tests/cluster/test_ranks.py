"""Any number of ranks gives the same bytes, whether pnk starts them or mpirun does."""

import csv
import io
import os
import subprocess

import pytest

from .samples import case, coins, network, without_stats

STEP = [f"pt<-{n} +[1/{n + 2}] sw<-{(n + 1) % 40}" for n in range(40)]
PROGRAMS = {
    "no case": "a<-1 +[1/3] (b<-2; drop +[1/5] skip)",
    "fewer jobs than ranks": case("sw", STEP[:2]),
    "uneven jobs": case("sw", [coins(12, n + 2) if n % 13 == 5 else body for n, body in enumerate(STEP)]),
    "nested cases": case("sw", [case("pt", STEP[n : n + 10]) for n in range(20)]),
    "several cases": f"{case('sw', STEP)}; {case('pt', STEP[::-1])}; {case('sw', STEP[5:])}",
    "loops in arms": case("sw", [f"while pt=0 do (pt<-1 +[1/{n + 2}] (skip +[1/2] drop))" for n in range(30)]),
    "a loop around": f"pt<-50; while pt=50 do {case('sw', STEP)}",
}


@pytest.mark.parametrize("ranks", [1, 2, 3, 16])
@pytest.mark.parametrize("options", [["--by-switch", "--hops", "5"], ["--max-failures", "2", "--exact"]], ids=str)
def test_the_same_bytes_on_any_number_of_ranks(pnk, ranked, on_workers, topology, ranks, options):
    args = ["analyze", topology, "--scheme", "deflect", "--json", *options]
    alone = pnk(*args, "-j", 1).stdout
    assert ranked(ranks, *args).stdout == alone
    assert ranks == 1 or on_workers(ranks, *args).stdout == alone


def test_distributing_always_keeps_the_shortest_jobs_off_the_master(pnk, on_workers):
    args = ["analyze", "fattree:16", "--fail", "1/1000", "--json", "--stats"]
    answer, stats = without_stats(on_workers(9, *args).stdout)
    assert answer == without_stats(pnk(*args, "-j", 1).stdout)[0]
    assert stats["jobs_by_rank"][0] == 0
    assert min(stats["jobs_by_rank"][1:]) > 0


def test_distributing_always_starts_a_worker_even_on_one_core(pnk):
    one_core = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))]
    done = pnk.on_workers("analyze", "fattree:4", "--fail", "1/9", "--json", "--stats", launcher=one_core)
    assert without_stats(done.stdout)[1]["ranks"] == 2


def test_distributing_always_is_refused_on_one_rank(ranked):
    assert "needs a worker" in ranked(1, "analyze", "fattree:4", "--distribute", "always", status=2).stderr


@pytest.mark.parametrize("shape", PROGRAMS)
def test_programs_of_every_shape_give_the_same_diagram(pnk, ranked, on_workers, tmp_path, shape):
    source = tmp_path / "shape.pnk"
    source.write_text(f"let main = {PROGRAMS[shape]}\n")
    pnk("compile", source, "--format", "fdd", "-o", tmp_path / "alone.fdd", "-j", 1)
    ranked(4, "compile", source, "--format", "fdd", "-o", tmp_path / "shared.fdd")
    on_workers(4, "compile", source, "--format", "fdd", "-o", tmp_path / "sent.fdd", has_jobs=shape != "no case")
    assert len({(tmp_path / f"{name}.fdd").read_bytes() for name in ("alone", "shared", "sent")}) == 1


@pytest.mark.parametrize("ranks", [2, 5])
def test_every_rank_compiles_even_on_a_small_fattree(pnk, ranked, ranks):
    args = ["analyze", "fattree:16", "--fail", "1/1000", "--json", "--stats"]
    _, stats = without_stats(ranked(ranks, *args).stdout)
    assert stats["ranks"] == len(stats["jobs_by_rank"]) == ranks
    assert min(stats["jobs_by_rank"]) > 0
    assert sum(stats["jobs_by_rank"]) == stats["jobs"] == without_stats(pnk(*args, "-j", 1).stdout)[1]["jobs"]


@pytest.mark.parametrize(
    "sweep",
    [["analyze", "--to", "all"], ["analyze", "--scheme", "ecmp,lfa"], ["resilience", "--to", "all"]],
    ids=" ".join,
)
def test_a_sweep_keeps_every_rank_busy(pnk, ranked, topology, sweep):
    args = [sweep[0], topology, *sweep[1:], "--json", "--stats"]
    answer, stats = without_stats(ranked(3, *args).stdout)
    assert answer == without_stats(pnk(*args, "-j", 1).stdout)[0]
    assert min(stats["jobs_by_rank"]) > 0


def test_workers_pass_a_large_topology_on(pnk, mpirun):
    args = ["analyze", "abfattree:32", "--fail", "1/10", "--to", "all", "--exact", "--json", "--stats"]
    answer, stats = without_stats(pnk(*args, launcher=mpirun(7)).stdout)
    assert answer == without_stats(pnk(*args, "-j", 1).stdout)[0]
    assert min(stats["jobs_by_rank"]) > 0


def test_input_may_come_from_standard_input(pnk, on_workers, topology):
    piped = on_workers(3, "analyze", "-", "--json", stdin=network())
    assert piped.stdout == pnk("analyze", topology, "--json").stdout


def test_small_work_stays_in_the_process(pnk):
    assert pnk.json("analyze", "fattree:4", "--fail", "1/10", "--stats")["stats"]["ranks"] == 1


@pytest.fixture
def large_work(tmp_path):
    """Arguments that take about a second, which is twenty times what counts as large."""
    source = tmp_path / "large.pnk"
    hidden = "".join(f"var c{n}<-0 in " for n in range(10))
    all_heads = "; ".join(f"c{n}=1" for n in range(10))
    bodies = [f"{hidden}(do ({coins(10, n + 2)}) while ({all_heads})); pt<-{n}" for n in range(300)]
    source.write_text(f"let main = {case('sw', bodies)}\ncheck main <= main\n")
    return ["check", source, "--json", "--stats"]


def test_large_work_takes_every_core_that_it_may(pnk, large_work):
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        pytest.skip("this machine has one core")
    on_two = ["taskset", "--cpu-list", f"{cores[0]},{cores[1]}"]
    answer, stats = without_stats(pnk(*large_work, launcher=on_two).stdout)
    assert stats["ranks"] == 2
    assert min(stats["jobs_by_rank"]) > 0
    alone, stats = without_stats(pnk(*large_work, launcher=["taskset", "--cpu-list", cores[0]]).stdout)
    assert (alone, stats["ranks"]) == (answer, 1)


def test_a_failed_check_is_status_1_with_its_whole_report_and_no_banner(pnk, on_workers, tmp_path):
    source = tmp_path / "wrong.pnk"
    source.write_text(f"let main = {case('sw', STEP)}\n" + "check main == skip\n" * 500)
    quiet = {"OMPI_MCA_orte_execute_quiet": 1}  # as `mpirun --quiet`: it has a banner of its own for any status but 0
    done = on_workers(3, "check", source, status=1, env=quiet)
    assert (done.stdout, done.stderr) == (pnk("check", source, "-j", 1, status=1).stdout, "")


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("args", [["analyze", "missing.dot"], ["analyze", "fattree:4", "--nonsense"]], ids=" ".join)
def test_bad_input_is_status_2_and_one_message(pnk, ranked, ranks, args):
    done = ranked(ranks, *args, status=2)
    assert (done.stdout, done.stderr) == ("", pnk(*args, status=2).stderr)


def replay(pnk, root, *args):
    built = [path for path in (pnk.path.with_name("pnk-replay"), root / "build" / "pnk-replay") if path.exists()]
    return subprocess.run([built[0], *map(str, args)], capture_output=True, text=True, timeout=120)


def test_a_job_log_lists_every_job_and_replays(pnk, root, topology, tmp_path):
    log = tmp_path / "jobs.csv"
    stats = pnk.json("analyze", topology, "-j", 2, "--stats", "--job-log", log)["stats"]
    rows = list(csv.DictReader(io.StringIO(log.read_text())))
    ranks = [row["rank"] for row in rows if row["kind"] == "job"]
    assert [ranks.count("0"), ranks.count("1")] == stats["jobs_by_rank"]
    assert all(float(row["reply_bytes"]) > 0 for row in rows if row["rank"] == "1")
    (alone,) = csv.DictReader(io.StringIO(replay(pnk, root, log, 1).stdout))
    assert float(alone["seconds"]) == pytest.approx(sum(float(row["seconds"]) for row in rows), rel=1e-4)


def test_the_replay_of_even_jobs_follows_amdahls_law(pnk, root, tmp_path):
    log = tmp_path / "jobs.csv"
    header = "kind,rank,seconds,batch_bytes,reply_bytes,encode_seconds,decode_seconds,worker_coding_seconds\n"
    log.write_text(header + "serial,0,1,0,0,0,0,0\n" + "job,1,0.01,100,100,1e-6,1e-6,1e-6\n" * 10000)
    projected = {int(row["ranks"]): row for row in csv.DictReader(io.StringIO(replay(pnk, root, log, 2, 8, 51).stdout))}
    for ranks, compiling in {2: 2, 8: 8, 51: 50}.items():
        assert float(projected[ranks]["seconds"]) == pytest.approx(1 + 100 / compiling, rel=0.03)
    log.write_text(header + "job,1,fast\n")
    refused = replay(pnk, root, log, 2)
    assert refused.returncode == 2
    assert "jobs.csv:2:" in refused.stderr
