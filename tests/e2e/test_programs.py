"""Constants, ranges, repetition and costs: single cases, the examples, and what is refused."""

import csv
import io
from fractions import Fraction

import pytest
from answers import distribution, exact, is_close, refusal, write

COUNTERS = "field a, b, c, d : 0..999\nlet main = a <- a + 1; b <- b + 1; c <- c + 1; d <- d + 1\n"


@pytest.fixture
def program(tmp_path):
    return lambda text: write(tmp_path, "p.pnk", f"{text}\n")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 + 3 * 4", 14),
        ("2^3^2", 512),
        ("36/2/3", 6),
        ("10 - 3 - 2", 5),
        ("(0 - 7) div 2 + 10", 6),
        ("(0 - 7) mod 3", 2),
        ("7 mod (0 - 3) + 5", 3),
        ("min(3, 1/2) * max(4, 2)", 2),
        ("2^-2 * 8", 2),
        ("-2^2 + 5", 1),
        ("50% * 1e2", 50),
    ],
)
def test_arithmetic(pnk, program, expression, value):
    assert distribution(pnk, program(f"const v = {expression}\nlet main = f <- v"), "") == {f"f={value}": 1}


def chain_of_definitions(first, link, length):
    links = [f"let f{n + 1}(p, q) = {link.format(f'f{n}')}" for n in range(length)]
    return "\n".join(["let same(p) = p", f"let f0(p, q) = {first}", *links])


@pytest.mark.parametrize("link", ["{}(q, p)", "same({}(q, p))"])
def test_a_chain_of_definitions_may_be_longer_than_any_nesting(pnk, program, link):
    chain = chain_of_definitions("p; q", link, 50_001)
    source = program(f"{chain}\nlet main = for i in 1..2 do f50001(x[i]<-i, x[i]<-7)")
    assert distribution(pnk, source, "") == {"x1=1,x2=2": 1}


def test_a_deep_body_with_a_call_at_each_level_stays_within_the_limit_of_parts(pnk, program):
    body = "".join(f"(mark(p; a<-{level}); " for level in range(4000)) + "skip" + ")" * 4000
    source = program(f"let mark(p) = p; b<-1\nlet f(p) = {body}\nlet main = f(c<-2)")
    assert distribution(pnk, source, "") == {"a=3999,b=1,c=2": 1}


@pytest.mark.parametrize("length", [5000, 50_000])
def test_an_error_at_the_far_end_of_a_chain_has_its_place(pnk, program, length):
    source = program(chain_of_definitions("x <- p div q", "{}(p, q)", length) + f"\nlet main = f{length}(1, 0)")
    message = refusal(pnk, "run", source, "--packet", "x=0")
    assert "p.pnk:2:27: this divides by zero, in 'f0' as used at" in message


def test_the_new_words_are_still_names(pnk, program):
    source = "let for = cost<-1 let const(field) = field; min<-2 let main = const(for); mod=3; div<-4"
    assert distribution(pnk, program(source), "mod=3") == {"cost=1,div=4,min=2,mod=3": 1}


def test_a_value_outside_the_range_drops(pnk, program):
    path = program("field f : 1..3\nlet main = choose { for d in 0..3 : f <- f + d - 1 }")
    assert distribution(pnk, path, "f=1") == dict.fromkeys(["f=1", "f=2", "f=3"], Fraction(1, 4))
    assert "outside the range of f, 1..3" in refusal(pnk, "run", path, "--packet", "f=0")


def test_run_needs_no_table(pnk, program):
    path = program("field a, b, t : 0..10^18\nlet main = while b > 0 do (var t <- b in b <- a mod 1000; a <- t div 7)")
    assert distribution(pnk, path, "a=123456789012345678,b=70") == {"a=1,b=0": 1}


def test_unrelated_counters_are_compared_one_by_one(pnk, program):
    path = program(COUNTERS)
    assert pnk.json("compare", path, "main", "d <- d + 1; c <- c + 1; b <- b + 1; a <- 1 + a")["relation"] == "equal"
    assert pnk.json("compare", path, "main", "skip", status=1)["relation"] == "incomparable"
    message = refusal(pnk, "compile", path, "--format", "dot")
    assert all(words in message for words in ("p.pnk:2:", "4 parts", "9.96e+11"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("let main = if ttl<3 then skip else drop", ["`field ttl : 0..255`"]),
        ("let main = f <- g", ["`field g : 0..255`"]),
        ("let main = for i in 0..3 do (skip +[1/(2 - i)] drop)", ["zero", "i = 2"]),
        ("let main = for i in 1..10^12 do f <- i", ["1000000000000", "limit"]),
        ("let main = var up[1..10^9] <- 0 in skip", ["1000000000", "limit"]),
        ("let main = cost 0 - 1", ["-1"]),
        ("let main = n <- 6/n", ["divisor"]),
        ("let main = n <- 2^n", ["exponent"]),
        ("const huge = 3^(10^9)", ["bits", "limit"]),
        ("field f : 3..2", ["3..2", "empty"]),
        ("check n < 2 == skip", ["parentheses"]),
    ],
)
def test_an_error_has_its_place_and_says_what_was_meant(pnk, program, line, words):
    message = refusal(pnk, "run", program(f"field n : 0..9\n{line}")).splitlines()[0]
    assert [word for word in ["p.pnk:2:", *words] if word not in message] == []


