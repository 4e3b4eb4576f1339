"""Fulgor as a peer of queries. Its index is made from a dump of ours, and kept with the inputs."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .bench import Bench
from .files import made_once, read_through
from .process import Command, Failed, Run, Sample

MINIMIZER_LENGTH = 19


class Fulgor:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.peer = bench.program_peer("Fulgor", "fulgor", "help")

    def index_like(self, ours: Path) -> Path:
        """With the same k-mers and labels."""
        bench = self.bench

        def write(path: Path) -> None:
            dump = bench.companion("fulgor_dump").executable
            if not dump:
                raise Failed("fulgor_dump is missing (build the target bench_programs)")
            with tempfile.TemporaryDirectory(dir=bench.folder) as name:
                text, scratch = Path(name) / "dump", Path(name) / "tmp"
                scratch.mkdir()
                bench.run([dump, ours, text])
                options = f"-m {MINIMIZER_LENGTH} -t 1 -g 8".split()
                stem = path.with_suffix("")
                bench.run(
                    [str(self.peer.executable), "load", "-i", text, "-o", stem, "-d", scratch, *options]
                )
            if not path.exists():
                raise Failed("fulgor load wrote no index")

        name = f"{ours.stem}_{bench.stats(ours)['digest']}.fur"
        return made_once(bench.data.cache / "generated" / "fulgor" / name, write)

    def sizes(self, ours: Path) -> Sample:
        """Of the index that is queried, and of its smallest form, which has meta-differential colours."""
        index = self.index_like(ours)
        with tempfile.TemporaryDirectory(dir=self.bench.folder) as scratch:
            copy = Path(shutil.copy(index, scratch))
            options: Command = ["-d", scratch, "-t", self.bench.threads, "--meta", "--diff"]
            self.bench.run([str(self.peer.executable), "color", "-i", copy, *options])
            if not (smallest := copy.with_suffix(".mdfur")).exists():
                raise Failed("fulgor color wrote no index")
            return {"file_bytes": index.stat().st_size, "smallest_bytes": smallest.stat().st_size}

    def query(self, ours: Path, reads: Path, threshold: float, output: Path) -> Run:
        """It gets a thread more than chromawalk, since one of its threads only parses."""
        index = self.index_like(ours)
        read_through([index, reads])
        options = f"-r {threshold} -t {self.bench.threads + 1}".split()
        return self.bench.run(
            [str(self.peer.executable), "pseudoalign", "-i", index, "-q", reads, "-o", output, *options]
        )


def as_themisto(output: Path) -> Iterator[str]:
    """Fulgor's lines are a read's number, a count and the labels. They stay in its order, which varies."""
    with output.open() as lines:
        for line in lines:
            fields = line.split()
            yield " ".join(fields[:1] + fields[2:])
