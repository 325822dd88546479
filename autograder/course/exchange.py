"""Where nbgrader's exchange keeps every attempt that students have submitted."""

import os
from functools import lru_cache
from pathlib import Path

from jupyter_core.paths import jupyter_config_path

from autograder.course.folder import CONFIG_FILE, Course
from autograder.course.nbgrader_settings import DEFAULT_EXCHANGE


def inbound_folder(course: Course) -> Path:
    root = course.config.get("Exchange", {}).get("root") or _site_root()
    return course.root / root / course.id / "inbound"


@lru_cache(maxsize=1)
def _site_root() -> str:
    readable = (f for f in jupyter_config_path() if os.access(Path(f, CONFIG_FILE), os.R_OK))
    roots = (Course(Path(folder)).config.get("Exchange", {}).get("root") for folder in readable)
    return next(filter(None, roots), DEFAULT_EXCHANGE)
