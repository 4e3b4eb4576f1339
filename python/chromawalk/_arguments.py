"""Checks arguments as the command checks its options, so that the native code can trust them."""

import operator
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Limits: TypeAlias = tuple[int | None, int | None]
Columns: TypeAlias = dict[str, NDArray[Any]]

MOST_32, MOST_64 = 2**32 - 1, 2**64 - 1


def real(name: str, value: float, least: float, most: float) -> float:
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value!r}")
    return float(value)


def whole(name: str, value: int, least: int = 1, most: int = MOST_32) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least:,} to {most:,}, not {value!r}")
    return operator.index(value)


def whole_or_none(name: str, value: int | None, least: int = 1, most: int = MOST_32) -> int | None:
    return None if value is None else whole(name, value, least, most)


def place_among(name: str, value: str, choices: Sequence[str]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)


def limits_of(threads: int | None, memory: int | None) -> Limits:
    return whole_or_none("threads", threads, 1, 4096), whole_or_none("memory", memory, 1, MOST_64)


def objects(values: Sequence[object]) -> NDArray[np.object_]:
    """One dimension, even if the values are tuples."""
    return np.fromiter(values, dtype=object, count=len(values))
