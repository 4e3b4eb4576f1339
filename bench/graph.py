"""Betweenness beside igraph, loading beside Ensmallen, and size beside the Elias-Fano bound."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import name_of
from harness.process import Sample
from harness.report import Block, Table


def timed_row(bench: Bench, job: str, graph: Path, ours: Entry, peer: Entry) -> list[str]:
    own, other = bench.compare(f"{job} {name_of(graph)}", [ours, peer]).values()
    return [job, name_of(graph), own.cost(), f"{peer.name}: {other.cost(own)}"]


def betweenness(bench: Bench, graph: Path) -> list[str]:
    igraph = bench.python_peer("igraph", "igraph")
    ours = Entry(
        "chromawalk", lambda: bench.ours("graph", "centrality", graph, "--measure=betweenness").cost()
    )
    peer = Entry("igraph", lambda: bench.script(igraph, "igraph_betweenness", graph), igraph, slow=True)
    return timed_row(bench, "betweenness", graph, ours, peer)


def loading(bench: Bench, graph: Path) -> list[str]:
    """No command only loads, so ours also stores the graph."""
    ensmallen = bench.python_peer("Ensmallen", "ensmallen")
    ours = Entry("chromawalk", lambda: bench.ours("graph", "convert", graph, "-o", "stored.h5").cost())
    peer = Entry("Ensmallen", lambda: bench.script(ensmallen, "ensmallen_load", graph), ensmallen)
    return timed_row(bench, "load", graph, ours, peer)


def size(bench: Bench, graph: Path) -> list[str]:
    def measure() -> Sample:
        report = json.loads(bench.ours("graph", "report", graph, "--json", "--layout", "succinct").out)
        arcs = 2 * report["edges"] - report["self_loops"]
        return {
            "bits": 8 * report["structure_bytes"] / arcs,
            "bound": 2 + math.log2(report["nodes"] ** 2 / arcs),
        }

    [result] = bench.compare(f"size {name_of(graph)}", [Entry("chromawalk", measure, slow=True)]).values()
    cells = [result.cell("bits", "{:.2f} bits/arc".format), result.cell("bound", "bound: {:.2f}".format)]
    return ["succinct size", name_of(graph), *cells]


def run(bench: Bench) -> Iterator[Block]:
    real, generated = bench.data.graph("string_ppi"), bench.data.power_law(bench.size(10_000_000, 20_000), 10)
    rows = [betweenness(bench, real)]
    rows += [job(bench, graph) for graph in (real, generated) for job in (loading, size)]
    yield Table(["job", "graph", "chromawalk", "beside"], rows)
