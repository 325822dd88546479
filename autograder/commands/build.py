"""`workbook build`"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from autograder.console import say, shown_path
from autograder.course.folder import Course
from autograder.errors import WorkbookError

if TYPE_CHECKING:
    from autograder.course.assignment import Assignment
    from autograder.execution import Executor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", metavar="NAME", nargs="*", help="the assignments to build (default: all)")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="write nothing, and fail if release/ is stale")
    mode.add_argument("--solutions", action="store_true", help="also write a printable solutions/NAME.html")


def run(arguments: argparse.Namespace) -> None:
    from autograder.grading.scheme import start_executor
    from autograder.store.cells import register
    from autograder.store.gradebook import open_gradebook
    from autograder.workflows.build import build, stale_files, write_release

    course = Course.find()
    names = [course.known_assignment(name) for name in arguments.names] or course.assignment_names()
    faults = []
    with start_executor(course) as executor:
        for name in names:
            folder = course.release / name
            try:
                assignment, files = build(course, name, executor)
                if arguments.check:
                    if stale := stale_files(folder, files):
                        raise WorkbookError(
                            f"{shown_path(folder)} is stale ({', '.join(stale)}). Run `workbook build`."
                        )
                    changed = False
                else:
                    with course.locked(), open_gradebook(course) as gradebook:
                        register(gradebook, assignment.blueprint)
                        changed = write_release(folder, files)
            except WorkbookError as fault:
                faults.append(str(fault))
                continue
            count, points = len(assignment.definitions.questions), assignment.blueprint.max_score
            state = "written" if changed else "is current"
            say(
                f"{name}: {count} problem{'' if count == 1 else 's'} verified, {points:g} points; {shown_path(folder)} {state}."
            )
            if arguments.solutions:
                say(f"{name}: solutions in {shown_path(_write_solutions(course, assignment, executor))}.")
    if faults:
        raise WorkbookError("\n".join(faults))


def _write_solutions(course: Course, assignment: "Assignment", executor: "Executor") -> Path:
    from autograder.course.kinds.question import MASTER
    from autograder.files import write_atomically
    from autograder.grading.marker import Marker
    from autograder.pages.solutions import FOLDER
    from autograder.pages.solutions.page import render
    from autograder.workflows.build import try_master

    path = course.root / FOLDER / f"{assignment.name}.html"
    write_atomically(
        path, render(course, assignment, try_master(course, Marker(assignment, executor, MASTER)))
    )
    return path
