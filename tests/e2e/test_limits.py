"""Programs within the language's limits work, and those past them are refused before they use up memory."""

from pathlib import Path
from random import Random

import pytest
from answers import distribution, refusal, write

pytestmark = pytest.mark.unsanitized

LITTLE_MEMORY = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh"]
NESTS = {
    "parentheses": ("(", ")"),
    "not": ("not not ", ""),
    "if": ("if g=1 then ", " else skip"),
    "while": ("while g=1 do (g<-0; ", ")"),
    "var": ("var t<-1 in ", ""),
    "choose": ("choose { skip, ", " }"),
    "pick": ("pick { g=1 -> ", " } else skip"),
}


def nested(tmp_path, form, depth):
    before, after = NESTS[form]
    return write(tmp_path, "deep.pnk", f"let main = {before * depth}f=1{after * depth}")


@pytest.mark.parametrize("form", NESTS)
def test_nesting_2000_deep_works(pnk, tmp_path, form):
    assert list(distribution(pnk, nested(tmp_path, form, 2000), "f=1,g=0")) == ["f=1,g=0"]


@pytest.mark.parametrize("kibibytes", [8192, 256])
@pytest.mark.parametrize("ranks", [1, 2])
def test_deep_nesting_works_under_a_hard_limit_on_the_stack(pnk, tmp_path, kibibytes, ranks):
    deep = "while g=1 do " * 9000 + "g<-0"
    path = write(tmp_path, "deep.pnk", f"let main = case f=1 then ({deep}) else case f=2 then skip")
    limited = ["sh", "-c", f'ulimit -s {kibibytes} && exec "$@"', "sh"]
    args = ["run", path, "--packet", "f=1,g=1", "-j", ranks]
    assert (pnk.on_workers if ranks > 1 else pnk)(*args, launcher=limited).stdout == pnk(
        "run", write(tmp_path, "flat.pnk", "let main = f=1; g<-0"), *args[2:]
    ).stdout


def test_with_no_room_for_a_stack_the_limits_are_named(pnk):
    limited = ["sh", "-c", 'ulimit -s 1024 && ulimit -v 90000 && exec "$@"', "sh"]
    assert "ulimit -s" in refusal(pnk, "analyze", "fattree:4", launcher=limited, status=3)


def test_a_sweep_keeps_no_distances_of_the_destinations_that_are_done(pnk, tmp_path):
    count, random = 1500, Random(1)
    ends = [(at, (at + step) % count) for at in range(count) for step in (1, 37)]
    cables = "".join(f"{a} -- {b} [km={random.uniform(1, 999):.6f}];" for a, b in ends)
    path = write(tmp_path, "ring.dot", f"graph {{ {cables} }}")
    answer = pnk.json("analyze", path, "--to", "all", "--cost", "km", "--fail", 0.001, "--max-memory", "40M", "-j", 1)
    assert len(answer["results"]) == count


@pytest.mark.parametrize("flags", [[], ["--quiet"], ["--quiet", "--distribute", "always", "-j", 2]], ids=str)
def test_a_small_network_fits_a_small_limit(pnk, root, flags):
    words = ["analyze", root / "examples/abilene.dot", "--fail", 0.001, *flags]
    assert pnk(*words, "--max-memory", "10M").stdout == pnk(*words).stdout


@pytest.mark.parametrize("network", ["abfattree:64", "chain:100000"])
def test_a_limit_counts_little_more_than_the_memory_that_is_used(pnk, network):
    words = ["analyze", network, "--fail", 0.001, "--max-failures", 3, "--stats", "-j", 1]
    words += ["--scheme", "f10-35"] * ("fat" in network)
    free = pnk.json(*words)
    (peak,) = free["stats"]["peak_bytes_by_rank"]
    assert pnk.json(*words, "--max-memory", f"{1.4 * peak / 1024}K")["results"] == free["results"]


@pytest.fixture
def with_openblas():
    folders = list(Path("/usr/lib").glob("*/openblas-pthread"))
    if not folders:
        pytest.skip("OpenBLAS is not installed")
    return {"LD_LIBRARY_PATH": folders[0]}


