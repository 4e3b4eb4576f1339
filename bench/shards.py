"""The peak memory of a sharded walk: the largest of several ranks against a lone one."""

import random
from collections.abc import Iterator
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import SEED
from harness.files import sha256
from harness.process import Failed, Sample
from harness.report import Block, Table
from harness.results import megabytes

RANKS = 8
EDGES_PER_NODE = 3
LENGTH = 8


def accession(node: int) -> str:
    """Of 19 letters, as UniRef has them. The factor is odd, so no two nodes are called alike."""
    return f"UniRef90_A0{node * 0x9E3779B1 % 2**32:08X}"


def edge_lines(nodes: int) -> Iterator[str]:
    """Every node is the source of equally many edges, whose targets follow a power law of exponent 3."""
    draw = random.Random(SEED).random
    for source in map(accession, range(nodes)):
        for _ in range(EDGES_PER_NODE):
            yield f"{source}\t{accession(int(nodes * draw() ** 2))}\n"


def row(bench: Bench, graph: Path, output: Path, many: int) -> list[str]:
    texts: set[str] = set()

    def walk(ranks: int) -> Sample:
        done = bench.ours("walk", graph, "--partition=shard", "--length", LENGTH, "-o", output, ranks=ranks)
        if output.suffix == ".tsv":
            texts.add(sha256([output]))
        output.unlink()
        if len(texts) > 1:
            raise Failed(f"the walks on {graph} depend on the number of ranks")
        return done.cost()

    entries = [Entry("alone", lambda: walk(1), slow=True), Entry("shards", lambda: walk(many), slow=True)]
    alone, shards = bench.compare(f"{graph.suffix} to {output.suffix}", entries).values()
    peaks = [result.cell("peak_bytes", megabytes) for result in (alone, shards)]
    return [graph.suffix, output.suffix, *peaks, f"{shards['peak_bytes'] / alone['peak_bytes']:.0%}"]


def run(bench: Bench) -> Iterator[Block]:
    nodes, many = bench.size(10_000_000, 2000), bench.crowded_ranks(RANKS)
    text = bench.data.generated(f"accessions_{nodes}.{EDGES_PER_NODE}.tsv", edge_lines(nodes))
    stored = bench.folder / "graph.h5"
    bench.ours("graph", "convert", text, "-o", stored)
    outputs = (bench.folder / "walks.tsv", bench.folder / "walks.h5")
    yield Table(
        ["graph from", "walks to", "1 rank", f"largest of {many} ranks", "share"],
        [row(bench, graph, output, many) for graph in (text, stored) for output in outputs],
    )
    stored.unlink()
