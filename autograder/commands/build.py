"""`workbook build`"""

import argparse

from autograder.console import say, shown_path
from autograder.course import Course
from autograder.errors import WorkbookError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", metavar="NAME", nargs="*", help="the assignments to build (default: all)")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if release/ is stale")


def run(arguments: argparse.Namespace) -> None:
    from autograder.building.release import build, stale_files, write_release
    from autograder.gradebook.connection import open_gradebook
    from autograder.gradebook.registering import register
    from autograder.grading.scheme import start_executor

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
    if faults:
        raise WorkbookError("\n".join(faults))
