"""GRAPH: prints the seconds of the betweenness alone, without loading."""

import importlib
import json
import sys
import time

graph = importlib.import_module("igraph").Graph.Read_Ncol(sys.argv[1], directed=False).simplify()
start = time.perf_counter()
graph.betweenness()
print(json.dumps({"seconds": time.perf_counter() - start}))
