"""GRAPH FAMILIES STEPS TOLERANCE SECONDS: prints the walks per second from random sets, without loading.

FAMILIES is chromawalk's result for one set. Its L1 distance from SciPy's scores is printed too.
"""

import csv
import importlib
import json
import random
import sys
import time
from pathlib import Path
from typing import Any

# By name, as the type checker runs without these packages.
numpy: Any = importlib.import_module("numpy")
sparse: Any = importlib.import_module("scipy.sparse")

RESTART = 0.5


class SciPyWalker:
    def __init__(self, path: Path, tolerance: float) -> None:
        ends = path.read_text().split()
        names, numbers = numpy.unique(ends, return_inverse=True)
        self.names: list[str] = names.tolist()
        arcs = sparse.csr_matrix(
            (numpy.ones(len(ends) // 2), (numbers[::2], numbers[1::2])), (len(names),) * 2
        )
        self.adjacency = ((arcs + arcs.T) > 0).astype(float).tocsr()
        self.degrees = self.adjacency @ numpy.ones(len(names))
        self.tolerance = tolerance

    def walk(self, starts: list[int], steps: str) -> tuple[Any, Any]:
        """Returns the nodes of the subgraph, and their scores."""
        nodes, matrix, degrees = numpy.arange(len(self.names)), self.adjacency, self.degrees
        if steps != "all":
            inside = numpy.zeros(len(nodes), dtype=bool)
            inside[starts] = True
            for _ in range(int(steps)):
                inside[matrix[inside.nonzero()[0]].indices] = True
            nodes = inside.nonzero()[0]
            matrix = matrix[nodes][:, nodes]
            degrees = numpy.diff(matrix.indptr)
        scores = numpy.zeros(len(nodes))
        scores[numpy.searchsorted(nodes, starts)] = 1 / len(starts)
        restarting, passed = RESTART * scores, (1 - RESTART) / degrees
        while True:
            before, scores = scores, matrix @ (scores * passed) + restarting
            if numpy.abs(scores - before).sum() <= self.tolerance:
                return nodes, scores

    def rate(self, size: int, steps: str, seconds: float) -> float:
        generator = random.Random(2)
        start, done = time.perf_counter(), 0
        while (spent := time.perf_counter() - start) < seconds:
            self.walk(generator.sample(range(len(self.names)), size), steps)
            done += 1
        return done / spent


def main(graph: str, families: str, steps: str, tolerance: str, seconds: str) -> None:
    walker = SciPyWalker(Path(graph), float(tolerance))
    with open(families) as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    found = {row["node"]: float(row["score"]) for row in rows}
    starts = [walker.names.index(row["node"]) for row in rows if row["is_query"] == "1"]
    scores = zip(*walker.walk(starts, steps), strict=True)
    difference = sum(abs(found.get(walker.names[node], 0) - score) for node, score in scores)
    rate = walker.rate(len(starts), steps, float(seconds))
    print(json.dumps({"replicates_per_second": rate, "difference": float(difference)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
