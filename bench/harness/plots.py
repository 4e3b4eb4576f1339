"""Plots in panels side by side. Matplotlib is imported only to draw them, so a cluster need not have it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from .results import Result, digits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STYLE = Path(__file__).with_suffix(".mplstyle")
PANEL_INCHES = 2.7
PEER_COLOUR = "#a8b3bd"

Points = Sequence[tuple[float, float]]


def can_draw() -> bool:
    return find_spec("matplotlib") is not None


@contextmanager
def drawing(path: Path, panels: int, width: float, height: float) -> Iterator[list["Axes"]]:
    """Gives a row of panels to draw in, and then saves them as SVG. The size is in inches."""
    from matplotlib import figure, style

    with style.context(["default", STYLE, {"text.parse_math": False}]):
        picture = figure.Figure(figsize=(width, height))
        yield list(picture.subplots(1, panels, squeeze=False)[0])
        picture.savefig(path, format="svg", metadata={"Date": None, "Creator": None})


def medians(results: Mapping[str, Result], key: str, unit: float = 1) -> dict[str, float | None]:
    return {name: result[key] / unit if result else None for name, result in results.items()}


@dataclass(frozen=True)
class Bars:
    """Panels map the labels of their axes to a value for each row. A row without one is not measured."""

    name: str
    description: str
    panels: Mapping[str, Mapping[str, float | None]]
    peers: Sequence[str] = ()  # the rows that begin so are grey

    def save(self, path: Path) -> None:
        rows = list(dict.fromkeys(row for values in self.panels.values() for row in values))
        colours = [PEER_COLOUR if row.startswith(tuple(self.peers)) else "C0" for row in rows]
        width = PANEL_INCHES * len(self.panels) + 0.075 * max(map(len, rows))
        with drawing(path, len(self.panels), width, 0.9 + 0.26 * len(rows)) as panels:
            for axes, (label, by_row) in zip(panels, self.panels.items(), strict=True):
                values = [by_row.get(row) for row in rows]
                bars = axes.barh(range(len(rows)), [value or 0 for value in values], color=colours)
                axes.bar_label(bars, ["not measured" if v is None else digits(v) for v in values], padding=3)
                axes.set_yticks(range(len(rows)), rows if axes is panels[0] else [""] * len(rows))
                axes.set(xlabel=label, xlim=(0, 1.22 * (max(value or 0 for value in values) or 1)))
                axes.invert_yaxis()
            panels[0].figure.suptitle(self.description)


@dataclass(frozen=True)
class Curves:
    title: str
    y_label: str
    series: Mapping[str, Points]


@dataclass(frozen=True)
class Lines:
    """All panels have the same series. The x axis has a tick at each measured value."""

    name: str
    description: str
    x_label: str
    panels: Sequence[Curves]

    def save(self, path: Path) -> None:
        width = PANEL_INCHES * len(self.panels) + 0.6 + 0.075 * max(map(len, self.panels[0].series))
        with drawing(path, len(self.panels), width, 2.9) as panels:
            for axes, curves in zip(panels, self.panels, strict=True):
                for name, points in curves.series.items():
                    axes.plot(*zip(*points, strict=True), label=name)
                ticks = sorted({x for points in curves.series.values() for x, _ in points})
                axes.set_xticks(ticks, [f"{x:g}" for x in ticks])
                axes.set(title=curves.title, xlabel=self.x_label, ylabel=curves.y_label)
                axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
            panels[-1].legend(loc="upper left", bbox_to_anchor=(1, 1))
