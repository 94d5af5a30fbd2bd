"""Methods that only large models reach, each against one that does not use it: fractions, or the baseline."""

import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from answers import F10_SCHEMES, analysis, exact, is_close, packet_text, write
from test_witnesses import random_program


def case(field, values, body):
    return "(" + " else ".join(f"case {field}={value} then ({body(value)})" for value in values) + ")"


def outcomes(pnk, path, packet, *flags):
    answer = pnk.json("run", path, "--packet", packet, *flags)
    return {packet_text(out["packet"]): out["probability"] for out in answer["outputs"]} | {"drop": answer["drop"]}


def assert_rounded_is_exact(pnk, path, packet):
    rounded, fractions = outcomes(pnk, path, packet), outcomes(pnk, path, packet, "--exact")
    assert rounded.keys() == fractions.keys()
    assert len(rounded) > 1
    assert all(is_close(rounded[output], exact(fractions[output])) for output in rounded)


@pytest.mark.parametrize("up", ["1/2", "1/1000"])
def test_a_wide_loop_with_long_runs(pnk, tmp_path, up):
    """Four walks take turns at random. Only the first can end the loop, so it is a gambler's ruin."""
    size = 9

    def walk(field):
        return case(field, range(size), lambda n: f"{field}<-{min(n + 1, size - 1)} +[1/2] {field}<-{max(n - 1, 0)}")

    ruin = case("a", range(1, size), lambda n: f"a<-{n + 1} +[{up}] a<-{n - 1}")
    loop = f"while a!=0; a!={size} do choose {{ {ruin}, {', '.join(map(walk, 'bcd'))} }}"
    path = write(tmp_path, "walks.pnk", f"let main = var b<-0 in var c<-0 in var d<-0 in {loop}")
    odds = 1 / Fraction(up) - 1
    assert is_close(outcomes(pnk, path, "a=1")[f"a={size}"], 1 / sum(odds**n for n in range(size)))


@pytest.mark.parametrize("seed", range(6))
def test_a_wide_pick(pnk, tmp_path, seed):
    random = Random(seed)
    arms = range(150 if seed % 2 else 24)
    down = [random.choice(["1/2", "1/1000", "999/1000", "1/10"]) for _ in arms]
    shares = ["" if seed % 2 else f"@ {random.choice([1, 2, 3, 50, 700])}" for _ in arms]
    coins = "; ".join(f"(up{arm}<-0 +[{down[arm]}] up{arm}<-1)" for arm in arms)
    pick = ", ".join(f"up{arm}=1 -> pt<-{arm} {shares[arm]}" for arm in arms)
    flags = "".join(f"var up{arm}<-0 in " for arm in arms)
    assert_rounded_is_exact(pnk, write(tmp_path, "pick.pnk", f"let main = {flags}{coins}; pick {{ {pick} }}"), "pt=0")


@pytest.mark.parametrize("flags", [[], ["--max-failures", 2]], ids=["unbounded", "bounded"])
def test_deflection_at_a_spine_with_many_leaves(pnk, tmp_path, flags):
    cables = "".join(f"leaf{leaf} -- spine{spine};" for leaf, spine in product(range(140), range(2)))
    words = [write(tmp_path, "clos.dot", f"graph {{ {cables} }}"), "--scheme", "deflect", "--fail", "1/3", *flags]
    assert is_close(analysis(pnk, *words)["loss"]["mean"], exact(analysis(pnk, *words, "--exact")["loss"]["mean"]))


@pytest.mark.parametrize("flags", [[], ["--max-failures", 2], ["--failing", "core"]], ids=str)
@pytest.mark.parametrize("scheme", F10_SCHEMES[1:])
def test_twins_fare_as_the_whole_program_says(pnk, tmp_path, scheme, flags):
    words = ["abfattree:12", "--scheme", scheme, "--fail", "1/8", *flags]
    path = write(tmp_path, "f10.pnk", pnk("model", *words).stdout)
    losses = {row["switch"]: row["loss"] for row in analysis(pnk, *words, "--by-switch")["by_switch"]}
    for switch in 2, 7, 13, 72:
        drop = outcomes(pnk, path, f"sw={switch},pt=1")["drop"]
        assert is_close(losses[f"s{switch}"], Fraction(drop["value"]))


