"""A problem posed for practice: fresh numbers, what is said of the answers typed, and its steps."""

import random
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape

from flowlib.display.labels import as_html as label_html
from flowlib.display.labels import worded
from flowlib.display.markdown import as_html, data_uri
from flowlib.display.notices import box
from flowlib.questions import feedback
from flowlib.questions.bank import figure_path
from flowlib.questions.choices import choice_statement, mark_choice
from flowlib.questions.diagnosis import diagnose_typed
from flowlib.questions.formulas import Case
from flowlib.questions.problem import Problem
from flowlib.questions.sheet import typed_sheet
from flowlib.questions.solution import symbol
from flowlib.questions.statement import fill, template_of
from flowlib.questions.typed import clearest, suspects, to_be_typed
from flowlib.questions.variants import stated_case
from flowlib.questions.verdict import Diagnosis, Finding
from flowlib.questions.working import Working, first_step_changed

_TRIES = 150


@dataclass(frozen=True)
class Marked:
    diagnosis: Diagnosis
    """Of the parts that were filled in. It names only those mistakes that no other would explain."""
    suspects: Sequence[list[Finding]] = ()
    """Groups of mistakes that give the same numbers."""
    missing: Sequence[str] = ()
    """The parts that were left empty."""

    @property
    def solved(self) -> bool:
        return self.diagnosis.status == "right" and not self.missing


class Exercise:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # Step 1, which puts the data in SI, is made from the statement.
        pointed = [
            replace(
                m,
                advice=f"{m.advice} Step {first_step_changed(problem.steps, m.solve.change) + 2} shows how.",
            )
            if isinstance(m.solve, Working)
            else m
            for m in problem.mistakes
        ]
        self.typed = problem if problem.options else to_be_typed(replace(problem, mistakes=pointed))

    def draw(self, rng: random.Random, previous: Case | None = None) -> Case:
        stated = stated_case(self.problem)
        return (
            stated
            if self.problem.options
            else clearest(self.typed, rng, _TRIES, [previous or {}, stated]).cases[0]
        )

    def statement_html(self, case: Case) -> str:
        problem = self.problem
        text = choice_statement(problem) if problem.options else fill(template_of(problem), case, bold=True)
        if not problem.options and "counts within" not in text:
            text += " An answer counts within 0.5%, so work to four figures."
        if path := figure_path(problem):
            text += f'\n\n<img alt="{escape(" ".join(problem.figure.split()))}" src="{path}">'
        return as_html(text, lambda address: data_uri(address, problem.files.get(address)))

    def mark(self, case: Case, typed: Sequence[str]) -> Marked:
        """Marks one text for each part. Parts may be left empty, to check the work so far."""
        if self.problem.options:
            return Marked(mark_choice(self.problem, typed[0]))
        every = {part.name: text for part, text in zip(self.typed.parts, typed, strict=True)}
        answers = {name: text for name, text in every.items() if text.strip()} or every
        sheet = typed_sheet(to_be_typed(self.typed, answers), case)
        diagnosis = diagnose_typed(sheet, list(answers.values()))
        groups = suspects(sheet, list(answers.values()), diagnosis)
        certain = replace(diagnosis, findings=[group[0] for group in groups if len(group) == 1])
        return Marked(certain, [g for g in groups if len(g) > 1], [n for n in every if n not in answers])

    def feedback_html(self, marked: Marked) -> str:
        html = feedback.as_html(
            "So far" if marked.missing else "Your answer", marked.diagnosis, show_key=False
        )
        for group in marked.suspects:
            items = "".join(f"<li><b>{escape(f.name)}.</b> {worded(f.advice)}</li>" for f in group)
            opening = (
                f"These {len(group)} mistakes give the same number here, or so nearly that the answer cannot "
                "tell them apart. Look for each in your working:"
            )
            html += box("attention", [f'{opening}<ul class="fw-suspects">{items}</ul>'])
        symbols = {
            part.name: f"<i>{label_html(symbol(self.problem, part.name))}</i>" for part in self.typed.parts
        }
        if symbols:  # the diagnosis has the parts' names in the code; what was typed stays
            names = "|".join(map(re.escape, symbols))
            pattern = rf"“.*?”|(?:(?<=>)|(?<=Your ))({names})(?= = | is )"
            html = re.sub(pattern, lambda found: symbols[found[1]] if found[1] else found[0], html)
        if marked.missing:
            html += f"<p>Still to answer: {', '.join(symbols[name] for name in marked.missing)}.</p>"
        return html
