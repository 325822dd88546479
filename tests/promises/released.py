"""What was recorded from the first release, and ways to run a command and a student's code."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path
from unittest import mock

RELEASE_1 = Path(__file__).parent / "release_1"


def recorded(name):
    return json.loads((RELEASE_1 / name).read_bytes())


def in_this_process(*words):
    """`python -m autograder WORDS`, without the seconds that its imports take each time."""
    with mock.patch.object(sys, "argv", ["workbook", *words]):
        try:
            runpy.run_module("autograder", run_name="__main__")
        except SystemExit as stop:
            assert not stop.code, f"`workbook {' '.join(words)}` failed"


def printed_by(cells, folder):
    """What each cell prints. In a process of its own, since the quiz and the lab remember their student."""
    program = (
        "import json, sys\nnames = {}\nfor cell in json.load(sys.stdin): exec(cell, names); print(end='\\0')"
    )
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=json.dumps(cells),
        cwd=folder,
        env=os.environ | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split("\0")[:-1]
