"""Graphillion finds the same unavailability as `pnk availability`, on networks too large to enumerate."""

import itertools
import json
import random
import subprocess
import sys

import pytest

pytest.importorskip("graphillion")


def random_cables(generator):
    """A band: each switch is linked to some of the five before it, so this order suits Graphillion."""
    size = generator.randint(20, 40)
    fails = generator.choice([[0.001], [0.1], [0.5, 0.01, 0.2, 0.0001]])
    return [
        [f"s{other}", f"s{at}", generator.choice(fails)]
        for at in range(1, size)
        for other in generator.sample(range(max(0, at - 5), at), min(at, generator.randint(1, 3)))
    ]


@pytest.mark.parametrize("seed", range(12))
def test_intervals_hold_graphillions_answer(pnk, root, tmp_path, seed):
    generator = random.Random(seed)
    cables = random_cables(generator)
    source, target = generator.sample(sorted(set(itertools.chain(*(cable[:2] for cable in cables)))), 2)
    (tmp_path / "question.json").write_text(json.dumps({"cables": cables, "ends": [source, target]}))
    peer = [sys.executable, root / "scripts/bench/graphillion_check.py", tmp_path / "question.json"]
    loss = 1 - json.loads(subprocess.run(peer, capture_output=True, check=True, timeout=100).stdout)["reliability"]

    generator.shuffle(cables)
    path = tmp_path / "cables.csv"
    path.write_text("source,target,fail\n" + "".join(f"{a},{b},{fail}\n" for a, b, fail in cables))
    for precision in 0.1, 0:
        result = pnk.json("availability", path, "--from", source, "--to", target, "--precision", precision)["results"][
            0
        ]
        mean = result["unavailability"]["mean"]
        assert result["converged"]
        assert mean["lower"]["value"] - 1e-13 <= loss <= mean["upper"]["value"] + 1e-13
