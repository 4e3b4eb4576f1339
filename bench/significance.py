"""How often `chromawalk rwr` finds hits for random sets and for true neighbours, and how long that takes."""

import csv
import random
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import SEED
from harness.files import made_once, write_lines
from harness.process import Sample
from harness.report import Block, Table
from harness.results import Result, seconds

RANDOM_SIZE, NEIGHBOURS, HUB_DEGREE = 5, 6, 40
Neighbours = dict[str, set[str]]


def protein_hits(bench: Bench) -> Path | None:
    diamond = bench.program_peer("DIAMOND", "diamond").executable
    if bench.settings.quick or not diamond:
        return None

    def search(path: Path) -> None:
        (proteins,) = bench.data.public_files("proteins")
        bench.run([diamond, "makedb", "--in", proteins, "--db", "proteins"])
        bench.run([diamond, "blastp", "-q", proteins, "--db", "proteins", "-k", 200, "-e", 1e-5, "-o", path])

    return made_once(bench.data.cache / "generated" / "protein_hits.m8", search)


def neighbours_in(graph: Path) -> Neighbours:
    neighbours: Neighbours = defaultdict(set)
    for line in graph.read_text().splitlines():
        first, second, *_ = line.split()
        neighbours[first] |= {second} - {first}
        neighbours[second] |= {first} - {second}
    return neighbours


def draw_sets(neighbours: Neighbours, related: bool, count: int) -> list[list[str]]:
    draw, nodes = random.Random(SEED), sorted(neighbours)
    if not related:
        return [draw.sample(nodes, RANDOM_SIZE) for _ in range(count)]
    hubs = [node for node in nodes if len(neighbours[node]) >= HUB_DEGREE]
    return [
        draw.sample(sorted(neighbours[draw.choice(hubs)]), NEIGHBOURS) for _ in range(count if hubs else 0)
    ]


def search(bench: Bench, graph: Path, sets: list[list[str]], steps: str) -> Sample:
    rows = (f"set{number}\t{node}\n" for number, nodes in enumerate(sets) for node in nodes)
    write_lines(bench.folder / "sets.tsv", rows)
    done = bench.ours("rwr", graph, "--queries", "sets.tsv", "--steps", steps, "-o", "families.tsv")
    with (bench.folder / "families.tsv").open() as table:
        lines = csv.DictReader(table, delimiter="\t")
        with_hits = {
            line["set"] for line in lines if line["is_query"] == "0" and float(line["q_value"]) < 0.05
        }
    return done.cost() | {"with_hits": len(with_hits), "replicates": done.logged(r"drew ([\d,]+)")}


def cells(result: Result, sets: int) -> list[str]:
    return [
        result.cell("with_hits", lambda count: f"{count:.0f} of {sets}"),
        result.cell("replicates", lambda total: f"{total / sets:,.0f}"),
        result.cell("seconds", lambda total: seconds(total / sets)),
    ]


def rows_for(bench: Bench, name: str, graph: Path, counts: tuple[int, int]) -> Iterator[list[str]]:
    neighbours = neighbours_in(graph)
    for kind, count in zip(("random", "neighbours"), counts, strict=True):
        if not (sets := draw_sets(neighbours, kind == "neighbours", bench.size(count, 1))):
            continue
        steps = ("2",) if bench.settings.quick else ("1", "2", "all")
        entries = [Entry(limit, partial(search, bench, graph, sets, limit), slow=True) for limit in steps]
        for limit, result in bench.compare(f"{name}, {kind}", entries).items():
            yield [name, kind, limit, *cells(result, len(sets))]


def run(bench: Bench) -> Iterator[Block]:
    ring = bench.data.generated("ring.tsv", (f"{node}\t{(node + 1) % 1000}\n" for node in range(1000)))
    rows = list(rows_for(bench, "ring", ring, (200, 0)))
    if hits := protein_hits(bench):
        rows += rows_for(bench, "protein hits", hits, (200, 20))
    rows += rows_for(bench, "string_ppi", bench.data.graph("string_ppi"), (1, 1))
    yield Table(["graph", "sets", "`--steps`", "with a hit", "replicates a set", "time a set"], rows)
