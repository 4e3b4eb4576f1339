"""Simulates the assemblies of a bacterial species, the genomes of an outbreak, and reads.

Nothing here depends on how many genomes are drawn, so a smaller collection is the start of a larger one.
"""

import itertools
import random
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
SUBSTITUTES = {base: b"ACGT".replace(bytes([base]), b"") for base in b"ACGT"}

GENE_LENGTH = 1000
GENES_PER_TRACT = 4
ISLANDS = 700
DELETION_SHARE = 0.05
FIRST_LINEAGES = 8
LINEAGE_INTERVAL = 25

READ_LENGTH = 150
READ_ERROR_RATE = 0.004


@dataclass(frozen=True)
class Branch:
    """The mean amount of change between a genome and its parent."""

    mutation_rate: float  # per base
    donors: float
    imported_share: float  # of the core, from each donor
    island_loss: float  # the chance for each
    islands_gained: float


WITHIN_LINEAGE = Branch(9e-6, donors=0.7, imported_share=0.001, island_loss=0.05, islands_gained=1.5)
NEW_LINEAGE = Branch(2.3e-3, donors=4, imported_share=0.09, island_loss=0.5, islands_gained=15)


@dataclass(frozen=True)
class Genome:
    """Relatives share the objects of their unchanged genes, so a population takes little memory."""

    genes: list[bytes]
    islands: dict[int, bytes]


def reverse_complement(letters: bytes) -> bytes:
    return letters.translate(COMPLEMENT)[::-1]


def poisson(mean: float, generator: random.Random) -> int:
    return sum(1 for _ in events(1, mean, generator))


def events(length: int, rate: float, generator: random.Random) -> Iterator[int]:
    """The ascending positions of a Poisson process."""
    at = 0.0
    while (at := at + generator.expovariate(rate)) < length:
        yield int(at)


def substitute(letters: bytearray, rate: float, generator: random.Random) -> None:
    for at in events(len(letters), rate, generator):
        letters[at] = SUBSTITUTES[letters[at]][int(3 * generator.random())]


def mutate(letters: bytes, at: int, generator: random.Random) -> bytes:
    deleted = generator.random() < DELETION_SHARE and len(letters) > 1
    new = b"" if deleted else bytes([generator.choice(SUBSTITUTES[letters[at]])])
    return letters[:at] + new + letters[at + 1 :]


def cut(letters: bytes, pieces: int, generator: random.Random) -> list[bytes]:
    ends = [0, *sorted(generator.sample(range(1, len(letters)), pieces - 1)), len(letters)]
    return [letters[begin:end] for begin, end in itertools.pairwise(ends)]


