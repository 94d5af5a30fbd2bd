"""What the Python module adds to a run, on a NetworkX graph in which every link has its own probability."""

import functools
import importlib
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import reading
from runner import Bench, expect, run_or_fail, say
from tables import duration

QUESTIONS = {"ECMP to one switch": ["0"], "ECMP to each of ten": [str(switch) for switch in range(10)]}


def timed_loss(analyze: Callable[[], Any]) -> tuple[float, float]:
    start = time.perf_counter()
    loss = analyze().results[-1].loss.mean
    return time.perf_counter() - start, loss


def run(bench: Bench) -> None:
    try:
        networkx = importlib.import_module("networkx")
    except ImportError:
        say("python is left out: NetworkX is not installed")
        return
    sys.path.append(str(Path(__file__).resolve().parents[2] / "python"))
    os.environ["PNK"] = str(bench.pnk)
    pnk = importlib.import_module("pnk")

    switches = range((1000 if bench.quick else 100_000) // reading.CABLES_PER_SWITCH)
    cables = reading.random_cables(len(switches))
    graph = networkx.empty_graph(switches)
    graph.add_edges_from((source, target, {"fail": fail, "km": km}) for source, target, fail, km in cables)
    path = bench.scratch("python.json")
    path.write_text(reading.node_link(switches, cables))

    table = bench.table("python", [f"{len(cables):,} edges", "the command", "the module, on the file", "on a graph"])
    for question, to in QUESTIONS.items():
        turns = []
        for _ in bench.turns():
            command = run_or_fail([str(bench.pnk), "analyze", str(path), "--to", ",".join(to), "-j", "1", "--json"])
            calls = [timed_loss(functools.partial(pnk.analyze, network, to=to, jobs=1)) for network in (path, graph)]
            for _, loss in calls:
                expect("the module's loss", loss, json.loads(command.output)["results"][-1]["loss"]["mean"]["value"])
            turns.append([command.seconds, *(seconds for seconds, _ in calls)])
        alone, *through = map(min, zip(*turns, strict=True))
        table.add(question, duration(alone), *(f"{duration(each)} ({each / alone - 1:+.0%})" for each in through))
