"""A graph in memory, and its walks, rankings and embeddings."""

import functools
import os
import sys
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _edges, _native
from ._arguments import (
    MOST_64,
    Columns,
    Limits,
    Path,
    limits_of,
    objects,
    place_among,
    real,
    whole,
    whole_or_none,
)

Combine: TypeAlias = Literal["max", "sum", "mean"]

_COMBINATIONS = ("max", "sum", "mean")
_FORMATS = ("edges", "blast", "sif", "adjlist", "mtx", "gfa", "paf")
_RWR_REALS = ("score", "p_value", "node_p_value", "q_value", "max_norm_score", "species_norm_score")


def _walk_options(
    length: int, walks_per_node: int, p: float, q: float, max_neighbours: int | None, seed: int
) -> dict[str, object]:
    return {
        "length": whole("length", length, 1, 2**24),
        "walks_per_node": whole("walks_per_node", walks_per_node),
        "p": real("p", p, 1e-100, 1e100),
        "q": real("q", q, 1e-100, 1e100),
        "max_neighbours": whole_or_none("max_neighbours", max_neighbours),
        "seed": whole("seed", seed, 0, MOST_64),
    }


class Graph:
    """An immutable graph. Arrays number its nodes by their places in `nodes`.

    The constructor reads any file that the commands take, with their options. `combine` gives the weight of a
    repeated edge. `threads` defaults to the cores granted. Threads may share a Graph.
    """

    nodes: list[Hashable]

    def __init__(
        self,
        path: Path,
        *,
        directed: bool = False,
        combine: Combine = "max",
        nodes: Path | None = None,
        input_format: str | None = None,
        separator: str | None = None,
        decimal: Literal["point", "comma"] | None = None,
        header: bool | None = None,
        source_column: str | int | None = None,
        target_column: str | int | None = None,
        weight_column: str | int | None = None,
        evalues: bool = False,
        unweighted: bool = False,
        threads: int | None = None,
    ) -> None:
        if input_format is not None:
            place_among("input_format", input_format, _FORMATS)
        if decimal is not None:
            place_among("decimal", decimal, ("point", "comma"))
        if unweighted and (evalues or weight_column is not None):
            raise ValueError("unweighted excludes weight_column and evalues")
        columns = {
            "source_column": source_column,
            "target_column": target_column,
            "weight_column": weight_column,
        }
        options: dict[str, object] = {
            "path": os.fsencode(path),
            "nodes": None if nodes is None else os.fsencode(nodes),
            "directed": bool(directed),
            "combine": place_among("combine", combine, _COMBINATIONS),
            "input_format": input_format,
            "separator": separator,
            "decimal": decimal,
            "header": None if header is None else bool(header),
            "evalues": bool(evalues),
            "unweighted": bool(unweighted),
            **{name: None if column is None else str(column) for name, column in columns.items()},
        }
        self._limits: Limits = limits_of(threads, None)
        self._native = _native.Graph.read(options, self._limits)
        self.nodes = list(self._native.names())

    @classmethod
    def _of(cls, edges: _edges.Edges, directed: bool, combine: Combine, threads: int | None) -> "Graph":
        graph = cls.__new__(cls)
        graph.nodes, graph._limits = edges.nodes, limits_of(threads, None)
        way = place_among("combine", combine, _COMBINATIONS)
        graph._native = _native.Graph.of_edges(
            len(edges.nodes), edges.ends, edges.weights, bool(directed), way, graph._limits
        )
        return graph

    @classmethod
    def from_edges(
        cls,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        weights: ArrayLike | None = None,
        *,
        nodes: Iterable[Hashable] | None = None,
        directed: bool = False,
        combine: Combine = "max",
        threads: int | None = None,
    ) -> "Graph":
        """From arrays, lists or columns of names or numbers. `nodes` gives their order, and isolated ones."""
        return cls._of(_edges.of_arrays(sources, targets, weights, nodes), directed, combine, threads)

    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        *,
        nodes: Iterable[Hashable] | None = None,
        directed: bool | None = None,
        threads: int | None = None,
    ) -> "Graph":
        """From a sparse matrix whose rows are sources. By default it is directed unless it is symmetric."""
        edges = _edges.of_scipy(matrix, nodes)
        if directed is None:
            directed = (matrix.tocsr() != matrix.T.tocsr()).nnz > 0
        return cls._of(edges, directed, "max", threads)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        weight: str | None = "weight",
        combine: Combine = "max",
        threads: int | None = None,
    ) -> "Graph":
        """An edge without the attribute `weight` weighs 1."""
        return cls._of(_edges.of_networkx(graph, weight), graph.is_directed(), combine, threads)

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<chromawalk.Graph: {len(self.nodes):,} nodes, {self.edge_count:,} {kind} edges>"

    @property
    def directed(self) -> bool:
        return self._native.directed()

    @property
    def weighted(self) -> bool:
        return self._native.weighted()

    @property
    def edge_count(self) -> int:
        return self._native.edge_count()

    @functools.cached_property
    def _objects(self) -> NDArray[np.object_]:
        return objects(self.nodes)

    @functools.cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {node: number for number, node in enumerate(self._objects)}

    def edges(self) -> Columns:
        """The columns `source`, `target` and `weight`. An undirected edge appears once."""
        ends, weights = map(np.asarray, self._native.edges())
        return {"source": self._objects[ends[::2]], "target": self._objects[ends[1::2]], "weight": weights}

    def walks(
        self,
        length: int = 128,
        walks_per_node: int = 1,
        *,
        p: float = 1,
        q: float = 1,
        max_neighbours: int | None = None,
        seed: int = 1,
    ) -> NDArray[np.signedinteger[Any]]:
        """The node2vec walks of `chromawalk walk`: a row of node numbers each, with -1 after a dead end."""
        options = _walk_options(length, walks_per_node, p, q, max_neighbours, seed)
        if len(self._objects) * int(walks_per_node) * int(length) > sys.maxsize // 4:
            raise MemoryError("these walks do not fit any memory")
        rows = np.asarray(self._native.walks(options, self._limits)).reshape(-1, length)
        return rows.view(np.int32) if len(self._objects) <= 2**31 else (rows + 1).astype(np.int64) - 1

    def embed(
        self,
        dimensions: int = 100,
        *,
        model: Literal["skipgram", "cbow", "glove"] = "skipgram",
        window: int = 4,
        negatives: int = 10,
        epochs: int = 10,
        learning_rate: float | None = None,
        patience: int = 2,
        min_gain: float = 0.001,
        length: int = 128,
        walks_per_node: int = 1,
        p: float = 1,
        q: float = 1,
        max_neighbours: int | None = None,
        seed: int = 1,
    ) -> NDArray[np.float32]:
        """The vectors of `chromawalk embed`: a row for each node. Only one thread repeats them exactly."""
        options = _walk_options(whole("length", length, 2), walks_per_node, p, q, max_neighbours, seed) | {
            "model": place_among("model", model, ("skipgram", "cbow", "glove")),
            "dimensions": whole("dimensions", dimensions, 1, 2**14),
            "window": whole("window", window, 1, 1000),
            "negatives": whole("negatives", negatives, 1, 1000),
            "epochs": whole("epochs", epochs, 1, 10**6),
            "learning_rate": None
            if learning_rate is None
            else real("learning_rate", learning_rate, 1e-9, 1e9),
            "patience": whole("patience", patience, 0),
            "min_gain": real("min_gain", min_gain, 0, 1),
        }
        return np.asarray(self._native.embed(options, self._limits)).reshape(-1, dimensions)

    def _known_sets(self, sets: Mapping[Any, Iterable[Hashable]]) -> dict[Hashable, list[int]]:
        known = {}
        for name, members in sets.items():
            if isinstance(members, str | bytes):
                raise TypeError(f"the set {name!r} must be a list of nodes (write [node] for one)")
            numbers = {node: self._numbers.get(node) for node in members}
            if unknown := [node for node, number in numbers.items() if number is None]:
                warnings.warn(
                    f"set {name!r}: the graph lacks {len(unknown):,} of its nodes, such as {unknown[0]!r}",
                    stacklevel=3,
                )
            if found := sorted(number for number in numbers.values() if number is not None):
                known[name] = found
        if not known:
            raise ValueError("no set has a node of the graph")
        if len(set(map(str, known))) != len(known) or any("\0" in str(name) for name in known):
            raise ValueError("the names of the sets must differ as text, and hold no zero byte")
        return known

    def rwr(
        self,
        sets: Mapping[Any, Iterable[Hashable]] | Iterable[Hashable],
        *,
        restart: float = 0.5,
        steps: int | None = 2,
        replicates: int | None = None,
        max_replicates: int = 10_000_000,
        degree_range: int = 5,
        match_each_degree: bool = False,
        species: Mapping[Any, Hashable] | None = None,
        tolerance: float = 1e-9,
        max_iterations: int = 1000,
        seed: int = 1,
    ) -> Columns:
        """Ranks the nodes around named sets of nodes, or around one set, by random walk with restart.

        Returns the columns of `chromawalk rwr`, with NaN for NA. `steps=None` walks the whole graph.
        """
        known = self._known_sets(sets if isinstance(sets, Mapping) else {"query": sets})
        of_node = [species.get(node) for node in self._objects] if species is not None else []
        kinds = {
            kind: number for number, kind in enumerate(dict.fromkeys(k for k in of_node if k is not None))
        }
        numbers = np.array([kinds.get(kind, -1) for kind in of_node], dtype=np.int32)
        options = {
            "restart": real("restart", restart, sys.float_info.min, 1),
            "steps": whole_or_none("steps", steps, 0, MOST_64),
            "replicates": whole_or_none("replicates", replicates, 0, 10**12),
            "max_replicates": whole("max_replicates", max_replicates, 1, 10**12),
            "degree_range": whole("degree_range", degree_range, 0),
            "match_each_degree": bool(match_each_degree),
            "species": len(kinds),
            "tolerance": real("tolerance", tolerance, 0, sys.float_info.max),
            "max_iterations": whole("max_iterations", max_iterations, 1, MOST_64),
            "seed": whole("seed", seed, 0, MOST_64),
        }
        named = [(str(name), members) for name, members in known.items()]
        found = {
            name: np.asarray(array)
            for name, array in self._native.rwr(named, numbers, options, self._limits).items()
        }
        return {
            "set": objects(list(known))[found["set"]],
            "node": self._objects[found["node"]],
            **{name: found[name] for name in _RWR_REALS},
            "species": objects(of_node)[found["node"]] if of_node else np.full(len(found["node"]), None),
            "is_query": found["is_query"],
        }
