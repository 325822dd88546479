"""Sorts an LMS download into `submitted/`."""

import re
import shlex
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from pathlib import Path

from autograder.course import SETTINGS_FILE, Course
from autograder.errors import WorkbookError
from autograder.gradebook.connection import open_gradebook
from autograder.lms import enrolment
from autograder.lms.archive import Unpacker, open_download
from autograder.lms.attempts import read_attempts, shelve, stamp
from autograder.lms.collection import (
    Collection,
    HandIn,
    lms_folder,
    load_collection,
    save_collection,
    unfinished_marker,
)
from autograder.lms.layouts import Download, Upload, recognise
from autograder.lms.matching import Matcher, Matches
from autograder.lms.placing import TIMESTAMP, Shelf
from autograder.lms.roster import Roster, read_roster
from autograder.lms.times import wall_clock
from autograder.policy.settings import course_zone
from autograder.stored import write_if_changed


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


def collect(
    course: Course,
    name: str,
    source: Path,
    roster_file: Path | None = None,
    *,
    matches: Mapping[str, str] | None = None,
    force: bool = False,
) -> Collected:
    """`matches` says whose some senders' work is. With `force`, the download wins over whatever is there."""
    name, zone = course.known_assignment(name), course_zone(course)
    roster = read_roster(roster_file) if roster_file else None
    if source.resolve().is_relative_to(course.submitted) or course.submitted.is_relative_to(source.resolve()):
        raise WorkbookError(f"{source} is or holds this course's submitted work. Name the download itself.")
    with open_download(source) as items, course.locked(), open_gradebook(course) as gradebook:
        directory, collection = enrolment.open_directory(course, gradebook), load_collection(course, name)
        everyone = [*directory.students.values(), *(roster.people if roster else [])]
        known = {key.casefold() for one in everyone for key in one.keys.values()}
        download = recognise(items, name, known | {id.casefold() for id in directory.students})
        uploads = defaultdict(list)
        for upload in download.uploads:
            uploads[upload.sender].append(upload)
        senders = {sender: max(upload.name for upload in theirs) for sender, theirs in uploads.items()}
        _check_fit(source, download, roster)
        matcher = Matcher(directory, roster, download.lms, collection)
        found = matcher.match(senders, matches or {})
        moved = [
            id
            for id, hand_in in collection.students.items()
            if collection.lms == download.lms and hand_in.sender in senders
            if found.students.get(hand_in.sender) != id
        ]
        for id in moved:
            enrolment.check_movable(gradebook, name, id)

        # From here on the course changes. Ids are saved first, so that a run after a kill finds the same ones.
        write_if_changed(unfinished_marker(course, name), b"")
        directory.save()
        family_names = {id: person.family_name for person, id in matcher.ids.items()}
        enrolment.enrol(gradebook, directory, dict.fromkeys(found.students.values(), "") | family_names)
        result = Collected(name, download.lms, ignored=download.ignored)
        for id in moved:
            enrolment.withdraw(course, gradebook, name, id)
            result.notes.append(f"{id}: the work from {collection.students.pop(id).sender} was taken back")
        unpacker = Unpacker(items)
        for sender, id in sorted(found.students.items(), key=lambda pair: pair[1]):
            notes: list[str] = []
            theirs = _with_worksheet(uploads[sender], roster, found, notes)
            hand_in = collection.students.setdefault(id, HandIn(sender, "", False))
            hand_in.sender, hand_in.name, hand_in.sure = sender, senders[sender], sender not in found.unsure
            attempts = read_attempts(theirs, unpacker, download.lms, notes)
            result.outcomes[id] = shelve(Shelf(course, name, id), hand_in, attempts, zone or UTC, force=force)
            if result.outcomes[id] == "older":
                notes.append("a later attempt was collected before, and stays (--force takes this one)")
            result.notes += [f"{id}: {note}" for note in notes]
        _retime(course, name, collection, zone, result)
        if collection.lms not in ("canvas", "moodle") or download.lms != "folder":
            collection.lms = download.lms  # a straggler's emailed notebook does not change the class's LMS
        held = {
            sender: who for sender, who in (collection.held | senders).items() if sender not in found.students
        }
        collection.held = held
        save_collection(course, name, collection)
        if roster:
            write_if_changed(lms_folder(course, name) / "roster", roster.data)
        unfinished_marker(course, name).unlink()
        _account(result, course, collection, matcher, found, senders)
    return result


