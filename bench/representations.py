"""The size and the query time of every representation. All must give the same answers."""

from collections.abc import Iterator
from functools import partial

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.files import made_once, sha256
from harness.plots import Bars, medians
from harness.process import Failed, Sample
from harness.report import Block, Table
from harness.results import Result, megabytes, seconds

VARIANTS = [
    "rowdiff-brwt",
    "rowdiff-brwt --successor last",
    "rowdiff-column",
    "multi-brwt",
    "multi-brwt --max-arity 2",
    "multi-brwt --linkage split --max-arity 10",
    "brwt",
    "binrel-wt-rrr",
    "binrel-wt",
    "rainbowfish",
    "flat",
    "column",
]


def measure(bench: Bench, samples: Samples) -> dict[str, Result]:
    reads = bench.data.reads(samples, bench.size(100_000, 500), bench.folder)
    answer = bench.folder / "answer.tsv"

    def query(variant: str) -> Sample:
        index = bench.folder / f"{samples.name}.{VARIANTS.index(variant)}.h5"
        if not index.exists():
            bench.ours("build", *samples.arguments(), "-o", index, "--annotation", *variant.split())
        cost = bench.ours("query", index, reads, output=answer).cost()
        found = sha256([answer])
        first = made_once(bench.folder / f"{samples.name}.sha256", lambda path: path.write_text(found))
        if found != first.read_text():
            raise Failed(f"{variant} answers otherwise than {VARIANTS[0]} on {samples.name}")
        return cost | {"annotation_bytes": bench.stats(index)["annotation_bytes"]}

    return bench.compare(samples.name, [Entry(variant, partial(query, variant)) for variant in VARIANTS])


def run(bench: Bench) -> Iterator[Block]:
    sets = {
        samples.name: measure(bench, samples) for samples in bench.data.sample_sets("gold16s", "genomes16")
    }

    def cells(result: Result) -> list[str]:
        return [result.cell("annotation_bytes", megabytes), result.spread_cell("seconds", seconds)]

    yield Table(
        ["`--annotation`", *(f"`{name}`: {what}" for name in sets for what in ("size", "query"))],
        [[f"`{v}`", *(cell for results in sets.values() for cell in cells(results[v]))] for v in VARIANTS],
    )
    panels = {
        f"annotation of {name} (MB)": medians(results, "annotation_bytes", 1e6)
        for name, results in sets.items()
    }
    yield Bars("representations", "Sizes of the representations", panels)
