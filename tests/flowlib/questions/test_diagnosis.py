"""Diagnosis on P.7.1 to P.7.9, by the hidden variants and by the released self-check's numbers alike."""

import functools
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from autograder.course.definitions import load_definitions
from flowlib import units
from flowlib.questions.diagnosis import diagnose
from flowlib.questions.observe import observe
from flowlib.questions.public import thaw
from tests.support.answers import ASSIGNMENT_OF, KEYS, answer, function
from tests.support.keys import ROOT


@functools.cache
def question(problem):
    return load_definitions(ROOT / "source" / ASSIGNMENT_OF[problem]).questions[problem]


@functools.cache
def sheets_for(problem, secret):
    if secret == "self-check":
        return thaw(question(problem).public_data()), None
    return question(problem).trials.public, question(problem).trials.hidden(secret)


def judged(problem, source, secret="one secret"):
    namespace = {"math": math, "np": np, "units": units}
    exec(source, namespace)
    sheet, hidden = sheets_for(problem, secret)
    seen = json.dumps(observe(namespace, sheet.request(hidden)), allow_nan=False)
    return diagnose(sheet, json.loads(seen), hidden)


SECRETS = ["self-check", "one secret", "another", "a third"]
METERS, WEIRS = ["p7_1", "p7_2", "p7_3", "p7_4", "p7_5"], ["p7_6", "p7_7", "p7_8", "p7_9"]
GAUGED, VEES = ["p7_1", "p7_2", "p7_4", "p7_5"], WEIRS[1:]
MISTAKES = [
    ("Cd left out", METERS + WEIRS, {"cd": "1"}),
    ("divided by Cd", METERS + WEIRS, {"cd": "1 / Cd"}),
    ("Cd under the root", METERS + WEIRS, {"cd": "Cd**0.5"}),
    ("a remembered Cd", METERS, {"cd": "0.98"}),
    ("a remembered Cd", ["p7_5"], {"cd": "0.95"}),
    ("a remembered Cd", WEIRS, {"cd": "0.6"}),
    ("a remembered Cd", WEIRS, {"cd": "0.62"}),
    ("a remembered Cd", METERS, {"cd": "0.97"}),
    ("a remembered Cd", WEIRS, {"cd": "0.58"}),
    ("Cd left out", ["p7_7"], {"vee": "8 / 15 * root"}),
    ("degrees passed to tan", ["p7_9"], {"vee": "8 / 15 * cd * root * math.tan(90)"}),
    ("the 2 lost", METERS + WEIRS, {"two": "1"}),
    ("approach factor left out", METERS, {"approach": "1"}),
    ("β² for β⁴", METERS, {"approach": "math.sqrt(1 - (d / D) ** 2)"}),
    ("outside the root, or K taken for Cd", METERS, {"approach": "1 - (d / D) ** 4"}),
    ("1 + β⁴", METERS, {"approach": "math.sqrt(1 + (d / D) ** 4)"}),
    ("the − 1 dropped", GAUGED, {"head": "R * hg / sg"}),
    ("reading taken as head", GAUGED, {"head": "R"}),
    ("oil treated as water", METERS[:2], {"head": "R * (hg - 1)"}),
    ("(S_m − 1)/S", METERS[:2], {"head": "R * (hg - 1) / sg"}),
    ("elevation counted twice", ["p7_4"], {"head": "R * (hg - 1) - rise"}),
    ("elevation counted twice", ["p7_4"], {"head": "R * (hg - 1) + rise"}),
    ("taken as p1 − p2", ["p7_4"], {"head": "R * hg - rise"}),
    ("area ratio taken as diameter ratio", ["p7_3"], {"throat": "D / area_ratio"}),
    ("area ratio taken as diameter ratio", METERS, {"approach": "math.sqrt(1 - (d / D) ** 8)"}),
    ("pipe area for throat area", METERS[:4], {"area": "pi * D**2 / 4"}),
    ("diameter taken as radius", METERS, {"area": "pi * d**2"}),
    ("2/3 left out", WEIRS[:2], {"rect": "cd * root"}),
    ("8/15 left out", VEES, {"vee": "cd * root"}),
    ("exponent 3/2 on a V-notch", VEES, {"n": "1.5"}),
    ("exponent 3/2 on a V-notch", ["p7_8"], {"similar": "2 / 3"}),
    ("full angle for half", VEES, {"vee": "8 / 15 * cd * root * math.tan(math.radians(90))"}),
    ("degrees passed to tan", VEES, {"vee": "8 / 15 * cd * root * math.tan(45)"}),
    ("empirical shortcut", WEIRS[:2], {"rect": "1.84"}),
    ("empirical shortcut", VEES, {"vee": "1.417"}),
    ("empirical shortcut", VEES, {"vee": "1.4"}),
    ("head reported as crest height", ["p7_6"], {"height": "H"}),
    ("mean head", ["p7_9"], {"time": "length * width * (H1 - H2) / (vee * ((H1 + H2) / 2) ** 2.5)"}),
    ("L/s with no unit", ["p7_1", "p7_3", "p7_4"], {"ending": "return result * 1000"}),
    ("cm with no unit", ["p7_2", "p7_6"], {"ending": "return result * 100"}),
    ("cm with no unit", ["p7_5"], {"ending": "return d * 100, R * 100"}),
    ("cm with no unit", ["p7_5"], {"ending": "return d * 100, R"}),
    ("min with no unit", ["p7_9"], {"ending": "return result / 60"}),
]


