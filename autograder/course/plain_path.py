"""Another path to a course whose own would be misread: nbgrader puts it unescaped in globs and in a URL."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path


def plain_path(folder: Path) -> Path:
    """A link to it, among the user's Jupyter data; or the folder itself, if it needs or can have none."""
    from jupyter_core.paths import jupyter_data_dir

    link = Path(jupyter_data_dir(), "flow-workbook", hashlib.sha256(os.fsencode(folder)).hexdigest()[:16])
    if not _is_awkward(folder) or _is_awkward(link):
        return folder
    with suppress(OSError):  # it is there already, or this system allows no link
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(folder, target_is_directory=True)
    return link if os.path.realpath(link) == str(folder) else folder


def _is_awkward(path: Path) -> bool:
    return re.search(r"[%?*\[]", str(path)) is not None
