"""pnk, the verifier of probabilistic networks, from Python.

Each function runs the command of the same name. Keywords are its flags, and attributes are the members of its JSON.

>>> import networkx, pnk
>>> pnk.analyze(networkx.cycle_graph(3), to=0, fail="1/10", exact=True).results[0].delivery.mean
Fraction(9, 10)
"""

from . import options, results
from ._commands import analyze, availability, check, compare, diff, inspect, load, plan, resilience, run, tune
from ._process import program
from .errors import InputError, PnkError, PnkWarning, RunError

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "PnkError",
    "PnkWarning",
    "RunError",
    "analyze",
    "availability",
    "check",
    "compare",
    "diff",
    "inspect",
    "load",
    "options",
    "plan",
    "program",
    "resilience",
    "results",
    "run",
    "tune",
]
