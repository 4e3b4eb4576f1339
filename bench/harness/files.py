"""Files that are whole or absent, and their checksums."""

import hashlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path


def replace(path: Path, write: Callable[[Path], object]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"partial-{os.getpid()}-{path.name}")
    try:
        write(partial)
        return partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def made_once(path: Path, write: Callable[[Path], object]) -> Path:
    return path if path.exists() else replace(path, write)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with path.open("w") as out:
        out.writelines(lines)


def read_through(paths: Iterable[Path]) -> None:
    """Fills the page cache, so that no contestant pays for the disk."""
    for path in paths:
        with path.open("rb") as stream:
            while stream.read(1 << 20):
                pass


def sha256(paths: Iterable[Path]) -> str:
    """Of the files' bytes, one after the other."""
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as stream:
            while block := stream.read(1 << 20):
                digest.update(block)
    return digest.hexdigest()
