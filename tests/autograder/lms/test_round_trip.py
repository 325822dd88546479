"""From each LMS's ZIP and roster to its upload file, through the commands, with real grading."""

import json
import zipfile

import nbformat
import pytest

from autograder.cli import main
from tests.support import lms
from tests.support.courses import master
from tests.support.lms import NAME

POLICY = f"""
[policy]
timezone = "America/New_York"
late_percent_per_day = 10
[assignments.{NAME}]
due = {lms.DUE}
"""
# 16, 4, 8, 16 less a day's 1.8, and 12 of 18, on a column that is out of 45. The last submitted nothing.
MARKS = ["40.00", "10.00", "20.00", "35.50", "30.00", ""]
COLUMN = {"canvas": 6, "moodle": 4, "blackboard": 5, "brightspace": 4}


@pytest.mark.parametrize("kind", COLUMN)
def test_every_mark_reaches_the_right_row(kind, course, tmp_path, monkeypatch, capsys):
    lms.set_policy(course, POLICY)
    monkeypatch.chdir(course.root)
    roster, out = lms.saved(tmp_path, "roster", lms.roster(kind)), tmp_path / "upload.csv"

    def collect(files, *options):
        assert (
            main(
                [
                    "collect",
                    NAME,
                    str(lms.saved(tmp_path, "in.zip", files)),
                    "--roster",
                    str(roster),
                    *options,
                ]
            )
            == 0
        )
        return capsys.readouterr().out

    if kind in ("canvas", "moodle"):  # their downloads hold one attempt each
        collect(lms.download(kind, [lms.Pupil(5, "合成", "Again", ((lms.EARLIER, 1),))]))
    said = collect(lms.download(kind))
    assert "Missing: on the roster, with no submission:\n  Synthetic Absent (s006" in said
    assert "More than one attempt" in said
    assert ("Ambiguous" in said) == (kind == "brightspace")
    if kind == "brightspace":
        assert course.submitters(NAME) == ["s001", "s004", "s005"]
        collect(lms.download(kind), "--match", "51002=s002", "--match", "51003=003")
    assert main(["grade", NAME, "--jobs", "1"]) == 0
    packed = ["--feedback", str(tmp_path / "feedback.zip")] if kind in ("canvas", "moodle") else []
    assert main(["export", NAME, "--to", kind, "-o", str(out), *packed]) == 0

    expected = lms.roster_rows(kind)
    for row, mark in zip(expected[3 if kind == "canvas" else 1 :], MARKS, strict=False):
        row[COLUMN[kind]] = mark
    assert lms.read_rows(out, *(("utf-16", "\t") if kind == "blackboard" else ())) == expected
    assert out.read_bytes()[:3] == roster.read_bytes()[:3]
    if packed:
        check_feedback(kind, zipfile.ZipFile(packed[1]))


def check_feedback(kind, archive):
    if kind == "moodle":
        names = [
            f"{p.name}_{70000 + p.number}_assignsubmission_file/{NAME}_feedback.html" for p in lms.CLASS[:5]
        ]
        texts = [archive.read(name).decode() for name in names]
    else:
        names = [f"feedback_4800{n}_990000{n}_{NAME}.ipynb" for n in range(1, 5)]
        names += [f"feedback_48005_9900105_{NAME}-1.ipynb"]
        notebooks = [json.loads(archive.read(name)) for name in names]
        for notebook in notebooks:
            nbformat.validate(notebook)
        texts = ["".join(cell["source"] for cell in notebook["cells"]) for notebook in notebooks]
    assert sorted(archive.namelist()) == sorted(names)
    for text, total in zip(texts, ("16", "4", "8", "14.2", "12"), strict=True):
        assert f">{total} / 18<" in text
        assert "hidden_test" not in text
    assert "hidden_test" in json.dumps(master(NAME))
    # Each stub that a student left is shown as they left it, not as the master solves it.
    assert [text.count(">NotImplementedError<") for text in texts] == [0, 3, 2, 0, 1]


def test_the_plain_table_tells_every_kind_of_missing_mark_from_zero(course, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(course.root)
    pupils = [
        lms.Pupil(1, "=SUM(A1)", "Synthetic"),
        *(lms.Pupil(n, "Synthetic", f"S00{n}") for n in (2, 3, 4)),
    ]
    files = {
        f"a_48001_91_{NAME}.ipynb": lms.work(2, small_flows="The head is larger, and so easier to read."),
        "b_48002_92_scan.pdf": b"%PDF-1.7",
        f"c_48003_93_{NAME}.ipynb": lms.work(0),
    }
    roster = lms.saved(tmp_path, "roster.csv", lms.roster("canvas", pupils))
    assert main(["collect", NAME, str(lms.saved(tmp_path, "in.zip", files)), "--roster", str(roster)]) == 0
    assert main(["grade", NAME, "--jobs", "1"]) == 0

    def table(*options):
        assert main(["export", NAME, "--to", "csv", "-o", "out.csv", *options]) == 0
        headings, *rows = lms.read_rows(course.root / "out.csv")
        return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))

    plain = table()
    assert plain["status"] == ["awaiting manual marks", "not graded", "graded", "not submitted"]
    assert plain["score"] == ["", "", "0", ""]
    assert plain["automatic_points"] == plain["score_so_far"] == ["8", "", "0", ""]
    assert (plain["p7_7"], plain["small_flows"]) == (["4", "", "0", ""], ["", "", "0", ""])
    assert plain["name"][0] == "'=SUM(A1) Synthetic"
    assert "scan.pdf" in plain["flags"][1]
    assert table("--so-far")["score"] == ["8", "", "0", ""]
    assert table("--zero", "not-graded")["score"] == ["", "0", "0", ""]
    assert table("--zero", "not-submitted")["score"] == ["", "", "0", "0"]

    assert main(["export", NAME, "--to", "canvas", "-o", "up.csv", "--feedback", "back.zip"]) == 0
    assert [row[6] for row in lms.read_rows(course.root / "up.csv")[3:]] == ["", "", "0.00", "", ""]
    assert "no submitted file that it can go back as:\n  s002" in capsys.readouterr().out
