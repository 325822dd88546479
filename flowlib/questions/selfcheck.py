"""`check`: a student's instant, offline diagnosis of a homework function."""

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from flowlib.questions.carried import NoData, carried_data
from flowlib.questions.diagnosis import diagnose
from flowlib.questions.feedback import as_text, show_diagnosis
from flowlib.questions.observe import observe
from flowlib.questions.public import thaw
from flowlib.questions.run_mode import being_graded, fail_validation
from flowlib.questions.sheet import Sheet
from flowlib.questions.slips.explanation import explained, needs_explaining
from flowlib.questions.slips.search import search
from flowlib.questions.verdict import Diagnosis
from flowlib.questions.versions import warn_once_of_other_versions


def check(function: Any) -> None:
    """Tries a homework function on the stated data and on variants, and names any mistake or faulty line.

    It raises only under `nbgrader validate`, so that Run All goes on and Validate tells the truth.
    """
    if being_graded():
        return
    try:
        data = {name: text for name, text in carried_data().items() if not text.startswith('{"kind"')}
        text = data[_problem_id(function, data, sys._getframe(1).f_globals)]
    except NoData as trouble:
        fail_validation(str(trouble))
        print(trouble)
        return
    warn_once_of_other_versions()
    with _without_pictures():
        sheet, diagnosis = self_check(function, text)
    if diagnosis.status != "right":
        fail_validation(as_text(sheet.title, diagnosis))
    show_diagnosis(sheet.title, diagnosis)


def self_check(function: Any, public_data: str) -> tuple[Sheet, Diagnosis]:
    sheet = thaw(public_data)
    diagnosis = diagnose(sheet, observation := observe({sheet.id: function}, sheet.request()))
    if needs_explaining(diagnosis):
        found = search({sheet.id: function}, sheet.request() | {"sheet": public_data})
        diagnosis = explained(sheet, diagnosis, observation, found, None)
    return sheet, diagnosis


@contextlib.contextmanager
def _without_pictures() -> Iterator[None]:
    """A function that plots or displays would do so on every one of its many calls."""
    plots, capture = "matplotlib.pyplot", sys.modules.get("IPython.utils.capture")
    before = sys.modules[plots].get_fignums() if plots in sys.modules else []
    with capture.capture_output(stdout=False, stderr=False) if capture else contextlib.nullcontext():
        yield
    for number in set(sys.modules[plots].get_fignums() if plots in sys.modules else ()) - set(before):
        sys.modules[plots].close(number)


def _problem_id(function: Any, data: dict[str, str], namespace: dict[str, Any]) -> str:
    own_name = getattr(function, "__name__", None)
    bound = [name for name in data if name in namespace and namespace[name] is function]
    if isinstance(own_name, str) and own_name in (bound or data):
        return own_name
    if bound:
        return bound[0]
    raise NoData(
        f"Give `check` one of this notebook's functions, with no brackets after it: {', '.join(data)}."
    )
