"""A file to be filled may say less than the download and the roster that were collected."""

import re

import pytest

from autograder.errors import WorkbookError
from autograder.workflows.collect import collect
from autograder.workflows.export import export
from tests.support import lms
from tests.support.lms import NAME, as_text

PUPILS = [lms.Pupil(n, "Synthétique", f"S00{n}", ((lms.ON_TIME, 0),)) for n in (1, 2)]
NAMELESS = [
    ["OrgDefinedId", "Username", "hw4_weirs Points Grade", "End-of-Line Indicator"],
    ["#001", "#s001", "", "#"],
    ["#002", "#s002", "", "#"],
]
OUT_OF_45 = ["40.00", "10.00"]


@pytest.fixture
def take(course, tmp_path):
    def run(files, rows, name="in.zip", **options):
        roster = lms.saved(tmp_path, "first", as_text(rows).encode())
        return collect(course, NAME, lms.saved(tmp_path, name, files), roster, **options)

    return run


@pytest.fixture
def marks(course, tmp_path):
    """The filled column, once the first student has 16 of 18 and the second has 4."""

    def run(to, rows):
        lms.give_marks(course, dict(zip(sorted(course.submitters(NAME)), (4, 1), strict=True)))
        roster = lms.saved(tmp_path, "second", as_text(rows).encode())
        heading = export(course, NAME, to, tmp_path / "out", roster).column
        headings, *filled = lms.read_rows(tmp_path / "out")
        return heading, [row[headings.index(heading)] for row in filled]

    return run


def labs(kind, beside):
    """This assignment's column is titled "Lab-3", and another stands beside it."""
    headings, *rows = lms.roster_rows(kind, PUPILS)
    headings = [re.sub("(?i)hw4.weirs|Homework 4: Weirs", "Lab-3", heading) for heading in headings]
    return [[*headings, beside], *([*row, ""] for row in rows)]


@pytest.mark.parametrize(
    ("kind", "name", "beside"),
    [
        ("blackboard", "in.zip", "Lab 2 [Total Pts: 10] |7"),
        ("moodle gradebook", "FM-101-Lab-3-Group A-8812 (1).zip", "Assignment: Lab 2 (Real)"),
        ("brightspace", "Lab-3 Download Mar 10, 2026 900 AM.zip", "Lab 2 Points Grade"),
    ],
)
def test_the_column_is_the_one_that_the_download_is_named_after(kind, name, beside, take, marks):
    to, rows = kind.split()[0], labs(kind, beside)
    files = {path.replace("HW_4 Weirs", "Lab-3"): work for path, work in lms.download(to, PUPILS).items()}
    take(files, rows, name)
    heading, written = marks(to, rows)
    assert "Lab-3" in heading
    assert written == (["16.00", "4.00"] if to == "moodle" else OUT_OF_45)


def test_a_download_that_fits_two_columns_settles_nothing(take, marks):
    rows = labs("moodle gradebook", "Assignment: Lab 2 (Real)")
    take(lms.download("moodle", PUPILS), rows, "FM101-Lab-3-Lab 2-8812.zip")
    with pytest.raises(WorkbookError, match="--column"):
        marks("moodle", rows)


@pytest.mark.parametrize(
    ("to", "rows"), [("moodle", lms.roster_rows("moodle gradebook", PUPILS)), ("brightspace", NAMELESS)]
)
def test_a_maximum_that_only_the_first_roster_states_is_used(to, rows, take, marks):
    take(lms.download(to, PUPILS), lms.roster_rows(to, PUPILS))
    assert marks(to, rows)[1] == OUT_OF_45


@pytest.mark.parametrize("revealed_first", [True, False])
def test_work_marked_blind_reaches_a_worksheet_with_names(revealed_first, take, marks):
    named = lms.roster_rows("moodle", PUPILS)
    files = {
        re.sub("^[^_]+", "Participant", path): work for path, work in lms.download("moodle", PUPILS).items()
    }
    take(files, named if revealed_first else [[row[0], *row[3:]] for row in named])
    assert marks("moodle", named)[1] == OUT_OF_45


def test_a_brightspace_roster_with_no_names_serves_for_those_once_matched(course, take):
    files = lms.download("brightspace", PUPILS)
    with pytest.raises(WorkbookError, match=r"--match .* Synthétique S001 \(51001\)"):
        take(files, NAMELESS)
    take(files, NAMELESS, matches={"51001": "s001"})
    again = take(files, NAMELESS)
    assert list(course.submitters(NAME)) == ["s001"]
    assert "51002" in again.unmatched[0]
    assert "has no names" in again.notes[0]
