"""Large exact answers are solved modulo primes, by all ranks. Their fractions must be those of any other route."""

import json
import random
from fractions import Fraction

import pytest

from .samples import without_stats


def mixed(pnk, path, generator):
    """Gives each link its own probability."""
    draw = random.Random(1)
    lines = [
        line.replace("]", f' fail="{draw.randint(100, 9999)}/1000003"]') if "src_port" in line else line
        for line in pnk("topology", generator).stdout.splitlines()
    ]
    path.write_text("\n".join(lines))
    return path


def mean_loss(answer):
    return answer["results"][0]["loss"]["mean"]


@pytest.fixture
def cyclic(pnk, tmp_path):
    return [mixed(pnk, tmp_path / "net.dot", "abfattree:12"), "--to", "s1", "--scheme", "deflect"]


@pytest.fixture
def bounded(pnk, tmp_path):
    return [mixed(pnk, tmp_path / "net.dot", "abfattree:14"), "--to", "s1", "--scheme", "f10-3", "--max-failures", 3]


@pytest.mark.parametrize("ranks", [2, 5])
def test_workers_solve_a_cyclic_chain(pnk, on_workers, cyclic, ranks):
    args = ["analyze", *cyclic, "--exact", "--by-switch", "--json", "--stats"]
    answer, stats = without_stats(on_workers(ranks, *args).stdout)
    assert stats["jobs"] > 2 * 179  # the switches, and then the primes
    assert answer == without_stats(pnk(*args, "-j", 1).stdout)[0]
    assert mean_loss(answer)["value"] == pytest.approx(mean_loss(pnk.json("analyze", *cyclic))["value"], rel=1e-9)


def test_the_primes_are_cached_for_any_number_of_ranks(pnk, cyclic, tmp_path):
    args = ["analyze", *cyclic, "--exact", "--cache", tmp_path / "cache", "--json", "--stats"]
    first, _ = without_stats(pnk(*args, "-j", 3).stdout)
    second, stats = without_stats(pnk(*args, "-j", 2).stdout)
    assert first == second
    assert stats["jobs_cached"] == stats["jobs"] > 2 * 179


def test_the_mean_of_the_hops_is_shared_too(pnk, tmp_path):
    args = ["analyze", mixed(pnk, tmp_path / "net.dot", "abfattree:10"), "--to", "s1", "--scheme", "deflect"]
    args += ["--hops", 2, "--exact", "--json", "--stats"]
    alone, few = without_stats(pnk(*args, "-j", 1).stdout)
    shared, many = without_stats(pnk(*args, "-j", 12).stdout)
    assert alone == shared
    assert many["jobs"] > 1.5 * few["jobs"]  # one rank lifts it instead


def test_the_loop_of_a_program_is_solved_by_workers(pnk, cyclic, tmp_path):
    model = tmp_path / "model.pnk"
    pnk("model", *cyclic, "-o", model)
    done = pnk.on_workers("run", model, "--packet", "sw=72,pt=1", "--exact", "--json", "--stats", "-j", 8)
    answer, stats = without_stats(done.stdout)
    assert answer["drop"]["exact"] == mean_loss(pnk.json("analyze", *cyclic, "--from", "s72", "--exact"))["exact"]
    assert stats["jobs"] > 400


def assert_circuits_agree(pnk, run, switches, *words):
    """With --distribute always, each switch's weights are written out as fractions."""
    args = ["analyze", *words, "--exact", "--by-switch", "--json", "--stats"]
    expected, stats = without_stats(pnk.on_workers(*args, "-j", 2).stdout)
    assert stats["jobs"] == switches - 1
    answer, stats = without_stats(run(*args).stdout)
    assert 0 < stats["jobs"] != switches - 1
    assert answer == expected
    assert 0 < Fraction(mean_loss(answer)["exact"]) < 1


def test_ranks_run_the_circuits_of_wide_switches(pnk, ranked, bounded):
    assert_circuits_agree(pnk, lambda *args: ranked(3, *args), 245, *bounded)


def test_a_pick_among_many_stays_exact(pnk, tmp_path):
    """Rounded weights would expand the reciprocal of the count."""
    draw = random.Random(2)
    cables = [(f"a{a}", f"m{m}") for a in range(14) for m in range(130)]
    path = tmp_path / "wide.csv"
    path.write_text("source,target,fail\n" + "".join(f"{a},{b},{draw.randint(1, 9)}/10\n" for a, b in cables))
    assert_circuits_agree(pnk, pnk, 144, path, "--to", "a0")


def test_the_weights_of_a_table_stay_exact(pnk, tmp_path):
    words = [mixed(pnk, tmp_path / "net.dot", "abfattree:16"), "--to", "s1"]
    header, *rows = pnk("routes", *words, "--scheme", "ecmp").stdout.splitlines()
    table = tmp_path / "table.csv"
    weighted = [f"{row.rpartition(',')[0]},{(1, 2, 0.25)[number % 3]}" for number, row in enumerate(rows)]
    table.write_text("\n".join([header, *weighted]))
    assert_circuits_agree(pnk, pnk, 320, *words, "--table", table, "--max-failures", 4)


def test_a_cache_keeps_the_switches_of_an_exact_answer_through_an_edit(pnk, bounded, tmp_path):
    args = ["analyze", *bounded, "--exact", "--cache", tmp_path / "cache", "--json", "--stats"]
    pnk(*args)
    before, _, after = bounded[0].read_text().rpartition("/1000003")
    bounded[0].write_text(f"{before}/1000033{after}")
    stats = json.loads(pnk(*args).stdout)["stats"]
    assert stats["jobs"] - stats["jobs_cached"] == 1
