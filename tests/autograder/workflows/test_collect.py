import os
import shutil
import zipfile
from pathlib import Path

import pytest

from autograder.course.folder import Course
from autograder.errors import WorkbookError
from autograder.lms import archive
from autograder.policy.results import Gaps
from autograder.workflows.collect import collect as collect_from
from autograder.workflows.export import export
from tests.support import lms
from tests.support.courses import standings
from tests.support.lms import CLASS, NAME, Pupil

KINDS = ["canvas", "moodle", "blackboard", "brightspace"]
TWINS = {"51002": "s002", "51003": "s003"}


@pytest.fixture
def collect(course, tmp_path):
    def run(files, roster=None, name=NAME, into=course, **options):
        roster_file = lms.saved(tmp_path, "roster", roster) if roster else None
        return collect_from(into, name, lms.saved(tmp_path, "in.zip", files), roster_file, **options)

    return run


def held(course, student, name=NAME):
    return tree(course.submitted / student / name)


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def notebook_of(course, student):
    (content,) = [content for path, content in held(course, student).items() if path.endswith(".ipynb")]
    return content


@pytest.mark.parametrize("with_roster", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_collecting_twice_changes_nothing(kind, with_roster, course, collect):
    def snapshot():
        files = (path for path in course.root.rglob("*") if path.is_file() and path.name != "lock")
        return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}

    roster = lms.roster(kind) if with_roster else None
    first = collect(lms.download(kind), roster, matches=TWINS if roster and kind == "brightspace" else None)
    assert first.lms == kind
    assert sorted(notebook_of(course, id) for id in first.outcomes) == sorted(map(lms.work, (4, 1, 2, 4, 3)))
    before = snapshot()
    assert collect(lms.download(kind), roster).outcomes == dict.fromkeys(first.outcomes, "unchanged")
    assert snapshot() == before


@pytest.mark.parametrize("kind", KINDS)
def test_ids_are_the_same_next_week_even_when_a_roster_comes_only_then(kind, course, collect, tmp_path):
    pupils = [CLASS[0], CLASS[4], CLASS[5]]
    first = collect(lms.download(kind, pupils))
    second = collect(lms.download(kind, pupils, week=1), lms.roster(kind, pupils, week=1), "hw2_venturi")
    assert list(second.outcomes) == list(first.outcomes)
    assert not second.unmatched and len(second.missing) == 1
    assert list(collect(lms.download(kind, pupils, week=1), name="hw2_venturi").outcomes) == list(
        first.outcomes
    )


@pytest.mark.parametrize("kind", ["canvas", "moodle", "blackboard"])
def test_work_collected_with_no_roster_finds_its_rows_at_export(kind, course, collect, tmp_path):
    ids = collect(lms.download(kind)).outcomes
    rights = {lms.work(right): right for right in range(5)}
    lms.give_marks(course, {id: rights[notebook_of(course, id)] for id in ids})
    export(
        course,
        NAME,
        kind,
        tmp_path / "out",
        lms.saved(tmp_path, "r", lms.as_text(lms.roster_rows(kind)).encode()),
    )
    marks = [
        row[{"canvas": 6, "moodle": 4, "blackboard": 5}[kind]] for row in lms.read_rows(tmp_path / "out")
    ]
    assert marks[3 if kind == "canvas" else 1 :][:6] == ["40.00", "10.00", "20.00", "40.00", "30.00", ""]


def test_namesakes_collected_with_no_roster_are_not_guessed_at_export(course, collect, tmp_path):
    collect(lms.download("brightspace", CLASS[:2]))
    lms.give_marks(course, {"synthetique-n-øne": 4, "synthetic-twin": 1})
    roster, out = lms.saved(tmp_path, "r", lms.roster("brightspace")), tmp_path / "out"
    export(course, NAME, "brightspace", out, roster)
    assert [row[4] for row in lms.read_rows(out)[1:4]] == ["40.00", "", ""]
    with pytest.raises(WorkbookError, match="synthetic-twin, whose work is not matched"):
        export(course, NAME, "brightspace", out, roster, gaps=Gaps(zero_not_submitted=True))
    collect(lms.download("brightspace", CLASS[:2]), roster.read_bytes(), matches={"51002": "s003"})
    export(course, NAME, "brightspace", out, roster, gaps=Gaps(zero_not_submitted=True))
    assert [row[4] for row in lms.read_rows(out)[1:4]] == ["40.00", "0.00", "10.00"]


