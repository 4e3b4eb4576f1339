"""INDEX READS TOP THREADS: times opening and querying through the Python module. A TOP of 0 is all."""

import json
import sys
import time
from pathlib import Path

import chromawalk

index, reads, top, threads = sys.argv[1:]
sequences = Path(reads).read_text().splitlines()[1::2]
start = time.perf_counter()
columns = chromawalk.Index(index, threads=int(threads)).query(sequences, top=int(top) or None)
print(json.dumps({"seconds": time.perf_counter() - start, "rows": len(columns["query"])}))