def _check_fit(source: Path, download: Download, roster: Roster | None) -> None:
    if not download.uploads:
        raise WorkbookError(
            f"{source} holds no submissions. Name the ZIP from your LMS, or a folder with a notebook or a "
            "folder for each student, named after them."
        )
    if roster is None or download.lms == "folder":
        return
    if roster.lms != download.lms:
        raise WorkbookError(
            f"{source} is from {download.lms.title()}, but {roster.label} is from {roster.lms.title()}. "
            f"Give the gradebook file that {download.lms.title()} exports."
        )
    if roster.lms == "brightspace" and not any(person.name for person in roster.people):
        raise WorkbookError(
            f"{roster.label} has no names, and a Brightspace download has nothing else to match by. "
            "Export it again with Last Name and First Name ticked."
        )
    participants = {person.keys.get("participant") for person in roster.people}
    if roster.is_worksheet and not any(upload.sender in participants for upload in download.uploads):
        raise WorkbookError(
            f"No participant number in {source} is in {roster.label}. Moodle numbers them afresh for each "
            "assignment: download this assignment's grading worksheet."
        )


def _with_worksheet(
    uploads: list[Upload], roster: Roster | None, found: Matches, notes: list[str]
) -> list[Upload]:
    """Moodle's download has no times, but its worksheet has."""
    person = found.rows.get(uploads[0].sender)
    if roster is None or person is None or person.keys.get("participant") != uploads[0].sender:
        return uploads
    status, time = roster.cell(person.row, "status"), wall_clock(roster.cell(person.row, "time"))
    if re.match(r"Draft|No submission", status):
        notes.append(f'the worksheet says "{status}", but there are files, and they were collected')
    return [replace(upload, time=time, late=bool(re.search(r"\blate\b", status))) for upload in uploads]


def _retime(
    course: Course, name: str, collection: Collection, zone: tzinfo | None, result: Collected
) -> None:
    """The zone may have been set or corrected since some of these were collected."""
    timed = {
        id: h.attempts[-1].time for id, h in collection.students.items() if h.attempts and h.attempts[-1].time
    }
    for id, time in timed.items():
        if collection.zone != str(zone or "") and (course.submitted / id / name).is_dir():
            write_if_changed(course.submitted / id / name / TIMESTAMP, stamp(time, zone or UTC))
    collection.zone = str(zone or "")
    if timed and zone is None:
        result.notes.append(
            f"The LMS's times name no zone, and were read as UTC. If lateness counts, set timezone in {SETTINGS_FILE} "
            "and collect again."
        )


def _account(
    result: Collected,
    course: Course,
    collection: Collection,
    matcher: Matcher,
    found: Matches,
    senders: dict[str, str],
) -> None:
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
            result.unmatched.append(
                f"{who}: {fate}" + ("" if sender in found.students else f". Add {option}")
            )
    submitters = set(course.submitters(result.name))
    doubtful = {person for rows in found.ambiguous.values() for person in rows}
    result.missing = [
        str(person)
        for person in matcher.people
        if matcher.ids.get(person) not in submitters and person not in doubtful and not person.is_test_student
    ]
    if found.ambiguous and result.lms == "moodle" and matcher.roster and not matcher.roster.is_worksheet:
        result.notes.append("Moodle's grading worksheet, as --roster, tells namesakes apart with no --match.")
