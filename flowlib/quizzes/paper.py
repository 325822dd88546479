"""What a released notebook carries for a personal question: its words and a pool of givens, and no key."""

import json
import string
from dataclasses import dataclass
from typing import Any

from flowlib.quantities.registry import parse_unit, show_unit, units
from flowlib.quantities.text import Unreadable
from flowlib.questions.answers import read_value
from flowlib.questions.formulas import Case
from flowlib.questions.identity import QUOTES
from flowlib.questions.problem import Part
from flowlib.questions.variants import hashed

KIND, FORMAT = "personal", 1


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

    def givens(self, student: str) -> Case:
        return self.pool[place_of(student, self.id, len(self.pool))]

    def freeze(self) -> str:
        stored = {
            "kind": KIND,
            "format": FORMAT,
            "id": self.id,
            "title": self.title,
            "statement": self.statement,
            "parts": [{"name": p.name, "unit": p.unit, "liquid": p.liquid} for p in self.parts],
            "givens": list(self.pool[0]),
            "pool": [list(case.values()) for case in self.pool],
        }
        return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def thaw(cls, text: Any) -> "Paper | None":
        """None for another kind of question's data, or for what is damaged."""
        try:
            stored = json.loads(text)
            if stored["kind"] != KIND or stored["format"] > FORMAT or not stored["pool"]:
                return None
            pool = [dict(zip(stored["givens"], row, strict=True)) for row in stored["pool"]]
            parts = [Part(**part) for part in stored["parts"]]
            return cls(stored["id"], stored["title"], stored["statement"], parts, pool)
        except (ValueError, KeyError, TypeError, RecursionError):
            return None


class _Filler(string.Formatter):
    def format_field(self, value: Any, unit: str) -> str:
        if isinstance(value, str):
            return value
        if unit:
            wanted = parse_unit(unit)
            value = units.Quantity(value, units.Quantity(1.0, wanted).to_base_units().units).m_as(wanted)
        number = f"{float(f'{value:.6g}'):.12g}".replace("-", "−")
        return f"{number}\u00a0{show_unit(unit)}" if unit else number


def fill(statement: str, givens: Case) -> str:
    """A statement with its numbers. The givens are in SI, and `{D:cm}` shows one in another unit.

    >>> fill("D = {D:cm}, Cd = {Cd}", {"D": 0.15, "Cd": 0.98}).split()
    ['D', '=', '15', 'cm,', 'Cd', '=', '0.98']
    """
    return " ".join(filter(None, _Filler().format(statement, **givens).replace("\n", " ").split(" ")))


def pieces_of(answer: Any, count: int) -> list[Any]:
    """An encoded answer as one item for each of `count` parts, which a semicolon separates in text."""
    if isinstance(answer, str):
        text = answer.strip().strip(QUOTES)
        pieces: list[Any] = [piece.strip() for piece in text.split(";")] if count > 1 else [text]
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


def read_answer(answer: Any, parts: list[Part]) -> list[float]:
    """A number for each part, in its unit; none if the answer is blank. Raises `Unreadable`."""
    pieces = pieces_of(answer, len(parts))
    if not any(piece is not None for piece in pieces):
        return []
    values = [read_value(piece, part, need_unit=True) for piece, part in zip(pieces, parts, strict=True)]
    return [value for value in values if isinstance(value, float)]
