"""Reads FASTA, makes reads from it, and makes up related sequences."""

import gzip
import itertools
import mmap
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

COMPLEMENT = str.maketrans("ACGT", "TGCA")
BASE_OF_BYTE = b"ACGT" * 64
MOST_SOURCE_BASES = 500_000_000
READ_LENGTH = 150
ERROR_RATE = 0.004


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


def sequenced(letters: str, error_rate: float, generator: random.Random) -> str:
    """With substitutions, and from either strand."""
    read = mutated(letters, error_rate, generator)
    return read.translate(COMPLEMENT)[::-1] if generator.random() < 0.5 else read


def random_letters(length: int, generator: random.Random) -> str:
    return generator.randbytes(length).translate(BASE_OF_BYTE).decode()


def reads_of(paths: Iterable[Path], count: int, seed: int, length: int = READ_LENGTH) -> Iterator[str]:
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
        yield f">read{number}\n{sequenced(source[start : start + length], ERROR_RATE, generator)}\n"


def reads_across(
    paths: Sequence[Path], count: int, seed: int, length: int = READ_LENGTH, error_rate: float = ERROR_RATE
) -> Iterator[str]:
    """As reads_of, but at random offsets of the files, so that none is too large to be covered.

    Each file is plain FASTA with a sequence on one line, short headers, and some sequence of `length`.
    """
    generator = random.Random(seed)
    shares = Counter(generator.choices(paths, [path.stat().st_size for path in paths], k=count))
    reads: list[str] = []
    for path in paths:
        wanted = len(reads) + shares[path]
        with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as text:
            while len(reads) < wanted:
                start = generator.randint(0, len(text) - length)
                if b"\n" not in (letters := text[start : start + length]):
                    reads.append(sequenced(letters.decode(), error_rate, generator))
    generator.shuffle(reads)
    for number, read in enumerate(reads):
        yield f">read{number}\n{read}\n"


def random_reads(count: int, seed: int) -> Iterator[str]:
    generator = random.Random(f"random reads {seed}")
    for number in range(count):
        yield f">read{number}\n{random_letters(READ_LENGTH, generator)}\n"


def family(number: int, members: int, length: int, seed: int) -> Iterator[str]:
    """FASTA records that each differ from one random ancestor in 1% of their bases."""
    generator = random.Random(f"{seed} {number}")
    ancestor = random_letters(length, generator)
    for member in range(members):
        yield f">family{number}_{member}\n{mutated(ancestor, 0.01, generator)}\n"
