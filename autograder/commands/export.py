"""`workbook export`"""

import argparse
from pathlib import Path

from autograder.console import say
from autograder.course import Course
from autograder.files import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the assignment, such as hw2_venturi")
    parser.add_argument("--to", required=True, choices=["csv"])
    parser.add_argument("-o", "--output", required=True, metavar="OUT", type=Path)
    parser.add_argument("--zero", action="append", default=[], choices=["not-submitted", "not-graded"])
    parser.add_argument("--so-far", action="store_true")


def run(arguments: argparse.Namespace) -> None:
    from autograder.lms.plain_csv import marks_table
    from autograder.lms.results import Gaps, current_results

    course = Course.find()
    gaps = Gaps("not-submitted" in arguments.zero, "not-graded" in arguments.zero, arguments.so_far)
    with course.locked():
        results = current_results(course, course.known_assignment(arguments.name))
    write_atomically(arguments.output, marks_table(results, gaps))
    say(f"Wrote {arguments.output}.")
