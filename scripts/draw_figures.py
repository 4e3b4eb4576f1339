#!/usr/bin/env python3
"""Draws the figures of docs/concepts.md. They are computed from the two small matrices here."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "bench"))

from harness.plots import drawing  # noqa: E402

Bits = NDArray[np.bool_]
LABELS = "ABCDEF"


def bits_of(rows: str) -> Bits:
    return np.array([[bit == "1" for bit in row] for row in rows.split()])


PATH = bits_of("111111 111011 111111 111100 111101 111111 011111 111111")
SPARSE = bits_of("110000 000000 001011 010100 000000 000000 000001 110100")


def draw_bits(axes: Axes, bits: Bits, x: float, y: float, colour: str = "C0") -> None:
    """With its upper left corner at x and y."""
    for (row, column), bit in np.ndenumerate(bits):
        axes.add_patch(Rectangle((x + column, y + row), 1, 1, fc=colour if bit else "#eceff2", ec="white"))
        ink = "white" if bit else "#77818a"
        axes.text(x + column + 0.5, y + row + 0.55, str(int(bit)), ha="center", va="center", color=ink)


def draw_matrix(axes: Axes, bits: Bits, x: float, title: str) -> None:
    draw_bits(axes, bits, x, 0)
    for column, label in enumerate(LABELS):
        axes.text(x + column + 0.5, -0.25, label, ha="center")
    for row in range(len(bits)):
        axes.text(x - 0.25, row + 0.55, f"row {row + 1}", ha="right", va="center")
    axes.text(x + len(LABELS) / 2, -1.4, title, ha="center", weight="bold")


def frame(axes: Axes, right: float, bottom: float) -> None:
    axes.set(xlim=(-2.4, right), ylim=(bottom, -2.2), aspect="equal")
    axes.axis("off")


def draw_rowdiff(axes: Axes) -> None:
    stored = PATH.copy()
    stored[:-1] ^= PATH[1:]
    draw_matrix(axes, PATH, 0, f"labels along a path: {PATH.sum()} ones")
    draw_matrix(axes, stored, 12, f"stored: {stored.sum()} ones")
    draw_bits(axes, stored[-1:], 12, len(PATH) - 1, "C4")
    axes.annotate("", (9.6, 4), (6.6, 4), arrowprops={"arrowstyle": "->"})
    for row in range(len(PATH)):
        note = f"differences from row {row + 2}" if row + 1 < len(PATH) else "the anchor, in full"
        axes.text(18.4, row + 0.55, note, va="center")
    frame(axes, 26, len(PATH) + 0.2)


@dataclass(frozen=True)
class Node:
    x: float  # of its middle
    labels: str
    children: Sequence["Node"] = ()


def draw_node(axes: Axes, node: Node, rows: Bits, y: float) -> None:
    """`rows` are those in which its parent has a one."""
    has_any = np.asarray(rows[:, [LABELS.index(label) for label in node.labels]].any(axis=1))
    left = node.x - len(rows) / 2
    draw_bits(axes, has_any[None, :], left, y)
    axes.text(left - 0.25, y + 0.55, " ".join(node.labels), ha="right", va="center")
    for child in node.children:
        axes.plot([node.x, child.x], [y + 1.1, y + 3.4], color="#77818a", linewidth=0.8, marker="")
        draw_node(axes, child, rows[has_any], y + 3.5)


def draw_brwt(axes: Axes) -> None:
    draw_matrix(axes, SPARSE, 0, "a sparse matrix")
    first = Node(15.5, "ABD", [Node(10.5, "A"), Node(15.5, "B"), Node(20.5, "D")])
    second = Node(27, "EF", [Node(25, "E"), Node(29, "F")])
    draw_node(axes, Node(24.5, LABELS, [first, second, Node(33.5, "C")]), SPARSE, 0)
    axes.text(22, -1.4, "its Multi-BRWT", ha="center", weight="bold")
    frame(axes, 36.5, len(SPARSE) + 0.2)


for name, draw, width in (("rowdiff", draw_rowdiff, 6.6), ("multi_brwt", draw_brwt, 9.0)):
    with drawing(ROOT / "docs" / "plots" / f"{name}.svg", 1, width, 2.55) as [panel]:
        draw(panel)
