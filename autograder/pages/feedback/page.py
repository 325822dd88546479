"""Renders a feedback page from an autograded notebook and its marks."""

import re
from dataclasses import dataclass
from typing import Any

from autograder.course.blueprint import Cell, grade_id, role_of
from autograder.course.definitions import Definitions
from autograder.grading.outputs import stored_diagnosis
from autograder.pages.templates import template
from autograder.pages.worked import solution_for
from autograder.repair.markup import as_typed
from autograder.store.answer_digests import sections
from autograder.store.marks import Mark
from autograder.store.standings import Standing
from flowlib.questions.public import METADATA_KEY
from flowlib.questions.verdict import HEADLINES, Diagnosis

TEMPLATE = "feedback/page.html.j2"
_LONGEST_SHOWN = 20_000
_LONGEST_OUTPUT = 2_000
_LONGEST_COLOURED = 5_000


@dataclass(frozen=True)
class Shown:
    """One of the student's cells."""

    source: str
    is_code: bool
    printed: str
    pictures: list[str]


@dataclass(frozen=True)
class Section:
    title: str
    mark: Mark | None
    diagnosis: Diagnosis | None
    comments: list[str]
    work: list[Shown]
    automatic: bool
    working: str

    @property
    def verdict(self) -> str:
        if self.mark is None or self.mark.score is None:
            return "Awaiting your instructor's mark"
        if self.mark.manual is not None:
            return "Marked by your instructor"
        if self.diagnosis is not None:
            if self.diagnosis.slips:
                return "A slip in one line"
            names = "; ".join(finding.name for finding in self.diagnosis.findings)
            return (
                f"Mistake: {names}"
                if self.diagnosis.status == "mistake"
                else HEADLINES[self.diagnosis.status]
            )
        return "Not answered" if not self.automatic else "Passed" if self.tone == "right" else "Not passed"

    @property
    def tone(self) -> str:
        if self.mark is None or self.mark.score is None:
            return "waiting"
        return "right" if self.mark.score >= self.mark.points else "partly" if self.mark.score else "wrong"


def render(
    assignment: str,
    standing: Standing,
    notebook: dict[str, Any] | None,
    *,
    digest: str = "",
    solutions: Definitions | None = None,
) -> str:
    """With `solutions`, it shows how each of those problems is worked."""
    cells = [cell | {"source": as_typed(cell)} for cell in (notebook or {}).get("cells", [])]
    ours = (notebook or {}).get("metadata", {}).get(METADATA_KEY)
    repairs = ours.get("repairs") if isinstance(ours, dict) else None
    marks, comments = (standing.entry.marks, dict(standing.entry.comments)) if standing.entry else ({}, {})
    shown = []
    for marked, work in sections(cells):
        stored = stored_diagnosis(marked)
        said = [comments.pop(grade_id(cell)) for cell in (*work, marked) if grade_id(cell) in comments]
        automatic = role_of(marked) == "test"
        title = stored[0] if stored else _title(marked, cells)
        id, working = grade_id(marked).removesuffix("_test"), ""
        if solutions and stored and id in solutions.questions:
            variables = standing.record.variables.get(id, {}) if standing.record else {}
            working = solution_for(solutions.questions[id], standing.student, variables, stored[1])
        mark, work_shown = marks.get(grade_id(marked)), [_shown(cell) for cell in work]
        shown.append(Section(title, mark, stored and stored[1], said, work_shown, automatic, working))
    return template(TEMPLATE).render(
        assignment=assignment,
        standing=standing,
        sections=shown,
        other_comments=list(comments.values()),
        repairs=repairs if isinstance(repairs, list) else [],
        digest=digest,
        longest_coloured=_LONGEST_COLOURED,
    )


def _title(marked: Cell, cells: list[Cell]) -> str:
    """The heading that it stands under, unless an earlier mark already has that."""
    for cell in reversed(cells[: next(index for index, other in enumerate(cells) if other is marked)]):
        if role_of(cell) in ("test", "written"):
            break
        if cell["cell_type"] == "markdown" and (heading := re.match(r"#+ +(.{1,120})", cell["source"])):
            return heading[1]
    return grade_id(marked)


def _shown(cell: Cell) -> Shown:
    printed, bundles = [], list(cell.get("attachments", {}).values())
    for output in cell.get("outputs", []):
        if output["output_type"] == "stream":
            printed.append("".join(output["text"]))
        elif output["output_type"] == "error":
            printed.append(f"{output['ename']}: {output['evalue']}\n")
        elif "image/png" in output["data"]:
            bundles.append(output["data"])
        elif output["output_type"] == "execute_result":
            printed.append("".join(output["data"].get("text/plain", "")) + "\n")
    pictures = [
        f"data:{mime};base64,{re.sub(r'[^A-Za-z0-9+/=]', '', ''.join(bundle[mime]))}"
        for bundle in bundles
        for mime in ("image/png", "image/jpeg")
        if mime in bundle
    ]
    source, text = _cut(cell["source"], _LONGEST_SHOWN), _cut("".join(printed).rstrip(), _LONGEST_OUTPUT)
    return Shown(source, cell["cell_type"] == "code", text, pictures[:6])


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}\n[cut here]"
