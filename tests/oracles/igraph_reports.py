"""FOLDER: writes edge lists there, and prints igraph's figures for each, by its path."""

import importlib
import json
import random
import sys
from pathlib import Path

try:
    Graph = importlib.import_module("igraph").Graph  # by name, as the type checker runs without it
except ImportError:
    sys.exit(77)

random.seed(1)
graphs = {
    "karate_club": Graph.Famous("Zachary"),
    "hubs": Graph.Barabasi(4000, 6),
    "bipartite": Graph.Random_Bipartite(3000, 500, m=6000),
    "long_paths": Graph.GRG(5000, 0.017),
    "dense_clusters": Graph.SBM(900, [[0.6, 0.001], [0.001, 0.3]], [300, 600]),
}
reports = {}
for name, graph in graphs.items():
    graph.delete_vertices(graph.vs.select(_degree=0))  # an edge list cannot name them
    path = Path(sys.argv[1]) / f"{name}.tsv"
    path.write_text("".join(f"n{source}\tn{target}\n" for source, target in graph.get_edgelist()))
    sizes = graph.connected_components().sizes()
    reports[str(path)] = {
        "nodes": graph.vcount(),
        "edges": graph.ecount(),
        "components": len(sizes),
        "largest_component": max(sizes),
        "max_degree": graph.maxdegree(),
        "triangles": len(graph.list_triangles()),
        "transitivity": graph.transitivity_undirected(),
        "diameter": graph.diameter(),
    }
print(json.dumps(reports))
