"""Storm, given a model of a program with expressions and costs, finds the delivery and mean cost of `pnk run`."""

import re
from fractions import Fraction

import pytest
from checkers import ask_storm
from e2e.explicit_programs import RandomProgram, packet_flag


def assert_storm_agrees(pnk, folder, *args):
    answer = pnk.json("run", *args, "--exact")
    pnk("prism", *args, "-o", folder / "model.pm")
    expected = {'P=? [F "delivered"]': 1 - Fraction(answer["drop"]["exact"])}
    if answer["cost"]:
        (query,) = re.findall(r"R=\? \[.*\]", (folder / "model.pm").read_text())
        expected[query] = Fraction(answer["cost"]["exact"])
    assert ask_storm(folder / "model.pm", ";".join(expected)) == list(expected.values())


@pytest.mark.parametrize("seed", range(100))
def test_random_programs(pnk, tmp_path, seed):
    source = RandomProgram(seed)
    (tmp_path / "p.pnk").write_text(f"{source.preamble()}let main = cost 1/7; {source.program(2 + seed % 2).text}\n")
    assert_storm_agrees(pnk, tmp_path, tmp_path / "p.pnk", *packet_flag(source.packet()))


@pytest.mark.parametrize(
    "words",
    [
        "tandem.pnk --const C=4",
        "crowds.pnk --const Members=3",
        "lasting.pnk --packet sw=0,dst=2",
        "valiant.pnk --const N=4 --packet x=0,y=0,dx=2,dy=1",
    ],
)
def test_examples(pnk, root, tmp_path, words):
    name, *flags = words.split()
    assert_storm_agrees(pnk, tmp_path, root / "examples" / name, *flags)
