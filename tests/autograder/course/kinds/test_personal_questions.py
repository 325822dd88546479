"""The shipped quiz's pools, marks and flags, and the authoring of a personal question."""

import functools
import json
import random
import re
from dataclasses import replace

import pytest

from autograder import LabQuestion, Mistake, Part, PersonalQuestion, Problem
from autograder.course.definitions import load_definitions
from autograder.course.kinds.typed import mark_typed
from flowlib.questions.sheet import typed_sheet
from flowlib.questions.steps import DefinitionError
from flowlib.quizzes.paper import Paper, fill
from tests.support.keys import ROOT
from tests.support.personal import WORKING, as_typed, papers, quiz_answers

IDS = [f"s{number:04}" for number in range(1000)]


@functools.cache
def questions():
    return load_definitions(ROOT / "source/quiz").questions


def marked(question, student, answer, **observed):
    variables = {"student_id": student, question.id: answer}
    return question.pose(student, "secret").mark({"variables": variables} | observed)


def test_for_1000_ids_each_quiz_is_physical_and_no_two_are_the_same():
    quizzes = [{name: paper.givens(student) for name, paper in papers().items()} for student in IDS]
    assert len({json.dumps(quiz) for quiz in quizzes}) == 1000
    for quiz in quizzes:
        keys = {name: WORKING[name][0](**givens) for name, givens in quiz.items()}
        assert all(value > 0 for givens in (*quiz.values(), keys) for value in givens.values())
        assert quiz["q1"]["sg_gauge"] < 1
        assert all(quiz[name]["d"] < 0.75 * quiz[name]["D"] and quiz[name]["Cd"] < 1 for name in ("q2", "q3"))
        assert keys["q3"] < 1 and keys["q4"] < 0.75 * quiz["q4"]["D"]
        assert quiz["q5"]["z"] < quiz["q5"]["tube_length"] and quiz["q5"]["sg"] < quiz["q5"]["sg_float"]
        assert keys["q6"] < quiz["q6"]["depth"] and quiz["q7"]["H2"] < quiz["q7"]["H1"] and keys["q8"] < 6


def test_right_answers_count_and_every_listed_mistake_is_named():
    for name, question in questions().items():
        students = {json.dumps(papers()[name].givens(student)): student for student in IDS[:60]}.values()
        for student in students:
            givens, sheet = papers()[name].givens(student), question.sheet_of(student)
            assert sheet.cases == [givens]
            right = marked(question, student, as_typed(name, WORKING[name][0](**givens)))
            assert (right.fraction, right.flags) == (1, [])
            for slip in sheet.mistakes:
                diagnosis = mark_typed(sheet, as_typed(name, slip.tables[0][0][0]))
                assert ([found.name for found in diagnosis.findings], diagnosis.fraction) == (
                    [slip.name],
                    0.5,
                )


def test_a_mistake_worked_by_hand_is_named_beside_the_students_own_givens():
    givens = papers()["q2"].givens("s001")
    diagnosis = marked(questions()["q2"], "s001", as_typed("q2", WORKING["q2"][0](**givens | {"Cd": 1})))
    assert [finding.name for finding in diagnosis.findings] == ["Cd left out"]
    assert f"`sg` = {givens['sg']}" in diagnosis.notes[0]


def test_the_release_holds_only_givens_and_states_them_exactly():
    for name, question in questions().items():
        assert set(json.loads(question.public_data())) == {
            "kind",
            "format",
            "id",
            "title",
            "statement",
            "parts",
            "givens",
            "pool",
            "markdown",
        }
        assert all(float(f"{value:.3g}") == value for case in papers()[name].pool for value in case.values())


def test_marking_draws_only_the_students_own_case():
    question = load_definitions(ROOT / "source/quiz").questions["q2"]
    marked(question, "s001", quiz_answers("s001")["q2"])
    assert len(question._sheets) == 1


