"""`workbook demo`"""

import argparse
import itertools
import json
from pathlib import Path

from autograder.commands.grade import grade
from autograder.commands.init import create_course
from autograder.console import say, shown_path
from autograder.demo.students import ASSIGNMENT, demo_class
from autograder.files import write_atomically

DEFAULT_FOLDER = "workbook-demo"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", help=f"a new folder (default: {DEFAULT_FOLDER})"
    )


def run(arguments: argparse.Namespace) -> None:
    folder = arguments.folder or _unused_folder()
    say(f"Making a course in {folder}, with a synthetic class.")
    course = create_course(folder)
    release = json.loads((course.release / ASSIGNMENT / f"{ASSIGNMENT}.ipynb").read_bytes())
    for student in demo_class():
        for name, content in student.files(release).items():
            write_atomically(course.submitted / student.id / ASSIGNMENT / name, content)
    grade(course, ASSIGNMENT)
    say()
    say("Try next:", "bold")
    say(f"  Open {shown_path(course.feedback / 's007' / ASSIGNMENT / f'{ASSIGNMENT}.html')} in a browser.")


def _unused_folder() -> Path:
    names = (DEFAULT_FOLDER if number == 1 else f"{DEFAULT_FOLDER}-{number}" for number in itertools.count(1))
    return next(Path(name) for name in names if not Path(name).exists())
