#!/usr/bin/env python3
"""Lays out E. coli beside miniasm, and compares the five representations. Prints Markdown tables.

Needs the Debian packages minimap2 and time, and miniasm for its rows.
"""

import argparse
import csv
import math
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
POINTER_BYTES = 8

Command = Sequence[str | Path]


def output_of(command: Command) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_into(path: Path, command: Command) -> None:
    with path.open("wb") as output:
        done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(row), "|")
    print()


def overlaps_of(reads: Path) -> Path:
    """All against all, computed once and kept in the data cache."""
    paf = reads.parent.parent / "overlaps" / f"{reads.parent.name}.paf"
    if not paf.exists():
        paf.parent.mkdir(exist_ok=True)
        partial = paf.with_suffix(".partial")
        run_into(partial, ["minimap2", "-x", "ava-pb", reads, reads])
        partial.rename(paf)
    return paf


def measure(command: Command, output: Path, repeats: int) -> list[str]:
    """The best time and the highest peak of memory. A child of Python would count Python's memory too."""
    peak = output.with_suffix(".peak")
    seconds, kibibytes = math.inf, 0
    for _ in range(repeats):
        start = time.perf_counter()
        run_into(output, ["time", "-f", "%M", "-o", peak, *command])
        seconds = min(seconds, time.perf_counter() - start)
        kibibytes = max(kibibytes, int(peak.read_text()))
    return [f"{seconds:.2f} s", f"{kibibytes * 1024 / 1e6:.1f} MB"]


def covered_share(reference: Path, contigs: Path) -> float:
    """The share of the reference's bases that lie in a primary alignment."""
    paf = contigs.with_suffix(".paf")
    run_into(paf, ["minimap2", "-x", "map-pb", "--secondary=no", reference, contigs])
    hits = (line.split("\t") for line in paf.read_text().splitlines())
    reached: dict[str, int] = {}
    covered = 0
    for name, begin, end in sorted((hit[5], int(hit[7]), int(hit[8])) for hit in hits):
        covered += max(0, end - max(begin, reached.get(name, 0)))
        reached[name] = max(end, reached.get(name, 0))
    return covered / sum(len(line) for line in reference.read_text().splitlines() if line[:1] != ">")


def describe(gfa: Path, reference: Path) -> list[str]:
    segments = [line.split("\t") for line in gfa.read_text().splitlines() if line.startswith("S\t")]
    lengths = [int(tag[5:]) for segment in segments for tag in segment[3:] if tag.startswith("LN:i:")]
    coverage = ""
    if any(segment[2] != "*" for segment in segments):
        contigs = gfa.with_suffix(".fa")
        contigs.write_text("".join(f">{segment[1]}\n{segment[2]}\n" for segment in segments))
        coverage = f"{covered_share(reference, contigs):.2%}"
    return [str(len(segments)), f"{max(lengths, default=0):,}", coverage]


def compare_layouts(program: Path, paf: Path, reads: Path, reference: Path, repeats: int) -> None:
    layout: Command = [program, "overlap", "layout", paf]
    commands: dict[str, Command] = {
        "chromawalk, 1 thread": [*layout, "-t", "1"],
        "chromawalk, 2 threads": [*layout, "-t", "2"],
        "miniasm": ["miniasm", paf],
        "chromawalk, 1 thread, with sequence": [*layout, "-t", "1", "--reads", reads],
        "miniasm, with sequence": ["miniasm", "-f", reads, paf],
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        gfa = Path(folder) / "unitigs.gfa"
        for name, command in commands.items():
            if shutil.which(command[0]):
                rows.append([name, *measure(command, gfa, repeats), *describe(gfa, reference)])
            else:
                rows.append([name, "absent", "", "", "", ""])
    print_table(
        ["layout of `ecoli_pacbio`", "time", "memory", "unitigs", "longest", "reference covered"], rows
    )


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


def compare_representations(program: Path, paf: Path) -> None:
    header, *lines = csv.reader(output_of([program, paf]).splitlines(), delimiter="\t")
    print(f"{int(lines[0][1]):,} reads and {int(lines[0][2]):,} overlaps; nanoseconds per operation:\n")
    rows = [
        [name, f"{int(size):,}", f"{formula_bytes(name, int(reads), int(overlaps)):,}", *times]
        for name, reads, overlaps, size, *times in lines
    ]
    print_table(["representation", "bytes", "formula", *header[4:]], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the CMake folder")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each layout")
    arguments = parser.parse_args()
    program = arguments.build.resolve() / "chromawalk"
    operations = program.parent / "bench" / "overlap_operations"
    for needed in (program, operations, "minimap2", "time"):
        if not shutil.which(needed):
            sys.exit(f"{needed} is missing (build or install it)")

    reads, reference = map(Path, output_of([ROOT / "scripts/get-data", "ecoli_pacbio"]).splitlines())
    paf = overlaps_of(reads)
    compare_layouts(program, paf, reads, reference, arguments.repeats)
    compare_representations(operations, paf)


if __name__ == "__main__":
    main()