def test_a_table_that_is_too_large_is_refused_with_its_size(pnk, program):
    message = refusal(pnk, "check", program("field a : 0..10^15\ncheck (a < 10^14) == skip"))
    assert all(words in message for words in ("p.pnk:2:", "1e+15", "`run`"))


SWEPT = "const N = 1\nconst shift = 0\nconst p = 1/2\nlet main = f <- N + shift; for i in 1..N do (skip +[p] drop)"


def test_sweeps_combine_and_the_last_varies_fastest(pnk, program):
    words = "--sweep", "N=1..3", "--sweep", "p=0.1,1/3", "--const", "shift=-1", "--exact"
    results = pnk.json("run", program(SWEPT), *words)["results"]
    assert [
        ({name: exact(value) for name, value in each["constants"].items()}, exact(each["drop"])) for each in results
    ] == [({"N": n, "p": p}, 1 - p**n) for n in (1, 2, 3) for p in (Fraction(1, 10), Fraction(1, 3))]
    rows = csv.DictReader(io.StringIO(pnk("run", program(SWEPT), *words, "--csv").stdout))
    assert [row["packet_f"] for row in rows if row["dropped"] == "false"] == list("001122")


def test_a_sweep_of_checks_fails_if_any_does(pnk, program):
    path = program("const top = 1\nfield f : 0..top\ncheck (f < 3) == skip")
    assert [each["failed"] for each in pnk.json("check", path, "--sweep", "top=1..4", status=1)["results"]] == [
        0,
        0,
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--const", "M=1"], ["const M", "N"]),
        (["--const", "N"], ["NAME=NUMBER"]),
        (["--const", "N=1", "--sweep", "N=1,2"], ["twice"]),
        (["--sweep", "p=2,1/2"], ["with p=2", "probability"]),
        (["--sweep", "p=1/2,2"], ["with p=2", "probability"]),
        (["--sweep", "N=1..10^9"], ["N"]),
        (["--given", "f=7"], ["probability is 0"]),
        (["--given", "f<-1"], ["predicate"]),
        (["--by", "g"], ["'g'"]),
    ],
)
def test_bad_flags(pnk, program, flags, words):
    message = refusal(pnk, "run", program(SWEPT), *flags)
    assert [word for word in words if word not in message] == []


def test_a_file_of_format_2_still_opens(pnk, root):
    """Never save it anew: it stands for those that users have kept. Its source is beside it."""
    saved = root / "tests/common/netkat/wire/format-2.fdd"
    answer = pnk.json("run", saved, "--packet", "ttl=2", "--given", "ttl > 0", "--exact")
    assert (exact(answer["given"]), exact(answer["cost"])) == (Fraction(1, 3), Fraction(3, 2))
    assert "range of ttl, 0..2" in refusal(pnk, "run", saved, "--packet", "ttl=3")


def test_the_inference_has_bayonets_published_answer(pnk, root):
    answer = pnk.json("run", root / "examples/inference.pnk", "--given", "arrived=0", "--by", "strategy", "--exact")
    chances = {output["packet"]["strategy"]: exact(output["probability"]) for output in answer["outputs"]}
    assert chances == {1: Fraction(1, 5), 3: Fraction(4, 5)}


def test_lasting_failures_are_those_of_availability(pnk, root, tmp_path):
    ring = write(tmp_path, "ring.dot", "graph {0 -- 1 -- 2 -- 3 -- 4 -- 5 -- 0}")
    (result,) = pnk.json("availability", ring, "--from", 0, "--to", 2, "--symbolic")["results"]
    answer = pnk.json("run", root / "examples/lasting.pnk", "--packet", "sw=0,dst=2", "--symbolic-in", "p")
    assert answer["formula"] == result["formula"]


def test_valiant_routing_with_no_failures_goes_twice_the_mean_distance(pnk, root):
    answer = pnk.json("run", root / "examples/valiant.pnk", "--const", "N=6,p=0", "--packet", "x=0,y=0,dx=1,dy=2")
    assert (answer["drop"]["value"], is_close(answer["cost"], Fraction(6))) == (0, True)


def test_a_mesh_of_states_has_the_costs_of_its_fractions(pnk, root):
    """Large enough for UMFPACK, whose factors the probabilities and the cost share."""
    args = "run", root / "examples/tandem.pnk", "--const", "C=40,arrival=4", "--given", "full=1"
    rounded, fractions = pnk.json(*args), pnk.json(*args, "--exact")
    assert all(is_close(rounded[name], exact(fractions[name])) for name in ("cost", "given"))
