#!/usr/bin/env python3
"""Measures the replicates per second of `chromawalk rwr` beside SciPy's, at equal tolerance.

GRAPH is a tab-separated, unweighted edge list without a header, plain or gzipped. The query set is random.
Both programs draw replicates from all nodes, and must agree on the query's scores. SciPy only walks;
chromawalk also counts the null. Neither is charged for loading. The result is a Markdown table.
"""

import argparse
import csv
import gzip
import importlib
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# By name, as the type checker runs without these packages.
numpy: Any = importlib.import_module("numpy")
sparse: Any = importlib.import_module("scipy.sparse")

RESTART = 0.5


class SciPyWalker:
    def __init__(self, path: Path, tolerance: float) -> None:
        with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
            ends = [name for line in lines for name in line.rstrip("\r\n").split("\t")[:2]]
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


@dataclass(frozen=True)
class Chromawalk:
    command: list[str]
    output: Path

    def rate(self, replicates: int, ranks: int, threads: int) -> float:
        launcher = ["mpirun", "-n", str(ranks), "--oversubscribe"] if ranks > 1 else []
        options = ["--replicates", str(replicates), "-t", str(threads), "-o", str(self.output)]
        environment = os.environ | {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        run = subprocess.run(
            launcher + self.command + options, capture_output=True, text=True, env=environment
        )
        stage = re.search(r"stage replicates: ([\d.]+) s", run.stderr)
        if run.returncode != 0 or not stage:
            sys.exit(run.stderr)
        return replicates / max(float(stage[1]), 0.01)

    def scores(self) -> dict[str, float]:
        with self.output.open() as lines:
            return {row["node"]: float(row["score"]) for row in csv.DictReader(lines, delimiter="\t")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path)
    parser.add_argument("--program", type=Path, default=Path(__file__).parent.parent / "build/chromawalk")
    parser.add_argument("--tolerance", type=float, default=1e-6)
    parser.add_argument("--set-size", type=int, default=10)
    parser.add_argument("--replicates", type=int, default=1600)
    parser.add_argument("--repeats", type=int, default=2, help="the best run counts")
    given = parser.parse_args()

    peer = SciPyWalker(given.graph, given.tolerance)
    starts = random.Random(1).sample(range(len(peer.names)), given.set_size)
    print(
        "| `--steps` | SciPy | 1 rank | 2 ranks | 2 threads | 2 ranks / SciPy | 2 ranks / 1 | L1 difference |"
    )
    print("|---|" + "---:|" * 7)
    with tempfile.TemporaryDirectory() as folder:
        queries = Path(folder, "sets.tsv")
        queries.write_text("".join(f"random\t{peer.names[node]}\n" for node in starts))
        for steps in ("2", "all"):
            options = {
                "queries": queries,
                "steps": steps,
                "tolerance": given.tolerance,
                "degree-range": len(peer.names),
            }
            command = [
                str(given.program),
                "rwr",
                str(given.graph),
                *(f"--{key}={value}" for key, value in options.items()),
            ]
            ours = Chromawalk(command, Path(folder, "families.tsv"))
            scipy = max(peer.rate(given.set_size, steps, 1.5) for _ in range(given.repeats))
            one, two, threaded = (
                max(ours.rate(given.replicates, ranks, threads) for _ in range(given.repeats))
                for ranks, threads in ((1, 1), (2, 1), (1, 2))
            )
            found = ours.scores()
            difference = sum(
                abs(found.get(peer.names[node], 0) - score)
                for node, score in zip(*peer.walk(starts, steps), strict=True)
            )
            if difference > given.tolerance + 1e-8:
                sys.exit(f"the scores differ from SciPy's by {difference}")
            rates = " | ".join(f"{rate:,.0f}/s" for rate in (scipy, one, two, threaded))
            print(
                f"| {steps} | {rates} | {two / scipy:.1f} | {two / one:.2f} | {difference:.0e} |", flush=True
            )


if __name__ == "__main__":
    main()
