"""Marks a Python function as the answer to a shipped problem, in this process."""

import functools

from autograder.course.definitions import load_definitions
from flowlib.questions.formulas import evaluate
from flowlib.questions.observe import observe
from flowlib.questions.problem import STATED
from flowlib.questions.variants import stated_case
from tests.support.keys import ROOT

SECRETS = ["one secret", "another"]


class Homework:
    def __init__(self, name):
        self.questions = load_definitions(ROOT / "source" / name).questions
        self.posed = functools.cache(lambda id, secret: self.questions[id].pose("s001", secret))

    def key(self, id):
        """On the stated data, by part."""
        problem = self.questions[id].problem
        values = evaluate(problem, problem.solve, stated_case(problem), STATED)
        return {part.name: value for part, value in zip(problem.parts, values, strict=True)}

    def diagnoses(self, id, function):
        """One for each of a few courses, which have other hidden cases."""
        posed = [self.posed(id, secret) for secret in SECRETS]
        return [one.mark(observe({id: function}, one.request)) for one in posed]

    def assert_full_marks(self, id, function):
        for diagnosis in self.diagnoses(id, function):
            assert (diagnosis.status, diagnosis.fraction, diagnosis.flags) == ("right", 1, []), (
                diagnosis.lines()
            )

    def assert_named(self, id, function, mistake):
        for diagnosis in self.diagnoses(id, function):
            assert [finding.name for finding in diagnosis.findings] == [mistake], diagnosis.lines()
            assert diagnosis.status == "mistake"
            assert diagnosis.fraction < 1

    def assert_carried(self, id, function, fraction):
        """The first part is wrong in a way that nobody listed, and the last follows from it."""
        for diagnosis in self.diagnoses(id, function):
            assert "follows" in diagnosis.parts[-1].verdict, diagnosis.lines()
            assert round(diagnosis.fraction, 6) == round(fraction, 6)
