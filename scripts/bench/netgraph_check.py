"""NetGraph as a process: places the demands of a node-link file in random scenarios, and prints JSON.

usage: netgraph_check.py NETWORK FAIL SCENARIOS
Each scenario gets its time, which leaves out the drawing and all that scenarios can share, and its lost volume.
"""

import json
import random
import sys
import time
from pathlib import Path

from ngraph import Link, Network, Node  # type: ignore[import-not-found, unused-ignore]
from ngraph.analysis.functions import (  # type: ignore[import-not-found, unused-ignore]
    build_demand_placement_inputs,
    demand_placement_analysis,
)

# No link fills up, so that traffic is lost only for want of a path, as in pnk.
CAPACITY = 1e9

source = json.loads(Path(sys.argv[1]).read_text())
network = Network()
for node in source["nodes"]:
    network.add_node(Node(f"n{node['id']}"))
for edge in source["edges"]:
    network.add_link(Link(f"n{edge['source']}", f"n{edge['target']}", capacity=CAPACITY))
demands = [
    {"source": f"^n{a}$", "target": f"^n{b}$", "volume": volume, "mode": "pairwise"}
    for a, row in source["graph"]["demands"].items()
    for b, volume in row.items()
]
context, expansion, ids = build_demand_placement_inputs(network, demands)

generator = random.Random(0)
lost, seconds = [], []
for _ in range(int(sys.argv[3])):
    down = {link for link in sorted(network.links) if generator.random() < float(sys.argv[2])}
    start = time.perf_counter()
    result = demand_placement_analysis(
        network, set(), down, demands, context=context, expansion=expansion, resolved_ids=ids
    )
    seconds.append(time.perf_counter() - start)
    lost.append(result.summary.total_demand - result.summary.total_placed)
print(json.dumps({"lost": lost, "seconds": seconds}))