def test_a_model_whose_links_all_differ_is_run_as_it_is_analysed(pnk, tmp_path):
    """Its switches share shapes, and a packet reaches only some of them."""
    random = Random(1)
    lines = pnk("topology", "abfattree:14").stdout.splitlines()
    lines = [
        line.replace("]", f' fail="{random.randint(1, 99)}/1000"]') if "src_port" in line else line for line in lines
    ]
    words = [write(tmp_path, "mixed.dot", "\n".join(lines)), "--to", "s1", "--scheme", "f10-3", "--max-failures", 3]
    path = write(tmp_path, "mixed.pnk", pnk("model", *words).stdout)
    losses = {row["switch"]: row["loss"] for row in analysis(pnk, *words, "--by-switch", "--exact")["by_switch"]}
    assert len({loss["exact"] for loss in losses.values()}) > 90
    for switch in 2, 98:
        assert is_close(outcomes(pnk, path, f"sw={switch},pt=1")["drop"], exact(losses[f"s{switch}"]))
    args = ["run", path, "--packet", "sw=98,pt=1"]
    assert pnk.on_workers(*args, "-j", 3).stdout == pnk(*args, "-j", 1).stdout


def shifts(values):
    """Its diagram has a leaf for each three values."""
    return "; ".join(case(old, range(values), lambda n, new=new: f"{new}<-{n}") for new, old in ("xy", "yz", "zf"))


@pytest.mark.parametrize("seed", range(30))
def test_a_body_that_multiplies_values_is_followed_for_one_packet(pnk, tmp_path, seed):
    """No packet gets a value above 2, so more arms change nothing but the method."""
    random = Random(seed)
    first, second = random_program(random, 2), random_program(random, 2)
    packet = ",".join(f"{field}={random.randrange(3)}" for field in "fghxyz")

    def answer(values, *flags):
        body = f"{first}; ({shifts(values)} +[2/3] {second}); (end<-1 +[1/4] skip)"
        text = f"var end<-0 in while end=0 do ({body})" if seed % 3 else f"var end<-0 in {body}"
        return outcomes(pnk, write(tmp_path, "p.pnk", f"let main = {text}"), packet, "--exact", *flags)

    assert answer(400) == answer(3, "--baseline")


def test_a_field_that_such_a_body_needs_is_still_asked_for(pnk, tmp_path):
    path = write(tmp_path, "p.pnk", f"let main = while x!=1 do ({shifts(100)})")
    assert "z" in pnk("run", path, "--packet", "x=0,y=0,f=1", status=2).stderr.replace(str(path), "")
    assert list(outcomes(pnk, path, "x=0,y=0,z=0,f=1")) == ["x=1,y=1,z=1,f=1", "drop"]


@pytest.mark.parametrize("scheme", ["ecmp", "deflect", "walk"])
def test_parallel_links_survive_all_failures_but_one(pnk, tmp_path, scheme):
    path = write(tmp_path, "bundle.dot", "graph {" + " a -- b;" * 1024 + "}")
    (result,) = pnk.json("resilience", path, "--scheme", scheme)["results"]
    assert result["resilience"] == 1023
    assert len(result["witness"]["trip"][0]["down"]) == 1024


def test_traffic_is_halved_exactly_all_across_a_grid(pnk, tmp_path):
    side = 70
    cables = [f"n{a}_{b} -- n{a}_{b + 1}; n{b}_{a} -- n{b + 1}_{a};" for a, b in product(range(side), range(side - 1))]
    network = write(tmp_path, "grid.dot", f"graph {{ {''.join(cables)} }}")
    demands = write(tmp_path, "demands.csv", f"source,target,volume\nn0_0,n{side - 1}_{side - 1},1\n")
    links = pnk.json("load", network, "--demands", demands, "--max-failures", 0, "--exact")["links"]
    (middle,) = (link for link in links if (link["from"], link["to"]) == ("n67_68", "n68_68"))
    assert exact(middle["intact"]["load"]) == Fraction(math.comb(135, 67), 2**136)
