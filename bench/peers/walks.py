"""ensmallen|pecanpy GRAPH NODES LENGTH P Q WEIGHTED: prints the steps per second, without loading."""

import json
import sys
import time
from collections.abc import Callable, Sized
from importlib import import_module
from typing import Any

path, node_list, length = sys.argv[2], sys.argv[3], int(sys.argv[4])
p, q, weighted = float(sys.argv[5]), float(sys.argv[6]), sys.argv[7] == "1"


def rate(walk: Callable[[int], Sized]) -> float:
    """Walks for about a second, in calls whose result grows up to 16 MB, and so adds little to the peak."""
    count, steps, seconds = 64, 0, 0.0
    while seconds < 1:
        start = time.perf_counter()
        steps += len(walk(count)) * (length - 1)
        seconds += time.perf_counter() - start
        count = min(2 * count, (1 << 22) // length)
    return steps / seconds


def ensmallen() -> dict[str, float]:
    """It parses edges on all threads only if it has a list of the nodes."""
    graph = import_module("ensmallen").Graph.from_csv(
        edge_path=path,
        directed=False,
        edge_list_separator="\t",
        edge_list_header=False,
        verbose=False,
        sources_column_number=0,
        destinations_column_number=1,
        weights_column_number=2 if weighted else None,
        node_path=node_list,
        node_list_header=False,
        node_list_separator="\t",
        nodes_column_number=0,
    )

    def rate_within(most: int) -> float:
        law = {"walk_length": length, "return_weight": 1 / p, "explore_weight": 1 / q, "max_neighbours": most}
        return rate(lambda count: graph.random_walks(count, **law))

    exact = {"steps_per_second": rate_within(graph.get_number_of_nodes())}
    return exact | {"approximate_steps_per_second": rate_within(100)} if weighted else exact


def pecanpy() -> dict[str, float]:
    """Its public call also turns walks into lists of names and compiles its loop anew, so it is bypassed."""
    numpy, graphs = import_module("numpy"), import_module("pecanpy.pecanpy")
    graph = (graphs.SparseOTF if weighted else graphs.FirstOrderUnweighted)(p=p, q=q)
    graph.read_edg(path, weighted=weighted, directed=False)
    has_neighbours, move = graph.get_has_nbrs(), graph.get_move_forward()
    with import_module("numba_progress").ProgressBar(total=1, disable=True) as progress:

        def walk(count: int) -> Any:
            starts = numpy.random.randint(graph.num_nodes, size=count).astype(numpy.uint32)
            return graph._random_walks(count, length, None, starts, has_neighbours, move, progress)

        walk(1)
        return {"steps_per_second": rate(walk)}


print(json.dumps({"ensmallen": ensmallen, "pecanpy": pecanpy}[sys.argv[1]]()))
