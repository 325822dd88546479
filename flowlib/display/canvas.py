"""A drawing as a list of shapes, so that it can become live SVG or a still PNG."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

WIDTH, HEIGHT = 480, 340

# Each colour is a JupyterLab theme variable, if one fits, and the value to use where there is none.
# Those with no variable are mid-tones that read on white and on black.
COLOURS: dict[str, tuple[str | None, str]] = {
    "ink": ("--jp-content-font-color1", "#1f2933"),
    "muted": ("--jp-ui-font-color2", "#616e7c"),
    "grid": ("--jp-border-color2", "#e1e5ea"),
    "paper": ("--jp-layout-color1", "#ffffff"),
    "wall": (None, "#7b8794"),
    "water": (None, "#2f8fe0"),
    "oil": (None, "#d9a021"),
    "gas": (None, "#4db6ac"),
    "mercury": (None, "#8d84b3"),
    "accent": (None, "#e8590c"),
    "green": (None, "#2f9e44"),
    "purple": (None, "#b15fd6"),
}


class Path(NamedTuple):
    points: list[Point]
    fill: str | None
    stroke: str | None
    width: float
    opacity: float
    dashed: bool


class Dots(NamedTuple):
    centres: list[Point]
    radius: float
    colour: str
    opacity: float


class Text(NamedTuple):
    x: float
    y: float
    label: str
    anchor: Anchor
    size: float
    colour: str
    bold: bool


def round_up(value: float, steps: Sequence[float] = (1, 2, 5, 10)) -> float:
    """The next of 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in steps if step * decade >= value * (1 - 1e-9))


def squash(value: float, typical: float, most: float) -> float:
    """A length to draw for `value`: half of `most` at `typical`. It always responds and always fits."""
    return most * value / (abs(value) + typical)


def _points(points: Iterable[Any]) -> list[Point]:
    pairs = [(float(x), float(y)) for x, y in points]
    if not math.isfinite(sum(x + y for x, y in pairs)):
        raise OverflowError("a point of the drawing is not finite")
    return pairs


class Canvas:
    """480 wide and 340 high, with y downwards. `description` is the picture's text alternative."""

    def __init__(self, description: str) -> None:
        self.description = description
        self.shapes: list[Path | Dots | Text] = []

    def line(
        self,
        points: Iterable[Any],
        colour: str = "ink",
        width: float = 1.5,
        *,
        dashed: bool = False,
        opacity: float = 1,
    ) -> None:
        self.shapes.append(Path(_points(points), None, colour, width, opacity, dashed))

    def polygon(self, points: Iterable[Any], fill: str, opacity: float = 1) -> None:
        self.shapes.append(Path(_points(points), fill, None, 0, opacity, False))

    def rect(self, x1: float, y1: float, x2: float, y2: float, fill: str, opacity: float = 1) -> None:
        self.polygon([(x1, y1), (x2, y1), (x2, y2), (x1, y2)], fill, opacity)

    def dots(self, centres: Iterable[Any], radius: float, colour: str = "ink", opacity: float = 1) -> None:
        self.shapes.append(Dots(_points(centres), radius, colour, opacity))

    def text(
        self,
        x: float,
        y: float,
        label: str,
        anchor: Anchor = "middle",
        *,
        size: float = 15,
        colour: str = "ink",
        bold: bool = False,
    ) -> None:
        """`y` is the baseline. The label may have subscripts: `C_d`, `u_{max}`."""
        self.shapes.append(Text(x, y, label, anchor, size, colour, bold))

    def arrow(self, tail: Point, tip: Point, colour: str = "ink", width: float = 1.5) -> None:
        length = math.dist(tail, tip)
        if length < 1:
            return
        head = min(4 + 2.5 * width, 0.7 * length)
        dx, dy = (tip[0] - tail[0]) * head / length, (tip[1] - tail[1]) * head / length
        x, y = tip[0] - dx, tip[1] - dy
        self.line([tail, (x, y)], colour, width)
        self.polygon([tip, (x - 0.42 * dy, y + 0.42 * dx), (x + 0.42 * dy, y - 0.42 * dx)], colour)

    def dimension(self, one: Point, other: Point, colour: str = "accent") -> None:
        """A double-headed arrow."""
        middle = ((one[0] + other[0]) / 2, (one[1] + other[1]) / 2)
        self.arrow(middle, one, colour)
        self.arrow(middle, other, colour)
