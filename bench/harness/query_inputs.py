"""The indexes and the reads of the suite `query`. Each is made only once a run needs it."""

import itertools
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from .bench import Bench
from .data import SEED, Samples
from .files import made_once, write_lines
from .sequences import random_reads, reads_across
from .simulated_sets import SimulatedSets

PUBLIC_SETS = ("gold16s", "genomes16", "rrna216k")


class QueryInputs:
    """Reads are kept with the data. Indexes depend on the program, so they are kept in the suite's folder."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.simulated = simulated = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads)
        sources: dict[str, Callable[[], Samples]] = {
            **{name: partial(bench.data.public_samples, name) for name in PUBLIC_SETS},
            "pan1000": partial(simulated.pangenome, 1000),
            "outbreak10k": partial(simulated.outbreak, 10_000),
            "outbreak100k": partial(simulated.outbreak, 100_000),
            "random48": partial(simulated.unrelated, 48, bench.size(9_000_000, 5000)),
        }
        self.samples = cache(lambda name: sources[name]())

    def index(self, name: str) -> Path:
        def build(path: Path) -> None:
            print(f"building the index of {name}", file=sys.stderr, flush=True)
            with tempfile.TemporaryDirectory(dir=self.bench.folder) as scratch:
                memory = "1G" if self.bench.settings.quick else "4G"
                arguments = self.samples(name).arguments()
                self.bench.ours("build", *arguments, "-o", path, "--memory", memory, "--work-dir", scratch)

        return made_once(self.bench.folder / f"{name}.h5", build)

    def scaled(self, count: int) -> int:
        """Quick mode has a hundredth of the reads."""
        return self.bench.size(count, max(1, count // 100))

    def reads(self, name: str, count: int) -> list[Path]:
        count = self.scaled(count)
        if name in PUBLIC_SETS:
            return [self.bench.data.reads(self.samples(name), count, self.bench.folder)]
        reads = reads_across(self.samples(name).files, count, SEED)
        path = self.simulated.folder / "queries" / f"{name}_{count}.fa"
        return [made_once(path, lambda partial: write_lines(partial, reads))]

    def long_reads(self, name: str, count: int) -> list[Path]:
        count, length = self.scaled(count), self.bench.size(10_000, 200)
        reads = reads_across(self.samples(name).files, count, SEED, length, error_rate=0.05)
        path = self.simulated.folder / "queries" / f"{name}_{count}x{length}.fa"
        return [made_once(path, lambda partial: write_lines(partial, reads))]

    def assemblies(self, name: str, count: int) -> list[Path]:
        """Evenly spaced in the set."""
        files = self.samples(name).files
        return list(files[:: len(files) // count][:count])

    def random_reads(self, _name: str, count: int) -> list[Path]:
        count = self.scaled(count)
        return [self.bench.data.generated(f"random_{count}_reads.fa", random_reads(count, SEED))]

    def first_reads(self, reads: Path, count: int) -> Path:
        path = self.bench.folder / "first_reads.fa"
        with reads.open() as lines:
            write_lines(path, itertools.islice(lines, 2 * count))
        return path
