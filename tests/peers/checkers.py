"""Model checkers in exact mode. Each takes a model's path and goals, and gives the chance of reaching each goal."""

import os
import re
import subprocess
from fractions import Fraction

import pytest


def queries(goals):
    return ";\n".join(f"P=? [F {goal}]" for goal in goals)


def ask_storm(path, text):
    """Also asserts that guards partition, that probabilities sum to one, and that values stay in range."""
    stormpy = pytest.importorskip("stormpy")
    program = stormpy.parse_prism_program(path)
    properties = stormpy.parse_properties(text, program)
    options = stormpy.BuilderOptions(properties)
    options.set_exploration_checks()
    options.set_add_overlapping_guards_label()
    model = stormpy.build_model[stormpy.Rational](program, options=options)
    for flaw in ("overlap_guards", "deadlock"):
        assert not list(model.labeling.get_states(flaw)), flaw
    (start,) = model.initial_states
    return [Fraction(str(stormpy.model_checking(model, query).get_value(start))) for query in properties]


def storm(path, goals):
    return ask_storm(path, queries(goals))


def prism(path, goals):
    command = [os.environ["PRISM"], path, "-pf", queries(goals), "-exact"]
    output = subprocess.run(command, capture_output=True, text=True, timeout=600).stdout
    assert not re.search("Error|Warning", output), output
    return [Fraction(number) for number in re.findall(r"^Result: ([\d/]+)", output, re.MULTILINE)]


# PRISM is in no package index, so it joins in only where $PRISM names its launcher.
with_each_checker = pytest.mark.parametrize("checker", [storm, prism] if "PRISM" in os.environ else [storm])
