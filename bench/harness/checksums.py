"""Compares data with the SHA-256 sums in checksums.txt. That of a set is of its files in order of name."""

from pathlib import Path

from .process import Failed


def verify(name: str, found: str, where: object) -> None:
    known = dict(line.split() for line in Path(__file__).with_name("checksums.txt").read_text().splitlines())
    if found != known[name]:
        raise Failed(f"{where}: this is not the published {name}: its SHA-256 is {found}, not {known[name]}")
