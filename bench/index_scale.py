#!/usr/bin/env python3
"""Builds rrna216k (216,251 labels) under a memory cap beside KMC, and measures how time and memory scale."""

import argparse
import itertools
import json
import shutil
import tempfile
import time
import zlib
from pathlib import Path

from harness import PROGRAM, Run, data_files, median_run, megabytes, on_ranks, print_table, run, stats_of
from sequences import records_of, write_reads


def build(source: Path, ranks: int, index: Path, *options: str | Path) -> Run:
    return run(on_ranks(ranks, "build", source, "--label-by", "record", "-t", 1, "-o", index, *options))


def seconds_to_checksum(path: Path) -> float:
    start = time.perf_counter()
    zlib.crc32(path.read_bytes())
    return time.perf_counter() - start


def print_stages(report: Path) -> None:
    rows = (
        [
            stage["name"],
            f"{stage['seconds']:.2f} s",
            *(megabytes(stage[key]) for key in ("peak_memory_bytes", "bytes_exchanged", "bytes_spilled")),
            f"{stage['rank_imbalance']:.2f}",
        ]
        for stage in json.loads(report.read_text())["stages"]
    )
    print_table(["stage", "time", "peak per rank", "exchanged", "spilled", "imbalance"], rows)


def measure(source: Path, folder: Path) -> list[list[str]]:
    index, report, tenth = folder / "index.h5", folder / "report.json", folder / "tenth.fa"
    with tenth.open("w") as output:
        for name, letters in itertools.islice(records_of([source]), 0, None, 10):
            output.write(f">{name}\n{letters}\n")
    small = build(tenth, 2, index, "--memory", "1G")
    small_relations = stats_of(index)["relations"]
    alone, eight = (build(source, ranks, index) for ranks in (1, 8))
    capped = build(source, 2, index, "--memory", "1G", "--report", report)
    print_stages(report)
    stats = stats_of(index)

    beside_kmc = from_kmc = "absent"
    if shutil.which("kmc"):
        kmc = run(["kmc", "-k31", "-ci1", "-fm", "-t2", "-m4", source, "counts", "."], folder)
        beside_kmc = f"{kmc}; the build takes {capped.seconds / kmc.seconds:.1f} × its time"
        counted = build(folder / "counts", 2, folder / "counted.h5", "--memory", "1G", "--report", report)
        graph = json.loads(report.read_text())["stages"][0]
        from_kmc = f"{counted}; its graph stage takes {graph['seconds']:.1f} s, "
        from_kmc += f"and exchanges {megabytes(graph['bytes_exchanged'])}"
    growth, slowdown = stats["relations"] / small_relations, capped.seconds / small.seconds
    opened = median_run([PROGRAM, "query", index, "/dev/null", "-t", 2], 5)
    reads = write_reads([tenth], 20_000, folder / "reads.fa")
    query = run([PROGRAM, "query", index, reads, "-t", 2, "--top", 10])
    return [
        [
            "k-mers, labels, relations",
            ", ".join(f"{stats[key]:,}" for key in ("kmers", "labels", "relations")),
        ],
        [
            "annotation, whole file",
            f"{megabytes(stats['annotation_bytes'])}, {megabytes(stats['file_bytes'])}",
        ],
        ["build, 2 ranks, `--memory 1G`", f"{capped} per rank"],
        ["KMC, which only counts the k-mers", beside_kmc],
        ["the same build from KMC's database, as one label", from_kmc],
        [
            "every tenth record",
            f"{small}; all have {growth:.1f} × the relations and take {slowdown:.1f} × the time",
        ],
        ["no cap, 1 rank", str(alone)],
        [
            "no cap, largest of 8 ranks",
            f"{megabytes(eight.peak_bytes)} ({eight.peak_bytes / alone.peak_bytes:.2f} of one rank's)",
        ],
        [
            "opening the index",
            f"{opened}; reading and checksumming it takes {seconds_to_checksum(index):.2f} s",
        ],
        ["query, 20,000 reads, `--top 10`", str(query)],
    ]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print_table(["`rrna216k`", "measured"], measure(data_files("rrna216k")[0], Path(folder)))


if __name__ == "__main__":
    main()
