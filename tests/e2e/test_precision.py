"""Without --exact, every number is within a relative 1e-9, however small it is or however slow its loop."""

from fractions import Fraction

import pytest
from answers import analysis, exact, is_close, line_of, ring_of, write


@pytest.mark.parametrize("fail", ["1e-9", "1e-25", "1e-200"])
def test_a_tiny_loss_keeps_its_digits(pnk, tmp_path, fail):
    result = analysis(pnk, line_of(tmp_path, 4), "--fail", fail)
    losses = [1 - (1 - Fraction(fail)) ** hops for hops in (1, 2, 3)]
    assert is_close(result["loss"]["mean"], sum(losses) / 3)
    assert is_close(result["loss"]["max"], losses[-1])
    assert not result["always_delivers"]


def test_a_loss_too_small_for_a_double_is_still_a_loss(pnk, tmp_path):
    arguments = [line_of(tmp_path, 2), "--fail", "1e-400"]
    assert not analysis(pnk, *arguments)["always_delivers"]
    assert "1e-400" in pnk("analyze", *arguments).stdout


@pytest.mark.parametrize("scheme", ["walk", "deflect"])
@pytest.mark.parametrize("fail", ["1e-13", "0.999"])
def test_cyclic_networks_agree_with_the_exact_answer(pnk, scheme, fail):
    arguments = ["abfattree:4", "--scheme", scheme, "--fail", fail, "--hops", 6]
    rounded, right = analysis(pnk, *arguments), analysis(pnk, *arguments, "--exact")
    for group, key in ("delivery", "mean"), ("delivery", "min"), ("loss", "mean"), ("loss", "max"), ("hops", "mean"):
        assert is_close(rounded[group][key], exact(right[group][key])), (group, key)
    for share, right_share in zip(rounded["hops"]["cdf"], right["hops"]["cdf"], strict=True):
        assert is_close(share, exact(right_share))


@pytest.mark.parametrize("leave", ["1e-12", "1e-18", "1e-40"])
def test_a_loop_that_hardly_ever_leaves(pnk, tmp_path, leave):
    # Round three states: the first may succeed, and the third may drop.
    source = f"""let main = while f!=3 do
        case f=0 then (f<-3 +[{leave}] f<-1) else case f=1 then f<-2 else (drop +[{leave}] f<-0)"""
    answer = pnk.json("run", write(tmp_path, "slow.pnk", source), "--packet", "f=0")
    success = 1 / (2 - Fraction(leave))
    assert is_close(answer["outputs"][0]["probability"], success)
    assert is_close(answer["drop"], 1 - success)


@pytest.mark.parametrize("start", [1, 100, 199])
def test_gamblers_ruin_against_the_odds(pnk, tmp_path, start):
    goal = 200
    steps = " else ".join(f"case f={i} then (f<-{i + 1} +[1/4] f<-{i - 1})" for i in range(1, goal))
    path = write(tmp_path, "ruin.pnk", f"let main = while f!={goal} do {steps}")
    win = Fraction(3**start - 1, 3**goal - 1)
    answer = pnk.json("run", path, "--packet", f"f={start}")
    assert is_close(answer["outputs"][0]["probability"], win)
    assert is_close(answer["drop"], 1 - win)
    assert exact(pnk.json("run", path, "--packet", f"f={start}", "--exact")["drop"]) == 1 - win


def test_a_long_random_walk_delivers_exactly_1(pnk, tmp_path):
    switches = 500
    result = analysis(pnk, ring_of(tmp_path, switches), "--scheme", "walk", "--hops", 1)
    assert result["always_delivers"]
    assert (result["delivery"]["mean"]["value"], result["loss"]["mean"]["value"]) == (1, 0)
    # From k switches away, the walk takes k (n - k) hops on average.
    assert is_close(result["hops"]["mean"], Fraction(switches * (switches + 1), 6))


def test_schemes_that_differ_by_less_than_rounding_are_told_apart(pnk, tmp_path):
    hardly_ever_up = "0." + "9" * 30
    cables = f'a -- t [fail="1/2"]; a -- b [fail="{hardly_ever_up}"]; b -- t [fail=0]'
    words = ["compare", write(tmp_path, "net.dot", f"graph {{ {cables} }}"), "ecmp", "lfa", "--to", "t"]
    answer = pnk.json(*words, status=1)
    (witness,) = answer["witnesses"]
    assert (answer["relation"], witness["from"]) == ("less", "a")
    assert witness["left"] == witness["right"] == {"value": 0.5}
