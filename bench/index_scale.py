"""Builds 216,251 labels under a memory cap beside KMC, and shows how time and memory grow."""

import itertools
import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import Result, megabytes, seconds
from harness.sequences import records_of

COUNTS = ("kmers", "labels", "relations")
SIZES = ("annotation_bytes", "file_bytes")
STAGE_COLUMNS: dict[str, tuple[str, Callable[[float], str]]] = {
    "time": ("seconds", seconds),
    "peak per rank": ("peak_memory_bytes", megabytes),
    "exchanged": ("bytes_exchanged", megabytes),
    "spilled": ("bytes_spilled", megabytes),
    "imbalance": ("rank_imbalance", "{:.2f}".format),
}


def build(bench: Bench, source: Path, ranks: int, capped: bool, index: str = "other.h5") -> Sample:
    """The figures of a stage are named STAGE/FIGURE."""
    options: Command = ["--report", "report.json", *(["--memory", "1G"] if capped else [])]
    sample = bench.ours("build", source, "--label-by", "record", "-o", index, *options, ranks=ranks).cost()
    stats = bench.stats(index)
    sample |= {key: stats[key] for key in (*COUNTS, *SIZES)}
    for stage in json.loads((bench.folder / "report.json").read_text())["stages"]:
        sample |= {f"{stage['name']}/{key}": stage[key] for key, _ in STAGE_COLUMNS.values()}
    return sample


def stage_table(result: Result) -> Table:
    stages = [key.removesuffix("/seconds") for key in result.samples[0] if key.endswith("/seconds")]
    return Table(
        ["stage of the capped build", *STAGE_COLUMNS],
        [[s, *(result.cell(f"{s}/{key}", show) for key, show in STAGE_COLUMNS.values())] for s in stages],
    )


def run(bench: Bench) -> Iterator[Block]:
    samples = bench.data.public_samples("rrna216k")
    source = samples.files[0]
    records = itertools.islice(records_of([source]), 0, None, 10)
    tenth = bench.data.generated(f"{samples.name}_tenth.fa", (f">{n}\n{letters}\n" for n, letters in records))
    count = bench.size(20_000, 200)
    reads = bench.data.reads(Samples(tenth.stem, [tenth]), count, bench.folder)
    kmc = bench.program_peer("KMC", "kmc", "--help")
    counter: Command = ["kmc", "-k31", "-ci1", "-fm", "-t2", f"-m{bench.size(4, 2)}", source, "counts", "."]
    many = bench.crowded_ranks(bench.size(8, 1))
    two = min(2, many)

    builders = [
        Entry("capped", partial(build, bench, source, two, True, "index.h5")),
        Entry("KMC", lambda: bench.run(counter).cost(), kmc, slow=True),
        Entry("from KMC", partial(build, bench, bench.folder / "counts", two, True), kmc, slow=True),
        Entry("tenth", partial(build, bench, tenth, two, True)),
        Entry("one rank", partial(build, bench, source, 1, False), slow=True),
        Entry("many ranks", partial(build, bench, source, many, False), slow=True),
    ]
    capped, counted, from_kmc, small, alone, spread = bench.compare("build", builders).values()
    askers = [
        Entry("open", lambda: bench.ours("query", "index.h5", "/dev/null").cost()),
        Entry("query", lambda: bench.ours("query", "index.h5", reads, "--top", 10).cost()),
    ]
    opened, query = bench.compare("query", askers).values()

    growth = f"all have {capped.ratio(small, 'relations')} the relations"
    growth += f" and take {capped.ratio(small)} the time"
    graph_stage = ""
    if from_kmc:
        graph_stage = f"; its graph stage takes {seconds(from_kmc['graph/seconds'])}"
        graph_stage += f", and exchanges {megabytes(from_kmc['graph/bytes_exchanged'])}"
    yield Table(
        [f"`{samples.name}`", "measured"],
        [
            ["k-mers, labels, relations", ", ".join(f"{capped[key]:,.0f}" for key in COUNTS)],
            ["annotation, whole file", ", ".join(megabytes(capped[key]) for key in SIZES)],
            [f"build, {two} rank(s), `--memory 1G`", f"{capped.cost()} per rank"],
            ["KMC, which only counts the k-mers", counted.cost(capped)],
            ["the same build from KMC's database, as one label", from_kmc.cost() + graph_stage],
            ["every tenth record", f"{small.cost()}; {growth}"],
            ["no cap, 1 rank", alone.cost()],
            [f"no cap, largest of {many} rank(s)", spread.cell("peak_bytes", megabytes)],
            ["opening the index", opened.cost()],
            [f"query, {count:,} reads, `--top 10`", query.cost()],
        ],
    )
    yield stage_table(capped)
