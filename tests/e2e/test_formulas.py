"""--symbolic, --symbolic-in, --loss-limit and their plots."""

from dataclasses import replace
from fractions import Fraction
from random import Random
from xml.etree import ElementTree

import pytest
from answers import SCHEMES, TOLERANCE, analysis, exact, formula_at, refusal, ring_of, write
from test_random_networks import arguments, random_model


@pytest.fixture
def drop(pnk, tmp_path):
    """The formula of a program that drops with this probability."""

    def formula(probability, *flags):
        path = write(tmp_path, "p.pnk", f"const p = 1/4\nlet main = drop +[{probability}] skip\n")
        return pnk.json("run", path, "--symbolic-in", "p", *flags)["formula"]

    return formula


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_mean_loss_against_the_explicit_solver(pnk, tmp_path, scheme, seed):
    model = random_model(scheme, seed)
    formula = analysis(pnk, *arguments(model, tmp_path), "--scheme", scheme, "--symbolic")["formula"]
    for p in (Fraction(1, 97), Fraction(6, 7)):
        deliveries = replace(model, fail=p).deliveries()
        assert formula_at(formula, p) == 1 - Fraction(sum(deliveries), len(deliveries))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("routing", [[], ["--routes", "fixed", "--scheme", "lfa"], ["--switch-fail", "1/9"]], ids=str)
def test_the_unavailability_against_the_exact_one(pnk, tmp_path, routing, seed):
    random = Random(seed)
    cables = [(n, random.randrange(n)) for n in range(1, 6)] + [random.sample(range(6), 2) for _ in range(3)]
    dot = "".join(f"{a} -- {b} {random.choice(['', '', '[fail=0.25]'])};" for a, b in cables)
    args = "availability", write(tmp_path, "n.dot", f"graph {{{dot}}}"), *routing
    (result,) = pnk.json(*args, "--symbolic")["results"]
    (at_one_value,) = pnk.json(*args, "--fail", "3/101", "--precision", 0, "--exact")["results"]
    assert formula_at(result["formula"], Fraction(3, 101)) == exact(at_one_value["unavailability"]["mean"]["lower"])


@pytest.mark.parametrize(
    ("probability", "numerator", "denominator", "leading"),
    [
        ("0 * p", ["0"], ["1"], None),
        ("3*p^2 - 2*p^3", ["0", "0", "3", "-2"], ["1"], {"coefficient": "3", "degree": 2}),
        ("(p - p^3) / (4 - 4*p^2)", ["0", "1/4"], ["1"], {"coefficient": "1/4", "degree": 1}),
        ("(1 + p) / (3 + 2*p)", ["1/3", "1/3"], ["1", "2/3"], {"coefficient": "1/3", "degree": 0}),
        ("p / 10^60", ["0", f"1/{10**60}"], ["1"], {"coefficient": f"1/{10**60}", "degree": 1}),
    ],
)
def test_a_formula_is_in_lowest_terms(drop, probability, numerator, denominator, leading):
    assert drop(probability) == {"numerator": numerator, "denominator": denominator, "leading": leading, "limit": None}


@pytest.mark.parametrize(
    ("probability", "limit", "least"),
    [
        ("p^2", "1e-30", Fraction(1, 10**15)),
        ("p * (1 - p)", "0.09", Fraction(1, 10)),
        ("p * (1 - p)", "1/4", Fraction(1, 2)),  # it only touches the limit
        ("p * (1 - p)", "0.26", None),
        ("1 - p", "1/2", 0),
        ("p", "1", 1),
    ],
)
def test_the_limit_is_the_least_value_that_reaches_it(drop, probability, limit, least):
    found = drop(probability, "--loss-limit", limit)["limit"]
    assert found is None if least is None else abs(Fraction(found["value"]) - least) <= TOLERANCE * least


def test_people_see_the_leading_term_first(pnk, tmp_path):
    text = pnk("availability", ring_of(tmp_path, 3), "--to", "n0", "--symbolic").stdout
    assert [line.strip() for line in text.splitlines()[1:3]] == ["unavailability = 2 p^2 + ...", "= 2 p^2 - p^3"]


def test_the_plot_has_a_curve_for_each_result(pnk, tmp_path):
    pnk("analyze", ring_of(tmp_path, 5), "--scheme", "spf,deflect", "--symbolic", "--draw", tmp_path / "plot.svg")
    texts = [each.text for each in ElementTree.parse(tmp_path / "plot.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert [text.split()[0] for text in texts if "near 0" in text] == ["spf", "deflect"]
    assert {"1e-3", "1", "p", "loss"} <= set(texts)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("for i in 1..100000 do (skip +[p] drop)", ["too large", "100000"]),
        ("f <- 4 * p", ["p.pnk:2:", "probabilities"]),
        ("skip +[min(p, 1/3)] drop", ["p.pnk:2:"]),
    ],
)
def test_what_has_no_formula_is_refused(pnk, tmp_path, source, words):
    message = refusal(
        pnk, "run", write(tmp_path, "p.pnk", f"const p = 1/4\nlet main = {source}\n"), "--symbolic-in", "p"
    )
    assert [word for word in words if word not in message] == []


def test_a_limit_needs_a_formula(pnk):
    assert "--symbolic" in refusal(pnk, "analyze", "fattree:4", "--loss-limit", "0.1")
