"""The course's lessons, for the tests that hold of all of them."""

from tests.support.keys import ROOT

COURSE = ROOT / "course"
LESSONS = sorted(path.name for path in COURSE.glob("*.ipynb"))
