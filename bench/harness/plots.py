"""Small SVG plots, in panels side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

from .results import digits

COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8b6f47", "#777777", "#000000")
WIDTH, ROW, TOP, LETTER = 230, 20, 34, 7

Points = Sequence[tuple[float, float]]


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def document(width: float, height: float, elements: Sequence[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *elements, "</svg>\n"])


@dataclass(frozen=True)
class Bars:
    """Panels map their titles to a value for each row. All have the same rows; None is drawn as a dash."""

    name: str
    description: str
    panels: Mapping[str, Mapping[str, float | None]]

    def svg(self) -> str:
        rows = list(next(iter(self.panels.values())))
        left = LETTER * max(map(len, rows)) + 16
        elements = [
            text(left - 8, TOP + ROW * i + 12, row, 'text-anchor="end"') for i, row in enumerate(rows)
        ]
        for number, (title, values) in enumerate(self.panels.items()):
            x = left + WIDTH * number
            most = max(value or 0 for value in values.values()) or 1
            elements.append(text(x, 20, title, 'font-weight="bold"'))
            for i, row in enumerate(rows):
                value, y = values[row], TOP + ROW * i
                length = (WIDTH - 60) * (value or 0) / most
                colour = COLOURS[0] if i == 0 else "#a8b3bd"
                elements.append(f'<rect x="{x}" y="{y}" width="{length:.1f}" height="15" fill="{colour}"/>')
                elements.append(text(x + length + 4, y + 12, "–" if value is None else digits(value)))
        return document(left + WIDTH * len(self.panels), TOP + ROW * len(rows) + 8, elements)


@dataclass(frozen=True)
class Lines:
    """Panels map their titles to the points of each series. All have the same series. Axes start at 0."""

    name: str
    description: str
    x_title: str
    panels: Mapping[str, Mapping[str, Points]]

    def svg(self) -> str:
        series = list(next(iter(self.panels.values())))
        bottom, span = TOP + 170, WIDTH - 10
        elements = []
        for number, (title, lines) in enumerate(self.panels.items()):
            left = 50 + (WIDTH + 50) * number
            most_x, most_y = (max((p[i] for ps in lines.values() for p in ps), default=1) for i in (0, 1))
            elements += [
                text(left, 20, title, 'font-weight="bold"'),
                f'<path d="M{left} {TOP}V{bottom}h{span}" fill="none" stroke="#999"/>',
                text(left - 4, TOP + 8, digits(most_y), 'text-anchor="end"'),
                text(left - 4, bottom + 14, "0", 'text-anchor="end"'),
                text(left + span, bottom + 14, f"{most_x:g}", 'text-anchor="end"'),
                text(left + span / 2, bottom + 14, self.x_title, 'text-anchor="middle"'),
            ]
            for i, name in enumerate(series):
                colour = COLOURS[i % len(COLOURS)]
                at = [
                    (left + span * x / most_x, bottom - (bottom - TOP) * y / most_y) for x, y in lines[name]
                ]
                points = " ".join(f"{x:.0f},{y:.0f}" for x, y in at)
                dots = "".join(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="2.5" fill="{colour}"/>' for x, y in at)
                elements.append(f'<polyline points="{points}" fill="none" stroke="{colour}"/>{dots}')
        right = (WIDTH + 50) * len(self.panels) + 10
        for i, name in enumerate(series):
            elements.append(text(right, TOP + 8 + 18 * i, name, f'fill="{COLOURS[i % len(COLOURS)]}"'))
        return document(right + LETTER * max(map(len, series)) + 8, bottom + 26, elements)
