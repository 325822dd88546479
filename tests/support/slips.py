"""Answers given as text, marked as the grader and as `check` would mark them, in this process."""

import functools
import linecache
import math
import tomllib
from dataclasses import dataclass
from itertools import count

from autograder.course.definitions import load_definitions
from flowlib.questions.observe import observe
from flowlib.questions.selfcheck import self_check
from flowlib.questions.slips.search import search
from tests.support.keys import ROOT

_CELLS = count()


@functools.cache
def homework_questions():
    return {
        id: question
        for folder in sorted((ROOT / "source").glob("hw*"))
        for id, question in load_definitions(folder).questions.items()
    }


def run_cell(code):
    """Its namespace. The source is kept where a kernel would keep it."""
    name, namespace = f"<answer {next(_CELLS)}>/cell", {"math": math}
    linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
    exec(compile(code, name, "exec"), namespace)
    return namespace


def graded(id, code, credited=True, question=None, secret="a test's secret"):
    posed, namespace = (question or homework_questions()[id]).pose("s001", secret), run_cell(code)
    diagnosis = posed.mark(observation := observe(namespace, posed.request))
    if inquiry := posed.inquire(observation, diagnosis):
        return inquiry.conclude(search(namespace, inquiry.request), credited)
    return diagnosis


@functools.cache
def public_data(id):
    return homework_questions()[id].public_data()


def checked(id, code):
    return self_check(run_cell(code)[id], public_data(id))[1]


@dataclass(frozen=True)
class Slipped:
    problem: str
    code: str
    line: str
    """The line that was changed."""

    def outcome(self, diagnosis):
        if diagnosis.slips:
            shown = [line.strip() for slip in diagnosis.slips for line in slip.line.splitlines()]
            return "located" if self.line in shown else "only a sound line"
        return "a listed mistake" if diagnosis.status == "mistake" else "general hints"


def corpus(path=ROOT / "tests/data/slips.toml"):
    for answer in tomllib.loads(path.read_text(encoding="utf-8"))["answers"]:
        for old, new in answer["slips"]:
            before, after = (
                answer["code"].splitlines(),
                (code := answer["code"].replace(old, new)).splitlines(),
            )
            line = next(now for was, now in zip(before, after, strict=False) if was != now)
            yield Slipped(answer["problem"], code, line.strip())
