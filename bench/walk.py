#!/usr/bin/env python3
"""Measures random walks beside Ensmallen and PecanPy: steps per second at equal threads, and peak memory.

Graphs are tab-separated edge lists without a header, plain or gzipped; arbitrary weights are added.
Loading is outside every time but inside every peak. A peer is used if one of the --python interpreters can
import it (pip install ensmallen pecanpy). The result is a Markdown table on standard output.
"""

import argparse
import gzip
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

# A peer gets GRAPH LENGTH P Q WEIGHTED, and prints its steps per second. It walks for about a second, in
# calls whose result grows up to 16 MB, and so adds little to its peak.
TIMING = """
import sys, time
path, length, p, q, weighted = sys.argv[1], int(sys.argv[2]), *map(float, sys.argv[3:])
def report(walk):
    count, steps, seconds = 64, 0, 0.0
    while seconds < 1:
        start = time.perf_counter()
        steps += len(walk(count)) * (length - 1)
        seconds += time.perf_counter() - start
        count = min(2 * count, (1 << 22) // length)
    print(steps / seconds, flush=True)
"""
# Ensmallen parses edges on all threads only if it has a list of the nodes.
ENSMALLEN = """
import ensmallen
graph = ensmallen.Graph.from_csv(
    edge_path=path, directed=False, edge_list_separator="\\t", edge_list_header=False, verbose=False,
    sources_column_number=0, destinations_column_number=1, weights_column_number=2 if weighted else None,
    node_path=path + ".nodes", node_list_header=False, node_list_separator="\\t", nodes_column_number=0,
)
for most in [graph.get_number_of_nodes()] + ([100] if weighted else []):
    report(lambda count: graph.random_walks(
        count, walk_length=length, return_weight=1 / p, explore_weight=1 / q, max_neighbours=most))
"""
# PecanPy's public call also turns walks into lists of names and compiles its loop anew, so it is bypassed.
PECANPY = """
import numba_progress, numpy
from pecanpy import pecanpy
graph = (pecanpy.SparseOTF if weighted else pecanpy.FirstOrderUnweighted)(p=p, q=q)
graph.read_edg(path, weighted=bool(weighted), directed=False)
has_neighbours, move = graph.get_has_nbrs(), graph.get_move_forward()
with numba_progress.ProgressBar(total=1, disable=True) as progress:
    def walk(count):
        starts = numpy.random.randint(graph.num_nodes, size=count).astype(numpy.uint32)
        return graph._random_walks(count, length, None, starts, has_neighbours, move, progress)
    walk(1)
    report(walk)
"""


@dataclass(frozen=True)
class Case:
    name: str
    weighted: bool
    p: float
    q: float


CASES = (Case("first order", False, 1, 1), Case("weighted second order", True, 2, 0.5))


@dataclass(frozen=True)
class Speed:
    steps_per_second: float
    peak_bytes: int

    def __str__(self) -> str:
        return f"{self.steps_per_second / 1e6:.3g} M steps/s, {self.peak_bytes / 1e6:.0f} MB"


class Failed(Exception):
    """A run without a result."""


