"""pyNTM finds the same loads as `pnk load`, on seeded random networks with parallel links and equal costs."""

import itertools
import json
import random
import subprocess
import sys

import pytest

pytest.importorskip("pyNTM")


def random_network(generator):
    size = generator.randint(5, 8)
    pairs = [(generator.randrange(node), node) for node in range(1, size)]
    pairs += [generator.sample(range(size), 2) for _ in range(5)]
    edges = [
        {"source": a, "target": b, "src_port": port, "dst_port": port, "cost": generator.choice([1, 1, 1, 2])}
        for port, (a, b) in enumerate(pairs, 1)
    ]
    demands = {a: {b: generator.randint(1, 99) for b in range(size) if a != b} for a in range(size)}
    return {
        "multigraph": True,
        "graph": {"demands": demands},
        "nodes": [{"id": i} for i in range(size)],
        "edges": edges,
    }


@pytest.mark.parametrize("seed", range(3))
def test_intact_and_worst_loads_agree(pnk, root, tmp_path, seed):
    network = random_network(random.Random(seed))
    edges = network["edges"]
    path = tmp_path / "net.json"
    path.write_text(json.dumps(network))
    scenarios = [each for size in range(3) for each in itertools.combinations(range(len(edges)), size)]
    command = [sys.executable, root / "scripts/bench/pyntm_check.py", path, json.dumps(scenarios)]
    theirs = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["loads"]

    answer = pnk.json("load", path, "--cost", "cost", "--max-failures", 2)
    assert answer["scenarios"] == len(scenarios)
    assert len(answer["links"]) == 2 * len(edges)
    for link in answer["links"]:
        edge = link["port"] - 1
        loads = [scenario[edge][link["from"] != str(edges[edge]["source"])] for scenario in theirs]
        assert link["intact"]["load"]["value"] == pytest.approx(loads[0], rel=1e-8)
        assert link["worst"]["load"]["value"] == pytest.approx(max(loads), rel=1e-8)
