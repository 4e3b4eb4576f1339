#!/usr/bin/env python3
"""Measures betweenness beside igraph, loading beside Ensmallen, and size beside the Elias-Fano bound.

Graphs are tab-separated, unweighted edge lists without a header, plain or gzipped. A peer is used if this
Python can import it (pip install igraph ensmallen). The result is a Markdown table on standard output.
"""

import argparse
import gzip
import importlib.util
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# Each peer prints the seconds of its work alone, without starting Python and importing it.
IGRAPH = """
import igraph, sys, time
graph = igraph.Graph.Read_Ncol(sys.argv[1], directed=False).simplify()
start = time.perf_counter()
graph.betweenness()
print(time.perf_counter() - start)
"""
ENSMALLEN = """
import ensmallen, sys, time
start = time.perf_counter()
ensmallen.Graph.from_csv(
    edge_path=sys.argv[1], directed=False, edge_list_separator="\\t", edge_list_header=False,
    sources_column_number=0, destinations_column_number=1, verbose=False,
)
print(time.perf_counter() - start)
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    out: str


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.peak_bytes / 1e6:.0f} MB"


@dataclass(frozen=True)
class Bench:
    program: Path
    threads: int
    repeats: int

    def run(self, *command: str | Path) -> Run:
        environment = os.environ | {"RAYON_NUM_THREADS": str(self.threads)}
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=out, stderr=log, env=environment)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0)
            log.seek(0)
            if process.returncode != 0:
                sys.exit(f"{command[0]} failed with status {process.returncode}:\n{log.read()}")
            return Run(seconds, 1024 * usage.ru_maxrss, out.read())

    def graph_command(self, *arguments: str | Path) -> Run:
        return self.run(self.program, "graph", *arguments, "--threads", str(self.threads))

    def ours(self, *arguments: str | Path) -> Cost:
        """The whole process, from start to exit."""
        best = min((self.graph_command(*arguments) for _ in range(self.repeats)), key=lambda run: run.seconds)
        return Cost(best.seconds, best.peak_bytes)

    def peer(self, module: str, script: str, graph: Path) -> Cost | None:
        if importlib.util.find_spec(module) is None:
            return None
        runs = [self.run(sys.executable, "-c", script, graph) for _ in range(self.repeats)]
        return min(
            (Cost(float(run.out.split()[-1]), run.peak_bytes) for run in runs), key=lambda c: c.seconds
        )


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |", flush=True)


def compare(job: str, graph: Path, ours: Cost, peer_name: str, peer: Cost | None) -> None:
    ratio = f"{peer.seconds / ours.seconds:.1f} × as fast" if peer else ""
    print_row(job, graph.name, ours, f"{peer_name}: {peer or 'absent'}", ratio)


def measure_betweenness(bench: Bench, graph: Path) -> None:
    ours = bench.ours("centrality", graph, "--measure", "betweenness")
    compare("betweenness", graph, ours, "igraph", bench.peer("igraph", IGRAPH, graph))


def measure_loading(bench: Bench, graph: Path) -> None:
    """No command only loads, so ours also stores the graph."""
    ours = bench.ours("convert", graph, "-o", graph.with_name("stored.h5"))
    compare("load", graph, ours, "Ensmallen", bench.peer("ensmallen", ENSMALLEN, graph))


def measure_size(bench: Bench, graph: Path) -> None:
    report = json.loads(bench.graph_command("report", graph, "--json", "--layout", "succinct").out)
    arcs = 2 * report["edges"] - report["self_loops"]
    bits = 8 * report["structure_bytes"] / arcs
    bound = 2 + math.log2(report["nodes"] ** 2 / arcs)
    print_row(
        "succinct size", graph.name, f"{bits:.2f} bits/arc", f"bound: {bound:.2f}", f"{bits / bound - 1:+.1%}"
    )


def plain_copy(graph: Path, folder: Path) -> Path:
    """Neither peer reads gzip, so all read the same plain file."""
    copy = folder / graph.name.removesuffix(".gz")
    with gzip.open(graph) if graph.suffix == ".gz" else graph.open("rb") as source, copy.open("wb") as out:
        while block := source.read(1 << 20):
            out.write(block)
    return copy


def generate(edges: int, folder: Path) -> Path:
    """Ends are drawn so that degrees follow a power law of exponent 3, with 10 edges per node."""
    path = folder / f"power_law_{edges}.tsv"
    nodes = max(edges // 10, 2)
    draw = random.Random(1).random
    with path.open("w") as out:
        out.writelines(f"{int(nodes * draw() ** 2)}\t{int(nodes * draw() ** 2)}\n" for _ in range(edges))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, help="edge lists for all three measurements")
    parser.add_argument("--generate", type=int, metavar="EDGES", help="also load a generated graph")
    parser.add_argument(
        "--program", type=Path, default=Path(__file__).resolve().parents[1] / "build/chromawalk"
    )
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--repeats", type=int, default=1, help="the fastest run counts")
    options = parser.parse_args()
    if not options.graphs and not options.generate:
        parser.error("name a graph, or pass --generate")
    bench = Bench(options.program.resolve(), options.threads, options.repeats)

    print_row("job", "graph", f"chromawalk, {bench.threads} thread(s)", "beside", "ratio")
    print_row(*["---"] * 5)
    with tempfile.TemporaryDirectory() as scratch:
        for given in options.graphs:
            graph = plain_copy(given, Path(scratch))
            for measure in (measure_betweenness, measure_loading, measure_size):
                measure(bench, graph)
        if options.generate:
            graph = generate(options.generate, Path(scratch))
            measure_loading(bench, graph)
            measure_size(bench, graph)


if __name__ == "__main__":
    main()
