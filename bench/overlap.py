"""Lays out E. coli beside miniasm, and compares the five representations of an overlap graph."""

import csv
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import SEED
from harness.files import made_once
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.sequences import reads_of, records_of

POINTER_BYTES = 8
COUNTS = ("reads", "overlaps", "bytes")


def reads_and_reference(bench: Bench) -> list[Path]:
    if not bench.settings.quick:
        return bench.data.public_files("ecoli_pacbio")
    genome = bench.data.family(0, 1, 40_000)
    return [bench.data.generated("made_up_long_reads.fa", reads_of([genome], 100, SEED, 8000)), genome]


def covered_share(bench: Bench, reference: Path, contigs: Path) -> float:
    """The share of the reference's bases that lie in a primary alignment."""
    paf = bench.run(["minimap2", "-x", "map-pb", "--secondary=no", reference, contigs]).out
    hits = (line.split("\t") for line in paf.splitlines())
    reached: dict[str, int] = {}
    covered = 0
    for name, begin, end in sorted((hit[5], int(hit[7]), int(hit[8])) for hit in hits):
        covered += max(0, end - max(begin, reached.get(name, 0)))
        reached[name] = max(end, reached.get(name, 0))
    return covered / sum(len(letters) for _, letters in records_of([reference]))


def lay_out(bench: Bench, command: Command, reference: Path) -> Sample:
    gfa, contigs = bench.folder / "unitigs.gfa", bench.folder / "unitigs.fa"
    sample = bench.run(command, gfa).cost()
    segments = [line.split("\t") for line in gfa.read_text().splitlines() if line.startswith("S\t")]
    lengths = [int(tag[5:]) for segment in segments for tag in segment[3:] if tag.startswith("LN:i:")]
    sample |= {"unitigs": len(segments), "longest": max(lengths, default=0)}
    if any(segment[2] != "*" for segment in segments):
        contigs.write_text("".join(f">{segment[1]}\n{segment[2]}\n" for segment in segments))
        sample["covered"] = covered_share(bench, reference, contigs)
    return sample


def compare_layouts(bench: Bench, paf: Path, reads: Path, reference: Path) -> Table:
    miniasm = bench.program_peer("miniasm", "miniasm", "-V")
    layout: Command = [bench.settings.program, "overlap", "layout", paf]
    commands: dict[str, Command] = {
        "chromawalk, 1 thread": [*layout, "-t", 1],
        f"chromawalk, {bench.threads} threads": [*layout, "-t", bench.threads],
        "miniasm": ["miniasm", paf],
        "chromawalk, 1 thread, with sequence": [*layout, "-t", 1, "--reads", reads],
        "miniasm, with sequence": ["miniasm", "-f", reads, paf],
    }
    entries = [
        Entry(name, partial(lay_out, bench, command, reference), miniasm if command[0] == "miniasm" else None)
        for name, command in commands.items()
    ]
    rows = [
        [
            name,
            result.cost(),
            *(result.cell(key, "{:,.0f}".format) for key in ("unitigs", "longest")),
            f"{result['covered']:.2%}" if result and "covered" in result.samples[0] else "",
        ]
        for name, result in bench.compare("layout", entries).items()
    ]
    return Table(["layout", "time and memory", "unitigs", "longest", "reference covered"], rows)


def formula_bytes(representation: str, reads: int, overlaps: int) -> int:
    """With numbers of the fewest whole bytes, and a bare pointer for each list. See docs/overlaps.md."""

    def width(values: int) -> int:
        return math.ceil(math.log2(values) / 8)

    edges = 2 * overlaps
    directed = edges * (width(2 * reads) + width(edges))
    pointers, entries = {
        "dga": (2 * (2 * reads + 1), 2 * directed),
        "dgs": (2 * reads + 1, directed),
        "dgf": (2 * (reads + 1), directed),
        "bg": (reads + 2, edges * (width(reads) + width(overlaps)) + math.ceil(edges / 8)),
        "uga": (2 * reads + 2, edges * (width(2 * reads) + width(overlaps)) + 2 * reads * width(2 * reads)),
    }[representation]
    return pointers * POINTER_BYTES + entries


def compare_representations(bench: Bench, paf: Path) -> Table:
    program = bench.companion("overlap_operations")

    def measure() -> Sample:
        header, *lines = csv.reader(
            bench.run([str(program.executable), paf]).out.splitlines(), delimiter="\t"
        )
        return {f"{line[0]}/{header[i]}": float(line[i]) for line in lines for i in range(1, len(header))}

    [result] = bench.compare("operations", [Entry("chromawalk", measure, program)]).values()
    if not result:
        return Table(["program", "result"], [[f"`{program.name}`", result.status]])
    names, figures = (list(dict.fromkeys(key.split("/")[i] for key in result.samples[0])) for i in (0, 1))
    operations = [figure for figure in figures if figure not in COUNTS]
    reads, overlaps = (int(result[f"{names[0]}/{count}"]) for count in ("reads", "overlaps"))
    rows = [
        [
            name,
            f"{result[f'{name}/bytes']:,.0f}",
            f"{formula_bytes(name, reads, overlaps):,}",
            *(f"{result[f'{name}/{operation}']:.0f} ns" for operation in operations),
        ]
        for name in names
    ]
    return Table([f"{reads:,} reads, {overlaps:,} overlaps", "bytes", "formula", *operations], rows)


def run(bench: Bench) -> Iterator[Block]:
    if not bench.program_peer("minimap2", "minimap2").executable:
        yield Table(["program", "result"], [["minimap2, which finds the overlaps", "absent"]])
        return
    reads, reference = reads_and_reference(bench)
    overlapper: Command = ["minimap2", "-x", "ava-pb", reads, reads]
    paf = made_once(bench.data.cache / "generated" / f"{reads.stem}.paf", partial(bench.run, overlapper))
    yield compare_layouts(bench, paf, reads, reference)
    yield compare_representations(bench, paf)
