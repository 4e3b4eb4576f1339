"""A batch query through the Python module, beside the command."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.files import read_through
from harness.process import Sample
from harness.query_inputs import QueryInputs
from harness.report import Block, Table

# The set, the reads and `top`. A full table of 500,000 reads against pan1000 would take 10 GB.
WORKLOADS = [("pan1000", 500_000, 1), ("pan1000", 50_000, 0), ("genomes16", 1_000_000, 0)]


def run(bench: Bench) -> Iterator[Block]:
    inputs, module = QueryInputs(bench), bench.python_peer("the module", "chromawalk")

    def command(files: list[Path], top: int) -> Sample:
        return bench.ours(
            "query", *files, *(["--top", str(top)] if top else []), output=Path(os.devnull)
        ).cost()

    rows = []
    for name, count, top in WORKLOADS:
        files = [inputs.index(name), *inputs.reads(name, count)]
        read_through(files)
        entries = [
            Entry("command", partial(command, files, top)),
            Entry(
                "module", partial(bench.script, module, "module_query", *files, top, bench.threads), module
            ),
        ]
        ours, theirs = bench.compare(f"{name} {count}", entries).values()
        options = f"`--top {top}`" if top else "full table"
        rows.append([f"`{name}`", f"{inputs.scaled(count):,}", options, ours.cost(), theirs.cost(ours)])
    yield Table(["index", "reads", "options", "`chromawalk query`", "`Index.query`"], rows)
