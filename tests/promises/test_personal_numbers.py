"""A student part-way through the quiz or the lab keeps their numbers and their rig."""

import json
import re
from collections import Counter

import pytest

from tests.promises.released import printed_by, recorded
from tests.support.courses import released
from tests.support.keys import ROOT

OLD = recorded("personal.json")


def cases(paper):
    return [dict(zip(paper["givens"], row, strict=True)) for row in paper["pool"]]


@pytest.mark.parametrize("question", OLD["pools"])
def test_the_quiz_carries_the_same_pool(question):
    carried = json.loads(released("quiz")["metadata"]["flow_workbook"]["problems"][question])
    assert cases(carried) == cases(OLD["pools"][question])


def test_each_id_is_shown_the_same_numbers():
    asked = [(student, question) for student, shown in OLD["shown"].items() for question in shown]
    cells = [f"from flowlib import quiz\nstudent_id = {s!r}\nquiz.show({q!r})" for s, q in asked]
    for (student, question), text in zip(asked, printed_by(cells, ROOT / "release/quiz"), strict=True):
        # Only the givens are compared, in any order: the words around them may change.
        numbers = Counter(map(float, re.findall(r"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d+)?", text)))
        assert Counter(OLD["shown"][student][question]) <= numbers, (student, question, text)


def keeping(student, readings):
    return f"from flowlib import lab\nstudent_id = {student!r}\nlogbook = lab.keep({readings!r})\n"


def test_each_id_has_the_same_meters():
    meters = """
import json, math
meters = {}
for name in ("venturi", "orifice", "notch"):
    runs = getattr(logbook, name)
    sizes = {size: getattr(runs, size) for size in ("D", "d", "angle") if not math.isnan(getattr(runs, size))}
    meters[name] = sizes | {"cd": logbook.meter(name).cd}
print(json.dumps(meters))
"""
    cells = [keeping(student, "\n".join(rig["logbook"])) + meters for student, rig in OLD["rigs"].items()]
    now = map(json.loads, printed_by(cells, ROOT / "release/lab_calibration"))
    assert dict(zip(OLD["rigs"], now, strict=True)) == {s: rig["meters"] for s, rig in OLD["rigs"].items()}


def test_each_rig_still_gives_the_readings_that_it_gave():
    """Each logbook has just enough readings, so its check fails if the rig disowns a single one."""
    logbooks = [(student, "\n".join(rig["logbook"])) for student, rig in OLD["rigs"].items()]
    student, honest = logbooks[0]
    forged = re.sub(r"\d+\.\d$", "99.9", honest)
    cells = [keeping(*logbook) + "lab.check('readings')" for logbook in [*logbooks, (student, forged)]]
    *verdicts, on_forged = printed_by(cells, ROOT / "release/lab_calibration")
    assert [text for text in verdicts if ": Right" not in text] == []
    assert ": Right" not in on_forged
