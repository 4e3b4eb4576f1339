"""What counts cost, and how well --min-count auto tells a genome from its sequencing errors."""

from collections.abc import Iterator
from functools import partial

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.files import read_through
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import megabytes
from harness.sequences import reads_across
from harness.simulated_sets import SimulatedSets

PLAIN, EXACT, AUTO = "--min-count 3", "--min-count 3 --counts", "--min-count auto"
BUILDS = [PLAIN, EXACT, "--min-count 3 --count-error 0.25", AUTO]


def index_of(options: str) -> str:
    return f"index{BUILDS.index(options)}.h5"


def build(bench: Bench, reads: Samples, options: str) -> Sample:
    read_through(reads.files)
    command: Command = ["build", *reads.arguments(), *options.split(), "--memory", "4G"]
    sample = bench.ours(*command, "-o", index_of(options)).cost()
    stats = bench.stats(index_of(options))
    bits = 8 * stats.get("count_bytes", 0) / max(stats["relations"], 1)
    return sample | {"file_bytes": stats["file_bytes"], "relations": stats["relations"], "bits": bits}


def accuracy(bench: Bench, genomes: Samples, options: str) -> Sample:
    """A read set has the name of its genome, so a merge gives the union of the two."""
    bench.ours("build", *genomes.arguments(), "-o", "genomes.h5")
    bench.ours("merge", "genomes.h5", index_of(options), "-o", "union.h5")
    true, kept, either = (
        bench.stats(index)["relations"] for index in ("genomes.h5", index_of(options), "union.h5")
    )
    return {"kept": (true + kept - either) / true, "errors": (either - true) / max(kept, 1)}


def run(bench: Bench) -> Iterator[Block]:
    simulated = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads)
    reads, genomes = simulated.isolates(8), simulated.genomes_of_isolates(8)
    built = bench.compare("build", [Entry(o, partial(build, bench, reads, o)) for o in BUILDS])
    judged = bench.compare(
        "accuracy", [Entry(o, partial(accuracy, bench, genomes, o), slow=True) for o in (PLAIN, AUTO)]
    )
    percent = "{:.3%}".format
    yield Table(
        [
            "`isolates8`",
            "build",
            "index",
            "bits of counts a relation",
            "of the genomes' k-mers kept",
            "errors",
        ],
        [
            [
                f"`{options}`",
                result.cost(built[PLAIN]),
                result.cell("file_bytes", megabytes),
                "" if options in judged else result.cell("bits"),
                *(
                    judged[options].cell(key, percent) if options in judged else ""
                    for key in ("kept", "errors")
                ),
            ]
            for options, result in built.items()
        ],
    )

    count = bench.size(1_000_000, 1000)
    name = f"{reads.name}_{count}_reads_seed{bench.settings.simulation_seed}.fa"
    queries = bench.data.generated(name, reads_across(genomes.files, count, 1))

    def query(*options: str) -> Sample:
        return bench.ours("query", index_of(EXACT), queries, *options, "-o", "/dev/null").cost()

    asked = bench.compare("query", [Entry("plain", query), Entry("counts", partial(query, "--counts"))])
    yield Table(
        ["`isolates8`", "`query`", "`query --counts`"],
        [[f"{count:,} reads", asked["plain"].cost(), asked["counts"].cost(asked["plain"])]],
    )
