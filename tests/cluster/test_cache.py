"""--cache saves work and never changes an answer, whatever becomes of its files."""

import contextlib
import subprocess

import pytest

from .hosts import Host
from .processes import PATIENCE_SECONDS
from .samples import network, without_stats


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "deep" / "cache"


@pytest.fixture
def analyze(pnk, topology, cache):
    """Checks a cached run against an uncached one. Returns the jobs that it reused and compiled, and its warnings."""

    def run(*extra, runner=pnk, **options):
        args = ["analyze", topology, "--json", "--by-switch", *extra]
        done = runner(*args, "--cache", cache, "--stats", **options)
        answer, stats = without_stats(done.stdout)
        assert answer == pnk.json(*args[:2], *args[3:])
        assert stats["jobs"] == stats["jobs_cached"] + sum(stats["jobs_by_rank"])
        return stats["jobs_cached"], sum(stats["jobs_by_rank"]), done.stderr

    return run


@pytest.mark.parametrize("extra", [[], ["--exact"], ["--to", "all"], ["--scheme", "ecmp,lfa"]], ids=" ".join)
def test_a_second_run_compiles_nothing_on_any_number_of_ranks(pnk, analyze, extra):
    reused, compiled, _ = analyze(*extra, "-j", 3, runner=pnk.on_workers)
    assert compiled >= 59
    assert analyze(*extra, "-j", 1) == (reused + compiled, 0, "")


def test_a_changed_link_costs_only_the_switches_at_its_ends(analyze, topology):
    analyze()
    topology.write_text(network(odd_link=(20, 21)))
    assert analyze()[1] in (1, 2)


@pytest.mark.parametrize("sweep", [[], ["--to", "all"]], ids=" ".join)
def test_other_questions_get_their_own_answers(analyze, topology, sweep):
    for extra in ([], ["--exact"], ["--scheme", "lfa"], ["--max-failures", "1"], ["--hops", "3"]):
        analyze(*sweep, *extra)
    topology.write_text(network(seed=2))
    assert analyze(*sweep)[1] >= 59


def test_two_runs_share_a_folder(pnk, analyze, topology, cache):
    schemes = ["ecmp", "deflect", "ecmp"]
    commands = [[pnk.path, "analyze", topology, "--scheme", scheme, "--cache", cache] for scheme in schemes]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for command in commands]
    outputs = [run.communicate(timeout=PATIENCE_SECONDS)[0] for run in runs]
    assert outputs == [pnk("analyze", topology, "--scheme", scheme).stdout for scheme in schemes]
    assert [analyze("--scheme", scheme)[1] for scheme in schemes] == [0, 0, 0]


def flip_some_bytes(content):
    return bytes(byte ^ (position % 997 == 500) for position, byte in enumerate(content))


DAMAGE = {
    "truncated": (lambda content: content[: len(content) // 2], True),
    "corrupt": (flip_some_bytes, True),
    "empty": (lambda _: b"", False),
    "overwritten": (lambda content: content[::-1], False),
    "another format": (lambda content: content.replace(b"\x89PNK\1\0\0\0", b"\x89PNK\2\0\0\0"), False),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_bad_entries_are_recompiled_once(analyze, cache, damage):
    _, jobs, _ = analyze()
    spoil, leaves_some = DAMAGE[damage]
    for path in cache.iterdir():
        path.write_bytes(spoil(path.read_bytes()))
    reused, compiled, warnings = analyze()
    assert (reused > 0, compiled > 0, warnings) == (leaves_some, True, "")
    assert analyze() == (jobs, 0, "")


def test_entries_of_another_release_are_recompiled(analyze, other_release, topology, cache):
    subprocess.run([other_release, "analyze", topology, "--cache", cache], check=True, timeout=PATIENCE_SECONDS)
    assert list(cache.iterdir())
    assert analyze()[0] == 0


@pytest.mark.parametrize("room", ["size=4k", "nr_inodes=1"])
def test_a_full_disk_costs_only_the_caching(analyze, cache, room):
    cache.parent.mkdir()
    with contextlib.closing(Host("small")) as host:
        host.shell(f"mount -t tmpfs -o {room} none {cache.parent}")
        for _ in range(2):
            (warning,) = analyze(launcher=host.enter)[2].splitlines()
            assert "No space left on device" in warning


def test_the_cache_stays_within_its_size(pnk, analyze, topology, cache):
    def size():
        return sum(path.stat().st_size for path in cache.iterdir())

    _, jobs, _ = analyze()
    kibibytes = size() // 2048
    topology.write_text(network(seed=2))
    args = ["analyze", topology]
    assert pnk(*args, "--cache", cache, "--cache-size", f"{kibibytes}K").stdout == pnk(*args).stdout
    assert 0 < size() <= kibibytes * 1024
    assert 0 < analyze()[0] < jobs
    topology.write_text(network())
    assert analyze()[0] == 0


def test_a_cache_that_is_no_folder_is_bad_input(pnk, topology):
    assert "Not a directory" in pnk("analyze", topology, "--cache", topology, status=2).stderr
