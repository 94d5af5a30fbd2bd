"""Every inequality comes with a witness that `run` confirms, and the laws of the language hold."""

from random import Random

import pytest
from answers import distribution, exact, packet_text, write

FIELDS = "fgh"
MIRROR = {"equal": "equal", "less": "greater", "greater": "less", "incomparable": "incomparable"}
SIGNS = {"equal": [], "less": [-1], "greater": [1], "incomparable": [-1, 1]}
LAWS = """
check while a do p == if a then (p; while a do p) else skip
check do p while a == p; while a do p
check (p +[1/3] q); r == p; r +[1/3] q; r
check r; (p +[1/3] q) == r; p +[1/3] r; q
check (if a then p else q); r == if a then (p; r) else (q; r)
check if a then p else q == if not a then q else p
check pick { a -> p, true -> q } == if a then (p +[1/2] q) else q
check pick { a -> p @ 3, true -> q @ 1 } == if a then (p +[3/4] q) else q
check while a do p; a == drop
check a; p <= p
"""


def random_predicate(random):
    tests = [f"{random.choice(FIELDS)}{random.choice(['=', '!='])}{random.randrange(3)}" for _ in range(2)]
    return "(" + random.choice([tests[0], " or ".join(tests), "; ".join(tests)]) + ")"


def random_program(random, depth=3):
    field, value, guard = random.choice(FIELDS), random.randrange(3), random_predicate(random)
    if depth == 0:
        return random.choice([f"{field}<-{value}", f"{field}<-{value}", "skip", guard])
    p, q = (random_program(random, random.randrange(depth)) for _ in range(2))
    forms = [
        f"{p}; {q}",
        f"{p} +[{random.randint(1, 6)}/7] {q}",
        f"if {guard} then {p} else {q}",
        f"while {guard} do ({p} +[1/2] {q})",
        f"var {field}<-{value} in {p}; {q}",
        f"pick {{ {guard} -> {p}, {random_predicate(random)} -> {q} }}",
    ]
    return f"({random.choice(forms)})"


def assert_run_confirms(pnk, paths, programs, answer, ignored=()):
    signs = []
    for witness in answer["witnesses"]:
        wanted = {f"{field}={value}" for field, value in witness["output"].items() if field not in ignored}
        for side, path, program in zip(("left", "right"), paths, programs, strict=True):
            outputs = distribution(pnk, path, packet_text(witness["input"]), program)
            kept = [
                ({item for item in text.split(",") if item.split("=")[0] not in ("", *ignored)}, p)
                for text, p in outputs.items()
            ]
            assert exact(witness[side]) == sum(p for packet, p in kept if packet == wanted)
        difference = exact(witness["left"]) - exact(witness["right"])
        signs.append((difference > 0) - (difference < 0))
    assert sorted(signs) == SIGNS[answer["relation"]]


@pytest.mark.parametrize("seed", range(80))
def test_witnesses_of_random_programs(pnk, tmp_path, seed):
    random = Random(seed)
    p, q = random_program(random), random_program(random)
    q = random.choice([q, f"{p}; {q}", f"{p}; {random_predicate(random)}", f"{random_predicate(random)}; {p}"])
    ignored = random.choice([[], [], ["f"], ["f", "g"]])
    clause = ["ignoring", ",".join(ignored)] if ignored else []
    path = write(tmp_path, "p.pnk", f"let p = {p}\nlet q = {q}\ncheck p == q {' '.join(clause)}")

    flags = ["--exact", *(["--ignoring", clause[1]] if ignored else [])]
    answer = pnk.json("compare", path, "p", "q", *flags, status=None)
    assert_run_confirms(pnk, [path] * 2, "pq", answer, ignored)
    status = int(answer["relation"] != "equal")
    assert pnk.json("compare", path, "q", "p", *flags, status=status)["relation"] == MIRROR[answer["relation"]]
    (check,) = pnk.json("check", path, "--exact", status=status)["checks"]
    assert check["relation"] == answer["relation"]
    assert_run_confirms(pnk, [path] * 2, "pq", check, ignored)


@pytest.mark.parametrize("schemes", [("f10-0", "f10-3"), ("f10-35", "f10-3"), ("deflect", "spf")], ids=" ".join)
def test_witnesses_of_schemes(pnk, tmp_path, schemes):
    model = ["--fail", "1/4", "--failing", "core", "--to", "s5"]
    paths = [
        write(tmp_path, f"{name}.pnk", pnk("model", "abfattree:4", "--scheme", name, *model).stdout) for name in schemes
    ]
    answer = pnk.json("compare", "abfattree:4", *schemes, *model, "--exact", status=1)
    assert_run_confirms(pnk, paths, ["main"] * 2, answer)


@pytest.mark.parametrize("seed", range(40))
def test_laws(pnk, tmp_path, seed):
    random = Random(seed)
    names = "".join(f"let {name} = {random_program(random)}\n" for name in "pqr")
    path = write(tmp_path, "laws.pnk", f"{names}let a = {random_predicate(random)}{LAWS}")
    assert pnk.json("check", path)["passed"] == LAWS.count("check")
