"""What the largest rank does in `build`, `query` and `walk` on many ranks, which may share a few cores."""

import json
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import Result, megabytes, seconds
from harness.simulated_sets import SimulatedSets

RANKS = (4, 16, 64)
FIGURES: dict[str, tuple[str, Callable[[float], str]]] = {
    "CPU time": ("cpu_seconds", seconds),
    "sent": ("bytes_sent", megabytes),
    "received": ("bytes_received", megabytes),
    "read": ("bytes_read", megabytes),
    "written": ("bytes_written", megabytes),
}


def reported(bench: Bench, command: Command, ranks: int) -> tuple[Sample, Any]:
    """The cost of a run, and the `total` of its report."""
    sample = bench.ours(*command, "--report", "report.json", ranks=ranks).cost()
    return sample, json.loads((bench.folder / "report.json").read_text())["total"]


def measure(bench: Bench, command: Callable[[], Command], ranks: int) -> Sample:
    sample, total = reported(bench, command(), ranks)
    for key, _ in FIGURES.values():
        sample |= {key: total["largest_rank"][key], f"mean_{key}": total["all_ranks"][key] / ranks}
    return sample | {"messages": total["messages"] / ranks, "rounds": total["collective_rounds"]}


def cells(result: Result) -> Iterator[str]:
    for key, show in FIGURES.values():
        mean = result[f"mean_{key}"] if result else 0
        yield result.cell(key, show) + (f" ({result[key] / mean:.1f})" if mean else "")
    yield from (result.cell(key, "{:,.0f}".format) for key in ("messages", "rounds"))


def commands(bench: Bench, simulated: SimulatedSets) -> dict[str, Callable[[], Command]]:
    """Each makes its inputs when it is first called. The query needs the build."""
    genomes = partial(simulated.pangenome, 1000)

    @cache
    def graph() -> Path:
        bench.ours(
            "graph", "convert", bench.data.power_law(bench.size(10_000_000, 5000), 10), "-o", "graph.h5"
        )
        return bench.folder / "graph.h5"

    def query(partition: str) -> Command:
        reads = bench.data.reads(genomes(), bench.size(1_000_000, 1000), bench.folder)
        options: Command = ["--partition", partition, "--memory", "1G", "--top", 1]
        return ["query", "index.h5", reads, *options, "-o", "hits.tsv"]

    def walk() -> Command:
        return ["walk", graph(), "--partition", "shard", "--length", 20, "-o", "walks.h5"]

    return {
        "build": lambda: ["build", *genomes().arguments(), "--memory", "1G", "-o", "index.h5"],
        "query": partial(query, "replicate"),
        "query --partition shard": partial(query, "shard"),
        "walk --partition shard": walk,
    }


def kmc_databases(bench: Bench, kmc: str, simulated: SimulatedSets) -> list[Path]:
    prefixes = []
    for reads in simulated.isolates(8).files:
        prefixes.append(bench.folder / reads.stem)
        bench.run([kmc, "-k31", "-ci3", f"-t{bench.threads}", "-m2", reads, prefixes[-1], "."])
    return prefixes


def rates(bench: Bench, inputs: Callable[[], Command], ranks: int) -> Sample:
    """All ranks together, for each (k-mer, label) pair of the index."""
    sample, total = reported(bench, ["build", *inputs(), "--memory", "300M", "-o", "rates.h5"], ranks)
    relations = bench.stats("rates.h5")["relations"]
    figures = total["all_ranks"] | {"bytes_spilled": total["bytes_spilled"]}
    return sample | {key: value / relations for key, value in figures.items()}


def rate_table(bench: Bench, simulated: SimulatedSets) -> Table:
    ranks = bench.crowded_ranks(bench.size(16, 2))
    kmc = bench.program_peer("KMC", "kmc", "--help")
    inputs: dict[str, Callable[[], Command]] = {
        "`pan1000`": lambda: simulated.pangenome(1000).arguments(),
        "`genomes16`": lambda: bench.data.public_samples("genomes16").arguments(),
        "`isolates8` as KMC databases": lambda: kmc_databases(bench, str(kmc.executable), simulated),
    }
    entries = [
        Entry(name, partial(rates, bench, source, ranks), kmc if "KMC" in name else None, slow=True)
        for name, source in inputs.items()
    ]
    keys = ("bytes_sent", "bytes_read", "bytes_written", "bytes_spilled")
    return Table(
        [f"per relation, on {ranks} ranks", "CPU time", "bytes sent", "read", "written", "of those, spilled"],
        [
            [
                name,
                r.cell("cpu_seconds", lambda s: f"{1e9 * s:.3g} ns"),
                *(r.cell(k, "{:.3g}".format) for k in keys),
            ]
            for name, r in bench.compare("rates", entries).items()
        ],
    )


def layout_table(bench: Bench, simulated: SimulatedSets) -> Table:
    """One node's cores, as threads of a lone process or as a rank each."""
    cores = bench.crowded_ranks(bench.threads)
    layouts = {f"1 process of {bench.threads} threads": 0, f"{cores} ranks of 1": cores}

    def build(samples: Samples, ranks: int) -> Sample:
        return bench.ours("build", *samples.arguments(), "-o", "layout.h5", ranks=ranks).cost()

    rows = []
    for samples in (simulated.pangenome(1000), bench.data.public_samples("genomes16")):
        entries = [Entry(name, partial(build, samples, ranks)) for name, ranks in layouts.items()]
        results = bench.compare(f"layout {samples.name}", entries)
        rows.append([f"`{samples.name}`", *(results[entry.name].cost() for entry in entries)])
    return Table(["build", *layouts], rows)


def run(bench: Bench) -> Iterator[Block]:
    counts = sorted({bench.crowded_ranks(bench.size(ranks, 2)) for ranks in RANKS})
    simulated = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads)
    rows = []
    for name, command in commands(bench, simulated).items():
        entries = [Entry(str(ranks), partial(measure, bench, command, ranks), slow=True) for ranks in counts]
        rows += [
            [f"`{name}`", ranks, *cells(result)] for ranks, result in bench.compare(name, entries).items()
        ]
    yield Table(["command", "ranks", *FIGURES, "messages a rank", "collectives"], rows)
    yield rate_table(bench, simulated)
    yield layout_table(bench, simulated)
