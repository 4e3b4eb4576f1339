"""A stored k-mer index."""

import functools
import json
import os
import threading
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arguments import MOST_64, Columns, Path, limits_of, objects, real, whole_or_none

_QUERY_COLUMNS = ("query", "label", "matched_kmers", "total_kmers", "count_sum", "median_count")

# The fields of a line of PAF. Those without a name are left out.
_PAF_COLUMNS = (
    *("query", "query_length", "query_start", "query_end", "strand"),
    *("record", "record_length", "record_start", "record_end", "matches", "alignment_length"),
    *("", "label", "edits", "cigar"),
)


def _as_tuple(sequences: Iterable[str | bytes]) -> tuple[str | bytes, ...]:
    if isinstance(sequences, str | bytes):
        raise TypeError("sequences must be a list of sequences (write [sequence] for one)")
    if isinstance(sequences, Mapping) or hasattr(sequences, "columns"):
        raise TypeError("sequences must be a list of sequences (give a dict's values, or a table's column)")
    return tuple(sequences)


def _columns_of_paf(text: bytes, aligned: bool) -> Columns:
    names = _PAF_COLUMNS if aligned else _PAF_COLUMNS[:-2]
    fields = text.replace(b"\n", b"\t").split(b"\t")[:-1]
    as_text = functools.cache(_native.text_of_tsv_field)
    columns: Columns = {}
    for place, name in enumerate(names):
        cells = fields[place :: len(names)]
        if name in ("label", "edits", "cigar"):
            cells = [cell[len("lb:Z:") :] for cell in cells]
        if name in ("strand", "record", "label", "cigar"):
            columns[name] = objects([as_text(cell) for cell in cells])
        elif name:
            columns[name] = np.fromiter(map(int, cells), dtype=np.int64, count=len(cells))
    return columns


class Index:
    """An index that `chromawalk build` has written. It reads the parts that queries need, and keeps them.

    `threads` and `memory`, in bytes, default to what the process is granted. Threads may share an Index.
    """

    labels: list[str]
    k: int
    stats: dict[str, Any]
    """What `chromawalk stats --json` prints."""

    def __init__(self, path: Path, *, threads: int | None = None, memory: int | None = None) -> None:
        self._path = os.path.abspath(os.fsdecode(path))
        self._limits = limits_of(threads, memory)
        self._native = _native.Index(os.fsencode(path), self._limits)
        self.labels = list(self._native.labels())
        self.stats = json.loads(self._native.stats())
        self.k = self.stats["k"]
        self._turn = threading.Lock()

    def __repr__(self) -> str:
        return f"<chromawalk.Index {self._path!r}: {len(self.labels):,} labels, k = {self.k}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the file again."""
        return functools.partial(Index, threads=self._limits[0], memory=self._limits[1]), (self._path,)

    def query(
        self,
        sequences: Iterable[str | bytes],
        min_fraction: float = 0.7,
        top: int | None = None,
        *,
        counts: bool = False,
    ) -> Columns:
        """The labels that have at least `min_fraction` of each sequence's k-mers, or the `top` best of those.

        Returns the columns of `chromawalk query`, in which `query` is the sequence's position. A label
        without any of the k-mers has no row.
        """
        fraction, most = real("min_fraction", min_fraction, 0, 1), whole_or_none("top", top, 1, MOST_64)
        letters = _as_tuple(sequences)
        with self._turn:
            arrays = self._native.query(letters, fraction, most, bool(counts))
        return {name: np.asarray(array) for name, array in zip(_QUERY_COLUMNS, arrays, strict=False)}

    def locate(
        self,
        sequences: Iterable[str | bytes],
        *,
        align: bool = False,
        label: str | None = None,
        max_hits: int | None = None,
    ) -> Columns:
        """Where the sequences lie in the records: their maximal exact matches or, with `align`, alignments.

        Returns the fields of `chromawalk locate` as columns. Positions count from 0, and ends are exclusive.
        """
        if not isinstance(label, str | None):
            raise TypeError(f"label must be one name, not a {type(label).__name__}")
        name = None if label is None else label.encode(errors="surrogateescape")
        most = whole_or_none("max_hits", max_hits, 1, 10**15)
        return _columns_of_paf(self._native.locate(_as_tuple(sequences), bool(align), name, most), align)
