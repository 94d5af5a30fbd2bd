"""`pnk availability` where memory, time or digits run out."""

import json
from fractions import Fraction

import pytest
from answers import TOLERANCE, exact, ring_of, write
from test_availability import result_of, values

ROUTES = ["recomputed", "fixed"]


@pytest.mark.parametrize("routes", ROUTES)
@pytest.mark.parametrize(("second", "status"), [("1e-16", 1), ("1e-400", 1), ("0", 0)])
def test_a_requirement_is_judged_exactly(pnk, tmp_path, routes, second, status):
    path = write(tmp_path, "series.dot", f'graph {{ a -- b [fail=0.001]; b -- c [fail="{second}"] }}')
    result = result_of(pnk, path, "--routes", routes, "--require", "99.9%", status=status)
    assert (result["meets_requirement"], result["converged"]) == (not status, True)
    assert "exact" not in result["unavailability"]["max"]["upper"]


def test_so_is_that_of_each_question_of_a_long_list(pnk, tmp_path):
    spokes = "".join(f'hub -- s{at} [fail="{"1e-16" if at == 3 else 0}"];' for at in range(20))
    path = write(tmp_path, "star.dot", f"graph {{ far -- hub [fail=0.001]; {spokes} }}")
    done = pnk.on_workers("availability", path, "--to", "all", "--require", "99.9%", "--json", "-j", 2, status=1)
    missed = [result["to"] for result in json.loads(done.stdout)["results"] if not result["meets_requirement"]]
    assert missed == ["far", "s3"]


@pytest.fixture
def torus(tmp_path):
    ends = [(at, to) for at in range(100) for to in (at // 10 * 10 + (at + 1) % 10, (at + 10) % 100)]
    return write(tmp_path, "torus.csv", "source,target\n" + "".join(f"s{a},s{b}\n" for a, b in ends))


@pytest.mark.unsanitized
def test_workers_stop_at_the_memory_limit_as_the_master_does(pnk, torus):
    words = ["availability", torus, "--fail", 0.3, "--precision", 0, "--max-memory", "20M", "--json"]
    alone = pnk(*words, "-j", 1).stdout
    assert json.loads(alone)["results"][0]["stopped_by"] == "memory"
    assert pnk.on_workers(*words, "-j", 2).stdout == alone


@pytest.mark.unsanitized
@pytest.mark.parametrize("ranks", [1, 2])
def test_a_long_list_takes_no_memory_for_its_pairs(pnk, tmp_path, ranks):
    words = [ring_of(tmp_path, 4000), "--fail", 1e-4, "--to", "all", "--time-limit", 0.5, "--max-memory", "40M"]
    results = pnk.json("availability", *words, "-j", ranks)["results"]
    assert [result["pairs"] for result in results] == [3999] * 4000


@pytest.mark.unsanitized
@pytest.mark.parametrize("flags", [[], ["--max-memory", "60M"]], ids=str)
def test_a_hundred_million_pairs_stop_for_time_and_not_for_memory(pnk, tmp_path, flags):
    result = result_of(pnk, ring_of(tmp_path, 10_000), "--fail", 1e-5, "--time-limit", 0.1, *flags)
    assert (result["pairs"], result["stopped_by"]) == (99_990_000, "time limit")


@pytest.mark.unsanitized
@pytest.mark.parametrize("routes", ROUTES)
@pytest.mark.parametrize("has_demands", [False, True])
def test_more_pairs_than_fit_in_memory_have_the_same_answer(pnk, tmp_path, routes, has_demands):
    size = 200
    cables = "".join(f's{at} -- s{(at + 1) % size} [fail="1/{1000 + 1000 * (at % 7 > 0)}"];' for at in range(size))
    words = [write(tmp_path, "ring.dot", f"graph {{ {cables} }}"), "--routes", routes, "--precision", 1e-9]
    words += ["--by-switch", "--savings", 3, "--cuts", 2, "--require", "99.9%"]
    if has_demands:
        rows = (f"s{a},s{b},{1 + a * b % 5}\n" for a in range(size) for b in range(size) if a != b and a % 10)
        words += ["--demands", write(tmp_path, "demands.csv", "source,target,volume\n" + "".join(rows))]
    whole = result_of(pnk, *words, status=1)
    done = pnk.on_workers("availability", *words, "--max-memory", "24M", "--json", "-j", 2, status=1)
    (parts,) = json.loads(done.stdout)["results"]

    def figures(result):
        by_switch = sorted(result["by_switch"], key=lambda row: row["id"])
        intervals = [*result["unavailability"].values(), *(row["unavailability"] for row in by_switch)]
        return [values(interval)[0] for interval in intervals + [item["saving"] for item in result["savings"]]]

    assert parts["converged"]
    assert figures(parts) == pytest.approx(figures(whole), rel=100 * float(TOLERANCE))
    assert (parts["worst"], parts["cuts"]) == (whole["worst"], whole["cuts"])


@pytest.mark.unsanitized
def test_parts_add_up_to_the_exact_answer(pnk, tmp_path):
    size, fail = 150, Fraction(1, 10)
    path = write(tmp_path, "star.dot", "graph {" + "".join(f"hub -- s{at};" for at in range(1, size)) + "}")
    result = result_of(pnk, path, "--fail", fail, "--exact", "--savings", 1, "--max-memory", "12M", "-j", 1)
    mean = (2 * fail + (size - 2) * (1 - (1 - fail) ** 2)) / size
    assert exact(result["unavailability"]["mean"]["lower"]) == mean
    assert exact(result["savings"][0]["saving"]["upper"]) == 2 * fail * (1 + (size - 2) * (1 - fail)) / size / (
        size - 1
    )
