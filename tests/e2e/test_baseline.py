"""The paper's method against the default, which makes each a check on the other."""

import json

import pytest
from answers import F10_SCHEMES, GENERAL_SCHEMES, SCHEMES, write
from test_random_networks import arguments, random_model


@pytest.mark.parametrize("scheme", SCHEMES)
def test_random_networks_have_the_same_fractions(pnk, tmp_path, scheme):
    for seed in range(100, 106):
        words = ["analyze", *arguments(random_model(scheme, seed), tmp_path), "--scheme", scheme]
        words += ["--exact", "--by-switch", "--hops", 4]
        assert pnk.json(*words, "--baseline") == pnk.json(*words)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_comparing_losses_finds_the_witnesses_that_comparing_programs_does(pnk, tmp_path, scheme):
    others = [*(F10_SCHEMES if scheme in F10_SCHEMES else GENERAL_SCHEMES), "teleport", "drop"]
    for seed, other in enumerate(others * 2):
        path, *flags = arguments(random_model(scheme, seed), tmp_path)
        words = ["compare", path, scheme, other, *flags, "--exact", "--json"]
        ours, papers = pnk(*words, status=None), pnk(*words, "--baseline", status=None)
        assert (ours.returncode, json.loads(ours.stdout)) == (papers.returncode, json.loads(papers.stdout))


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["resilience", "abfattree:4", "--scheme", "f10-3", "--failing", "core"], 0),
        (["compare", "abfattree:4", "f10-3", "f10-35", "--fail", "1/4", "--failing", "core", "--exact"], 1),
        (["check", "examples/f10.pnk"], 0),
        (["run", "examples/triangle.pnk", "--packet", "sw=1,pt=1", "--exact"], 0),
    ],
)
def test_every_command_that_compiles_gives_the_same_answer(pnk, root, words, status):
    assert (
        pnk.on_workers(*words, "--baseline", "-j", 2, cwd=root, status=status).stdout
        == pnk(*words, cwd=root, status=status).stdout
    )


def test_each_switch_is_a_job(pnk):
    stats = pnk.json("analyze", "fattree:6", "--fail", "1/1000", "--baseline", "--stats", "-j", 2)["stats"]
    assert stats["jobs"] == sum(stats["jobs_by_rank"]) == 44


@pytest.mark.unsanitized
def test_it_draws_every_outcome_of_the_flags(pnk, tmp_path):
    words = ["analyze", write(tmp_path, "wide.dot", "graph {" + " a -- b;" * 40 + "}"), "--fail", "1/2", "-j", 1]
    words += ["--max-memory", "64M"]
    assert pnk.json(*words)["results"][0]["loss"]["max"]["value"] == pytest.approx(2**-40)
    assert "out of memory" in pnk(*words, "--baseline", status=3).stderr


@pytest.mark.unsanitized
def test_an_exponential_program_stops_at_the_limit_and_names_the_statement(pnk, tmp_path):
    coins = "; ".join(f"(up{i}<-0 +[1/3] up{i}<-1)" for i in range(40))
    source = write(tmp_path, "flags.pnk", f"let fine = sw=1\nlet main = {coins}\ncheck main == fine\n")
    assert "flags.pnk:2:" in pnk("check", source, "--max-memory", "64M", "-j", 1, status=3).stderr