def test_one_of_two_namesakes_is_ambiguous_until_told_and_then_remembered(course, collect):
    files, roster = lms.download("brightspace", CLASS[1:2]), lms.roster("brightspace")
    collected = collect(files, roster)
    assert not collected.outcomes and "Twin" not in "".join(collected.missing)
    assert "may be Synthetic Twin (s002) or Synthetic Twin (s003)" in collected.ambiguous[0]
    collect(files, roster, matches={"51002": "s002"})
    assert list(collect(lms.download("brightspace", CLASS[1:2], week=1), roster, "hw2_venturi").outcomes) == [
        "s002"
    ]


def test_two_senders_of_one_name_do_not_share_the_one_row(collect):
    collected = collect(lms.download("moodle", CLASS[1:3]), lms.roster("moodle gradebook", CLASS[:2]))
    assert not collected.outcomes and len(collected.ambiguous) == 2


def test_moodles_blind_marking(course, collect, tmp_path):
    rows = [[row[0], *row[3:]] for row in lms.roster_rows("moodle")]
    files = {"Participant_70002_assignsubmission_file/a.ipynb": b"x"}
    for outcome in ("new", "unchanged"):
        assert collect(files, lms.as_text(rows).encode()).outcomes == {"participant-70002": outcome}
    assert len(standings(course, NAME)) == 1
    lms.give_marks(course, {"participant-70002": 1})
    export(course, NAME, "moodle", tmp_path / "out")
    assert [row[2] for row in lms.read_rows(tmp_path / "out")[1:4]] == ["", "10.00", ""]


def test_a_stragglers_emailed_notebook_joins_the_class(course, collect, tmp_path):
    collect(lms.download("moodle"), lms.roster("moodle"))
    assert collect({"s006@example.edu.ipynb": lms.work(2)}).outcomes == {"s006@example.edu": "new"}
    lms.give_marks(course, {"s001@example.edu": 4, "s006@example.edu": 2})
    export(course, NAME, "moodle", tmp_path / "out")
    assert [row[4] for row in lms.read_rows(tmp_path / "out")[1:]] == ["40.00", "", "", "", "", "20.00"]


def test_correcting_a_match_takes_the_mark_back(course, collect):
    files, roster = lms.download("brightspace", CLASS[1:2]), lms.roster("brightspace")
    collect(files, roster, matches={"51002": "s003"})
    lms.give_marks(course, {"s003": 1})
    collect(files, roster, matches={"51002": "s002"})
    status = {standing.student: standing.status for standing in standings(course, NAME)}
    assert (status["s002"], status["s003"]) == ("not graded", "not submitted")


def test_unmatched_work_blocks_zeros_until_it_is_settled(course, collect, tmp_path):
    files = lms.download("brightspace", [CLASS[0], CLASS[4]])
    collected = collect(files, lms.roster("brightspace").decode().encode("cp1252", "replace"))
    assert list(collected.outcomes) == ["s001"] and "合成 Again (51005)" in collected.unmatched[0]
    assert any("CSV UTF-8" in note for note in collected.notes)
    with pytest.raises(WorkbookError, match="51005"):
        export(course, NAME, "csv", tmp_path / "out", gaps=Gaps(zero_not_submitted=True))
    assert not collect(files, lms.roster("brightspace"), matches={"51005": "nobody"}).unmatched
    assert export(course, NAME, "csv", tmp_path / "out", gaps=Gaps(zero_not_submitted=True)).written == 5


def test_logins_that_differ_only_in_unsafe_characters_stay_apart(course, collect):
    rows = lms.roster_rows("canvas")
    for row, login in zip(rows[3:], ["a/b", "A?b", "..", "CON", "a*b"], strict=False):
        row[3] = login
    assert sorted(collect(lms.download("canvas"), lms.as_text(rows).encode()).outcomes) == sorted(
        ["a-b", "A-b-2", "003", "_CON", "a-b-3"]
    )


