"""What a released notebook carries for a typed question: its words and a pool of givens, and no key."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flowlib.quantities.several import in_order, split_text
from flowlib.quantities.text import Unreadable
from flowlib.questions.answers import read_value
from flowlib.questions.formulas import Case, Value
from flowlib.questions.identity import QUOTES
from flowlib.questions.problem import Part
from flowlib.questions.public import FORMAT, as_json, frozen_part
from flowlib.questions.statement import fill
from flowlib.questions.variants import hashed

KIND, _OF_FORMAT_2 = "personal", ("markdown", "options", "several")


def place_of(student: str, question: str, size: int) -> int:
    """Which of a pool's cases is this student's."""
    return hashed(student, question) % size


@dataclass(frozen=True)
class Paper:
    id: str
    title: str
    statement: str
    parts: list[Part]
    pool: list[Case]
    markdown: bool = False
    options: Sequence[str] = ()
    """Those of a choice question, which has no parts."""
    several: bool = False

    def givens(self, student: str) -> Case:
        return self.pool[place_of(student, self.id, len(self.pool))]

    def text(self, givens: Case) -> str:
        filled = fill(self.statement, givens)
        return filled if self.markdown else " ".join(filter(None, filled.replace("\n", " ").split(" ")))

    def freeze(self) -> str:
        later = {name: getattr(self, name) for name in _OF_FORMAT_2 if getattr(self, name)}
        stored = {
            "kind": KIND,
            "format": 2 if later or any(part.words or part.tolerance for part in self.parts) else 1,
            "id": self.id,
            "title": self.title,
            "statement": self.statement,
            "parts": [frozen_part(part, ("name", "unit", "liquid")) for part in self.parts],
            "givens": list(self.pool[0]),
            "pool": [list(case.values()) for case in self.pool],
        }
        return as_json(stored | later)

    @classmethod
    def thaw(cls, text: Any) -> "Paper | None":
        """None for another kind of question's data, or for what is damaged."""
        try:
            stored = json.loads(text)
            if stored["kind"] != KIND or stored["format"] > FORMAT or not stored["pool"]:
                return None
            pool = [dict(zip(stored["givens"], row, strict=True)) for row in stored["pool"]]
            parts = [Part(**part) for part in stored["parts"]]
            later = {name: stored[name] for name in _OF_FORMAT_2 if name in stored}
            return cls(stored["id"], stored["title"], stored["statement"], parts, pool, **later)
        except (ValueError, KeyError, TypeError, RecursionError):
            return None


def pieces_of(answer: Any, count: int) -> list[Any]:
    """An encoded answer as one item for each of `count` parts, in the order typed."""
    if isinstance(answer, str):
        pieces: list[Any] = split_text(answer.strip().strip(QUOTES), count)
    else:
        pieces = answer if isinstance(answer, list) else [answer]
    if all(piece in ("", None) for piece in pieces):
        return [None] * count
    if len(pieces) != count:
        what = (
            "one number and its unit"
            if count == 1
            else f"{count} answers, with a semicolon after each but the last"
        )
        raise Unreadable(f"Type {what}, all between one pair of quotes.")
    return pieces


def read_answer(answer: Any, parts: list[Part]) -> list[Value]:
    """A value for each part, in its unit; none if the answer is blank. Raises `Unreadable`."""
    pieces = pieces_of(answer, len(parts))
    if not any(piece is not None for piece in pieces):
        return []
    pieces = in_order(pieces, [part.name for part in parts])
    return [read_value(piece, part, need_unit=True) for piece, part in zip(pieces, parts, strict=True)]
