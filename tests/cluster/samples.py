"""Inputs for the cluster tests, and ways to look at what a run leaves."""

import json
import random
import re
import socket

HOST = re.escape(socket.gethostname())
ENDLESS = ["--fail", "1/5", "--routes", "fixed", "--scheme", "deflect", "--precision", 0, "--json"]


def network(switches=60, seed=1, odd_link=None):
    """A ring with chords, as DOT, in which every link has its own failure probability."""
    draw = random.Random(seed)
    links = [(n, (n + step) % switches) for step in (1, 7) for n in range(switches)]
    odds = {link: draw.randrange(100, 1000) for link in links} | ({odd_link: 3} if odd_link else {})
    return "graph {\n" + "".join(f'  s{a} -- s{b} [fail="1/{odds[a, b]}"];\n' for a, b in links) + "}\n"


def case(field, bodies):
    return "(" + " else ".join(f"case {field}={n} then ({body})" for n, body in enumerate(bodies)) + ")"


def coins(count, odds=3):
    """A program with 2^count outcomes."""
    return "; ".join(f"(c{n}<-0 +[1/{odds + n}] c{n}<-1)" for n in range(count))


def without_stats(output):
    answer = json.loads(output)
    return answer, answer.pop("stats")


def has_entries(cache):
    return any(path.stat().st_size for path in cache.glob("*"))
