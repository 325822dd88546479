"""Addresses of feedback pages and lessons, as seen from wherever the report is written."""

import json
import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import quote

from autograder.course.folder import Course
from autograder.store.graded import feedback_path


@dataclass(frozen=True)
class Link:
    text: str
    address: str
    """Empty if there is nothing to open."""


class Links:
    def __init__(self, course: Course, name: str, report: Path) -> None:
        self._course = course
        self._folder = Path(os.path.abspath(report)).parent
        # A browser reads ".." as text, so through a symbolic link it would climb to the wrong place.
        self._climbs_truly = self._folder == self._folder.resolve()
        self.student = cache(lambda student: self._link(student, feedback_path(course, name, student)))

    def lesson(self, lesson: str) -> Link:
        path = self._course.root / "course" / f"{lesson}.ipynb"
        title = _title(path) or re.sub(r"^0?(\d+)_", r"\1. ", lesson).replace("_", " ")
        return self._link(f"Lesson {title}" if title[:1].isdigit() else title, path)

    def _link(self, text: str, path: Path) -> Link:
        if not path.is_file():
            return Link(text, "")
        target = path.resolve()
        if not self._climbs_truly or target.anchor != self._folder.anchor:
            return Link(text, target.as_uri())
        return Link(text, quote(os.fsencode(Path(os.path.relpath(target, self._folder)).as_posix())))


def _title(notebook: Path) -> str:
    try:
        opening = "".join(json.loads(notebook.read_bytes())["cells"][0]["source"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""
    return heading[1] if (heading := re.match(r"# +(.{1,80})", opening)) else ""
