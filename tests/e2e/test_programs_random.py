"""Programs with expressions, repetition and costs, against brute force."""

from fractions import Fraction

import pytest
from answers import exact, formula_at, is_close, refusal, write
from explicit_programs import (
    PACKETS,
    RANGES,
    SURE,
    Mass,
    Phrase,
    RandomProgram,
    in_turn,
    mixture,
    outputs_of,
    packet_flag,
)


def write_program(folder, source, program):
    return write(folder, "p.pnk", f"{source.preamble()}let main = {program.text}\n")


def equals(number, fraction):
    return exact(number) == fraction


def assert_outputs(answer, expected, agrees=equals):
    found = {tuple(output["packet"][name] for name in sorted(output["packet"])): output for output in answer["outputs"]}
    assert (len(answer["outputs"]), set(found)) == (len(expected), set(expected))
    assert all(agrees(found[packet]["probability"], mass.chance) for packet, mass in expected.items())
    total = sum(expected.values(), Mass())
    assert agrees(answer["drop"], 1 - total.chance)
    if "cost" in answer:
        cost = answer["cost"]
        assert agrees(cost, total.cost / total.chance) if total.chance else cost is None
    else:
        assert total.cost == 0


def nearly(number, fraction):
    """A mean cost of 1 is no probability, and need not come out whole."""
    return is_close(number, fraction) or (fraction == 1 and abs(number["value"] - 1) < 1e-12)


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("seed", range(100))
def test_outputs_and_costs(pnk, tmp_path, seed, wide):
    source = RandomProgram(seed, wide)
    program, packet = source.program(2 + seed % 3), source.packet()
    args = "run", write_program(tmp_path, source, program), *packet_flag(packet)
    expected = outputs_of(program, packet)
    assert_outputs(pnk.json(*args, "--exact"), expected)
    assert_outputs(pnk.json(*args), expected, nearly)


@pytest.mark.parametrize("seed", range(60))
def test_given_and_by_on_a_source_and_on_its_saved_diagram(pnk, tmp_path, seed):
    source = RandomProgram(1000 + seed)
    program, condition = source.program(2 + seed % 2), source.guard()
    path = write_program(tmp_path, source, program)
    pnk("compile", path, "--format", "fdd", "-o", tmp_path / "p.fdd")
    given = condition.text.replace("N", "3")
    for file in (path, tmp_path / "p.fdd"):
        packet = source.packet()
        args = "run", file, *packet_flag(packet), "--exact"
        outputs = outputs_of(program, packet)
        assert_outputs(pnk.json(*args), outputs)
        kept = {output: mass for output, mass in outputs.items() if condition.meaning(output, {})}
        chance = sum(mass.chance for mass in kept.values())
        if not chance:
            assert "probability is 0" in refusal(pnk, *args, "--given", given)
            continue
        answer = pnk.json(*args, "--given", given, "--by", "a,b")
        assert exact(answer["given"]) == chance
        assert_outputs(answer, mixture((Mass(1 / chance), {output[:2]: mass}) for output, mass in kept.items()))


@pytest.mark.parametrize("seed", range(60))
def test_the_formula_gives_the_drop_at_any_value(pnk, tmp_path, seed):
    source = RandomProgram(2000 + seed, wide=seed % 4 == 0)
    program, packet = source.sequence(lambda: source.program(2)), source.packet()
    answer = pnk.json("run", write_program(tmp_path, source, program), *packet_flag(packet), "--symbolic-in", "p")
    for p in (Fraction(1, 1000), Fraction(5, 7)):
        assert formula_at(answer["formula"], p) == 1 - sum(outputs_of(program, packet, p).values(), Mass()).chance


def chance_of(program, packet, output):
    return outputs_of(program, packet).get(output, Mass()).chance


def assert_relation(pnk, path, left, right):
    signs = set()
    for packet in PACKETS:
        ours, theirs = outputs_of(left, packet), outputs_of(right, packet)
        pairs = [(ours.get(output, Mass()).chance, theirs.get(output, Mass()).chance) for output in ours | theirs]
        signs |= {a < b for a, b in pairs if a != b}
    relation = {(): "equal", (True,): "less", (False,): "greater", (False, True): "incomparable"}[tuple(sorted(signs))]
    answer = pnk.json("compare", path, left.text, right.text, "--exact", status=int(relation != "equal"))
    assert (answer["relation"], len(answer["witnesses"])) == (relation, len(signs))
    for witness in answer["witnesses"]:
        packet, output = (
            tuple(witness[end].get(name, values[0]) for name, values in RANGES.items()) for end in ("input", "output")
        )
        chances = chance_of(left, packet, output), chance_of(right, packet, output)
        assert (exact(witness["left"]), exact(witness["right"])) == chances
        assert chances[0] != chances[1]


def one_after_another(parts):
    steps = [lambda packet, part=part: outputs_of(part, packet) for part in parts]
    return Phrase("; ".join(part.text for part in parts), lambda packet, _: in_turn(steps, packet))


@pytest.mark.parametrize("seed", range(40))
def test_relations(pnk, tmp_path, seed):
    source = RandomProgram(3000 + seed)
    first, second = source.program(2), source.choice([source.filter(), source.program(0), source.program(1)])
    path = write_program(tmp_path, source, first)
    assert_relation(pnk, path, one_after_another([first, second]), first)
    assert_relation(pnk, path, one_after_another([first, second]), one_after_another([second, first]))


def change_of(source, field):
    """A statement about one field."""
    index, values, step = list(RANGES).index(field), RANGES[field], source.choice([0, 1, 1, 1, 9])
    chance = source.choice([Fraction(1), Fraction(1), Fraction(1, 2), Fraction(1, 4)])

    def meaning(packet, _):
        moved = (*packet[:index], packet[index] + step, *packet[index + 1 :])
        return mixture([(Mass(chance), {moved: SURE})]) if moved[index] in values else {}

    return Phrase(f"({field} <- {field} + {step} +[{chance}] drop)", meaning)


@pytest.mark.parametrize("seed", range(60))
def test_relations_of_statements_that_share_no_field(pnk, tmp_path, seed):
    source = RandomProgram(4000 + seed)
    left = [change_of(source, field) for field in RANGES]
    right = [source.choice([old, change_of(source, field)]) for old, field in zip(left, RANGES, strict=True)]
    path = write_program(tmp_path, source, left[0])
    assert_relation(pnk, path, one_after_another(left), one_after_another(right[::-1]))
