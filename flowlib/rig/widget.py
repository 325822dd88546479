"""The rig as the student meets it. It wears the calculators' style, so it follows the theme and the keyboard."""

from html import escape
from typing import Any

import ipywidgets as widgets

from flowlib.display.assets import page_assets
from flowlib.display.canvas import Canvas
from flowlib.display.still import still_png
from flowlib.display.svg import as_svg
from flowlib.rig.bench import Bench
from flowlib.rig.meters import METERS, SETTINGS, Reading, meter_of
from flowlib.rig.pictures import draw_readings, draw_rig
from flowlib.rig.tasks import progress


class RigWidget(widgets.VBox):
    """Its attributes are not public."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._said = "Read each gauge's zero with the valve shut. Earlier readings return when the logbook's cell is run."
        self._last: Reading | None = None
        super().__init__()
        self._meter = widgets.Dropdown(description="Meter", options=[(v, k) for k, v in METERS.items()])
        # No readout: it can be typed in, so it would stand between the slider and the button for the Tab key.
        self._valve = widgets.SelectionSlider(options=SETTINGS, readout=False)
        self._record = widgets.Button(description="Record a reading", button_style="primary")
        self._undo = widgets.Button(description="Discard the last")
        self._progress = widgets.HTML()
        self._pictures = widgets.HTML().add_class("fw-pictures")
        self._status = widgets.HTML().add_class("fw-headline")
        title = widgets.HTML(page_assets() + escape(f"The rig of {bench.owner}")).add_class("fw-title")
        rows = [widgets.HBox([self._valve]), widgets.HBox([self._record, self._undo])]
        self.children = [
            widgets.Box([title, self._meter]).add_class("fw-toolbar"),
            self._progress,
            self._pictures,
            widgets.Box([row.add_class("fw-row") for row in rows]).add_class("fw-controls"),
            self._status,
        ]
        self.add_class("fw-calculator").add_class("fw-rig")
        self._meter.observe(self._move, "value")
        self._valve.observe(self._move, "value")
        self._record.on_click(self._take)
        self._undo.on_click(self._discard)
        self.refresh()

    def _move(self, change: Any) -> None:
        self._last = None
        self.refresh()

    def _take(self, button: Any) -> None:
        try:
            self._last = self._bench.record(self._meter.value, self._valve.value)
            self._said = f"Recorded: {_described(self._last)}."
        except ValueError as refusal:
            self._said = str(refusal)
        self.refresh()

    def _discard(self, button: Any) -> None:
        if unwritten := self._bench.unwritten:
            self._bench.fresh.remove(unwritten[-1])
            self._last, self._said = None, f"Discarded: {_described(unwritten[-1])}."
        else:
            self._said = "To discard a reading that is in the logbook, put # at the start of its line."
        self.refresh()

    def refresh(self) -> None:
        logbook, tiles = self._bench.logbook, []
        for name, label in METERS.items():
            _, needs = progress(logbook, name)
            state = f"Needs {' and '.join(needs)}" if needs else "✓ Enough readings"
            chosen = " fw-chosen" * (name == self._meter.value)
            tiles.append(f'<div class="fw-result{chosen}"><small>{label}</small> <b>{state}</b></div>')
        self._progress.value = f'<div style="display:flex;gap:0.4em;margin:0.3em 0">{"".join(tiles)}</div>'
        self._valve.description = f"Valve: {self._valve.value}%" if self._valve.value else "Valve: shut"
        self._pictures.value = "".join(map(as_svg, self._drawings()))
        waiting = len(self._bench.unwritten)
        reminder = (
            f"<br><b>{waiting} not in the logbook yet:</b> run its cell, below, before you leave."
            * bool(waiting)
        )
        self._status.value = f'<p class="fw-note">{escape(self._said)}{reminder}</p>'

    def _drawings(self) -> list[Canvas]:
        meter = meter_of(self._bench.owner, self._meter.value)
        readings = self._bench.logbook.of(meter.name)
        return [draw_rig(meter, self._valve.value, self._last), draw_readings(meter, readings)]

    def __repr__(self) -> str:
        sizes = (f"{label}, {meter_of(self._bench.owner, name).sizes}" for name, label in METERS.items())
        return f"The rig of {self._bench.owner}: {'; '.join(sizes)}"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        title, _, sizes = repr(self).partition(": ")
        png, width = still_png(title, sizes, self._drawings())
        data = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self), "image/png": png}
        return data, {"image/png": {"width": width, "alt": repr(self)}}


def _described(reading: Reading) -> str:
    start = f"{METERS[reading.meter]} run {reading.run}"
    if not reading.valve:
        return f"{start}, valve shut, gauge {reading.gauge:.1f} mm"
    collected = f"{reading.volume:.2f} L in {reading.time:.1f} s"
    return f"{start}, valve {reading.valve}%, gauge {reading.gauge:.1f} mm, {collected}"
