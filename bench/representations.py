#!/usr/bin/env python3
"""The experiments of the Multi-BRWT paper: a Markdown table, and a plot for which matplotlib is needed.

real       size and query time of every representation on gold16s and genomes16
synthetic  the same on uniform matrices, and on those with each row or each column five times
"""

import argparse
import csv
import filecmp
import sys
import tempfile
from pathlib import Path
from typing import Any

from harness import PROGRAM, ROOT, data_files, megabytes, print_table, run, stats_of
from sequences import write_reads

READS = 100_000
VARIANTS = [
    "column",
    "flat",
    "rainbowfish",
    "binrel-wt",
    "binrel-wt-rrr",
    "brwt",
    "multi-brwt --linkage split --max-arity 10",
    "multi-brwt --max-arity 2",
    "multi-brwt",
    "rowdiff-column",
    "rowdiff-brwt --successor last",
    "rowdiff-brwt",
]


def subplots(columns: int) -> Any:
    from matplotlib.figure import Figure  # type: ignore[import-not-found, unused-ignore]

    return Figure(figsize=(12, 4.5), layout="constrained").subplots(1, columns)


def measure_real(name: str, folder: Path) -> list[tuple[int, float]]:
    """The annotation's bytes and the query's seconds, for each variant."""
    files = data_files(name)
    reads = write_reads(files, READS, folder / "reads.fa")
    index, first, answer = folder / "index.h5", folder / "first.tsv", folder / "answer.tsv"
    results: list[tuple[int, float]] = []
    for variant in VARIANTS:
        label_by = "record" if len(files) == 1 else "file"
        run([PROGRAM, "build", *files, "--label-by", label_by, "-o", index, "--annotation", *variant.split()])
        query = run([PROGRAM, "query", index, reads, "-t", 2], output=answer if results else first)
        if results and not filecmp.cmp(first, answer, shallow=False):
            sys.exit(f"{variant} answers otherwise than {VARIANTS[0]} on {name}")
        results.append((stats_of(index)["annotation_bytes"], query.seconds))
    return results


def real(plot: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {name: measure_real(name, Path(folder)) for name in ("gold16s", "genomes16")}
    header = ["`--annotation`", *(f"`{name}`: {what}" for name in results for what in ("size", "query"))]
    rows = (
        [f"`{variant}`", *(cell for size, seconds in cells for cell in (megabytes(size), f"{seconds:.2f} s"))]
        for variant, *cells in zip(VARIANTS, *results.values(), strict=True)
    )
    print_table(header, rows)
    for axes, (name, measured) in zip(subplots(2), results.items(), strict=True):
        bars = axes.barh(VARIANTS, [size / 1e6 for size, _ in measured])
        axes.bar_label(bars, [f"{seconds:.2f} s" for _, seconds in measured], padding=3)
        axes.set(title=name, xlabel=f"annotation in MB, and time for {READS:,} reads", xmargin=0.15)
        axes.invert_yaxis()
        axes.label_outer()
    axes.figure.savefig(plot)


def synthetic(plot: Path, rows: int, densities: list[str]) -> None:
    table = run([ROOT / "build" / "bench" / "synthetic_matrices", rows, 3000, *densities]).out
    results: dict[str, dict[str, list[dict[str, str]]]] = {}
    for row in csv.DictReader(table.splitlines(), delimiter="\t"):
        results.setdefault(row["family"], {}).setdefault(row["representation"], []).append(row)

    def cell(row: dict[str, str]) -> str:
        return f"{megabytes(int(row['bytes']))}, {float(row['microseconds_per_row']):.3g} µs"

    print_table(
        [f"density {densities[-1]}", *results],
        ([name, *(cell(family[name][-1]) for family in results.values())] for name in results["uniform"]),
    )
    for axes, (family, series) in zip(subplots(3), results.items(), strict=True):
        for name, points in series.items():
            sizes = [int(point["bytes"]) / 1e6 for point in points]
            axes.plot([float(density) for density in densities], sizes, marker=".", label=name)
        axes.set(title=family, xlabel="density", ylabel="MB", ylim=(0, None))
    axes.legend(fontsize="small")
    axes.figure.savefig(plot)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("experiment", choices=["real", "synthetic"])
    parser.add_argument("--plot", type=Path, help="default: EXPERIMENT.svg")
    parser.add_argument("--rows", type=int, default=1_000_000, help="of the synthetic matrices")
    parser.add_argument("--densities", nargs="+", default=["0.001", "0.003", "0.01"])
    options = parser.parse_args()
    plot = options.plot or Path(f"{options.experiment}.svg")
    subplots(1)  # fails now if matplotlib is missing
    if options.experiment == "real":
        real(plot)
    else:
        synthetic(plot, options.rows, options.densities)


if __name__ == "__main__":
    main()
