"""The replicates per second of `chromawalk rwr` beside SciPy's, at equal tolerance. Scores must agree."""

import random
from collections.abc import Iterator
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import SEED
from harness.process import Command, Failed, Sample
from harness.report import Block, Table

TOLERANCE = 1e-6
SET_SIZE = 10
RATE = "replicates_per_second"


def task(bench: Bench, graph: Path) -> Command:
    """A random set, with replicates drawn from all nodes."""
    names = sorted(set(graph.read_text().split()))
    members = random.Random(SEED).sample(names, SET_SIZE)
    sets = bench.data.generated(f"{graph.stem}.sets.tsv", (f"random\t{name}\n" for name in members))
    return ["rwr", graph, "--queries", sets, "--tolerance", TOLERANCE, "--degree-range", len(names)]


def compare(bench: Bench, graph: Path, steps: str) -> list[str]:
    scipy = bench.python_peer("SciPy", "scipy")
    replicates, families = bench.size(4800, 100), f"families_{steps}.tsv"
    command: Command = [*task(bench, graph), "--steps", steps, "--replicates", replicates, "-o", families]

    def ours(threads: int) -> Sample:
        done = bench.ours(*command, threads=threads)
        return done.cost() | {RATE: replicates / max(done.logged(r"stage replicates: ([\d.]+) s"), 0.01)}

    arguments: Command = [graph, families, steps, TOLERANCE, bench.size(1500, 50) / 1000]
    entries = [
        Entry("one thread", lambda: ours(1)),
        Entry("all threads", lambda: ours(bench.threads)),
        Entry("SciPy", lambda: bench.script(scipy, "scipy_rwr", *arguments), scipy),
    ]
    one, threaded, peer = bench.compare(f"{steps} steps", entries).values()
    if peer and peer["difference"] > TOLERANCE + 1e-8:
        raise Failed(f"the scores differ from SciPy's by {peer['difference']}")
    rates = (result.spread_cell(RATE) for result in (peer, one, threaded))
    return [steps, *rates, one.ratio(peer, RATE), peer.cell("difference", "{:.0e}".format)]


def run(bench: Bench) -> Iterator[Block]:
    graph = bench.data.graph("string_ppi")
    yield Table(
        ["`--steps`", "SciPy", "1 thread", f"{bench.threads} threads", "1 thread / SciPy", "L1 difference"],
        [compare(bench, graph, steps) for steps in ("2", "all")],
    )
