"""The inputs of the suites: public, generated or the user's own. Quick mode has made-up stand-ins."""

import csv
import gzip
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import public_graphs
from .checksums import verify
from .files import made_once, sha256, write_lines
from .process import Command, Failed, run
from .sequences import family, reads_of

SEED = 1
GET_DATA = Path(__file__).resolve().parents[2] / "scripts" / "get-data"


@dataclass(frozen=True)
class Samples:
    name: str
    files: Sequence[Path]
    by_record: bool = False
    listing: Path | None = None

    def arguments(self) -> Command:
        """Of `chromawalk build`."""
        if self.listing:
            return ["--list", self.listing]
        return [*self.files, "--label-by", "record" if self.by_record else "file"]


def listed_samples(listing: Path) -> Samples:
    """Label and path, with or without a header. A path may be relative to the list."""
    lines = [line for line in listing.read_text("utf-8-sig").splitlines() if line.strip() and line[0] != "#"]
    separator = next((mark for mark in "\t;," if lines and mark in lines[0]), " ")
    files = []
    for number, row in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True)):
        cell = row[1].strip() if len(row) > 1 else ""
        places = [Path(cell), listing.parent / cell] if cell else []
        if found := [place for place in places if place.is_file()]:
            files.append(found[0].absolute())
        elif number > 0:
            raise Failed(f"{listing}: the row of {row[0]} names no file (the columns are label and path)")
    if not files:
        raise Failed(f"{listing}: no row names a file (the columns are label and path)")
    return Samples(listing.stem, files, listing=listing)


@dataclass(frozen=True)
class Data:
    cache: Path
    program: Path
    quick: bool
    own: Samples | None
    graphs: Path | None

    def generated(self, name: str, lines: Iterable[str]) -> Path:
        """`lines` is only read if the cache lacks the file."""
        return made_once(self.cache / "generated" / name, lambda path: write_lines(path, lines))

    def public_files(self, name: str) -> list[Path]:
        listed = run([GET_DATA, name], environment={"CHROMAWALK_DATA": str(self.cache)}).out
        files = [Path(line) for line in listed.splitlines()]
        verify(name, sha256(files), self.cache / name)
        return files

    def family(self, number: int, members: int, length: int) -> Path:
        return self.generated(f"family{number}_{members}x{length}.fa", family(number, members, length, SEED))

    def public_samples(self, name: str) -> Samples:
        if self.quick:
            return Samples("made_up", [self.family(0, 60, 3000)], by_record=True)
        files = self.public_files(name)
        return Samples(name, files, by_record=len(files) == 1)

    def sample_sets(self, *names: str) -> list[Samples]:
        """The user's list replaces them all."""
        if self.own:
            return [self.own]
        return [self.public_samples(name) for name in names[: 1 if self.quick else None]]

    def reads(self, samples: Samples, count: int, folder: Path) -> Path:
        """The user's files may have any format, so their reads come from an index of the first few."""
        if not samples.listing:
            return self.generated(f"{samples.name}_{count}_reads.fa", reads_of(samples.files, count, SEED))

        def write(path: Path) -> None:
            few, index, sources = (folder / f"sources.{ending}" for ending in ("tsv", "h5", "fa"))
            write_lines(few, (f"all\t{file}\n" for file in samples.files[:16]))
            run([self.program, "build", "--list", few, "-o", index])
            run([self.program, "export", index, "-o", sources])
            try:
                write_lines(path, reads_of([sources], count, SEED))
            except IndexError:
                raise Failed(
                    f"{samples.listing}: the first samples are too short to draw reads from"
                ) from None

        return made_once(folder / f"{count}_reads.fa", write)

    def table(self, graph: str, table: str = "edges") -> Path:
        """A public graph's edges, labels or features, as plain TSV without a header."""
        name = f"{graph}.{table}.tsv"

        def write(path: Path) -> None:
            if not self.graphs:
                write_lines(path, public_graphs.lines_of(graph, table))
            elif (self.graphs / name).exists():
                path.write_bytes((self.graphs / name).read_bytes())
            else:
                path.write_bytes(gzip.decompress((self.graphs / f"{name}.gz").read_bytes()))
            verify(name, sha256([path]), self.graphs or "the download")

        path = made_once(self.cache / "graphs" / name, write)
        verify(name, sha256([path]), path)
        return path

    def graph(self, name: str) -> Path:
        """An unweighted edge list whose nodes are numbers."""
        return self.power_law(5000, 10) if self.quick else self.table(name)

    def power_law(self, edges: int, per_node: int, weighted: bool = False) -> Path:
        """Ends are drawn so that degrees follow a power law of exponent 3."""
        nodes, draw = edges // per_node, random.Random(SEED).random
        ends = ((int(nodes * draw() ** 2), int(nodes * draw() ** 2)) for _ in range(edges))
        lines = weighted_lines(ends) if weighted else (f"{a}\t{b}\n" for a, b in ends)
        return self.generated(f"power_law_{edges}.{per_node}{'.weighted' if weighted else ''}.tsv", lines)


def weighted_lines(edges: Iterable[tuple[int, int]]) -> Iterable[str]:
    """A weight depends on the two ends alone, so repeats of an edge agree."""
    return (f"{a}\t{b}\t{1 + (a ^ b) % 997}\n" for a, b in edges)


def name_of(graph: Path) -> str:
    return graph.name.partition(".")[0]
