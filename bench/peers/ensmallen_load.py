"""GRAPH: prints the seconds of the loading call alone, without the import."""

import importlib
import json
import sys
import time

ensmallen = importlib.import_module("ensmallen")
start = time.perf_counter()
ensmallen.Graph.from_csv(
    edge_path=sys.argv[1],
    directed=False,
    edge_list_separator="\t",
    edge_list_header=False,
    sources_column_number=0,
    destinations_column_number=1,
    verbose=False,
)
print(json.dumps({"seconds": time.perf_counter() - start}))
