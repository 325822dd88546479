"""`workbook report`"""

import argparse
from pathlib import Path

from autograder.archives import checked_output
from autograder.console import say, say_list
from autograder.course.folder import Course


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the assignment, such as hw2_venturi")
    parser.add_argument(
        "-o", "--output", metavar="OUT.html", type=Path, required=True, help="the page to write"
    )


def run(arguments: argparse.Namespace) -> None:
    from autograder.workflows.report import write_report

    path = checked_output(arguments.output, ".html", ".htm")
    statuses, notes = write_report(Course.find(), arguments.name, path)
    say_list("Due dates and overrides", notes, "yellow")
    say(f"Wrote {path}: {', '.join(f'{count} {status}' for status, count in statuses.most_common())}.")
