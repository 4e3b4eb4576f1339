"""The trustworthiness of `chromawalk plot` beside that of scikit-learn's t-SNE, from few points to many."""

import random
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.process import Sample
from harness.report import Block, Table

COLUMNS = 20
DRAWS = {5: 8, 16: 8, 50: 8, 500: 2, 5000: 1}  # by points: on few, one wrong neighbour weighs much


def vectors(bench: Bench, points: int, clusters: int, seed: int) -> Path:
    gauss = partial(random.Random(seed).gauss, 0, 1)
    centres = [[4 * gauss() for _ in range(COLUMNS)] for _ in range(clusters)]
    rows = ([f"n{n}", *(f"{x + gauss():.5f}" for x in centres[n % clusters])] for n in range(points))
    return bench.data.generated(f"gauss_{points}_{clusters}_{seed}.tsv", ("\t".join(r) + "\n" for r in rows))


def row(bench: Bench, points: int, clusters: int) -> list[str]:
    sklearn = bench.python_peer("scikit-learn", "scikit-learn")
    files = [vectors(bench, points, clusters, seed) for seed in range(bench.size(DRAWS[points], 1))]
    plots = [f"{file.stem}.plot.tsv" for file in files]

    def ours() -> Sample:
        runs = [bench.ours("plot", file, "-o", plot) for file, plot in zip(files, plots, strict=True)]
        return {"seconds": statistics.mean(done.cost()["seconds"] for done in runs)}

    theirs = partial(bench.script, sklearn, "sklearn_tsne", *files, *plots)
    entries = [Entry("chromawalk", ours, slow=True), Entry("scikit-learn", theirs, sklearn, slow=True)]
    _, peer = bench.compare(f"{points} points in {clusters}", entries).values()
    scores = (peer.cell(key, "{:.3f}".format) for key in ("ours", "theirs"))
    worst = peer.cell("worst", "{:+.3f}".format)
    return [f"{points:,}", str(clusters), *scores, worst]


def run(bench: Bench) -> Iterator[Block]:
    sizes = list(DRAWS)[: bench.size(len(DRAWS), 2)]
    yield Table(
        ["points", "clusters", "chromawalk", "scikit-learn", "worst difference"],
        [row(bench, points, clusters) for points in sizes for clusters in (1, 5)],
    )
