"""Practice as the student meets it. Its widgets are made once, and updated in place."""

import random
from collections.abc import Callable
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets as widgets

from flowlib.display.labels import as_html
from flowlib.exercises.exercise import Exercise
from flowlib.exercises.pages import feedback_html, statement_html, steps_html
from flowlib.exercises.question import draw, mark
from flowlib.exercises.typesetting import symbol
from flowlib.questions.formulas import Case
from flowlib.questions.problem import Part


def _page_assets() -> str:
    shared, own, script = (
        files("flowlib").joinpath(path).read_text("utf-8")
        for path in ("display/style.css", "exercises/style.css", "exercises/keyboard.js")
    )
    # An HTML widget runs no <script>, but it does run a load handler.
    return f'<style onload="{escape(script)}">{shared}{own}</style>'


class Practice(widgets.VBox):
    """An ordinary widget, which may be put in any box. Its attributes are not public."""

    def __init__(self, exercise: Exercise, rng: random.Random) -> None:
        self._heading = f"Practice {exercise.number}: {exercise.title}"
        super().__init__()
        self._exercise, self._rng = exercise, rng
        self._case: Case = {}
        self._revealed = 0
        self._statement = widgets.HTML().add_class("fw-statement")
        self._boxes = [self._box(part) for part in exercise.problem.parts]
        self._feedback = widgets.HTML().add_class("fw-feedback")
        self._steps = widgets.HTML().add_class("fw-steps")
        self._reveal = self._button("", self._next_step)
        buttons = [
            self._button("Check", self._check).add_class("fw-check"),
            self._reveal,
            self._button("New numbers", self._new_numbers),
        ]
        self.children = [
            widgets.HTML(_page_assets() + escape(self._heading)).add_class("fw-heading"),
            self._statement,
            widgets.Box(self._boxes).add_class("fw-answers"),
            widgets.Box(buttons).add_class("fw-buttons"),
            self._feedback,
            self._steps,
        ]
        self.add_class("fw-practice").add_class("tex2jax_ignore").add_class("mathjax_ignore")
        self._new_numbers()

    def _box(self, part: Part) -> widgets.Text:
        box = widgets.Text(
            description=f"{as_html(symbol(part.name), 'span')} =",  # A label may not hold <sub>.
            description_allow_html=True,
            placeholder="a number" if part.unit == "1" else "a number and its unit",
        )
        box.on_msg(self._on_enter)
        return box

    def _on_enter(self, _: widgets.Text, content: dict[str, Any], __: Any) -> None:
        if content.get("event") == "submit":
            self._check()

    @staticmethod
    def _button(label: str, act: Callable[[], None]) -> widgets.Button:
        button = widgets.Button(description=label)
        button.on_click(lambda _: act())
        return button

    def _check(self) -> None:
        marked = mark(self._exercise, self._case, [box.value for box in self._boxes])
        self._feedback.value = feedback_html(self._exercise, marked)

    def _new_numbers(self) -> None:
        self._case = draw(self._exercise, self._rng, self._case)
        self._statement.value = statement_html(self._exercise, self._case)
        self._feedback.value = ""
        for box in self._boxes:
            box.value = ""
        self._show_steps(0)

    def _next_step(self) -> None:
        self._show_steps(self._revealed + 1)

    def _show_steps(self, count: int) -> None:
        # After the last step the button hides them all: disabling it would drop the keyboard's focus.
        steps = steps_html(self._exercise, self._case)
        self._revealed = count = count % (len(steps) + 1)
        self._steps.value = "".join(steps[:count])
        more = count < len(steps)
        self._reveal.description = f"Show step {count + 1} of {len(steps)}" if more else "Hide the steps"

    def __repr__(self) -> str:
        return self._heading

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        fallback = (
            '<div style="border-left:5px solid #2f8fe0;padding:0.3em 0.8em">'
            f"<b>{escape(self._heading)}</b><br>Run this cell in JupyterLab to get a question with fresh "
            "numbers, have your answer checked, and see the steps one at a time.</div>"
        )
        return {**super()._repr_mimebundle_(**kwargs), "text/plain": repr(self), "text/html": fallback}
