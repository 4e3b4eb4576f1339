"""Strong and weak scaling over the ranks granted, with one thread each."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import rwr
from harness.bench import Bench, Entry
from harness.files import write_lines
from harness.plots import Curves, Lines
from harness.process import Command, Sample
from harness.report import Block, Table

# A command line that does so many units of work.
Job = Callable[[int], Command]


def rank_counts(bench: Bench) -> list[int]:
    most = bench.settings.ranks
    doubling = [1] if bench.settings.quick else [1 << power for power in range(most.bit_length())]
    return sorted({*doubling, most})


def build_families(bench: Bench, families: int) -> Command:
    files = [bench.data.family(number, 8, bench.size(2_000_000, 5000)) for number in range(families)]
    listing = bench.folder / f"families_{families}.tsv"
    write_lines(listing, (f"{file.stem}\t{file}\n" for file in files))
    return ["build", "--list", listing, "-o", "built.h5"]


def graph_jobs(bench: Bench) -> dict[str, Job]:
    graph = bench.data.graph("string_ppi")
    walk: Command = ["walk", graph, "-p", 2, "-q", 0.5, "-o", "walks.h5", "--walks-per-node"]
    families: Command = [*rwr.task(bench, graph), "-o", "families.tsv", "--replicates"]
    return {
        "walk": lambda units: [*walk, units * bench.size(20, 1)],
        "rwr": lambda units: [*families, units * bench.size(1600, 20)],
    }


def measure(
    bench: Bench, kind: str, jobs: Mapping[str, Job]
) -> tuple[Table, dict[str, list[tuple[float, float]]]]:
    """Also returns each job's time on one rank over its time on more."""
    counts = rank_counts(bench)

    def sample(job: Job, ranks: int) -> Sample:
        return bench.ours(*job(ranks if kind == "weak" else 1), ranks=ranks).cost()

    columns, gains = [], {}
    for name, job in jobs.items():
        entries = [Entry(f"{ranks} rank(s)", partial(sample, job, ranks)) for ranks in counts]
        results = list(bench.compare(f"{kind} {name}", entries).values())
        gains[name] = [
            (float(n), results[0]["seconds"] / r["seconds"]) for n, r in zip(counts, results, strict=True)
        ]
        columns.append([f"{r.cost()}; {gain:.2f}" for r, (_, gain) in zip(results, gains[name], strict=True)])
    header = [f"ranks, {kind} scaling", *(f"`{name}`" for name in jobs)]
    return Table(
        header, [[str(ranks), *cells] for ranks, *cells in zip(counts, *columns, strict=True)]
    ), gains


def run(bench: Bench) -> Iterator[Block]:
    [samples] = bench.data.sample_sets("genomes16")
    reads = bench.data.reads(samples, bench.size(500_000, 500), bench.folder)
    strong: dict[str, Job] = {
        "build": lambda _: ["build", *samples.arguments(), "-o", "index.h5"],
        "query": lambda units: ["query", "index.h5", *[reads] * units, "-o", "hits.tsv"],
        **({} if bench.data.own else graph_jobs(bench)),
    }
    strong_table, speed_ups = measure(bench, "strong", strong)
    weak_table, efficiencies = measure(bench, "weak", strong | {"build": partial(build_families, bench)})
    yield from (strong_table, weak_table)
    panels = [
        Curves("strong scaling", "speed-up over one rank", speed_ups),
        Curves("weak scaling", "efficiency (1 is ideal)", efficiencies),
    ]
    yield Lines("scaling", "Strong and weak scaling", "ranks, of one thread each", panels)
