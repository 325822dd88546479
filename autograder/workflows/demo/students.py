"""Synthetic students: what each one hands in, and what was planted in it."""

import copy
import json
from dataclasses import dataclass, field
from typing import Any

from autograder.workflows.demo.answers import (
    HEADERS,
    MISTAKES,
    UNLISTED,
    Steps,
    answer,
)

ASSIGNMENT = "hw2_venturi"
WRITTEN_ID = "cone_angles"
WRITTEN = (
    "Pressure rises in the outlet cone, so the flow separates from the wall unless the cone is gentle. "
    "A steep one would waste the jet's energy and cost more to pump, but the reading would stay the same."
)
Notebook = dict[str, Any]


@dataclass
class Student:
    id: str
    answers: dict[str, str] = field(default_factory=dict)
    """Cell sources by `grade_id`; a cell that is not here is left as released."""
    planted: dict[str, str] = field(default_factory=dict)
    """The name of the listed mistake in each problem that has one."""
    mishap: str = ""

    def err(self, mistake: str, *problems: str) -> "Student":
        steps, possible = MISTAKES[mistake]
        for problem in problems or possible:
            self.answers[problem] = answer(problem, steps)
            self.planted[problem] = mistake
        return self

    def but(self, mishap: str = "", **answers: str) -> "Student":
        self.answers |= answers
        self.mishap = mishap
        return self

    def files(self, release: Notebook) -> dict[str, bytes]:
        notebook = copy.deepcopy(release)
        for cell in notebook["cells"]:
            cell["source"] = self.answers.get(
                cell["metadata"].get("nbgrader", {}).get("grade_id"), cell["source"]
            )
            if self.mishap == "stripped metadata":
                cell["metadata"] = {}
        if self.mishap == "deleted tests":
            notebook["cells"] = [cell for cell in notebook["cells"] if not cell["id"].endswith("_test")]
        content = json.dumps(notebook, indent=1, ensure_ascii=False).encode()
        name = f"{ASSIGNMENT} (1).ipynb" if self.mishap == "renamed" else f"{ASSIGNMENT}.ipynb"
        return {name: content[: len(content) // 3] if self.mishap == "truncated" else content}


def all_right(number: int, style: str = "plain", steps: Steps = Steps()) -> Student:  # noqa: B008 (it is immutable)
    answers = {problem: answer(problem, steps, style) for problem in HEADERS}
    return Student(f"s{number:03}", answers | {WRITTEN_ID: WRITTEN})


def demo_class() -> list[Student]:
    """Twenty students, who between them show most of what the grader does."""
    unlisted = {problem: answer(problem, UNLISTED) for problem in ("p7_1", "p7_3")}
    return [
        all_right(1),
        all_right(2, "quantity"),
        all_right(3, "text"),
        all_right(4, "root finding", Steps(g="10")),
        all_right(5).err("Cd left out"),
        all_right(6, "numpy").err("approach factor left out", "p7_3", "p7_4"),
        all_right(7).err("the − 1 dropped from the manometer").err("β² for β⁴", "p7_3"),
        all_right(8).err("oil treated as water"),
        all_right(9).err("the − 1 dropped from the manometer", "p7_1", "p7_2"),
        all_right(10).err("diameter taken as radius", "p7_1").err("Cd left out", "p7_2"),
        all_right(11).but(**unlisted),
        all_right(12).err("the 2 lost from √(2gh)", "p7_4").but(**unlisted),
        all_right(13).but(
            p7_1=f"{HEADERS['p7_1']}\n    return 0.06393", p7_3=answer("p7_3").replace("return Q", "print(Q)")
        ),
        Student("s014"),
        all_right(15).but(p7_2=answer("p7_2").replace("/ (Cd * area)", "/ (Cd * aera)")),
        all_right(16).but(p7_4=f"{HEADERS['p7_4']}\n    import os\n    os.abort()"),
        all_right(17).but("stripped metadata"),
        all_right(18).err("approach factor left out", "p7_1").but("deleted tests"),
        all_right(19).but("renamed"),
        all_right(20).but("truncated"),
    ]
