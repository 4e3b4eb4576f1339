"""Skip-gram beside gensim's on the same walks: tokens per second, and how well held-out edges are then found.

The split and the scoring are made here, so they also check those of `chromawalk predict`.
"""

import csv
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import Result, megabytes

DIMENSIONS, WINDOW, NEGATIVES = 100, 4, 10
MANY_RANKS = 8
RATE = "tokens_per_second"


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open() as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def average_precision(scores: Sequence[float], truth: Sequence[bool]) -> float:
    """Of equal scores, the negatives come first."""
    ranked = sorted(zip(scores, truth, strict=True), key=lambda pair: (-pair[0], pair[1]))
    ranks = [rank for rank, (_, is_edge) in enumerate(ranked, 1) if is_edge]
    return sum(found / rank for found, rank in enumerate(ranks, 1)) / len(ranks)


def unit_vectors(path: Path) -> dict[str, list[float]]:
    vectors = {}
    for name, *words in map(str.split, path.read_text().splitlines()[1:]):
        values = list(map(float, words))
        length = math.hypot(*values)
        vectors[name] = [value / length for value in values]
    return vectors


class Split:
    """One connected holdout: a graph to train on, and as many non-edges as edges to test on."""

    def __init__(self, bench: Bench, graph: Path) -> None:
        self.bench, self.train, self.test = bench, bench.folder / "train.tsv", bench.folder / "test.tsv"
        bench.ours("graph", "holdout", graph, "-o", "holdout.tsv")
        rows = rows_of(bench.folder / "holdout.tsv")
        self.pairs = [row for row in rows if row["part"] == "test"]
        edges = [row for row in rows if row["part"] == "train" and row["label"] == "1"]
        for path, chosen in ((self.train, edges), (self.test, self.pairs)):
            path.write_text("".join(f"{row['source']}\t{row['target']}\n" for row in chosen))

    def score(self, embedding: str) -> Sample:
        vectors = unit_vectors(self.bench.folder / embedding)
        ends = ((vectors.get(row["source"], []), vectors.get(row["target"], [])) for row in self.pairs)
        cosines = [sum(map(operator.mul, source, target)) for source, target in ends]
        options: Command = ["--embedding", embedding, "--network-epochs", self.bench.size(20, 1)]
        self.bench.ours("predict", "edges", self.train, "--pairs", self.test, *options, "-o", "scores.tsv")
        chances = [
            float(row["score"].replace("NA", "0")) for row in rows_of(self.bench.folder / "scores.tsv")
        ]
        truth = [row["label"] == "1" for row in self.pairs]
        return {"cosine": average_precision(cosines, truth), "network": average_precision(chances, truth)}


def run(bench: Bench) -> Iterator[Block]:
    gensim = bench.python_peer("gensim", "gensim")
    split = Split(bench, bench.data.graph("string_ppi"))
    rounds, length = bench.size(5, 1), bench.size(128, 20)

    def ours(output: str, ranks: int, threads: int) -> Sample:
        shape: Command = ["--dimensions", DIMENSIONS, "--window", WINDOW, "--negatives", NEGATIVES]
        walks: Command = ["--epochs", rounds, "--length", length, "--patience", 0]
        done = bench.ours("embed", split.train, *shape, *walks, "-o", output, ranks=ranks, threads=threads)
        tokens, spent = done.logged(r"trained on ([\d,]+)"), done.logged(r"tokens in ([\d.]+) s")
        return done.cost() | {RATE: tokens / max(spent, 0.001)}

    def theirs(output: str) -> Sample:
        bench.ours("walk", split.train, "--walks-per-node", rounds, "--length", length, "-o", "walks.txt")
        settings = (DIMENSIONS, WINDOW, NEGATIVES, bench.threads)
        return bench.script(gensim, "gensim_skipgram", "walks.txt", output, *settings)

    trainers: dict[str, Callable[[str], Sample]] = {
        f"gensim, {bench.threads} threads": theirs,
        f"chromawalk, {bench.threads} threads": partial(ours, ranks=0, threads=bench.threads),
        "chromawalk, 1 thread": partial(ours, ranks=0, threads=1),
    }
    for ranks in sorted({bench.settings.ranks, bench.crowded_ranks(bench.size(MANY_RANKS, 1))} - {1}):
        crowded = f" on {bench.settings.ranks} cores" if ranks > bench.settings.ranks else ""
        trainers[f"chromawalk, {ranks} ranks{crowded}"] = partial(ours, ranks=ranks, threads=1)
    files = {name: f"vectors_{number}.txt" for number, name in enumerate(trainers)}
    entries = [
        Entry(name, partial(train, files[name]), gensim if train is theirs else None, slow=number != 1)
        for number, (name, train) in enumerate(trainers.items())
    ]
    speeds = bench.compare("speed", entries)
    scored = [Entry(name, partial(split.score, files[name]), slow=True) for name in speeds if speeds[name]]
    qualities = bench.compare("quality", scored)
    peer = speeds[entries[0].name]

    def row(name: str, speed: Result) -> list[str]:
        cells = (qualities.get(name, speed).cell(key, "{:.4f}".format) for key in ("cosine", "network"))
        memory = speed.cell("peak_bytes", megabytes)
        return [name, speed.spread_cell(RATE), speed.ratio(peer, RATE), memory, *cells]

    yield Table(
        ["skip-gram", "tokens per second", "to gensim", "memory", "AUPRC: cosine", "AUPRC: network"],
        [row(name, speed) for name, speed in speeds.items()],
    )