def test_a_canvas_student_who_is_not_on_the_roster_is_collected_and_listed(collect):
    collected = collect(lms.download("canvas"), lms.roster("canvas", CLASS[:4]))
    assert collected.unmatched == ["again合成 (48005): collected as again合成-48005"]
    assert collected.late == ["s004"]


@pytest.mark.parametrize("kind", KINDS)
def test_an_old_download_does_not_replace_a_later_attempt(kind, course, collect):
    old = lms.download(kind, [Pupil(5, "合成", "Again", ((lms.EARLIER, 1),))])
    (id,) = collect(old).outcomes
    assert collect(lms.download(kind, CLASS[4:5])).outcomes == {id: "replaced"}
    assert collect(old).outcomes == {id: "older"}
    assert notebook_of(course, id) == lms.work(3)
    assert [path.read_bytes() for path in (course.state / "attempts").rglob("*.ipynb")] == [lms.work(1)]
    collect(old, force=True)
    assert notebook_of(course, id) == lms.work(1)


def test_a_file_mended_by_hand_survives_collecting_again(course, collect):
    collect(lms.download("blackboard"))
    (course.submitted / "s001" / NAME / f"{NAME}.ipynb").write_bytes(b"mended")
    collect(lms.download("blackboard"))
    assert notebook_of(course, "s001") == b"mended"


def test_times_are_read_in_the_course_zone_and_corrected_with_it(course, collect):
    assert "read as UTC" in collect(lms.download("blackboard")).notes[-1]
    collect(
        lms.download("blackboard", CLASS[1:2]),
        into=lms.set_policy(course, '[policy]\ntimezone = "Asia/Kolkata"'),
    )
    assert held(course, "s001")["timestamp.txt"] == b"2026-03-09 15:34:00.000000 UTC"


def test_litter_wrapping_and_a_students_own_zip_are_ordinary(course, collect):
    inner = lms.zipped(
        {"wörk/hw.ipynb": b"mine", "__MACOSX/wörk/._hw.ipynb": b"x", "timestamp.txt": b"2020-01-01"}
    )
    collected = collect(
        {
            "all/week 4/a_48001_91_wörk.zip": inner,
            "__MACOSX/all/week 4/._a_48001_91_wörk.zip": b"x",
            "all/.DS_Store": b"x",
            "all/week 4/b_48002_92_Timestamp.TXT": b"2020-01-01",
            "all/week 4/c_48003_93_bad.zip": lms.zipped({"../../s001/x.ipynb": b"x"}),
            "all/notes.txt": b"x",
        },
        lms.roster("canvas"),
    )
    assert held(course, "s001") == {"wörk/hw.ipynb": b"mine", "2_timestamp.txt": b"2020-01-01"}
    assert list(held(course, "s002")) == ["2_Timestamp.TXT"]
    assert list(held(course, "s003")) == ["bad.zip"] and "leads out of its folder" in "".join(collected.notes)
    assert collected.ignored == ["all/notes.txt"]


def test_utf8_names_that_the_zip_does_not_declare(collect):
    packed = lms.zipped({"Synth??tique ??-??ne_70001_assignsubmission_file_x.ipynb": b"x"})
    packed = packed.replace(b"Synth??tique ??-??ne", CLASS[0].name.encode())
    assert list(collect(packed, lms.roster("moodle gradebook")).outcomes) == ["s001@example.edu"]


@pytest.mark.parametrize(
    "path", ["../x.ipynb", "/tmp/x.ipynb", "a/../../x.ipynb", "..\\x.ipynb", "C:\\x.ipynb"]
)
def test_a_path_that_escapes_is_refused(path, course, collect):
    with pytest.raises(WorkbookError, match="leads out of its folder"):
        collect(lms.download("canvas") | {path: b"x"})
    assert not course.submitted.exists()


