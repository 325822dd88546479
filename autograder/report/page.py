"""Puts the report together."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from autograder.assignment import Assignment, load_assignment
from autograder.course import Course
from autograder.errors import WorkbookError
from autograder.files import write_atomically
from autograder.lms.collection import load_collection
from autograder.lms.results import current_results
from autograder.report import patterns, statistics
from autograder.report.links import Links
from autograder.report.results import Result, answer_source, read_results
from flowlib.marking.display import with_code

GROUPS_WITH_CODE = 12
_LONGEST_CODE = 1500


def write_report(course: Course, name: str, path: Path) -> tuple[Counter[str], list[str]]:
    """Returns how many students have each status, and what applying the late policy has to tell."""
    assignment = load_assignment(course, name)
    with course.locked():  # as an export does, so that the report, the export and the feedback agree
        current = current_results(course, assignment.name)
    results = read_results(course, assignment, current)
    statuses: Counter[str] = Counter(result.standing.status for result in results)
    if statuses["not submitted"] == len(results):
        raise WorkbookError(
            f"{assignment.name} has no submissions to report on. "
            f"Run `workbook collect {assignment.name} FILE.zip`, then `workbook grade {assignment.name}`."
        )
    links = Links(course, assignment.name, path)
    contents = _contents(course, assignment, results)
    page = _template().render(contents, statuses=statuses, links=links, full_names=current.names)
    write_atomically(path, page)
    return statuses, [*current.policy.notes, *current.policy.overruled]


def _contents(course: Course, assignment: Assignment, results: list[Result]) -> dict[str, Any]:
    points = {slot.grade_id: slot.points for slot in assignment.blueprint.slots if slot.points is not None}
    titles = dict(_titles(assignment))
    marked = [result for result in results if result.is_marked]
    settled = statistics.settled_cells(marked, points)
    shared = patterns.shared_mistakes(marked)

    def failures(result: Result) -> Iterator[str]:
        for cell, diagnosis in result.diagnoses.items():
            if diagnosis.status in ("error", "unreadable") and diagnosis.messages:
                yield f"{titles.get(cell, cell)}: {diagnosis.messages[0]}"

    return {
        "assignment": assignment.name,
        "written": datetime.now().astimezone(),
        "titles": titles,
        "marked": len(marked),
        "final": statistics.final_marks(marked, points),
        "so_far": statistics.settled_marks(marked, points) if len(settled) < len(points) else None,
        "unsettled": [titles[cell] for cell in points if cell not in settled],
        "questions": statistics.question_figures(marked, points) if marked else [],
        "outcomes": statistics.OUTCOMES,
        "fewest": statistics.FEWEST_FOR_DISCRIMINATION,
        "mistakes": patterns.common_mistakes(marked),
        "shared": shared,
        "samples": [_sample(course, assignment.name, group) for group in shared[:GROUPS_WITH_CODE]],
        "failures": patterns.notes(marked, failures),
        "ungraded": patterns.notes(
            results, lambda each: [each.standing.reason] if each.standing.status == "not graded" else []
        ),
        "manual": patterns.notes(
            marked, lambda each: [titles.get(cell, cell) for cell in each.scores if each.scores[cell] is None]
        ),
        "flags": patterns.notes(marked, lambda each: each.flags),
        "repairs": patterns.notes(marked, lambda each: each.repairs),
        "uncollected": load_collection(course, assignment.name).held,
        "absent": [each.student for each in results if each.standing.status == "not submitted"],
    }


def _titles(assignment: Assignment) -> Iterator[tuple[str, str]]:
    """A problem's own title, or else the heading that the cell stands under, or else its id."""
    heading = ""
    for slot in assignment.blueprint.slots:
        if (
            not slot.is_code
            and slot.role != "written"
            and (found := re.match(r"#+ +(.{1,120})", slot.released))
        ):
            heading = found[1]
        if slot.points is not None:
            own = assignment.definitions.questions[slot.name].title if slot.is_problem else ""
            yield slot.grade_id, own or heading or slot.grade_id
            heading = ""


def _sample(course: Course, name: str, group: patterns.SharedMistake) -> str:
    code = answer_source(course, name, group.students[0], group.cell.removesuffix("_test"))
    return code if len(code) <= _LONGEST_CODE else f"{code[:_LONGEST_CODE]}\n[cut here]"


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["points"] = lambda number: f"{round(number, 2):g}"
    environment.filters["percent"] = lambda share: f"{share:.0%}"
    environment.filters["signed"] = lambda number: f"{round(number, 2) + 0.0:.2f}".replace("-", "−")
    environment.filters["counted"] = lambda count, noun: f"{count:,} {noun}{'' if count == 1 else 's'}"
    environment.filters["prose"] = lambda text: Markup(with_code(str(text)))
    return environment.from_string(files(__package__).joinpath("page.html.j2").read_text(encoding="utf-8"))
