"""What the instructor is told of a collection: who is late, missing, unmatched or ambiguous."""

import re
import shlex
from dataclasses import dataclass, field

from autograder.course.folder import Course
from autograder.lms.matcher import Matcher, Matches
from autograder.store.collection import Collection

NOBODY = "nobody"
"""In `--match`, for a sender who is not in the class."""


@dataclass
class Collected:
    """What `collect` did. The lists hold a line each for the instructor."""

    name: str
    lms: str
    outcomes: dict[str, str] = field(default_factory=dict)
    """By student id: new, replaced, unchanged, or older than what is there."""
    late: list[str] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)
    ambiguous: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def account(
    result: Collected,
    course: Course,
    collection: Collection,
    matcher: Matcher,
    found: Matches,
    senders: dict[str, str],
) -> None:
    """Fills in the lists, once the work is in place."""
    for id in result.outcomes:
        attempts = collection.students[id].attempts
        result.late += [id] if attempts and attempts[-1].late else []
        result.repeated += [id] if len(attempts) > 1 else []
    for sender in [*found.unmatched, *found.ambiguous]:
        who = f"{senders[sender]} ({sender})" if senders[sender] not in ("", sender) else sender
        fate = f"collected as {found.students[sender]}" if sender in found.students else "not collected"
        option = f"--match {shlex.quote(f'{sender}=STUDENT')}"
        if rows := found.ambiguous.get(sender):
            result.ambiguous.append(f"{who} may be {' or '.join(map(str, rows))}: {fate}. Add {option}")
        else:
            advice = f". Add {option}, or {shlex.quote(f'{sender}={NOBODY}')} if they are not in the class"
            has_key = sender in found.students and sender not in found.unsure
            result.unmatched.append(f"{who}: {fate}{'' if has_key else advice}")
    submitters = set(course.submitters(result.name))
    doubtful = {person for rows in found.ambiguous.values() for person in rows}
    result.missing = [
        str(person)
        for person in matcher.people
        if matcher.ids.get(person) not in submitters and person not in doubtful and not person.is_test_student
    ]
    if found.ambiguous and result.lms == "moodle" and matcher.roster and not matcher.roster.is_worksheet:
        result.notes.append("Moodle's grading worksheet, as --roster, tells namesakes apart with no --match.")
    doubts = [senders[sender] for sender in (*found.unmatched, *found.ambiguous)]
    if not all(map(str.isascii, doubts)) and any(
        re.search("[?\ufffd]|Ã[^A-Za-z ]", p.name) for p in matcher.people
    ):
        result.notes.append(
            'Letters in the roster\'s names were lost when it was saved. Download it again, or save it as "CSV UTF-8".'
        )
