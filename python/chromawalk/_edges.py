"""Turns arrays, SciPy's matrices and NetworkX's graphs into numbered edges."""

import math
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import MOST_32


class Edges(NamedTuple):
    nodes: list[Hashable]
    ends: NDArray[np.uint32]  # a row of two for each edge
    weights: NDArray[np.float64] | None


def _as_list(values: Iterable[Hashable]) -> list[Hashable]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _is_missing(node: Hashable) -> bool:
    """Also as pandas has it, which need not be installed."""
    return math.isnan(node) if isinstance(node, float) else node is None or type(node).__name__ == "NAType"


def _checked(nodes: list[Hashable], ends: NDArray[Any], weights: ArrayLike | None) -> Edges:
    if len(nodes) >= MOST_32:
        raise ValueError("a graph has fewer than 2^32 - 1 nodes")
    if len(set(nodes)) != len(nodes):
        raise ValueError("nodes has a node twice")
    values = None if weights is None else np.ascontiguousarray(weights, dtype=np.float64)
    if values is not None:
        if values.shape != (len(ends),):
            raise ValueError(f"there are {len(ends):,} edges, but weights has the shape {values.shape}")
        for edge in np.flatnonzero(~(np.isfinite(values) & (values > 0)))[:1]:
            source, target = (nodes[end] for end in ends[edge])
            raise ValueError(
                f"the edge from {source!r} to {target!r} has the weight {values[edge]} "
                "(it must be above 0, and finite)"
            )
    return Edges(nodes, np.ascontiguousarray(ends, dtype=np.uint32), values)


def of_arrays(
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    weights: ArrayLike | None,
    nodes: Iterable[Hashable] | None,
) -> Edges:
    """Without `nodes`, they are numbered in order of first mention, as in a file."""
    firsts, seconds = _as_list(sources), _as_list(targets)
    if len(firsts) != len(seconds):
        raise ValueError(f"there are {len(firsts):,} sources, but {len(seconds):,} targets")
    mentions: list[Hashable] = [None] * (2 * len(firsts))
    mentions[::2], mentions[1::2] = firsts, seconds
    listed = list(dict.fromkeys(mentions)) if nodes is None else _as_list(nodes)
    if any(map(_is_missing, listed)):
        raise ValueError("a node is None or NaN (drop the edges with a missing end)")
    numbers = {node: number for number, node in enumerate(listed)}
    try:
        ends = np.fromiter(map(numbers.__getitem__, mentions), dtype=np.uint32, count=len(mentions))
    except KeyError as missing:
        raise ValueError(f"an edge has the end {missing}, which is not among the nodes") from None
    return _checked(listed, ends.reshape(-1, 2), weights)


def of_scipy(matrix: Any, nodes: Iterable[Hashable] | None) -> Edges:
    if not hasattr(matrix, "tocoo"):
        raise TypeError("the matrix must be sparse (give scipy.sparse.coo_array(matrix))")
    listed = _as_list(range(matrix.shape[0]) if nodes is None else nodes)
    if matrix.shape != (len(listed), len(listed)):
        raise ValueError(f"there are {len(listed):,} nodes, but the matrix has the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    weights = None if np.all(entries.data == 1) else entries.data
    return _checked(listed, np.column_stack([entries.row, entries.col]), weights)


def of_networkx(graph: Any, weight: str | None) -> Edges:
    edges = list(graph.edges(data=True))
    is_weighted = weight is not None and any(weight in data for _, _, data in edges)
    weights = [data.get(weight, 1) for _, _, data in edges] if is_weighted else None
    return of_arrays([edge[0] for edge in edges], [edge[1] for edge in edges], weights, graph.nodes)
