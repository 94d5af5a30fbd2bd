"""The bound of `pnk tune` is at most the optimum that HiGHS finds, and within 1% of it. $PNK_SEEDS tries more."""

import itertools
import os
import random

import numpy as np
import pytest
from scipy import optimize, sparse

SEEDS = int(os.environ.get("PNK_SEEDS", "12"))


def least_worst_utilisation(size, links, demands):
    """There is a flow for each destination and link, and then the utilisation. `demands` is a matrix."""
    leaving = sparse.lil_array((size, len(links)))
    for index, (source, target, _) in enumerate(links):
        leaving[source, index], leaving[target, index] = 1, -1
    supplies = demands.T - np.diag(demands.sum(axis=0))
    flows = sparse.hstack([sparse.kron(sparse.eye_array(size), leaving), np.zeros((size * size, 1))])
    loads = sparse.hstack([*[sparse.eye_array(len(links))] * size, [[-capacity] for *_, capacity in links]])
    goal = np.append(np.zeros(size * len(links)), 1)
    return optimize.linprog(goal, loads, np.zeros(len(links)), flows, supplies.ravel()).fun


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_bound_is_near_the_optimum(pnk, tmp_path, seed):
    """Networks with even degrees, capacities and demands are those in which no cut gives the bound."""
    generator = random.Random(seed)
    size, is_even = generator.randint(8, 16), seed % 2
    order = generator.sample(range(size), size)
    pairs = [(at, (at + 1) % size) for at in range(size)] + list(itertools.pairwise(order))[:: generator.randint(1, 2)]
    cables = [(a, b, 10 if is_even else generator.choice([10, 40, 100])) for a, b in pairs]
    demands = np.array([[(a != b) * (1 if is_even else generator.randint(0, 9)) for a in order] for b in order], float)
    rows = (f"n{a},n{b},{demands[a, b]}\n" for a, b in itertools.permutations(range(size), 2))
    (tmp_path / "demands.csv").write_text("source,target,volume\n" + "".join(rows))
    (tmp_path / "net.csv").write_text("source,target,capacity\n" + "".join(f"n{a},n{b},{c}\n" for a, b, c in cables))

    def optimum(cables):
        return least_worst_utilisation(size, cables + [(b, a, capacity) for a, b, capacity in cables], demands)

    under_failures = max(optimum(cables[:cut] + cables[cut + 1 :]) for cut in range(len(cables)))
    for failures, truth in enumerate([optimum(cables), under_failures]):
        words = "--demands", tmp_path / "demands.csv", "--max-failures", failures, "--max-changes", 0
        assert 0.99 * truth <= pnk.json("tune", tmp_path / "net.csv", *words)["bound"]["value"] <= truth * (1 + 1e-7)
