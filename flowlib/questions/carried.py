"""Finds the data that a released notebook carries in its own metadata, where it cannot be mislaid."""

import json
import os
import sys
from pathlib import Path

from flowlib.questions.public import FORMAT, METADATA_KEY

supplied: dict[str, str] = {}
"""Data for a master notebook, which carries none: its instructor-only cell fills this."""


class NoData(LookupError):
    """The message says how to get the data back."""


def carried_data() -> dict[str, str]:
    """Each problem's public data by id, from the notebooks in this folder. The open notebook's wins."""
    if supplied:
        return supplied
    open_now = Path(os.environ.get("JPY_SESSION_NAME", "")).name
    found: dict[str, str] = {}
    too_new = False
    for path in sorted(notebook_folder().glob("*.ipynb"), key=lambda p: (p.name == open_now, _modified(p))):
        try:
            stored = json.loads(path.read_text(encoding="utf-8-sig"))["metadata"][METADATA_KEY]
            if stored["format"] > FORMAT:
                too_new = True
            else:
                found |= stored["problems"]
        except (OSError, ValueError, KeyError, TypeError):
            continue
    if not found and too_new:
        raise NoData("This notebook needs a newer workbook. Use the bundle that came with it.")
    if not found:
        raise NoData(
            "The self-check data was not found. It is stored in the assignment's notebook: save the notebook, "
            "or put a fresh copy of it, under any name, in this folder. Your answers can be graded all the same."
        )
    return found


def notebook_folder() -> Path:
    """Where the kernel started, which a student's `os.chdir` does not change."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return Path(shell.starting_dir) if hasattr(shell, "kernel") else Path.cwd()  # type: ignore[union-attr]


def _modified(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0.0
