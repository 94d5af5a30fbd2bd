"""Other model checkers, given what `pnk prism` writes, agree exactly with `pnk --exact`."""

from fractions import Fraction

import pytest
from checkers import with_each_checker
from random_source import RandomSource

DELIVERED = '"delivered"'
SCHEMES = ("spf", "ecmp", "lfa", "deflect", "walk", "f10-0", "f10-3", "f10-35")

pytestmark = with_each_checker


@pytest.fixture
def check(pnk, checker, tmp_path):
    def export_and_check(*args, goals=(DELIVERED,)):
        pnk("prism", *args, "-o", tmp_path / "model.pm")
        return checker(tmp_path / "model.pm", goals)

    return export_and_check


@pytest.fixture
def program(tmp_path):
    def arguments(source, packet):
        (tmp_path / "program.pnk").write_text(f"let main = {source}\n")
        return tmp_path / "program.pnk", "--packet", ",".join(f"{field}={value}" for field, value in packet.items())

    return arguments


def mean_delivery(pnk, *model):
    return Fraction(pnk.json("analyze", *model, "--exact")["results"][0]["delivery"]["mean"]["exact"])


def assert_same_distribution(pnk, check, *args):
    answer = pnk.json("run", *args, "--exact")
    expected = {DELIVERED: 1 - Fraction(answer["drop"]["exact"])}
    for output in answer["outputs"]:
        tests = [f"{field}={value}" for field, value in output["packet"].items()]
        expected[" & ".join([DELIVERED, *tests])] = Fraction(output["probability"]["exact"])
    assert check(*args, goals=expected) == list(expected.values())
    return expected[DELIVERED]


@pytest.mark.parametrize(
    ("name", "delivery"), [("main", Fraction(24, 25)), ("model(naive, each_20pc)", Fraction(4, 5))]
)
def test_running_example(pnk, check, root, name, delivery):
    args = root / "examples/triangle.pnk", "--program", name, "--packet", "sw=1,pt=1"
    assert assert_same_distribution(pnk, check, *args) == delivery


def test_chain(pnk, check):
    assert check("chain:20") == [mean_delivery(pnk, "chain:20")] == [Fraction(1999, 2000) ** 20]


@pytest.mark.parametrize("bound", ["inf", "2"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_schemes_on_a_data_centre(pnk, check, scheme, bound):
    model = "abfattree:4", "--scheme", scheme, "--fail", "1/4", "--max-failures", bound
    assert check(*model) == [mean_delivery(pnk, *model)]


@pytest.mark.parametrize("bound", ["inf", "2"])
@pytest.mark.parametrize("scheme", [scheme for scheme in SCHEMES if not scheme.startswith("f10")])
def test_schemes_on_a_backbone(pnk, check, root, scheme, bound):
    model = root / "examples/abilene.dot", "--scheme", scheme, "--fail", "1/10", "--max-failures", bound
    assert check(*model) == [mean_delivery(pnk, *model)]


@pytest.mark.parametrize("seed", range(200))
def test_random_programs(pnk, check, program, seed):
    source = RandomSource(seed)
    assert_same_distribution(pnk, check, *program(source.program(2 + seed % 3), source.packet()))


def test_many_variables_that_die_together(pnk, check, program):
    ports = range(1, 8)
    coins = "".join(f"var up{port}<-0 in (skip +[1/{port + 1}] up{port}<-1); " for port in ports)
    arms = ", ".join(f"up{port}=1 -> pt<-{port}" for port in ports)
    source = f"do ({coins} pick {{{arms}}}; (a<-1; b<-1; c<-1; d<-1; e<-1 +[1/3] skip)) while pt=1"
    assert_same_distribution(pnk, check, *program(source, dict.fromkeys(["pt", *"abcde"], 0)))


def test_reserved_names(check, program):
    names = ["A", "P", "T", "init", "module", "an_endmodule", "min", "floor", "player", "ma", "rate", "pow", "log"]
    names += ["formula", "label", "_", "__x", "pc", "program", "choices", "f_init"]
    coins = "".join(f"({name}<-1 +[1/2] {name}<-2); pick {{{name}=1 -> skip, true -> drop}}; " for name in names)
    assert check(*program(f"{coins} var _<-1 in (skip +[1/2] _<-2); _=1", {"x": 0})) == [
        Fraction(1, 4) ** len(names) / 2
    ]


def test_large_numbers(check, program):
    top = 2**63 - 1
    source = f"(ip<-{top} +[1e-40] ip<-{2**32}); (ip={top} or ip={top - 1}); mac={2**48}"
    assert check(*program(source, {"mac": 2**48})) == [Fraction(1, 10**40)]


def test_a_wide_case_with_overlapping_guards(pnk, check, program):
    draw = "choose {" + ", ".join(f"a<-{value}" for value in range(100)) + "}"
    arms = [f"case a={value // 2} then b<-{value % 3}" for value in range(20)]
    arms += [f"case a={value} then b<-{value % 4}" for value in range(90)]
    assert_same_distribution(pnk, check, *program(f"{draw}; ({' else '.join(arms)}); a<-0", {"a": 0, "b": 0}))
