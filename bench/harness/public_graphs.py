"""Downloads published graphs, and turns them into tables without a header."""

import pickle
import urllib.request
from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from .checksums import verify
from .process import Failed

HOST = "https://raw.githubusercontent.com"
BIONEV = "xiangyue9607/BioNEV/bf685e44f665bcb3afbde78fb1be0a966aa9c2bc/data"
GCN = "tkipf/gcn/39a4089fe72ad9f055ed6fdb9746abdcfebc4d81/gcn/data"
BIONEV_NAMES = {name.lower(): name for name in ("STRING_PPI", "CTD_DDA", "DrugBank_DDI", "node2vec_PPI")}


def download(path: str) -> bytes:
    try:
        with urllib.request.urlopen(f"{HOST}/{path}", timeout=60) as response:
            return bytes(response.read())
    except OSError as error:
        raise Failed(f"{HOST}/{path}: {error} (name a folder that has the graphs with --graphs)") from None


def unpickled(name: str) -> Any:
    content = download(f"{GCN}/ind.{name}")
    verify(f"ind.{name}", sha256(content).hexdigest(), "the download")  # a pickle can run code
    try:
        return pickle.loads(content, encoding="latin1")
    except ImportError as error:
        raise Failed(f"ind.{name}: {error} (install NumPy and SciPy, or use --graphs)") from None


def rows_by_node(graph: str, letter: str) -> list[tuple[int, Any]]:
    """The rows of the test nodes are in a file of their own, in shuffled order."""
    first, test = (unpickled(f"{graph}.{part}{letter}") for part in ("all", "t"))
    nodes = [*range(first.shape[0]), *map(int, download(f"{GCN}/ind.{graph}.test.index").split())]
    return sorted(zip(nodes, [*first, *test], strict=True), key=lambda pair: pair[0])


def bionev_rows(name: str, table: str) -> Iterator[list[str]]:
    """An edge may have a weight, which is always 1. A node's labels share a line."""
    ending, cells = (".edgelist", 2) if table == "edges" else ("_labels.txt", None)
    text = download(f"{BIONEV}/{name}/{name}{ending}").decode()
    return (line.split()[:cells] for line in text.splitlines())


def lines_of(graph: str, table: str) -> Iterator[str]:
    """`table` is edges, labels or features."""
    rows: Any
    if graph in BIONEV_NAMES:
        rows = bionev_rows(BIONEV_NAMES[graph], table)
    elif table == "edges":
        neighbours = unpickled(f"{graph}.graph")
        rows = sorted({(min(a, b), max(a, b)) for a in neighbours for b in neighbours[a]})
    elif table == "labels":
        rows = ((node, f"class{row.argmax()}") for node, row in rows_by_node(graph, "y"))
    else:
        rows = ((node, *map(int, row.toarray()[0])) for node, row in rows_by_node(graph, "x"))
    return ("\t".join(map(str, row)) + "\n" for row in rows)