@pytest.mark.parametrize(
    "observation",
    [None, [], {"variables": 3}, {"variables": {"q1": {"named": 1}, "<shown>": 2}, "carried": "{"}],
)
def test_no_observation_breaks_the_marking(observation):
    assert questions()["q1"].pose("s001", "").mark(observation).fraction == 0


def test_a_notebook_from_an_earlier_release_is_marked_on_its_own_numbers_and_flagged():
    earlier = replace(papers()["q7"], pool=papers()["q7"].pool[::-1])
    answer = as_typed("q7", WORKING["q7"][0](**earlier.givens("s001")))
    diagnosis = marked(questions()["q7"], "s001", answer, carried=earlier.freeze())
    assert diagnosis.fraction == 1 and "changed after its release" in diagnosis.flags[0]
    for value in (-1.0, "x", None):
        absurd = replace(earlier, pool=[earlier.pool[0] | {"Cd": value}]).freeze()
        assert marked(questions()["q7"], "s001", quiz_answers("s001")["q7"], carried=absurd).fraction == 1


def reviewed(answers):
    seen = {s: {q: {"student_id": s, q: text} for q, text in typed.items()} for s, typed in answers.items()}
    return PersonalQuestion.review(list(questions().values()), seen)


def honest_class(seed, size=300, mistaken=0.4):
    """Each answer is right, or with that chance one of the listed mistakes."""
    rng, answers = random.Random(seed), {}
    for student in (f"c{seed}-s{number:03}" for number in range(size)):
        answers[student] = quiz_answers(student)
        for name, question in questions().items():
            if rng.random() < mistaken:
                answers[student][name] = as_typed(
                    name, rng.choice(question.sheet_of(student).mistakes).tables[0][0][0]
                )
    return answers


def test_an_honest_class_of_300_is_seldom_flagged():
    assert sum(len(reviewed(honest_class(seed))) for seed in range(2)) <= 1


def test_three_copied_answers_are_flagged_and_two_are_not():
    answers = {student: quiz_answers(student) for student in IDS[:60]}
    source = answers["s0000"]
    source["q7"] = as_typed("q7", WORKING["q7"][0](**papers()["q7"].givens("s0000") | {"Cd": 1}))
    answers["s0001"] |= {name: source[name] for name in ("q1", "q4", "q7")}
    answers["s0002"] |= {name: source[name] for name in ("q1", "q4")} | {"q8": answers["s0009"]["q8"]}
    assert reviewed(answers) == {"s0001": ["the wrong answers to q1, q4, q7 all fit the numbers of s0000"]}


def test_answers_for_an_unknown_id_are_flagged():
    flags = reviewed({"s001": quiz_answers("s01"), "s002": quiz_answers("s002"), "s003": {}})
    assert list(flags) == ["s001"] and "another id's numbers" in flags["s001"][0]


JET = Problem(
    id="jet",
    title="A jet",
    given={"H": 2.0, "A": 0.01},
    vary={"H": (0.5, 9.0), "A": (0.001, 0.02)},
    solve=lambda H, A, g: ((2 * g * H) ** 0.5, A * (2 * g * H) ** 0.5),
    parts=[Part("u", "m/s"), Part("Q", "m^3/s", follows=lambda u, A: u * A)],
    mistakes=[Mistake("2 lost", "Mind the 2.", lambda H, A, g: ((g * H) ** 0.5, A * (g * H) ** 0.5))],
)
WORDS = "H = {H:m}, A = {A:cm^2}"


def test_several_parts_are_typed_with_semicolons_and_carry_an_error():
    question = PersonalQuestion("q1", JET, WORDS, pool=20)
    question.vet()
    givens = Paper.thaw(question.public_data()).givens("s001")
    u, area = (19.62 * givens["H"]) ** 0.5, givens["A"]
    assert marked(question, "s001", f"{u} m/s; {1000 * u * area} L/s").fraction == 1
    assert marked(question, "s001", f"{3 * u} m/s; {3 * u * area} m3/s").fraction == 0.5
    assert "semicolon" in marked(question, "s001", f"{u} m/s").messages[0]


