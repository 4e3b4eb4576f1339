"""These tests run outside the checkout, on an installed chromawalk, and compare module and command."""

import io
import random
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest


def run_command(*arguments):
    command = [Path(sys.executable).with_name("chromawalk"), *map(str, arguments), "--quiet"]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=120).stdout


def table_of(*arguments, **options):
    return pd.read_csv(io.StringIO(run_command(*arguments)), sep="\t", **options)


def write_fasta(path, records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records))
    return path


@pytest.fixture(scope="session")
def genes():
    draw = random.Random(1)
    family = ["".join(draw.choices("ACGT", k=2000))]
    while len(family) < 60:
        letters = list(draw.choice(family))
        for at in draw.sample(range(2000), 10):
            letters[at] = draw.choice("ACGT")
        family.append("".join(letters))
    return [gene + gene[:300] for gene in family]


@pytest.fixture(scope="session")
def reads(genes):
    draw = random.Random(2)
    starts = [draw.randrange(1900) for _ in range(300)]
    cut = [draw.choice(genes)[at : at + draw.randrange(20, 400)] for at in starts]
    return [
        *cut,
        "",
        "N" * 50,
        genes[0].lower(),
        genes[1].replace("T", "U"),
        genes[2][:90] + "N" + genes[2][91:],
    ]


@pytest.fixture(scope="session")
def index_file(genes, tmp_path_factory):
    folder = tmp_path_factory.mktemp("index")
    fasta = write_fasta(folder / "genes.fa", ((f"gene{number}", gene) for number, gene in enumerate(genes)))
    run_command(
        "build", fasta, "--label-by", "record", "--counts", "--coordinates", "-o", folder / "index.h5"
    )
    return folder / "index.h5"
