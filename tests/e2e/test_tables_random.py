"""Next-hop tables, anycast and --from against the explicit-state solver, on seeded random networks."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from answers import GENERAL_SCHEMES, SCHEMES, analysis, distribution, exact, is_close, write
from explicit_table import TableModel, random_rows, table_text
from test_random_networks import HOPS, arguments, assert_analysis_is_right, assert_trip_is_real_and_lost, random_model


def is_exactly(number, right):
    return exact(number) == right


def random_table_model(seed, folder, **changes):
    """A model, and the words that ask pnk for it."""
    model = replace(random_model("deflect", f"table {seed}"), **changes)
    model = TableModel(**(vars(replace(model)) | {"scheme": "table"}), rows=random_rows(Random(seed), model))
    return model, [*arguments(model, folder), "--table", write(folder, "table.csv", table_text(model.rows))]


@pytest.mark.parametrize("seed", range(25))
def test_analyze_a_table(pnk, tmp_path, seed):
    model, words = random_table_model(seed, tmp_path)
    assert_analysis_is_right(analysis(pnk, *words, "--hops", HOPS), model, is_close)
    assert_analysis_is_right(analysis(pnk, *words, "--hops", HOPS, "--exact"), model, is_exactly)


@pytest.mark.parametrize("seed", range(25))
def test_resilience_of_a_table(pnk, tmp_path, seed):
    model, words = random_table_model(seed, tmp_path, bound=None, fail=Fraction(1, 2))
    (result,) = pnk.json("resilience", *words)["results"]
    if result["unbounded"]:
        assert all(replace(model, bound=bound).always_delivers() for bound in range(4))
        return
    fatal = 0 if result["resilience"] is None else result["resilience"] + 1
    assert [replace(model, bound=bound).always_delivers() for bound in range(fatal + 1)] == [True] * fatal + [False]
    assert_trip_is_real_and_lost(result["witness"], replace(model, bound=fatal))


@pytest.mark.parametrize("seed", range(6))
def test_the_printed_model_of_a_table_runs(pnk, tmp_path, seed):
    model, words = random_table_model(seed, tmp_path)
    program = write(tmp_path, "model.pnk", pnk("model", *words).stdout)
    for state in model.ingresses[:3]:
        packet = f"sw={model.network.switches.index(state.switch) + 1},pt={state.port}"
        assert sum(distribution(pnk, program, packet).values()) == model.delivery[state]


@pytest.mark.parametrize("seed", range(6))
def test_a_table_is_written_back_as_an_equal_one(pnk, tmp_path, seed):
    model, words = random_table_model(seed, tmp_path)
    words[-1] = write(tmp_path, "again.csv", pnk("routes", *words).stdout)
    assert_analysis_is_right(analysis(pnk, *words, "--hops", HOPS, "--exact"), model, is_exactly)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("scheme", [scheme for scheme in SCHEMES if scheme != "f10-35"])
def test_routes_read_back_as_the_same_scheme(pnk, tmp_path, scheme, seed):
    path, *flags = arguments(random_model(scheme, seed), tmp_path)
    done = pnk("routes", path, *flags, "--scheme", scheme, status=None)
    if done.returncode:
        assert (scheme, done.returncode) == ("f10-3", 2)
        assert "cannot hold the scheme f10-3" in done.stderr
    else:
        table = write(tmp_path, "table.csv", done.stdout)
        assert pnk.json("compare", path, scheme, "table", "--table", table, *flags)["relation"] == "equal"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("scheme", [*GENERAL_SCHEMES, "f10-35"])
def test_anycast_from_some_switches(pnk, tmp_path, scheme, seed):
    random = Random(seed)
    model = random_model(scheme, seed)
    sender = random.choice(model.ingresses).switch
    others = [switch for switch in model.network.switches if switch != sender]
    sources = random.choice([(), (sender, random.choice(others))])
    model = replace(model, also_to=tuple(random.choices(others, k=2)), sources=sources)
    assert_analysis_is_right(
        analysis(pnk, *arguments(model, tmp_path), "--scheme", scheme, "--hops", HOPS, "--exact"), model, is_exactly
    )
