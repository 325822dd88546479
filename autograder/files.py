"""Writes that are whole or absent, whenever the process dies and however full the disk is."""

import os
from pathlib import Path


def write_atomically(path: Path, content: bytes | str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # A fixed name, so that the next run replaces whatever a killed one left.
    partial = path.with_name(f".{path.name[:200]}.part")
    try:
        partial.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
        if os.name == "nt" and path.exists():
            path.chmod(0o644)  # nbgrader leaves its files read-only
        os.replace(partial, path)
    except OSError:
        partial.unlink(missing_ok=True)
        raise
