"""Reads FASTA, and makes reads from it."""

import gzip
import itertools
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

COMPLEMENT = str.maketrans("ACGT", "TGCA")


def records_of(paths: Iterable[Path]) -> Iterator[tuple[str, str]]:
    """Each record's first header word, and its letters in upper case."""
    for path in paths:
        with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
            name = ""
            for is_header, group in itertools.groupby(lines, key=lambda line: line.startswith(">")):
                if is_header:
                    name = list(group)[-1][1:].split()[0]
                else:
                    yield name, "".join(line.strip() for line in group).upper()


def write_reads(paths: Iterable[Path], count: int, output: Path, length: int = 150) -> Path:
    """Reads from anywhere in the input, on both strands, with 0.4% of their bases substituted."""
    generator = random.Random(1)
    sources = [letters for _, letters in records_of(paths) if len(letters) >= length]
    with output.open("w") as reads:
        for number, source in enumerate(generator.choices(sources, [len(s) for s in sources], k=count)):
            start = generator.randint(0, len(source) - length)
            read = source[start : start + length]
            at = -1
            while (at := at + 1 + int(generator.expovariate(0.004))) < length:
                read = read[:at] + generator.choice("ACGT".replace(read[at], "")) + read[at + 1 :]
            if generator.random() < 0.5:
                read = read.translate(COMPLEMENT)[::-1]
            reads.write(f">read{number}\n{read}\n")
    return output
