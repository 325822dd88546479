"""Puts the course into the wheel, so that `workbook init` works with no checkout."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = ["course", "problems", "source", "release", "nbgrader_config.py", "workbook.toml", "LICENSE"]


class ShipCourse(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # it reads the checkout, and a copy would go stale
            return
        root = Path(self.root)
        for name in SHIPPED:
            for path in [root / name, *(root / name).rglob("*")]:
                relative = path.relative_to(root)
                if path.is_file() and not any(part.startswith((".", "__")) for part in relative.parts):
                    build_data["force_include"][str(path)] = f"autograder/shipped/{relative.as_posix()}"
