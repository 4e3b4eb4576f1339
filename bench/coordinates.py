"""What coordinates cost, whether records come back whole, and locate --align beside minimap2."""

import itertools
import random
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from time import perf_counter

from harness.bench import Bench, Entry
from harness.data import SEED, Samples
from harness.files import made_once, read_through, write_lines
from harness.machine import Peer
from harness.process import Failed, Sample
from harness.report import Block, Table
from harness.results import Result, megabytes
from harness.sequences import random_letters, reads_of, records_of, sequenced
from harness.simulated_sets import SimulatedSets

GENES, GENE_LENGTH = 100, 1000
LEAST_IDENTITY = 0.95
UNCOVERED = re.compile("(?<![ACGT])[ACGT]{1,30}(?![ACGT])|[^ACGT]")


def build(bench: Bench, samples: Samples, *options: str) -> Sample:
    read_through(samples.files)
    index = f"{samples.name}{'' if options else '.plain'}.h5"
    sample = bench.ours("build", *samples.arguments(), *options, "--memory", "4G", "-o", index).cost()
    return sample | {"file_bytes": bench.stats(index)["file_bytes"]}


def gzipped_size(bench: Bench, samples: Samples) -> Sample:
    """Of a tenth of the files or more, scaled to all: gzip's default level takes a second for each."""
    some = samples.files[:: max(len(samples.files) // 100, 1)]

    def size(path: Path) -> int:
        return (
            path.stat().st_size if path.suffix == ".gz" else len(zlib.compress(path.read_bytes(), wbits=31))
        )

    with ThreadPoolExecutor(bench.threads) as pool:
        return {"file_bytes": sum(pool.map(size, some)) * len(samples.files) / len(some)}


def round_trip(bench: Bench, samples: Samples) -> Sample:
    exported = bench.folder / "records.fa"
    sample = bench.ours("export", f"{samples.name}.h5", "--format", "records", "-o", exported).cost()
    for given, found in itertools.zip_longest(records_of(samples.files), records_of([exported])):
        if not given or found != (given[0], UNCOVERED.sub(lambda run: "N" * len(run[0]), given[1])):
            raise Failed(f"{samples.name}: the record {(given or found)[0]} does not come back")
    exported.unlink()
    return sample


def genes_of(samples: Samples) -> Iterator[str]:
    """Stretches of the genomes with 0 to 5% of their bases changed, a tenth of those by short gaps."""
    generator = random.Random(SEED)
    sources = generator.sample(samples.files, min(len(samples.files), 20))
    for number, record in enumerate(reads_of(sources, GENES, SEED, GENE_LENGTH)):
        divergence = (1 - LEAST_IDENTITY) * (number + 1) / GENES
        letters = sequenced(record.split()[1], 0.9 * divergence, generator)
        for _ in range(round(0.1 * divergence * GENE_LENGTH / 2)):
            at, length = generator.randrange(len(letters)), generator.randint(1, 3)
            inserted = random_letters(length, generator) if generator.random() < 0.5 else ""
            letters = letters[:at] + inserted + letters[at + (0 if inserted else length) :]
        yield f">gene{number}\n{letters}\n"


@dataclass(frozen=True)
class Hit:
    place: tuple[str, ...]  # gene, strand, record and label
    begin: int
    end: int
    identity: float


def hits_of(paf: Path) -> Iterator[Hit]:
    for line in paf.read_text().splitlines():
        cells = line.split("\t")
        label = next(cell for cell in cells[12:] if cell.startswith("lb:Z:"))
        yield Hit(
            (cells[0], *cells[4:6], label), int(cells[7]), int(cells[8]), int(cells[9]) / int(cells[10])
        )


def share_found(wanted: Iterable[Hit], ours: Iterable[Hit]) -> tuple[int, float]:
    """A hit is found if one of ours covers nine tenths of its place on the record."""
    at = defaultdict(list)
    for hit in ours:
        at[hit.place].append(hit)
    found = [
        any(
            min(hit.end, o.end) - max(hit.begin, o.begin) >= 0.9 * (hit.end - hit.begin)
            for o in at[hit.place]
        )
        for hit in wanted
        if hit.identity >= LEAST_IDENTITY
    ]
    return len(found), sum(found) / max(len(found), 1)


def map_with_minimap2(bench: Bench, peer: Peer, samples: Samples, genes: Path) -> Sample:
    """A process for each genome, so that no hit gives way to a better one in another."""

    def map_one(path: Path) -> tuple[list[str], int]:
        done = bench.run([str(peer.executable), "-c", "-t", 1, "-N", 100, "-p", 0, path, genes])
        label = path.name.partition(".")[0]
        return [f"{line}\tlb:Z:{label}\n" for line in done.out.splitlines()], done.peak_bytes

    read_through(samples.files)
    start = perf_counter()
    with ThreadPoolExecutor(bench.threads) as pool:
        answers = list(pool.map(map_one, samples.files))
    seconds = perf_counter() - start
    write_lines(genes.with_suffix(".minimap2.paf"), (line for lines, _ in answers for line in lines))
    return {"seconds": seconds, "peak_bytes": max(peak for _, peak in answers)}


def size_row(bench: Bench, samples: Samples) -> list[str]:
    results = bench.compare(
        f"build {samples.name}",
        [
            Entry("plain", partial(build, bench, samples)),
            Entry("coordinates", partial(build, bench, samples, "--coordinates")),
            Entry("gzip", partial(gzipped_size, bench, samples), slow=True),
        ],
    )
    plain, ours, gzip = results.values()
    exported = Result()
    if samples.name != "pan1000":
        entry = Entry("export", partial(round_trip, bench, samples), slow=True)
        exported = bench.compare(f"round trip {samples.name}", [entry])[entry.name]
    sizes = [result.cell("file_bytes", megabytes) for result in (plain, ours)]
    builds = [plain.cost(), ours.cost(plain)]
    return [f"`{samples.name}`", *builds, *sizes, ours.ratio(gzip, "file_bytes"), exported.cost()]


def locate_row(bench: Bench, samples: Samples) -> list[str]:
    genes = made_once(bench.folder / f"{samples.name}.fa", lambda path: write_lines(path, genes_of(samples)))
    aligned = genes.with_suffix(".paf")
    peer = bench.program_peer("minimap2", "minimap2")

    def locate(*options: str | Path) -> Sample:
        return bench.ours("locate", f"{samples.name}.h5", genes, *options).cost()

    exact, ours, theirs = bench.compare(
        f"locate {samples.name}",
        [
            Entry("exact", partial(locate, "-o", "/dev/null")),
            Entry("aligned", partial(locate, "--align", "-o", aligned)),
            Entry("minimap2", partial(map_with_minimap2, bench, peer, samples, genes), peer, slow=True),
        ],
    ).values()
    recall = ""
    if theirs:
        count, share = share_found(hits_of(genes.with_suffix(".minimap2.paf")), hits_of(aligned))
        recall = f"{share:.2%} of {count:,}"
    return [f"`{samples.name}`", exact.cost(), ours.cost(), theirs.cost(ours), recall]


def run(bench: Bench) -> Iterator[Block]:
    simulated = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads)
    sets = [simulated.pangenome(100), simulated.pangenome(1000)]
    if not bench.settings.quick:
        sets.insert(0, bench.data.public_samples("genomes16"))
    yield Table(
        [
            "set",
            "build",
            "with `--coordinates`",
            "index",
            "with them",
            "over gzipped FASTA",
            "`--format records`",
        ],
        [size_row(bench, samples) for samples in sets],
    )
    yield Table(
        [f"{GENES} genes in", "`locate`", "`locate --align`", "minimap2", "its hits that are found"],
        [locate_row(bench, samples) for samples in sets if samples.name != "pan100"],
    )
