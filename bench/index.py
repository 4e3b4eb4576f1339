#!/usr/bin/env python3
"""Builds and queries gold16s and genomes16 beside MetaGraph and Bifrost, and prints Markdown tables.

A peer is used if `metagraph` or `Bifrost` is on the PATH, and shown as absent otherwise.
"""

import argparse
import shutil
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from harness import (
    PROGRAM,
    Command,
    Run,
    data_files,
    median_run,
    megabytes,
    on_ranks,
    print_table,
    run,
    stats_of,
)
from sequences import records_of, write_reads

READS = {"gold16s": 100_000, "genomes16": 500_000}
THREADS = 2


@dataclass(frozen=True)
class Result:
    build: Run
    annotation_bytes: int
    index_bytes: int
    query: Run | None = None


def measure_ours(inputs: Command, reads: Path, folder: Path, repeats: int) -> Result:
    index = folder / "index.h5"
    build = median_run([PROGRAM, "build", *inputs, "-t", THREADS, "-o", index], repeats)
    query = median_run([PROGRAM, "query", index, reads, "-t", THREADS], repeats, folder / "ours.tsv")
    stats = stats_of(index)
    return Result(build, stats["annotation_bytes"], stats["file_bytes"], query)


def measure_metagraph(files: list[Path], by_record: bool, reads: Path, folder: Path) -> Result:
    """RowDiff + Multi-BRWT relaxed to arity 32, on the primary graph with its default suffix index."""
    (folder / "rd").mkdir()
    columns = ["-i", "graph.dbg", "-o", "rd/out", "anno.column.annodbg"]
    row_diff = ["transform_anno", "--anno-type", "row_diff", "--row-diff-stage"]
    tree = ["--anno-type", "row_diff_brwt", "--greedy"]
    steps: list[Command] = [
        ["build", "-k", 31, "--mode", "canonical", "-o", "canonical", *files],
        ["transform", "--to-fasta", "--primary-kmers", "-o", "contigs", "canonical.dbg"],
        ["build", "-k", 31, "--mode", "primary", "-o", "graph", "contigs.fasta.gz"],
        [
            "annotate",
            "-i",
            "graph.dbg",
            "--anno-header" if by_record else "--anno-filename",
            "-o",
            "anno",
            *files,
        ],
        *([*row_diff, stage, *columns] for stage in "012"),
        ["transform_anno", *tree, "-i", "graph.dbg", "-o", "anno", "rd/anno.row_diff.annodbg"],
        "relax_brwt --relax-arity 32 -o relaxed anno.row_diff_brwt.annodbg".split(),
    ]
    runs = [run(["metagraph", *step, "-p", THREADS], folder) for step in steps]
    graph, annotation = folder / "graph.dbg", folder / "relaxed.row_diff_brwt.annodbg"
    options = ["--query-mode", "matches", "--min-kmers-fraction-label", "0.7"]
    query = run(
        ["metagraph", "query", "-p", THREADS, "-i", graph, "-a", annotation, *options, reads],
        output=folder / "peer.tsv",
    )
    build = Run(sum(r.seconds for r in runs), max(r.peak_bytes for r in runs), "", "")
    return Result(build, annotation.stat().st_size, annotation.stat().st_size + graph.stat().st_size, query)


def measure_bifrost(files: list[Path], by_record: bool, folder: Path) -> Result:
    """It takes a file per label. Its query, which writes a dense table, is left out."""
    if by_record:
        labels: dict[str, str] = defaultdict(str)
        for name, letters in records_of(files):
            labels[name] += f">{name}\n{letters}\n"
        files = [folder / f"{number}.fa" for number in range(len(labels))]
        for path, text in zip(files, labels.values(), strict=True):
            path.write_text(text)
    (folder / "files.txt").write_text("".join(f"{path}\n" for path in files))
    build = run(
        ["Bifrost", "build", "-r", "files.txt", "-c", "-k", 31, "-t", THREADS, "-o", "bifrost"], folder
    )
    sizes = {path.name: path.stat().st_size for path in folder.glob("bifrost.*")}
    return Result(build, sizes["bifrost.color.bfg"], sum(sizes.values()))


def row_of(name: str, result: Result | None, ours: Result) -> list[str]:
    if result is None:
        return [name, *["absent"] * 4]

    def timed(own: Run | None, base: Run | None) -> str:
        if own is None or base is None:
            return "not run"
        return str(own) if own is base else f"{own} ({own.seconds / base.seconds:.1f} ×)"

    sizes = [megabytes(result.annotation_bytes), megabytes(result.index_bytes)]
    return [name, timed(result.build, ours.build), *sizes, timed(result.query, ours.query)]


def further_rows(inputs: Command, folder: Path, ours: Result, repeats: int) -> list[list[str]]:
    index, compact = folder / "index.h5", folder / "compact.h5"
    one, two = (
        median_run(on_ranks(n, "build", *map(str, inputs), "-t", 1, "-o", index), repeats) for n in (1, 2)
    )
    similarity = median_run([PROGRAM, "similarity", index, "--top", 20, "-t", THREADS], repeats)
    convert = run([PROGRAM, "convert", index, "--compact", "-t", THREADS, "-o", compact])
    opened = [
        median_run([PROGRAM, "query", path, "/dev/null", "-t", THREADS], repeats) for path in (index, compact)
    ]
    return [
        ["build on 1 and 2 ranks of one thread", f"{one}; {two} ({one.seconds / two.seconds:.2f} × as fast)"],
        [
            "`similarity --top 20`",
            f"{similarity} ({similarity.seconds / ours.build.seconds:.1f} × the build)",
        ],
        ["`convert --compact`", f"{convert}; the file has {megabytes(compact.stat().st_size)}"],
        ["opening the index, and the compact one", f"{opened[0]}; {opened[1]}"],
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(READS), help=f"some of: {', '.join(READS)}")
    parser.add_argument(
        "--repeats", type=int, default=5, help="of our runs, whose median counts; peers run once"
    )
    options = parser.parse_args()
    for name in options.sets:
        files = data_files(name)
        by_record = len(files) == 1
        inputs: Command = [*files, "--label-by", "record" if by_record else "file"]
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            reads = write_reads(files, READS[name], folder / "reads.fa")
            ours = measure_ours(inputs, reads, folder, options.repeats)
            results = {
                "chromawalk": ours,
                "MetaGraph": measure_metagraph(files, by_record, reads, folder)
                if shutil.which("metagraph")
                else None,
                "Bifrost": measure_bifrost(files, by_record, folder) if shutil.which("Bifrost") else None,
            }
            header = [f"`{name}`", "build", "annotation", "whole index", f"query, {READS[name]:,} reads"]
            print_table(header, (row_of(peer, result, ours) for peer, result in results.items()))
            print_table([f"`{name}`", "chromawalk"], further_rows(inputs, folder, ours, options.repeats))


if __name__ == "__main__":
    main()
