"""What a submitted file says of the numbers that its student saw. Like all of that file, it is not trusted."""

import re
from dataclasses import dataclass, field
from typing import Any

from autograder.course.kinds.owner import SHOWN
from flowlib.questions.public import METADATA_KEY
from flowlib.questions.verdict import HEADLINES

_CHECK = re.compile(rf"(.+): ((?:{'|'.join(HEADLINES.values())})(?:\n(?s:.*))?)$")


@dataclass(frozen=True)
class Saved:
    carried: dict[str, Any] = field(default_factory=dict)
    """Each question's public data, as it was when this copy was released."""
    shown: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By question, whose numbers its saved output states."""
    checks: dict[str, str] = field(default_factory=dict)
    """By a question's title, what its saved check says after that title."""

    @classmethod
    def of(cls, document: dict[str, Any], cells: list[Any]) -> "Saved":
        carried = _ours(document).get("problems")
        outputs = [cell.get("outputs") for cell in cells if isinstance(cell, dict)]
        records = [_ours(output) for some in outputs if isinstance(some, list) for output in some]
        shown = {
            record["question"]: {
                "student": record["student"][:200],
                "from_hub": record.get("from_hub") is True,
            }
            for record in records
            if isinstance(record.get("question"), str) and isinstance(record.get("student"), str)
        }
        texts = (_text(output) for some in outputs if isinstance(some, list) for output in some)
        checks = {found[1]: found[2] for text in texts if (found := _CHECK.match(text))}
        return cls(carried if isinstance(carried, dict) else {}, shown, checks)

    def beside(self, observation: Any, question: str) -> Any:
        """The observation, with what the file says of that question."""
        if not isinstance(observation, dict):
            return observation
        variables = observation.get("variables")
        if question in self.shown and isinstance(variables, dict):
            observation = observation | {"variables": variables | {SHOWN: self.shown[question]}}
        return observation | {"carried": self.carried.get(question)}


def _text(output: Any) -> str:
    data = output.get("data") if isinstance(output, dict) else None
    text = data.get("text/plain") if isinstance(data, dict) else None
    lines = text[:50] if isinstance(text, list) else [text]
    return "".join(line for line in lines if isinstance(line, str))[:2000]


def _ours(holder: Any) -> dict[str, Any]:
    for key in ("metadata", METADATA_KEY):
        holder = holder.get(key) if isinstance(holder, dict) else None
    return holder if isinstance(holder, dict) else {}
