"""Reading pnk's answers, and writing its inputs, for the tests of this folder."""

import re
import sys
from fractions import Fraction

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)  # exact answers are long

TOLERANCE = Fraction(1, 10**9)
GENERAL_SCHEMES = ["spf", "ecmp", "lfa", "deflect", "walk"]
F10_SCHEMES = ["f10-0", "f10-3", "f10-35"]
SCHEMES = GENERAL_SCHEMES + F10_SCHEMES


def exact(number):
    """The fraction in a JSON number, which the floating-point value beside it must match."""
    fraction = Fraction(number["exact"])
    assert is_close(number, fraction), number
    return fraction


def is_close(number, fraction):
    """Within the promised relative error, which for 0 and 1 is none."""
    return abs(Fraction(number["value"]) - fraction) <= (0 if fraction == 1 else TOLERANCE * fraction)


def fraction_of(interval):
    assert interval["lower"] == interval["upper"]
    return exact(interval["lower"])


def ends_of(risk):
    """Without ports, which a cable's name loses when --down takes the one beside it."""
    return frozenset(end.partition(":")[0] for end in re.split(" -[->] ", risk))


def formula_at(formula, p):
    numerator, denominator = (
        sum(Fraction(coefficient) * p**degree for degree, coefficient in enumerate(formula[part]))
        for part in ("numerator", "denominator")
    )
    return numerator / denominator


def analysis(pnk, *args, **options):
    (result,) = pnk.json("analyze", *args, **options)["results"]
    return result


def packet_text(packet):
    return ",".join(f"{field}={value}" for field, value in packet.items())


def distribution(pnk, path, packet, program="main"):
    """The exact outputs of `pnk run`, keyed by their text with sorted fields."""
    arguments = ["--packet", packet] if packet else []
    answer = pnk.json("run", path, "--program", program, *arguments, "--exact")
    outputs = {
        packet_text(dict(sorted(output["packet"].items()))): exact(output["probability"])
        for output in answer["outputs"]
    }
    assert len(outputs) == len(answer["outputs"])
    assert all(outputs.values())
    assert exact(answer["drop"]) == 1 - sum(outputs.values())
    return outputs


def refusal(pnk, *args, status=2, **options):
    """The message of a run that must fail, and print no result."""
    done = pnk(*args, status=status, **options)
    assert done.stdout == ""
    assert done.stderr.endswith("\n")
    return done.stderr


def write(folder, name, text):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def line_of(folder, switches):
    """n0 -- n1 -- ..., where n0 is the destination."""
    return write(folder, "line.dot", "graph {" + " -- ".join(f"n{i}" for i in range(switches)) + "}")


def ring_of(folder, switches):
    return write(folder, "ring.dot", "graph {" + " -- ".join(f"n{i}" for i in range(switches)) + " -- n0}")