def test_damaged_huge_and_mismatched_downloads_are_refused(course, collect, monkeypatch):
    whole = lms.zipped(lms.download("canvas"))
    cases = [
        (whole[:-200], None, "not a ZIP, or is damaged"),
        (whole[:300] + bytes(50) + whole[350:], None, "not a ZIP, or is damaged"),
        ({"readme.txt": b""}, None, "holds no submissions"),
        (whole, lms.roster("moodle"), "is from Canvas, but .* is from Moodle"),
        (lms.download("moodle"), lms.roster("moodle", week=1), "this assignment's grading worksheet"),
        (lms.download("brightspace"), b"OrgDefinedId,Username\n#1,#s001", "has no names"),
        ({"a_48001_91_x.ipynb": bytes(2_000_000)}, None, "unpacks to more than 1 MB"),
    ]
    monkeypatch.setattr(archive, "LARGEST_DOWNLOAD_MB", 1)
    for files, roster, cause in cases:
        with pytest.raises(WorkbookError, match=cause):
            collect(files, roster)
    assert not course.submitted.exists()


def test_a_link_in_a_zip_is_not_made(course, collect):
    link = zipfile.ZipInfo("a_48001_92_link.ipynb")
    link.external_attr = 0o120777 << 16
    collect({"a_48001_91_x.ipynb": b"x", link: b"../../../source"}, lms.roster("canvas"))
    assert held(course, "s001") == {f"{NAME}.ipynb": b"x"}


def test_a_plain_folder(course, tmp_path):
    names = [
        "s001.ipynb",
        f"{NAME}_s002 (1).ipynb",
        f"s003/{NAME}/{NAME}.ipynb",
        "Late, Synthetic/x/hw.ipynb",
    ]
    for name in [*names, "s003/hw2_venturi/hw2_venturi.ipynb", "Synthetic Nobody.ipynb", "README.txt"]:
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(name.encode())
    collected = collect_from(course, NAME, tmp_path / "in", lms.saved(tmp_path, "r", lms.roster("canvas")))
    assert [notebook_of(course, id).decode() for id in ("s001", "s002", "s003", "s004")] == names
    assert len(collected.unmatched) == 1 and "README.txt" in collected.ignored


def test_a_zipped_folder_with_no_roster_takes_its_ids_from_the_names(collect):
    files = {f"class/{name}.ipynb": b"x" for name in ("s001", "Ab", "aB", "lab_2026_03_final")}
    assert sorted(collect(files).outcomes) == ["Ab", "aB-2", "lab_2026_03_final", "s001"]


def test_a_kill_at_any_rename_is_made_good_by_running_again(course_template, tmp_path, monkeypatch):
    class Killed(BaseException):
        pass

    start = tmp_path / "start"
    shutil.copytree(
        course_template.root, start, ignore=shutil.ignore_patterns("course", "release", "figures")
    )
    old = lms.saved(
        tmp_path, "old.zip", lms.download("canvas", [Pupil(5, "合成", "Again", ((lms.EARLIER, 1),))])
    )
    new = lms.saved(tmp_path, "new.zip", lms.download("canvas", CLASS[3:5]))
    roster = lms.saved(tmp_path, "r", lms.roster("canvas"))
    collect_from(Course(start), NAME, old)
    ends, left = [], [0]

    def dying(real):
        def rename(*paths):
            left[0] -= 1
            if left[0] == 0:
                raise Killed
            return real(*paths)

        return rename

    monkeypatch.setattr(Path, "rename", dying(Path.rename))
    monkeypatch.setattr(os, "replace", dying(os.replace))
    for moment in range(9):  # 0 is the unbroken run
        course, left[0] = Course(shutil.copytree(start, tmp_path / str(moment))), moment
        if moment:
            with pytest.raises(Killed):
                collect_from(course, NAME, new, roster)
        if moment > 1:
            with pytest.raises(WorkbookError, match="stopped midway"):
                export(course, NAME, "csv", tmp_path / "out")
        collect_from(course, NAME, new, roster)
        ends.append([tree(course.submitted), tree(course.state)])
    assert all(end == ends[0] for end in ends)