@dataclass(frozen=True)
class Bench:
    program: Path
    pythons: list[Path]
    threads: int
    length: int
    timeout: float

    def run(self, *command: object) -> tuple[str, int]:
        """Returns both output streams and the peak memory."""
        threads = dict.fromkeys(("RAYON_NUM_THREADS", "NUMBA_NUM_THREADS"), str(self.threads))
        with tempfile.TemporaryFile("w+") as log:
            process = subprocess.Popen(
                list(map(str, command)), stdout=log, stderr=log, env=os.environ | threads
            )
            timer = threading.Timer(self.timeout, os.kill, (process.pid, signal.SIGALRM))
            timer.start()
            try:
                _, status, usage = os.wait4(process.pid, 0)
            finally:
                timer.cancel()
            process.returncode = os.waitstatus_to_exitcode(status)
            log.seek(0)
            text = log.read()
        if process.returncode == -signal.SIGALRM:
            raise Failed(f"stopped after {self.timeout:g} s")
        if process.returncode != 0:
            raise Failed(f"failed with status {process.returncode}: {text.strip().rpartition(chr(10))[2]}")
        return text, 1024 * usage.ru_maxrss

    def ours(self, graph: Path, case: Case, nodes: int) -> tuple[Speed, float]:
        """The speed with sampling tables built but nothing written, and the steps per second into HDF5."""
        rounds = max(1, 50_000_000 // (nodes * self.length))
        with tempfile.TemporaryDirectory() as scratch:
            log, peak = self.run(
                *(
                    self.program,
                    "walk",
                    graph,
                    "--no-header",
                    "-o",
                    f"{scratch}/walks.h5",
                    "-t",
                    self.threads,
                ),
                *("--length", self.length, "--walks-per-node", rounds, "-p", case.p, "-q", case.q),
                *([] if case.weighted else ["--unweighted"]),
            )
        found = re.search(r"of ([\d,]+) steps.*; ([\d.]+) s without.*stage walk: ([\d.]+) s", log, re.DOTALL)
        if not found:
            raise Failed(f"no times in the log:\n{log}")
        steps = int(found[1].replace(",", ""))
        return Speed(steps / float(found[2]), peak), steps / float(found[3])

    def peer(self, module: str, script: str, graph: Path, case: Case) -> list[Speed]:
        probe = f"import importlib.util, sys; sys.exit(importlib.util.find_spec('{module}') is None)"
        for python in self.pythons:
            if subprocess.run([python, "-c", probe], timeout=self.timeout, check=False).returncode == 0:
                arguments = (graph, self.length, case.p, case.q, int(case.weighted))
                out, peak = self.run(python, "-W", "ignore", "-c", TIMING + script, *arguments)
                return [Speed(float(rate), peak) for rate in re.findall(r"^[\d.]+$", out, re.MULTILINE)]
        raise Failed("absent")


@dataclass(frozen=True)
class EdgeList:
    """A plain file of source, target and weight, which all three programs read."""

    path: Path
    nodes: int
    edges: int


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |", flush=True)


def compare(bench: Bench, graph: EdgeList, case: Case, pecanpy_edges: int) -> None:
    def row(program: str, result: object, ratio: str = "") -> None:
        print_row(graph.path.stem, case.name, program, result, ratio)

    ours, stored = bench.ours(graph.path, case, graph.nodes)
    row("chromawalk", ours)
    row("chromawalk, written to .h5", Speed(stored, ours.peak_bytes))
    for name, script in (("Ensmallen", ENSMALLEN), ("PecanPy", PECANPY)):
        try:
            if name == "PecanPy" and graph.edges > pecanpy_edges:
                raise Failed("not run: see --pecanpy-edges")
            speeds = bench.peer(name.lower(), script, graph.path, case)
        except Failed as failure:
            row(name, failure)
            continue
        for label, speed in zip((name, f"{name}, approximate (100 neighbours)"), speeds, strict=False):
            faster, size = ours.steps_per_second / speed.steps_per_second, ours.peak_bytes / speed.peak_bytes
            row(label, speed, f"{faster:.1f} × the speed in {size:.2f} × the memory")


def write_weighted(path: Path, nodes: int, edges: Iterable[tuple[int, int]]) -> None:
    """Whole or absent. A weight depends on the two ends alone, so repeats of an edge agree."""
    Path(f"{path}.nodes").write_text("".join(f"{node}\n" for node in range(nodes)))
    partial = path.with_suffix(".partial")
    with partial.open("w") as out:
        out.writelines(f"{a}\t{b}\t{1 + (a ^ b) % 997}\n" for a, b in edges)
    partial.rename(path)


def weighted_copy(graph: Path, folder: Path) -> EdgeList:
    numbers: dict[str, int] = {}
    with gzip.open(graph, "rt") if graph.suffix == ".gz" else graph.open() as lines:
        edges = [
            (numbers.setdefault(cells[0], len(numbers)), numbers.setdefault(cells[1], len(numbers)))
            for cells in (line.rstrip("\r\n").split("\t") for line in lines if line.strip())
        ]
    path = folder / f"{graph.name.partition('.')[0]}.tsv"
    write_weighted(path, len(numbers), edges)
    return EdgeList(path, len(numbers), len(edges))


def generate(edges: int, cache: Path) -> EdgeList:
    """Ends are drawn so that degrees follow a power law of exponent 3, with 20 edges per node."""
    path = cache / f"power_law_{edges}.tsv"
    nodes = max(edges // 20, 2)
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        draw = random.Random(1).random
        ends = ((int(nodes * draw() ** 2), int(nodes * draw() ** 2)) for _ in range(edges))
        write_weighted(path, nodes, ends)
    return EdgeList(path, nodes, edges)


def main() -> None:
    root = Path(__file__).resolve().parents[1]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, help="edge lists")
    parser.add_argument("--generate", type=int, metavar="EDGES", help="also walk a generated graph")
    parser.add_argument("--cache", type=Path, default=root / ".cache/bench", help="keeps generated graphs")
    parser.add_argument("--program", type=Path, default=root / "build/chromawalk")
    parser.add_argument(
        "--python", type=Path, action="append", default=[], help="another one that has a peer"
    )
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--length", type=int, default=64)
    parser.add_argument("--timeout", type=float, default=80, help="seconds for each run, loading included")
    parser.add_argument(
        "--pecanpy-edges",
        type=int,
        default=5_000_000,
        help="the most for PecanPy, which loads in pure Python",
    )
    options = parser.parse_args()
    if not options.graphs and not options.generate:
        parser.error("name a graph, or pass --generate")
    pythons = [Path(sys.executable), *options.python]
    bench = Bench(options.program.resolve(), pythons, options.threads, options.length, options.timeout)

    print_row("graph", "walks", "program", f"{bench.threads} thread(s)", "chromawalk has")
    print_row(*["---"] * 5)
    with tempfile.TemporaryDirectory() as scratch:
        graphs = [weighted_copy(graph, Path(scratch)) for graph in options.graphs]
        if options.generate:
            graphs.append(generate(options.generate, options.cache))
        try:
            for graph in graphs:
                for case in CASES:
                    compare(bench, graph, case, options.pecanpy_edges)
        except Failed as failure:
            sys.exit(f"{bench.program}: {failure}")


if __name__ == "__main__":
    main()
