"""pyNTM as a process: routes the demands of a node-link file under some scenarios, and prints loads and time as JSON.

usage: pyntm_check.py NETWORK SCENARIOS
SCENARIOS is a JSON list of lists of positions in the file's `edges`. An edge's `cost` defaults to 1.
Each scenario gets a pair of loads for each edge, there and back.
"""

import contextlib
import io
import json
import sys
import time
from pathlib import Path

from pyNTM import Demand, Interface, Model, Node  # type: ignore[import-untyped, import-not-found, unused-ignore]

# pyNTM rounds each demand's share of a link to one decimal.
MAGNIFICATION = 10**9

network = json.loads(Path(sys.argv[1]).read_text())
nodes = {str(node["id"]): Node(str(node["id"])) for node in network["nodes"]}
cables = []
for number, edge in enumerate(network["edges"]):
    ends = nodes[str(edge["source"])], nodes[str(edge["target"])]
    cables.append([Interface(str(number), edge.get("cost", 1), 1, a, b, number + 1) for a, b in (ends, ends[::-1])])
demands = {
    Demand(nodes[source], nodes[target], volume * MAGNIFICATION)
    for source, row in network["graph"]["demands"].items()
    for target, volume in row.items()
}
model = Model({interface for cable in cables for interface in cable}, set(nodes.values()), demands, set())

loads, seconds = [], []
with contextlib.redirect_stdout(io.StringIO()):
    model.update_simulation()
    for scenario in json.loads(sys.argv[2]):
        failed = [(cables[edge][0].name, cables[edge][0].node_object.name) for edge in scenario]
        for interface in failed:
            model.fail_interface(*interface)
        start = time.perf_counter()
        model.update_simulation()
        seconds.append(time.perf_counter() - start)
        loads.append([[0 if end.failed else end.traffic / MAGNIFICATION for end in cable] for cable in cables])
        for interface in failed:
            model.unfail_interface(*interface)
print(json.dumps({"loads": loads, "seconds": seconds}))
