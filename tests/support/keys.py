"""The recomputed answer keys, by problem id."""

import json
from pathlib import Path

ROOT = Path(__file__).parents[2]
_ALL = json.loads((ROOT / "tests/data/keys.json").read_text(encoding="utf-8"))
HOMEWORK, EXAMPLES, FURTHER = (
    {entry["id"]: entry for entry in _ALL[group]} for group in ("homework", "examples", "further")
)
