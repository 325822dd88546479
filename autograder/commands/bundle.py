"""`workbook bundle`"""

import argparse
from pathlib import Path

from autograder.archives import checked_output, dated_zip
from autograder.console import say, say_list
from autograder.course.folder import Course
from autograder.errors import WorkbookError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT.zip", type=Path, help="the ZIP to write")
    parser.add_argument("names", metavar="NAME", nargs="*", help="the assignments to hand out (default: all)")
    parser.add_argument(
        "--lessons",
        metavar="LESSON",
        nargs="+",
        help="only these, by number or name, such as 0-2 7, or none (default: all)",
    )


def run(arguments: argparse.Namespace) -> None:
    from autograder.store.outputs import write_output
    from autograder.workflows.bundle.contents import bundle_files
    from autograder.workflows.bundle.lessons import missing_lessons

    course, path = Course.find(), checked_output(arguments.output, ".zip")
    for packed in (course.root / "course", course.bank, course.source, course.release):
        if path.resolve().is_relative_to(packed):
            raise WorkbookError(
                f"In {packed}, the bundle would be packed into the next one. Write it elsewhere."
            )
    names = sorted({course.known_assignment(name) for name in arguments.names}) or course.assignment_names()
    files = bundle_files(course, names, arguments.lessons)
    write_output(course, path, "a bundle", dated_zip(files))
    say_list("Left out, though the assignments link to them", missing_lessons(course, files), "yellow")
    lessons = "the lessons" if arguments.lessons is None else f"lessons {' '.join(arguments.lessons)}"
    say(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB): {', '.join([lessons, *names])}.")
    say("Students unzip it and run `python3 start.py`. Its README.md tells them the rest.")