@pytest.mark.parametrize("problem", KEYS)
def test_the_definitions_reproduce_the_keys(problem):
    sheet, entry = question(problem).trials.public, KEYS[problem]
    assert sheet.cases[0] == entry["given"]
    assert list(sheet.cases[0]) == list(entry["given"])
    assert [part.name for part in sheet.parts] == list(entry["answers"])
    for part, value in zip(sheet.parts, sheet.keys[0].table[0], strict=True):
        expected = entry["answers"][part.name]
        assert value == pytest.approx(expected["key"], rel=1e-5)
        assert (part.printed, part.unit) == (expected["printed"], expected["unit"])
        if (problem, part.name) not in [("p7_5", "d"), ("p7_8", "Q1"), ("p7_8", "H2")]:
            assert value == pytest.approx(expected["printed"], rel=0.005)


@pytest.mark.parametrize("problem", KEYS)
def test_every_accepted_choice_of_constants_earns_full_marks(problem):
    for secret in SECRETS:
        stated = judged(problem, answer(problem), secret)
        assert (stated.status, stated.fraction, stated.notes) == ("right", 1, [])
        for constants in (
            {"g": "10"},
            {"g": "9.8", "hg": "13.534", "pi": "3.14"},
            {"g": "10", "hg": "13.57"},
        ):
            assert judged(problem, answer(problem, **constants), secret).fraction == 1
        assert "g = 10" in judged(problem, answer(problem, g="10"), secret).notes[0]


def test_constants_must_be_chosen_consistently():
    assert judged("p7_1", answer("p7_1", g="(10 if D > 0.2 else 9.81)")).fraction < 1


@pytest.mark.parametrize(
    ("name", "problem", "steps"), [(name, problem, steps) for name, on, steps in MISTAKES for problem in on]
)
def test_each_mistake_is_named_and_costs_marks(name, problem, steps):
    for secret in SECRETS:
        for constants in ({}, {"g": "10"}):
            diagnosis = judged(problem, answer(problem, **steps, **constants), secret)
            assert diagnosis.status == "mistake", (secret, constants)
            assert [name in finding.name for finding in diagnosis.findings] == [True], (secret, constants)
            assert 0.5 <= diagnosis.fraction < 1


@pytest.mark.parametrize("problem", KEYS)
@pytest.mark.parametrize("which", ["printed", "key"])
def test_a_copied_key_earns_a_quarter(problem, which):
    values = ", ".join(repr(part[which]) for part in KEYS[problem]["answers"].values())
    for secret in SECRETS:
        diagnosis = judged(problem, function(problem, f"return {values}"), secret)
        assert diagnosis.fraction == 0.25
        assert "the same whatever the givens" in " ".join(diagnosis.messages)


def test_the_erratum_is_explained_to_whoever_gets_the_printed_answer():
    assert "Cd = 0.60" in judged("p7_8", answer("p7_8", cd="0.6")).notes[0]


@pytest.mark.parametrize("secret", SECRETS[:2])
def test_an_error_is_carried_forward_once(secret):
    def fractions(problem, source):
        return [part.fraction for part in judged(problem, source, secret).parts]

    assert fractions("p7_7", answer("p7_7", rect="cd * root")) == [0.5, 1]
    assert fractions("p7_7", answer("p7_7", rect="0.37 * H * root")) == [0, 1]
    assert fractions("p7_8", answer("p7_8", vee="3 * cd + H1")) == [0, 1]
    assert fractions("p7_7", answer("p7_7", rect="cd * root", vee="cd * root")) == [0.5, 0.5]
    assert fractions("p7_8", function("p7_8", "return 1.0, H1 * Q2**0.4")) == [0, 0]
    for problem in ("p7_5", "p7_7", "p7_8"):
        assert fractions(problem, function(problem, "return 0, 0")) == [0, 0]


