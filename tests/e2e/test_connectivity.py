"""Plain connectivity gives the same bytes on several ranks and from the cache, by either of its methods."""

import json
import random

import pytest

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
