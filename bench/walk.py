"""Random walks beside Ensmallen and PecanPy: steps per second at equal threads, and peak memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import name_of, weighted_lines
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import Result, digits, megabytes

LENGTH = 64
EDGES_PER_NODE = 20


@dataclass(frozen=True)
class Case:
    name: str
    weighted: bool
    p: float
    q: float


@dataclass(frozen=True)
class EdgeList:
    """A plain file of source, target and weight, which all three programs read. Nodes count from 0."""

    path: Path
    nodes: int
    large: bool  # too much so for PecanPy, which loads in pure Python


CASES = (Case("first order", False, 1, 1), Case("weighted second order", True, 2, 0.5))


def ours(bench: Bench, graph: EdgeList, case: Case) -> Sample:
    """The speed with sampling tables built but nothing written, and the speed into HDF5."""
    rounds = max(1, bench.size(50_000_000, 500_000) // (graph.nodes * LENGTH))
    options: Command = ["--length", LENGTH, "--walks-per-node", rounds, "-p", case.p, "-q", case.q]
    weights = [] if case.weighted else ["--unweighted"]
    done = bench.ours("walk", graph.path, "--no-header", *options, *weights, "-o", "walks.h5")
    (bench.folder / "walks.h5").unlink()
    steps = done.logged(r"of ([\d,]+) steps")
    walking, writing = (
        max(done.logged(p), 0.01) for p in (r"; ([\d.]+) s without", r"stage walk: ([\d.]+) s")
    )
    return done.cost() | {"steps_per_second": steps / walking, "stored_steps_per_second": steps / writing}


def compare(bench: Bench, graph: EdgeList, case: Case) -> Iterator[list[str]]:
    ensmallen, pecanpy = bench.python_peer("Ensmallen", "ensmallen"), bench.python_peer("PecanPy", "pecanpy")
    nodes = bench.data.generated(f"nodes_{graph.nodes}.txt", (f"{node}\n" for node in range(graph.nodes)))
    task: Command = [graph.path, nodes, LENGTH, case.p, case.q, int(case.weighted)]
    entries = [
        Entry("chromawalk", lambda: ours(bench, graph, case)),
        Entry(
            "Ensmallen", lambda: bench.script(ensmallen, "walks", "ensmallen", *task), ensmallen, graph.large
        ),
    ]
    if not graph.large:
        entries.append(
            Entry("PecanPy", lambda: bench.script(pecanpy, "walks", "pecanpy", *task), pecanpy, True)
        )
    results = bench.compare(f"{case.name} on {name_of(graph.path)}", entries)
    own = results.pop("chromawalk")

    def row(program: str, result: Result, key: str = "steps_per_second") -> list[str]:
        lead = f"{digits(own['steps_per_second'] / result[key])} ×" if result and result is not own else ""
        speed = result.spread_cell(key, lambda rate: digits(rate / 1e6))
        return [name_of(graph.path), case.name, program, speed, result.cell("peak_bytes", megabytes), lead]

    yield row("chromawalk", own)
    yield row("chromawalk, written to .h5", own, "stored_steps_per_second")
    for name, result in results.items():
        yield row(name, result)
        if name == "Ensmallen" and case.weighted:
            yield row("Ensmallen, approximate (100 neighbours)", result, "approximate_steps_per_second")


def weighted_copy(bench: Bench, graph: Path) -> EdgeList:
    numbers: dict[str, int] = {}
    ends = [numbers.setdefault(name, len(numbers)) for name in graph.read_text().split()]
    lines = weighted_lines(zip(ends[::2], ends[1::2], strict=True))
    return EdgeList(bench.data.generated(f"{name_of(graph)}.weighted.tsv", lines), len(numbers), False)


def run(bench: Bench) -> Iterator[Block]:
    edges = bench.size(50_000_000, 20_000)
    graphs = [
        weighted_copy(bench, bench.data.graph("string_ppi")),
        EdgeList(bench.data.power_law(edges, EDGES_PER_NODE, weighted=True), edges // EDGES_PER_NODE, True),
    ]
    yield Table(
        ["graph", "walks", "program", "M steps/s", "peak memory", "chromawalk's lead"],
        [row for graph in graphs for case in CASES for row in compare(bench, graph, case)],
    )
