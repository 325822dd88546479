"""`workbook new`"""

import argparse

from autograder.console import say, shown_path
from autograder.course.folder import Course


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the assignment, such as hw6_pumps")
    parser.add_argument(
        "--problem",
        metavar="ID",
        help="add this problem's cells to NAME, and a definition to start from if problems.py has none",
    )


def run(arguments: argparse.Namespace) -> None:
    from autograder.course.definitions import PROBLEMS_FILE
    from autograder.workflows.scaffold.assignments import EXAMPLE, add_problem, start_assignment

    course, name, problem = Course.find(), arguments.name, arguments.problem
    master, definitions = shown_path(course.master(name)), shown_path(course.source / name / PROBLEMS_FILE)
    if problem is None or name not in course.assignment_names():
        start_assignment(course, name, EXAMPLE if problem is None else problem)
        say(f"Made {master} and {definitions}, with a problem and a written question to start from.")
        say(f"Edit both, then run `workbook build {name}`.")
        return
    if add_problem(course, name, problem):
        say(f"Added {problem} to {master} and to {definitions}, as a working example to edit.")
    else:
        say(f"Added the cells of {problem} to {master}. Write its statement and its answer there.")
    say(f"If the notebook is open, reload it from disk first. Then run `workbook build {name}`.")
