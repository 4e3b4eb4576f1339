"""The matrices of the Multi-BRWT paper: uniform, or with each row or each column five times."""

import csv
from collections.abc import Iterator

from harness.bench import Bench, Entry
from harness.plots import Curves, Lines, Points
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import digits, megabytes

DENSITIES = ("0.001", "0.003", "0.01")
FIGURES = ("bytes", "microseconds_per_row")


def run(bench: Bench) -> Iterator[Block]:
    program = bench.companion("synthetic_matrices")
    command: Command = [
        str(program.executable),
        bench.size(1_000_000, 2000),
        bench.size(3000, 100),
        *DENSITIES,
    ]

    def measure() -> Sample:
        return {
            "/".join((row["family"], row["representation"], row["density"], figure)): float(row[figure])
            for row in csv.DictReader(bench.run(command).out.splitlines(), delimiter="\t")
            for figure in FIGURES
        }

    [result] = bench.compare("matrices", [Entry("chromawalk", measure, program, slow=True)]).values()
    if not result:
        yield Table(["program", "result"], [[f"`{program.name}`", result.status]])
        return
    families, names = (list(dict.fromkeys(key.split("/")[i] for key in result.samples[0])) for i in (0, 1))

    def cell(family: str, name: str) -> str:
        size, time = (result[f"{family}/{name}/{DENSITIES[-1]}/{figure}"] for figure in FIGURES)
        return f"{megabytes(size)}, {digits(time)} µs"

    yield Table(
        [f"density {DENSITIES[-1]}", *families],
        [[name, *(cell(family, name) for family in families)] for name in names],
    )

    def sizes(family: str, name: str) -> Points:
        return [(float(d), result[f"{family}/{name}/{d}/bytes"] / 1e6) for d in DENSITIES]

    panels = [Curves(family, "size (MB)", {n: sizes(family, n) for n in names}) for family in families]
    yield Lines("synthetic", "Sizes of the representations by density", "density (share of bits set)", panels)
