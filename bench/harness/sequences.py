"""Reads FASTA, makes reads from it, and makes up related sequences."""

import gzip
import itertools
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

COMPLEMENT = str.maketrans("ACGT", "TGCA")
BASE_OF_BYTE = b"ACGT" * 64
MOST_SOURCE_BASES = 500_000_000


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


def mutated(letters: str, rate: float, generator: random.Random) -> str:
    changed, at = list(letters), -1
    while (at := at + 1 + int(generator.expovariate(rate))) < len(changed):
        changed[at] = generator.choice("ACGT".replace(changed[at], ""))
    return "".join(changed)


def reads_of(paths: Iterable[Path], count: int, seed: int, length: int = 150) -> Iterator[str]:
    """FASTA records from anywhere in the input, on both strands, with 0.4% of their bases substituted."""
    generator = random.Random(seed)
    sources, bases = [], 0
    for _, letters in records_of(paths):
        if len(letters) >= length:
            sources.append(letters)
            if (bases := bases + len(letters)) > MOST_SOURCE_BASES:
                break
    for number, source in enumerate(generator.choices(sources, [len(s) for s in sources], k=count)):
        start = generator.randint(0, len(source) - length)
        read = mutated(source[start : start + length], 0.004, generator)
        if generator.random() < 0.5:
            read = read.translate(COMPLEMENT)[::-1]
        yield f">read{number}\n{read}\n"


def family(number: int, members: int, length: int, seed: int) -> Iterator[str]:
    """FASTA records that each differ from one random ancestor in 1% of their bases."""
    generator = random.Random(f"{seed} {number}")
    ancestor = generator.randbytes(length).translate(BASE_OF_BYTE).decode()
    for member in range(members):
        yield f">family{number}_{member}\n{mutated(ancestor, 0.01, generator)}\n"