def test_a_mistake_is_not_named_when_another_gives_the_same_number():
    twin = Mistake("g halved", "Mind g.", lambda H, A, g: ((g * H) ** 0.5 * 1.002, A * (g * H) ** 0.5))
    sheet = typed_sheet(replace(JET, mistakes=[*JET.mistakes, twin]), {"H": 2.0, "A": 0.01})
    diagnosis = mark_typed(sheet, "4.429 m/s; 44.29 L/s")
    assert [found.name for found in diagnosis.findings] == ["one of several that give the same number"]
    assert diagnosis.fraction == 0.75


@pytest.mark.parametrize(
    ("statement", "options", "said"),
    [
        ("H = {H:m}", {}, "A varies, so its statement must show it"),
        (WORDS + " {h}", {}, "the givens are H, A"),
        (WORDS + " {", {}, "cannot be read"),
        ("{H:.2f} {A}", {}, "Write a given as"),
        (WORDS, {"mistakes": ["typo"]}, "It has '2 lost'"),
        (WORDS, {"ask": "V"}, "parts are u, Q"),
        (WORDS, {"pool": 2}, "10 or more"),
        (WORDS, {"vary": {"H": (-1.0, 1.0)}}, "unphysical"),
        (WORDS, {"ask": "u", "vary": {"H": (2.0, 2.01)}}, "same answer"),
        (
            WORDS,
            {"ask": "u", "mistakes": [Mistake("near", "No.", lambda H: ((20 * H) ** 0.5, 0))]},
            "'near' gives the same number as the key",
        ),
    ],
)
def test_a_question_that_cannot_be_marked_fairly_is_refused(statement, options, said):
    with pytest.raises(DefinitionError, match=re.escape(said)):
        PersonalQuestion("q1", JET, statement, **{"pool": 20} | options).vet()


@pytest.mark.parametrize("options", [{"id": "weir"}, {"tolerance": 0.05}, {"credit": 1}, {"points": "3"}])
def test_a_lab_task_refuses_settings_that_would_mark_wrongly(options):
    with pytest.raises(DefinitionError):
        LabQuestion(**{"id": "notch_cd", "points": 1} | options)


def test_a_question_with_a_statement_of_its_own_builds(tmp_path):
    definition = """
from autograder import Mistake, Part, PersonalQuestion, Problem

def outflow(d, H, Cd, g, pi):
    return Cd * pi * d**2 / 4 * (2 * g * H) ** 0.5

TANK = Problem(
    id="tank",
    title="Q9. A hole in a tank",
    given={"d": 0.02, "H": 1.5, "Cd": 0.61},
    vary={"d": (0.01, 0.05), "H": (0.5, 4.0), "Cd": (0.58, 0.66)},
    solve=outflow,
    parts=[Part("Q", "m^3/s")],
    mistakes=[Mistake("Cd left out", "The jet contracts.", lambda d, H, g, pi: outflow(d, H, 1, g, pi))],
)
PROBLEMS = [PersonalQuestion("q9", TANK, "Water stands {H:m} above a hole of {d:mm}, with Cd = {Cd}.", points=2)]
"""
    (tmp_path / "problems.py").write_text(definition, encoding="utf-8")
    [question] = load_definitions(tmp_path).questions.values()
    question.vet()
    givens = question.sheet_of("s001").cases[0]
    flow = givens["Cd"] * 0.7854 * givens["d"] ** 2 * (19.62 * givens["H"]) ** 0.5
    assert marked(question, "s001", f"{1000 * flow:.4g} L/s").fraction == 1
    assert "mm" in fill(Paper.thaw(question.public_data()).statement, givens)


def test_a_master_with_a_stale_answer_is_told_what_to_type():
    advice = marked(questions()["q2"], "master", "1 L/s").notes[-1]
    assert (
        marked(
            questions()["q2"], "master", re.fullmatch(r'In the master, type q2 = "(.*)"\.', advice)[1]
        ).fraction
        == 1
    )
