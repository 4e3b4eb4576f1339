"""HITS NODE...: prints each node within two steps of these and its score, by solving the linear system."""

import importlib
import sys
from collections import defaultdict
from pathlib import Path

try:
    numpy = importlib.import_module("numpy")  # by name, as the type checker runs without it
except ImportError:
    sys.exit(77)

RESTART = 0.5

weights: dict[str, dict[str, float]] = defaultdict(dict)
for line in Path(sys.argv[1]).read_text().splitlines():
    query, subject, *_, bits = line.split("\t")
    if query != subject:
        best = max(float(bits), weights[query].get(subject, 0))
        weights[query][subject] = weights[subject][query] = best

starts = set(sys.argv[2:])
near = set(starts)
for _step in range(2):
    near |= {neighbour for node in near for neighbour in weights[node]}
nodes = sorted(near)
matrix = numpy.array([[weights[source].get(target, 0) for source in nodes] for target in nodes])
system = numpy.identity(len(nodes)) - (1 - RESTART) * matrix / matrix.sum(axis=0)
restarts = [RESTART / len(starts) if node in starts else 0 for node in nodes]
for node, score in zip(nodes, numpy.linalg.solve(system, restarts), strict=True):
    print(node, score)
