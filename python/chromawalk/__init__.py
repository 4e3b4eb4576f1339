"""Search k-mer indexes, and walk, rank and embed graphs. See docs/python.md."""

from . import _native
from ._graph import Graph
from ._index import Index

__all__ = ["Error", "Graph", "Index"]
__version__: str = _native.version


class Error(Exception):
    """What the command would report: a missing or damaged file, bad input, too little memory."""