@pytest.mark.parametrize(
    ("problem", "steps", "hint"),
    [
        ("p7_1", {"ending": "return result / 1000"}, "1000 times too small: litres"),
        ("p7_1", {"ending": "return result * 1.3"}, "always 30.0% too large"),
        ("p7_1", {"cd": "0.8"}, "ignores Cd"),
        ("p7_1", {"approach": "math.sqrt(1 - (d / D) ** 3)"}, "the ratio of d to D"),
        ("p7_7", {"rect": "2 / 3 * cd * root * H**0.5"}, "grows as H^2; check the exponent"),
        ("p7_4", {"ending": "return result * L"}, "changes with L, but should not"),
        ("p7_1", {"ending": "return -result"}, "wrong sign"),
        ("p7_6", {"ending": "return round(result, 1)"}, "seems to be rounded"),
    ],
)
def test_an_unlisted_mistake_gets_a_hint(problem, steps, hint):
    for secret in SECRETS[:2]:
        diagnosis = judged(problem, answer(problem, **steps), secret)
        assert diagnosis.status == "wrong"
        assert hint in " ".join(diagnosis.messages)


def test_students_who_share_an_unlisted_mistake_share_a_signature():
    first, second = (
        judged("p7_1", answer("p7_1", cd="0.8"), secret).signature for secret in ("s001", "s002")
    )
    assert first == second != judged("p7_1", answer("p7_1", cd="0.7")).signature


@pytest.mark.parametrize(
    ("problem", "ending", "advice"),
    [
        ("p7_1", "return None", "returns None. End it with `return Q`"),
        ("p7_1", "print(result)", "prints its result but does not return it"),
        ("p7_1", "return np.sqrt(-result)", "NaN"),
        ("p7_1", "return math.inf", "infinite"),
        ("p7_1", "return (-result) ** 0.5", "complex"),
        ("p7_1", "return result * units.m", "wrong dimension"),
        ("p7_1", "return f'{result} kg'", "wrong dimension"),
        ("p7_1", "return result, result", "2 values, but the problem asks for 1"),
        ("p7_7", "return Q", "one value, but the problem asks for 2: `return Q, H_v`"),
        ("p7_1", "return True", "of type bool"),
        (
            "p7_1",
            "return type('Yes', (), {'__eq__': lambda *_: True, '__sub__': lambda *_: 0})()",
            "of type Yes",
        ),
    ],
)
def test_an_unreadable_answer_is_told_from_a_wrong_one(problem, ending, advice):
    diagnosis = judged(problem, answer(problem, ending))
    assert (diagnosis.status, diagnosis.fraction) == ("unreadable", 0)
    assert advice in diagnosis.messages[0]


def test_a_number_that_equals_everything_is_just_its_value():
    ending = "return type('Yes', (float,), {'__eq__': lambda *_: True, '__sub__': lambda *_: 0.0})(7)"
    assert judged("p7_1", answer("p7_1", ending)).fraction == 0


def test_renamed_arguments_are_unreadable_but_reordered_ones_are_not():
    renamed = judged("p7_1", answer("p7_1").replace("sg", "S"))
    assert renamed.status == "unreadable"
    assert "def p7_1(D, d, sg, R, Cd):" in renamed.messages[0]
    assert (
        judged("p7_1", answer("p7_1").replace("D, d, sg, R, Cd", "Cd, R, /, sg, d, D, extra=1")).fraction == 1
    )


def test_a_readable_part_counts_beside_an_unreadable_one():
    assert judged("p7_7", answer("p7_7", "return Q, None")).fraction == 0.5


def test_calling_flowlib_is_flagged_and_not_zeroed():
    body = ["from flowlib import Venturi as V", "return V(D, d, cd=Cd).discharge(R * (13.6 / sg - 1))"]
    diagnosis = judged("p7_1", function("p7_1", *body))
    assert diagnosis.fraction == 1
    assert "flowlib" in diagnosis.flags[0]
    assert "from the equations" in diagnosis.notes[0]
    assert not judged("p7_1", answer("p7_1", "return result * units('m^3/s')")).flags


def test_a_failure_on_a_hidden_case_does_not_reveal_it():
    public = {case["D"] for case in question("p7_1").trials.public.cases}
    diagnosis = judged("p7_1", answer("p7_1", f"assert D in {public}, f'secret {{D}}'; return result"))
    assert (diagnosis.status, diagnosis.fraction) == ("wrong", 0.25)
    assert "secret" not in repr(diagnosis)
    assert "hidden cases" in diagnosis.flags[0]


def test_cases_depend_on_the_secret_and_nothing_else():
    same, classmate, other = (question("p7_1").pose(*who).request for who in ["ax", "bx", "ay"])
    assert same == classmate != other


_KEYS = st.sampled_from(
    ["value", "error", "quantity", "unit", "base", "base_unit", "named", "other", "Q", "H_v"]
)
_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(_KEYS, inner, max_size=4),
    max_leaves=6,
)


@given(_JSON)
def test_a_forged_observation_earns_nothing_and_breaks_nothing(forged):
    sheet = question("p7_7").trials.public
    count = len(sheet.request()["cases"])
    for observation in (
        forged,
        {"calls": [forged] * count},
        {"calls": [{"value": [forged, forged]}] * count},
    ):
        assert diagnose(sheet, observation).fraction == 0
