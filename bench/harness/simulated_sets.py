"""The files of the simulated collections. Each is written once, and kept with the other inputs."""

import gzip
import itertools
import random
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from . import simulation
from .data import Data, Samples
from .files import made_once
from .sequences import BASE_OF_BYTE, records_of

# Raise it with any change to what is simulated, so that files of the old model are not reused.
MODEL = 1

# Of genomes16: E. coli, then V. cholerae, S. aureus and H. pylori.
ANCESTOR = "MG1655-K12"
ISLAND_SOURCES = ("O395", "N315", "G27")


def written_once(path: Path, blocks: Iterable[bytes]) -> Path:
    def write(partial: Path) -> None:
        with partial.open("wb") as out:
            out.writelines(blocks)

    return made_once(path, write)


def gzipped(path: Path) -> Path:
    """At the fastest level, since the default takes several times as long on DNA."""
    return made_once(
        path.with_name(f"{path.name}.gz"),
        lambda partial: partial.write_bytes(gzip.compress(path.read_bytes(), compresslevel=1, mtime=0)),
    )


@dataclass(frozen=True)
class SimulatedSets:
    """Quick mode has short random ancestors, and a hundredth of the genomes."""

    data: Data
    seed: int
    threads: int

    @property
    def folder(self) -> Path:
        size = "_quick" if self.data.quick else ""
        return self.data.cache / "generated" / f"simulation{MODEL}_seed{self.seed}{size}"

    def pangenome(self, count: int, compressed: bool = False) -> Samples:
        files = self._assemblies(self._scaled(count))
        if compressed:
            with ThreadPoolExecutor(self.threads) as pool:
                files = list(pool.map(gzipped, files))
        return Samples(f"pan{count}", files)

    def genome_after(self, count: int) -> Samples:
        return Samples("added", self._assemblies(self._scaled(count) + 1)[-1:])

    def outbreak(self, count: int) -> Samples:
        path = self.folder / f"outbreak{count}.fa"
        if not path.exists():
            ancestor = self._real(ISLAND_SOURCES[-1])[: 3000 if self.data.quick else 30_000]
            records = simulation.outbreak(ancestor, self.seed)
            written_once(path, itertools.islice(records, self._scaled(count)))
        return Samples(path.stem, [path], by_record=True)

    def isolates(self, count: int) -> Samples:
        """A read set from each of the first assemblies."""
        files = []
        for assembly in self._assemblies(count):
            files.append(self.folder / "reads" / f"{assembly.stem}.fq")
            if not files[-1].exists():
                contigs = [letters.encode() for _, letters in records_of([assembly])]
                reads = 2000 if self.data.quick else 1_000_000
                written_once(files[-1], simulation.sequencing_run(assembly.stem, contigs, reads, self.seed))
        return Samples(f"isolates{count}", files)

    def genomes_of_isolates(self, count: int) -> Samples:
        return Samples(f"pan{count}", self._assemblies(count))

    def unrelated(self, count: int, length: int) -> Samples:
        """Random genomes. Each also has more of one short common sequence, so that similarities differ."""

        def record(number: int) -> Iterator[bytes]:
            own = random.Random(f"unrelated {number} {self.seed}").randbytes(length)
            common = random.Random(f"common {self.seed}").randbytes(100 * count)[: 100 * (number + 1)]
            yield b">random%d\n%s\n" % (number, (own + common).translate(BASE_OF_BYTE))

        folder = self.folder / f"random{count}x{length}"
        files = [written_once(folder / f"random{number:02}.fa", record(number)) for number in range(count)]
        return Samples(folder.name, files)

    def _scaled(self, count: int) -> int:
        return count // 100 if self.data.quick else count

    def _real(self, strain: str) -> bytes:
        """The strain's A, C, G and T."""
        if self.data.quick:
            return random.Random(strain).randbytes(30_000).translate(BASE_OF_BYTE)
        files = [path for path in self.data.public_files("genomes16") if path.name == f"{strain}.fasta.gz"]
        text = "".join(letters for _, letters in records_of(files)).encode()
        return text.translate(None, bytes(set(range(256)) - set(b"ACGT")))

    def _assemblies(self, count: int) -> list[Path]:
        files = [self.folder / "assemblies" / f"genome{number:04}.fa" for number in range(count)]
        if not all(path.exists() for path in files):
            foreign = b"".join(map(self._real, ISLAND_SOURCES))
            species = simulation.Species(self._real(ANCESTOR), foreign, self.seed)
            for path in files:
                written_once(path, simulation.draft_assembly(path.stem, species.next_chromosome(), self.seed))
        return files
