"""A graph of one quantity against another, in the user's units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowlib.calculators.frame.readout import Readout
from flowlib.display.canvas import HEIGHT, WIDTH, Canvas, Point, round_up
from flowlib.display.labels import as_text
from flowlib.quantities.numbers import figures, power_of_ten

_LEFT, _RIGHT, _TOP, _BOTTOM = 66, WIDTH - 26, 36, HEIGHT - 50


def sweep(say: Readout, name: str, at_least: float) -> NDArray[np.float64]:
    """SI values from zero to a round number beyond the quantity's present value.

    The end moves in jumps, so the axes hold still while the point slides along its curve.
    """
    unit = say.unit(name)
    end = unit.to_si(round_up(unit.from_si(max(1.1 * getattr(say.values, name), at_least))))
    # Crowded near zero, where a square root bends most.
    return end * np.linspace(0, 1, 61) ** 2


@dataclass(frozen=True)
class Curve:
    """SI values to plot, as a line or as dots. One with a label appears in the legend."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: str = "water"
    dashed: bool = False
    dots: bool = False


class _Axis:
    """Maps SI values to a span of the canvas, with round ticks in the shown unit."""

    def __init__(self, say: Readout, name: str, data: Sequence[Any], log: bool, span: Point) -> None:
        quantity = say.quantities[name]
        self._unit, self._log, self._span = say.unit(name), log, span
        self.title = f"{quantity.label}, {quantity.symbol}".strip(", ")
        self.title += f" ({self._unit.name})" if self._unit.name else ""
        scaled = self._scale(np.concatenate([np.ravel(values) for values in data]))
        finite = scaled[np.isfinite(scaled)]
        low, high = (float(finite.min()), float(finite.max())) if finite.size else (0, 1)
        if high - low <= 1e-9 * abs(high):
            high = low + (abs(low) or 1)
        step = round_up((high - low) / (6 if span[0] > span[1] else 5))
        step = max(step, 1) if log else step
        first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
        self._ticks = [step * i for i in range(first, max(last, first + 1) + 1)]

    def _scale(self, values: Any) -> Any:
        shown = self._unit.from_si(np.asarray(values, dtype=float))  # type: ignore[arg-type]
        return np.log10(shown) if self._log else shown

    def _place(self, scaled: Any) -> Any:
        share = (scaled - self._ticks[0]) / (self._ticks[-1] - self._ticks[0])
        return self._span[0] + share * (self._span[1] - self._span[0])

    def __call__(self, values: Any) -> Any:
        return self._place(self._scale(values))

    def _label(self, tick: float) -> str:
        if not self._log:
            return figures(tick, 5)
        return figures(10**tick) if abs(tick) < 3.5 else power_of_ten(round(tick))

    def ticks(self) -> list[tuple[float, str]]:
        labels = [self._label(tick) for tick in self._ticks]
        return [(self._place(t), label) for t, label in zip(self._ticks, labels, strict=True)]


class Plot(Canvas):
    """Curves of quantity `y` against quantity `x`. The axes take in every curve, and the operating point.

    The point is the present value of the two quantities; `point=False` leaves it out. `y_range` (SI)
    widens its axis. Draw more on top with `at`.
    """

    def __init__(
        self,
        say: Readout,
        x: str,
        y: str,
        curves: Sequence[Curve],
        *,
        point: bool = True,
        y_range: Sequence[float] = (),
        log_x: bool = False,
    ) -> None:
        xs, ys = [c.x for c in curves], [y_range, *(c.y for c in curves)]
        if point:
            xs.append(getattr(say.values, x))
            ys.append(getattr(say.values, y))
        self._x = _Axis(say, x, xs, log_x, (_LEFT, _RIGHT))
        self._y = _Axis(say, y, ys, False, (_BOTTOM, _TOP))
        where = f" The operating point is at {say(x)}, {say(y)}." if point else ""
        super().__init__(f"Graph of {self._y.title} against {self._x.title}.{where}")
        self._draw_axes()
        drawn = [self._draw_curve(curve) for curve in curves]
        if point:
            self.mark(getattr(say.values, x), getattr(say.values, y))
        self._draw_legend([c for c in curves if c.label], np.concatenate([np.empty((0, 2)), *drawn]))

    def at(self, x: float, y: float) -> Point:
        """Where a pair of SI values lies on the canvas."""
        return float(self._x(x)), float(self._y(y))

    def mark(self, x: float, y: float, colour: str = "accent") -> None:
        """Mark a pair of SI values as an operating point."""
        across, up = self.at(x, y)
        self.line([(_LEFT, up), (across, up), (across, _BOTTOM)], colour, 1, dashed=True)
        self.dots([(across, up)], 8.5, "paper")
        self.dots([(across, up)], 6.5, colour)

    def _draw_axes(self) -> None:
        for x, label in self._x.ticks():
            self.line([(x, _TOP), (x, _BOTTOM)], "grid", 1)
            self.text(x, _BOTTOM + 19, label, size=14, colour="muted")
        for y, label in self._y.ticks():
            self.line([(_LEFT, y), (_RIGHT, y)], "grid", 1)
            self.text(_LEFT - 8, y + 5, label, "end", size=14 if len(label) < 8 else 11, colour="muted")
        self.line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], "wall")
        self.text((_LEFT + _RIGHT) / 2, HEIGHT - 9, self._x.title)
        self.text(14, _TOP - 17, self._y.title, "start")

    def _draw_curve(self, curve: Curve) -> NDArray[np.float64]:
        points = np.column_stack([self._x(curve.x), self._y(curve.y)])
        points = points[np.isfinite(points).all(axis=1)]
        self._stroke(points.tolist(), curve)
        return points

    def _stroke(self, points: Sequence[Any], curve: Curve) -> None:
        if curve.dots:
            self.dots(points, 3.5, curve.colour)
        else:
            self.line(points, curve.colour, 1.8 if curve.dashed else 3, dashed=curve.dashed)

    def _draw_legend(self, curves: Sequence[Curve], drawn: NDArray[np.float64]) -> None:
        if not curves:
            return
        width, height = 44 + 7.2 * max(len(as_text(c.label)) for c in curves), 20 * len(curves) + 6
        lefts, tops = (_LEFT + 6, _RIGHT - width - 4), (_TOP + 4, _BOTTOM - height - 6)

        def covered(corner: Point) -> int:
            return int(((drawn > corner) & (drawn < np.add(corner, (width, height)))).all(axis=1).sum())

        corners = [(lefts[0], tops[0]), (lefts[1], tops[1]), (lefts[1], tops[0]), (lefts[0], tops[1])]
        left, top = min(corners, key=covered)
        self.rect(left, top, left + width, top + height, "paper", 0.85)
        for i, curve in enumerate(curves):
            y = top + 13 + 20 * i
            self._stroke([(left + 18, y)] if curve.dots else [(left + 5, y), (left + 31, y)], curve)
            self.text(left + 37, y + 5, curve.label, "start", size=14)