@pytest.fixture
def walk_on_a_torus(tmp_path):
    """Its factors fill in, so UMFPACK solves it."""
    side = 60
    steps = [[(n + step) % side**2 for step in (1, -1, side, -side)] for n in range(side**2)]
    arms = [f"case at={n} then choose {{ {', '.join(f'at<-{to}' for to in steps[n])} }}" for n in range(side**2)]
    walk = f"let main = while not (at=0 or at=77) do ({' else '.join(arms)})"
    return ["run", write(tmp_path, "walk.pnk", walk), "--packet", "at=1830", "-j", 1]


@pytest.mark.slow
def test_max_memory_works_with_openblas(pnk, walk_on_a_torus, with_openblas):
    done = pnk(*walk_on_a_torus, "--max-memory", "100M", env=with_openblas | {"LD_DEBUG": "files"})
    assert "libopenblas" in done.stderr
    assert done.stdout == pnk(*walk_on_a_torus).stdout


@pytest.mark.slow
def test_no_room_for_openblas_is_a_failed_run(pnk, walk_on_a_torus, with_openblas):
    limited = ["sh", "-c", 'ulimit -v 150000 && exec "$@"', "sh"]
    assert "out of memory" in refusal(pnk, *walk_on_a_torus, launcher=limited, env=with_openblas, status=3)


@pytest.mark.parametrize("form", NESTS)
def test_nesting_past_the_limit_is_refused_briefly(pnk, tmp_path, form):
    message = refusal(pnk, "run", nested(tmp_path, form, 200_000), "--packet", "f=1,g=0", launcher=LITTLE_MEMORY)
    assert "deep.pnk:1:" in message
    assert "limit" in message
    assert len(message) < 1000


@pytest.mark.parametrize(
    ("arm", "joint", "end", "output"),
    [
        ("g<-{0}", "; ", "", "f=77777,g=999999"),
        ("f={0}", " or ", "", "f=77777"),
        ("if f={0} then g<-{0}", " else ", " else drop", "f=77777,g=77777"),
        ("case f={0} then g<-{0}", " else ", "", "f=77777,g=77777"),
    ],
)
def test_a_long_chain_is_not_nesting(pnk, tmp_path, arm, joint, end, output):
    path = write(tmp_path, "long.pnk", "let main = " + joint.join(map(arm.format, range(1_000_000))) + end)
    assert distribution(pnk, path, "f=77777") == {output: 1}


def test_names_that_expand_without_bound_are_refused(pnk, tmp_path):
    lines = ["let p0(x) = x; x", *(f"let p{i + 1}(x) = p{i}(p{i}(x))" for i in range(40)), "check p40(f<-1) == f<-1"]
    assert "limit" in refusal(pnk, "check", write(tmp_path, "bomb.pnk", "\n".join(lines)), launcher=LITTLE_MEMORY)


def test_includes_that_nest_without_bound_are_refused(pnk, tmp_path):
    for depth in range(2000):
        write(tmp_path, f"{depth}.pnk", f'include "{depth + 1}.pnk"')
    assert "limit" in refusal(pnk, "check", tmp_path / "0.pnk", launcher=LITTLE_MEMORY)


@pytest.mark.parametrize("number", ["1e-999999999999", "0." + "3" * 3_000_000], ids=["exponent", "digits"])
def test_a_number_too_long_is_refused_briefly(pnk, tmp_path, number):
    message = refusal(pnk, "run", write(tmp_path, "p.pnk", f"let main = skip +[{number}] drop"), launcher=LITTLE_MEMORY)
    assert "p.pnk:1:" in message
    assert len(message) < 1000


def test_an_answer_too_large_for_memory_is_a_failed_run(pnk, tmp_path):
    coins = "; ".join(f"(f{i}<-0 +[1/2] f{i}<-1)" for i in range(40))
    path = write(tmp_path, "p.pnk", f"let main = {coins}")
    assert "memory" in refusal(pnk, "run", path, "--max-memory", "200M", "-j", 1, launcher=LITTLE_MEMORY, status=3)
