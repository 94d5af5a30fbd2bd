"""Plain connectivity gives the same bytes on several ranks and from the cache, by either of its methods."""

import json
import random
from fractions import Fraction

import pytest
from answers import is_close, write
from test_availability import result_of, values

GRID = [(at, at + step) for at in range(49) for step in (1, 7) if at + step < 49 and (step == 7 or at % 7 < 6)]
CHORDS = [random.Random(seed).sample(range(60), 2) for seed in range(150)]
DENSE = [*((at, (at + 1) % 60) for at in range(60)), *CHORDS]


@pytest.mark.parametrize(
    ("cables", "flags"),
    [
        pytest.param(GRID, ["--precision", "1e-6"], id="sweep"),
        pytest.param(GRID, ["--exact", "--to", "s0"], id="exact sweep"),
        pytest.param(DENSE, ["--switch-fail", "1/100", "--to", "s0"], id="factoring"),
    ],
)
def test_ranks_and_the_cache_change_no_byte(pnk, tmp_path, cables, flags):
    path = tmp_path / "cables.csv"
    path.write_text("source,target\n" + "".join(f"s{a},s{b}\n" for a, b in cables))
    words = ["availability", path, "--fail", "1/100", "--savings", "5", "--cuts", "3", "--by-switch", "--json", *flags]
    alone = pnk(*words, "-j", "1").stdout
    assert json.loads(alone)["results"][0]["converged"]
    assert pnk.on_workers(*words, "-j", "3", "--cache", tmp_path / "cache").stdout == alone
    assert any((tmp_path / "cache").iterdir())
    assert pnk(*words, "-j", "1", "--cache", tmp_path / "cache").stdout == alone


def test_a_wide_clos_network_loses_what_the_two_ends_do(pnk):
    words = ["availability", "fattree:24", "--fail", "1e-3", "--switch-fail", "1e-4", "--json"]
    alone = pnk(*words, "-j", 1).stdout
    lower, upper = values(json.loads(alone)["results"][0]["unavailability"]["max"])
    assert lower == pytest.approx(1 - 0.9999**2, rel=1e-9)
    assert lower < upper < 1.001 * lower
    assert pnk.on_workers(*words, "-j", 3).stdout == alone


def with_groups(folder, cables, count, fail):
    """Each group has two cables, at random."""
    seeded, groups = random.Random(count), [[] for _ in cables]
    for group in range(count):
        for members in seeded.sample(groups, 2):
            members.append(f"g{group}")
    rows = "".join(f"s{a},s{b},{';'.join(names)}\n" for (a, b), names in zip(cables, groups, strict=True))
    sheet = write(folder, "groups.csv", "group,fail\n" + "".join(f"g{group},{fail}\n" for group in range(count)))
    return [write(folder, "cables.csv", f"source,target,srlg\n{rows}"), "--groups", sheet, "--fail", "1e-3"]


def test_where_all_paths_share_groups_the_general_search_agrees(pnk, tmp_path):
    words = [*with_groups(tmp_path, DENSE, 5000, "1e-7"), "--to", "s0", "--from", "s9,s21,s40", "--precision", 0.05]
    ours = result_of(pnk, *words, "-j", 1)
    lower, upper = values(ours["unavailability"]["mean"])
    least, most = values(result_of(pnk, *words, "--within", 1000)["unavailability"]["mean"])
    assert ours["converged"]
    assert max(lower, least) <= min(upper, most)
    assert json.loads(pnk.on_workers("availability", *words, "--json", "-j", 3).stdout)["results"] == [ours]


@pytest.mark.unsanitized
def test_a_run_that_ends_early_has_bounded_every_pair(pnk, tmp_path):
    result = result_of(pnk, *with_groups(tmp_path, GRID, 4000, "1e-5"), "--to", "s0", "--max-memory", "40M")
    assert result["stopped_by"] == "memory"
    assert values(result["unavailability"]["max"])[1] < 0.01


@pytest.mark.parametrize("volume", ["1", "1e-320", "1e400"])
def test_a_saving_too_small_for_a_double_has_its_digits(pnk, tmp_path, volume):
    path = write(tmp_path, "pair.dot", 'graph { a -- b [fail="1e-161"]; a -- b [fail="1e-161"]; b -- c [fail=0.1] }')
    demands = write(tmp_path, "demands.csv", f"source,target,volume\na,c,{volume}\n")
    answer = pnk("availability", path, "--demands", demands, "--savings", 3, "--precision", 0, "--json").stdout
    (result,) = json.loads(answer, parse_float=Fraction)["results"]
    for item, saving in zip(result["savings"], ["0.1", "9e-323", "9e-323"], strict=True):
        assert all(is_close(end, Fraction(saving)) for end in item["saving"].values())
