"""The bank: a course's `problems/` folder, where each problem's files lie side by side in `problems/<id>/`."""

import re
import sys
import types
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowlib.questions.problem import Problem
from flowlib.questions.steps import DefinitionError

FOLDER, FILE, WORDS = "problems", "problem.py", "statement.md"
_PICTURE = re.compile(r"!\[(.*?)\]\((?:\./)?figure\.\w+\)", re.DOTALL)
_PICTURES = (".svg", ".png", ".jpg", ".jpeg", ".gif")


def bank_near(folder: Path) -> dict[str, Path]:
    """Each problem's file by id, in the nearest bank at or above a folder, within its course."""
    for above in (folder.absolute(), *folder.absolute().parents):
        files = sorted((above / FOLDER).glob(f"*/{FILE}"))
        if files or (above / "nbgrader_config.py").is_file():
            return {path.parent.name: path for path in files}
    return {}


def run_file(path: Path, text: bytes) -> dict[str, Any]:
    """The names that an author's file defines. Python's import would cache it, and miss a quick edit."""
    module = types.ModuleType(f"problems_of_{path.parent.name}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    exec(compile(text, path, "exec"), vars(module))
    return vars(module)


def read_problem(path: Path) -> Problem:
    folder, problem = path.parent, run_file(path, path.read_bytes()).get("PROBLEM")
    if isinstance(problem, Problem) and problem.statement and (folder / WORDS).is_file():
        raise DefinitionError(f"it has both a `statement` and a {WORDS}. Keep one of them.")
    if not isinstance(problem, Problem):
        raise DefinitionError("this file must set PROBLEM to a `Problem(...)`.")
    if problem.id != folder.name:
        raise DefinitionError(f"its `id` is {problem.id!r}. Make that and its folder's name the same.")
    data = (file for file in sorted(folder.glob("data/**/*")) if file.is_file() and file.name[0] != ".")
    files = {file.relative_to(folder).as_posix(): file.read_bytes() for file in data}
    if figure := next((f for f in sorted(folder.glob("figure.*")) if f.suffix.lower() in _PICTURES), None):
        files = {f"figures/{problem.id}{figure.suffix}": figure.read_bytes()} | files
    problem = replace(problem, files=files or problem.files)
    if (folder / WORDS).is_file():
        try:
            text = (folder / WORDS).read_text(encoding="utf-8-sig")
        except UnicodeDecodeError:
            raise DefinitionError(f"its {WORDS} is not in UTF-8. Save it in that encoding.") from None
        described = picture[1] if (picture := _PICTURE.search(text)) else problem.figure
        problem = replace(problem, statement=_PICTURE.sub("", text).strip(), figure=described)
    if bool(problem.figure) != bool(figure_path(problem)):
        raise DefinitionError("a picture needs both its file, such as figure.svg, and a description.")
    return problem


def figure_path(problem: Problem) -> str:
    return next((path for path in problem.files if path.startswith("figures/")), "")
