"""Asks Graphillion how reliably two switches are connected, and prints that with the seconds that it took.

The file named holds {"cables": [[a, b, probability of failure]], "ends": [a, b]}, in the order to take them in.
"""

import json
import os
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"  # one core, as pnk has on one rank; OpenMP reads it as the library loads
from graphillion import GraphSet, Universe  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main() -> None:
    question = json.loads(Path(sys.argv[1]).read_text())
    works = {(a, b): 1 - fail for a, b, fail in question["cables"]}
    start = time.perf_counter()
    Universe.set_universe(list(works), traversal="as-is")
    reliability = GraphSet.reliability(works, question["ends"])
    print(json.dumps({"reliability": reliability, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
