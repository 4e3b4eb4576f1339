"""Association tests on a thousand genomes, beside GEMMA, and the other commands for cohorts."""

import csv
import itertools
import json
import math
import random
import statistics
from collections.abc import Iterator
from functools import partial

from harness.bench import Bench, Entry
from harness.data import SEED, Samples
from harness.files import read_through, write_lines
from harness.machine import Peer
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import digits
from harness.simulated_sets import SimulatedSets

INDEX = "index.h5"
BOUNDS = ["--min-frequency", "0.01", "--max-frequency", "0.99"]
PEER_PATTERNS = 20_000


def write_inputs(bench: Bench) -> None:
    """A trait of 100 common patterns and as much noise, and for GEMMA a sample of the patterns."""
    bench.ours("export", INDEX, "--format", "rtab", *BOUNDS, "-o", "presence.rtab")
    stride = bench.stats(INDEX)["rows"] // PEER_PATTERNS + 1
    with (bench.folder / "presence.rtab").open() as table:
        labels = next(table).split()[1:]
        rows = [line.split() for line in itertools.islice(table, 0, None, stride)]
    (bench.folder / "presence.rtab").unlink()
    write_lines(
        bench.folder / "patterns.csv", (",".join([row[0], "A", "T", *row[1:]]) + "\n" for row in rows)
    )

    draw = random.Random(SEED)
    causes = [(draw.gauss(0, 1), row) for row in draw.choices(rows, k=100)]
    genetic = [sum(effect for effect, row in causes if row[at] == "1") for at in range(1, len(labels) + 1)]
    spread = statistics.stdev(genetic)
    trait = [draw.gauss(value, spread) for value in genetic]
    write_lines(bench.folder / "trait.tsv", (f"{a}\t{b}\n" for a, b in zip(labels, trait, strict=True)))
    write_lines(bench.folder / "trait.txt", (f"{value}\n" for value in trait))

    associate(bench, "--permutations", "0", "--write-kinship", "kinship.tsv")
    lines = (bench.folder / "kinship.tsv").read_text().splitlines(keepends=True)[1:]
    write_lines(bench.folder / "kinship.txt", (line.split("\t", 1)[1] for line in lines))


def associate(bench: Bench, *options: str, ranks: int = 0) -> Sample:
    command: Command = ["associate", INDEX, "--phenotype", "trait.tsv", *options, "--report", "report.json"]
    done = bench.ours(*command, "-o", "plain.tsv" if "plain" in options else "hits.tsv", ranks=ranks)
    stages = json.loads((bench.folder / "report.json").read_text())["stages"]
    scan = next(stage["seconds"] for stage in stages if stage["name"] == "scan")
    patterns = done.logged(r"tested ([\d,]+)")
    return done.cost() | {"patterns": patterns, "each": done.seconds / patterns, "scan_each": scan / patterns}


def log_p_values(bench: Bench, file: str, name: str, column: str) -> dict[str, float]:
    with (bench.folder / file).open() as table:
        return {row[name]: math.log10(float(row[column])) for row in csv.DictReader(table, delimiter="\t")}


def gemma(bench: Bench, peer: Peer) -> Sample:
    inputs = ["-g", "patterns.csv", "-p", "trait.txt", "-k", "kinship.txt"]
    done = bench.run([str(peer.executable), *inputs, "-lmm", "1", "-notsnp", "-o", "peer"])
    theirs = log_p_values(bench, "output/peer.assoc.txt", "rs", "p_wald")
    ours = log_p_values(bench, "hits.tsv", "sequence", "p_value")
    correlation = statistics.correlation(list(theirs.values()), [ours[name] for name in theirs])
    return done.cost() | {
        "patterns": len(theirs),
        "each": done.seconds / len(theirs),
        "agreement": correlation,
    }


def build(bench: Bench, genomes: Samples, index: str) -> Sample:
    read_through(genomes.files)
    return bench.ours("build", *genomes.arguments(), "-o", index).cost()


def run(bench: Bench) -> Iterator[Block]:
    genomes = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads).pangenome(1000)
    if not (bench.folder / "kinship.txt").exists():
        build(bench, genomes, INDEX)
        write_inputs(bench)

    def other(*arguments: str) -> Sample:
        return bench.ours(*arguments, "-o", "/dev/null").cost()

    peer = bench.program_peer("GEMMA", "gemma", "-license")
    scan = "`associate --permutations 0`"
    entries = [
        Entry("`associate`", partial(associate, bench)),
        Entry(
            f"`associate`, {bench.settings.ranks} ranks",
            partial(associate, bench, ranks=bench.settings.ranks),
        ),
        Entry(scan, partial(associate, bench, "--permutations", "0")),
        Entry("`associate --model plain`", partial(associate, bench, "--model", "plain")),
        Entry("`export --format rtab`", partial(other, "export", INDEX, "--format", "rtab", *BOUNDS)),
        Entry("`stats --html`", partial(other, "stats", INDEX, "--html", "page.html")),
        Entry("GEMMA", partial(gemma, bench, peer), peer),
    ]
    if baseline := bench.baseline():
        entries.append(
            Entry("baseline", partial(build, baseline[0], genomes, "other.h5"), baseline[1], slow=True)
        )
    results = bench.compare(genomes.name, entries)
    theirs, built = results.pop("GEMMA"), results.pop("baseline", None)
    yield Table(
        [f"`{genomes.name}`", "time and memory"], [[name, result.cost()] for name, result in results.items()]
    )
    if built:
        row = [built.cost(), results["`associate`"].ratio(built)]
        yield Table(["a build by the baseline", "`associate` over that"], [row], in_docs=False)

    def microseconds(value: float) -> str:
        return f"{digits(1e6 * value)} µs"

    ours, count = results[scan], "{:,.0f}".format
    yield Table(
        ["without permutations", "patterns", "time a pattern", "correlation of log p"],
        [
            ["chromawalk", ours.cell("patterns", count), ours.cell("each", microseconds), ""],
            ["its stage `scan` alone", "", ours.cell("scan_each", microseconds), ""],
            [
                "GEMMA",
                theirs.cell("patterns", count),
                theirs.cell("each", microseconds) + (f" ({theirs.ratio(ours, 'each')})" if theirs else ""),
                theirs.cell("agreement", "{:.6f}".format),
            ],
        ],
    )
