"""A Matplotlib backend that turns figures into a cell's output. Importing it does not import Matplotlib."""

import base64
import contextlib
import io
import sys
from typing import Any

from autograder.execution.sandbox.output import Reporter

MOST_FIGURES = 12  # drawn in a cell: drawing is slow, and a plot in a loop must not cost the cell its time
_DOTS_PER_INCH = 80
_WIDEST_PIXELS = 1600

_reporter: Reporter


def install(reporter: Reporter) -> None:
    global _reporter
    _reporter = reporter


def __getattr__(name: str) -> Any:
    if name != "FigureCanvas":
        raise AttributeError(name)
    canvas = globals()[name] = _canvas_class()  # pyplot goes on to read it from vars()
    return canvas


def _canvas_class() -> type:
    import matplotlib
    from matplotlib.backend_bases import FigureManagerBase
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    class Manager(FigureManagerBase):
        def show(self) -> None:
            """The figure appears when the cell ends."""

    class Canvas(FigureCanvasAgg):
        manager_class = Manager  # type: ignore[assignment]

        def start_event_loop(self, timeout: float = 0) -> None:
            """plt.pause and plt.ginput have nobody to wait for."""

        def draw_idle(self, *arguments: Any, **options: Any) -> None:
            """It is drawn once, when shown."""

    matplotlib.use = lambda *arguments, **options: None  # one that needs a screen would fail
    return Canvas


def are_open() -> bool:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return bool(pyplot and pyplot.get_fignums())


def show(*arguments: Any, **options: Any) -> None:
    """What plt.show() does, and the end of every step. A figure that cannot be drawn costs nothing."""
    with contextlib.suppress(Exception):
        if not are_open():
            return
        pyplot = sys.modules["matplotlib.pyplot"]
        for number in pyplot.get_fignums():
            figure = pyplot.figure(number)
            try:
                if figure.axes and (png := as_png(figure)):
                    _reporter.display("display_data", repr(figure), base64.b64encode(png).decode("ascii"))
            except Exception as error:
                _reporter.note(f"a figure could not be drawn ({type(error).__name__})")
            pyplot.close(figure)


def as_png(figure: Any) -> bytes | None:
    if not _reporter.wants_figures:
        return None
    _reporter.figures += 1
    if _reporter.figures > MOST_FIGURES:
        _reporter.note(f"only the first {MOST_FIGURES} figures were drawn")
        return None
    return _draw(figure)


def _draw(figure: Any) -> bytes:
    image = io.BytesIO()
    dpi = min(_DOTS_PER_INCH, _WIDEST_PIXELS / max(figure.get_size_inches()))
    figure.savefig(image, format="png", dpi=dpi, metadata={"Software": None})
    return image.getvalue()


def warm_up() -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots()
    axes.plot([0, 1], label="line")
    axes.legend()
    _draw(figure)
    plt.close(figure)