class Species:
    """A growing population. Its accessory islands are pieces of `foreign`, each with one site in the core."""

    def __init__(self, ancestor: bytes, foreign: bytes, seed: int) -> None:
        self.generator = generator = random.Random(f"species {seed}")
        genes = [ancestor[at : at + GENE_LENGTH] for at in range(0, len(ancestor), GENE_LENGTH)]
        self.population = [Genome(genes, {})]
        self.island_pool = cut(foreign, ISLANDS, generator)
        self.sites = [generator.randrange(len(genes)) for _ in range(ISLANDS)]
        # The quantiles of a heavy tail: a few islands are common, and most are rare, whatever the seed.
        self.mobility = [(ISLANDS / (rank + 0.5)) ** (1 / 1.2) - 0.7 for rank in range(ISLANDS)]

    def next_chromosome(self) -> bytes:
        """Adds a descendant of any earlier genome."""
        generator = self.generator
        parent = generator.choice(self.population)
        branch = NEW_LINEAGE if self._founds_lineage() else WITHIN_LINEAGE
        rate = branch.mutation_rate * (generator.expovariate(1) if branch is WITHIN_LINEAGE else 1)
        genes = list(parent.genes)
        self._recombine(genes, branch)
        for position in events(len(genes) * GENE_LENGTH, rate, generator):
            gene, at = divmod(position, GENE_LENGTH)
            if at < len(genes[gene]):
                genes[gene] = mutate(genes[gene], at, generator)
        self.population.append(Genome(genes, self._inherit_islands(parent, branch, rate)))
        return self._chromosome(self.population[-1])

    def _founds_lineage(self) -> bool:
        """At fixed intervals: the lineages bring most k-mers, whose number should not hang on the seed."""
        number = len(self.population) - 1
        return number < FIRST_LINEAGES or number % LINEAGE_INTERVAL == 0

    def _recombine(self, genes: list[bytes], branch: Branch) -> None:
        for _ in range(poisson(branch.donors, self.generator)):
            donor = self.generator.choice(self.population)
            for first in events(len(genes), branch.imported_share / GENES_PER_TRACT, self.generator):
                tract = slice(first, first + GENES_PER_TRACT)
                genes[tract] = donor.genes[tract]

    def _inherit_islands(self, parent: Genome, branch: Branch, rate: float) -> dict[int, bytes]:
        """A gained island comes from the last genome that carried it."""
        generator = self.generator
        islands = {n: kept for n, kept in parent.islands.items() if generator.random() >= branch.island_loss}
        for number in generator.choices(
            range(ISLANDS), self.mobility, k=poisson(branch.islands_gained, generator)
        ):
            islands.setdefault(number, self.island_pool[number])
        for number, letters in islands.items():
            for at in reversed(list(events(len(letters), rate, generator))):
                letters = mutate(letters, min(at, len(letters) - 1), generator)
            islands[number] = self.island_pool[number] = letters
        return islands

    def _chromosome(self, genome: Genome) -> bytes:
        parts = list(genome.genes)
        for number, letters in genome.islands.items():
            parts[self.sites[number]] += letters
        return b"".join(parts)


def draft_assembly(name: str, chromosome: bytes, seed: int) -> Iterator[bytes]:
    """FASTA records of contigs, in any order and on either strand, with the gaps between them left out."""
    generator = random.Random(f"assembly {name} {seed}")
    pieces = cut(chromosome, generator.randrange(30, 150), generator)
    contigs = [piece[generator.randrange(300) :] for piece in pieces]
    generator.shuffle(contigs)
    for number, contig in enumerate(contig for contig in contigs if len(contig) >= 200):
        letters = reverse_complement(contig) if generator.getrandbits(1) else contig
        yield b">%s_%d\n%s\n" % (name.encode(), number, letters)


def outbreak(ancestor: bytes, seed: int) -> Iterator[bytes]:
    """FASTA records without end. Each is about two substitutions from one of the 2,000 before it."""
    generator = random.Random(f"outbreak {seed}")
    circulating = deque([ancestor], maxlen=2000)
    for number in itertools.count():
        letters = bytearray(generator.choice(circulating))
        substitute(letters, 2 / len(letters), generator)
        circulating.append(bytes(letters))
        # Amplicons lie on a grid, and one that fails leaves 250 N.
        amplicons = len(letters) // 300
        for failed in events(amplicons, 0.7 / amplicons, generator):
            letters[300 * failed : 300 * failed + 250] = b"N" * 250
        begin, end = generator.randrange(60), len(letters) - generator.randrange(60)
        yield b">virus%d\n%s\n" % (number, letters[begin:end])


def sequencing_run(name: str, contigs: Sequence[bytes], count: int, seed: int) -> Iterator[bytes]:
    """Batches of FASTQ records, from both strands. Errors are substitutions."""
    generator = random.Random(f"reads {name} {seed}")
    strands = [*contigs, *map(reverse_complement, contigs)]
    starts = [len(strand) - READ_LENGTH + 1 for strand in strands]
    record = b"@read%d\n%s\n+\n" + b"I" * READ_LENGTH + b"\n"
    batch = 10_000
    for first in range(0, count, batch):
        letters = bytearray()
        for strand in generator.choices(strands, starts, k=min(batch, count - first)):
            start = int(generator.random() * (len(strand) - READ_LENGTH + 1))
            letters += strand[start : start + READ_LENGTH]
        substitute(letters, READ_ERROR_RATE, generator)
        yield b"".join(
            record % (number, letters[at : at + READ_LENGTH])
            for number, at in enumerate(range(0, len(letters), READ_LENGTH), first)
        )
