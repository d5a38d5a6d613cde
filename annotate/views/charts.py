"""Lay out charts for `parts/bar_chart.html` and `parts/plot.html`. Both give their figures as a table too."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

_WIDTH, _HEIGHT = 480, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 456, 12, 224


class Bar(NamedTuple):
    label: str
    value: float
    shown: str
    """The value in words: "41 times", "97.5%"."""
    note: str = ""
    url: str = ""


def bar_chart(title: str, bars: Sequence[Bar], *, full: float | None = None) -> dict[str, Any]:
    """Level bars, which leave room for long labels in any script. `full` fills the width; by default the largest."""
    full = full or max((bar.value for bar in bars), default=0) or 1
    return {"title": title, "bars": [{**bar._asdict(), "width": f"{100 * bar.value / full:.2f}%"} for bar in bars]}


class Point(NamedTuple):
    x: float
    y: float
    x_shown: str
    y_shown: str


class Series(NamedTuple):
    name: str
    points: Sequence[Point]


@dataclass(frozen=True)
class Axis:
    title: str
    ticks: Sequence[tuple[float, str]]
    """The first and the last are the ends of the axis."""
    scale: Callable[[float], float] = float

    def place(self, value: float, start: int, end: int) -> str:
        low, high = self.scale(self.ticks[0][0]), self.scale(self.ticks[-1][0])
        share = (self.scale(value) - low) / (high - low) if high > low else 0.5
        return f"{start + share * (end - start):.1f}"


def percent_axis(title: str, lowest: float = 0.0) -> Axis:
    """Up to 100%, from a round figure below `lowest`."""
    step = next(step for step in (1, 2, 5, 10, 20) if 1 - lowest <= 5 * step / 100 or step == 20)
    start = min(math.floor(100 * lowest / step) * step, 100 - step)
    return Axis(title, [(percent / 100, f"{percent}%") for percent in range(start, 101, step)])


def count_axis(title: str, highest: float) -> Axis:
    """From 0 to a round figure above `highest`."""
    power = 10 ** max(math.floor(math.log10(max(highest, 1) / 5)), 0)
    step = next(step * power for step in (1, 2, 5, 10) if highest <= 5 * step * power)
    return Axis(title, [(step * tick, _short(step * tick)) for tick in range(max(math.ceil(highest / step), 1) + 1)])


def log_axis(title: str, lowest: float, highest: float) -> Axis:
    """Between the powers of ten around two positive values."""
    first = math.floor(math.log10(lowest))
    last = max(math.ceil(math.log10(highest)), first + 1)
    return Axis(title, [(10**power, _short(10**power)) for power in range(first, last + 1)], math.log10)


def _short(count: int) -> str:
    return f"{count / 1e6:g}M" if count >= 1e6 else f"{count:,}"


def plot(title: str, x: Axis, y: Axis, series: Sequence[Series], *, diagonal: bool = False) -> dict[str, Any]:
    """Lines through points. Up to three series differ in dash as well as in colour."""
    lines = []
    for name, points in series:
        placed = [
            {**point._asdict(), "x": x.place(point.x, _LEFT, _RIGHT), "y": y.place(point.y, _BOTTOM, _TOP)}
            for point in points
        ]
        if placed:
            lines.append({"name": name, "points": placed, "path": " ".join(f"{p['x']},{p['y']}" for p in placed)})
    return {
        "title": title,
        "size": {"width": _WIDTH, "height": _HEIGHT, "left": _LEFT, "right": _RIGHT, "top": _TOP, "bottom": _BOTTOM},
        "x_title": x.title,
        "y_title": y.title,
        "x_ticks": [(x.place(value, _LEFT, _RIGHT), label) for value, label in x.ticks],
        "y_ticks": [(y.place(value, _BOTTOM, _TOP), label) for value, label in y.ticks],
        "lines": lines,
        "diagonal": diagonal,
    }
