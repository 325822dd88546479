"""A problem's words, with its numbers filled in."""

import inspect
import re
import string
from collections.abc import Sequence
from typing import Any

from flowlib.quantities.numbers import figures, show_unit
from flowlib.questions.formulas import Case, arguments_of
from flowlib.questions.problem import TOLERANCE, Part, Problem
from flowlib.questions.working import inputs_of

LONGEST_LIST = 24
"""A longer list of numbers is not printed, but comes as a file."""
_MATHS = re.compile(r"\$\$.+?\$\$|(?<!\\)\$(?=\S)[^$]*?\S\$(?!\d)|\$\S\$", re.DOTALL)
_ITEM = re.compile(r"^\d+\. +(.+(?:\n(?!\d+\. ).+)*\n?)", re.MULTILINE)
_CONSTANTS = {
    "g": "g = 9.81\u00a0m/s²",
    "water": "water at 1000\u00a0kg/m³",
    "mercury": "mercury at 13\u00a0600\u00a0kg/m³",
}


def template_of(problem: Problem, *, asking: Sequence[str] = (), as_function: bool = False) -> str:
    """All that the student is told, for `fill`. If it is `asking` for one part, a numbered list is cut to that."""
    parts = [part for part in problem.parts if not asking or part.name in asking]
    text = inspect.cleandoc(problem.statement)
    if len(parts) == 1 < len(items := _ITEM.findall(text)) == len(problem.parts):
        wanted = items[[part.name for part in problem.parts].index(parts[0].name)]
        text = _ITEM.sub(lambda item: item[1] * (item[1] == wanted), text)
    guidance = inspect.cleandoc(problem.guidance) if as_function else ""
    text = "\n\n".join(filter(None, [text.strip(), guidance, _terms(problem, parts)]))
    if "```" not in text:
        text = re.sub(
            r"(?<=[^\s|])\n(?!\d+\. |```)(?=[\w`{(]|\*\*|\$(?!\$))", " ", text
        )  # an author's line ends fall anywhere
    text = _MATHS.sub(lambda maths: maths[0].replace("{", "{{").replace("}", "}}"), text)
    for name in problem.given if as_function else ():
        if f"`{name}`" not in text:  # the student must know which argument it is
            text = re.sub(rf"(?<!\{{)\{{{name}(:[^{{}}]*)?\}}", rf"\g<0> (`{name}`)", text, count=1)
    return text


def _terms(problem: Problem, parts: Sequence[Part]) -> str:
    used = set(inputs_of(problem.steps) or (problem.solve and arguments_of(problem.solve)) or ())
    used -= set(problem.given)
    constants = [words for name, words in _CONSTANTS.items() if name in used]
    said = [f"Take {listed(constants)}."] if constants else []
    said += [
        f"`{p.name}` is one of the words {listed([f'“{w}”' for w in p.words], 'or')}."
        for p in parts
        if p.words
    ]
    margins: dict[str, list[str]] = {}
    for part in (part for part in parts if not part.words):
        margins.setdefault(_margin(problem, part), []).append(f"`{part.name}`")
    if margins.keys() - {f"{100 * TOLERANCE:g}%"}:
        each = [f"{how} for {listed(names)}" if len(margins) > 1 else how for how, names in margins.items()]
        said.append(f"An answer counts within {', and '.join(each)}.")
    if problem.alternatives:
        said.append(f"You may also use {listed(list(problem.alternatives), 'or')}.")
    return " ".join(said)


def _margin(problem: Problem, part: Part) -> str:
    tolerance = part.tolerance or problem.tolerance
    least = f"{figures(tolerance * part.floor)} {show_unit(part.unit)}".strip()
    return f"{100 * tolerance:g}%" + (f" (or {least}, if that is more)" if part.floor else "")


def listed(items: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def as_plain_text(markdown: str) -> str:
    """On one line, for where Markdown is not shown. Code keeps its marks, and so does all but a lone symbol."""
    return re.sub(r"\s*\n\s*", " ", re.sub(r"\$(\w+)\$|\*\*", r"\1", markdown))


def placeholders(template: str) -> list[tuple[str, str]]:
    """Each given that it shows, with the unit."""
    return [(name, unit or "") for _, name, unit, _ in string.Formatter().parse(template) if name is not None]


def fill(template: str, givens: Case, *, bold: bool = False) -> str:
    """`{D:cm}` shows a given that is in SI in another unit, and `{T:=°C}` one that is in that unit already.

    >>> fill("A {D:in} pipe at {T:=°C}, with Cd = {Cd}", {"D": 0.2032, "T": 20, "Cd": 0.98}).split()
    ['An', '8', 'in', 'pipe', 'at', '20', '°C,', 'with', 'Cd', '=', '0.98']
    """
    text = ""
    for words, name, unit, _ in string.Formatter().parse(template):
        text += words
        if name is not None:
            shown = amount(givens[name], unit or "", in_table=words.endswith("| "))
            if re.match(r"8|1[18]\D", shown):
                text = re.sub(r"(?<![\w`])([Aa])(\s)$", r"\1n\2", text)
            text += f"**{shown}**" if bold and " | " not in shown else shown
    return text


def amount(value: Any, unit: str, *, in_table: bool = False) -> str:
    """A given as a statement has it. In a table, a list fills a row's cells."""
    if isinstance(value, str | bool):
        return str(value)
    numbers = value if isinstance(value, list) else [value]
    if unit and not unit.startswith("="):
        from flowlib.quantities.registry import from_si

        numbers = [from_si(number, unit) for number in numbers]
    texts, unit = list(map(_in_few_figures, numbers)), show_unit(unit.removeprefix("="))
    if in_table and isinstance(value, list):
        return " | ".join(texts)
    return listed(texts) + (unit if unit in ("", "°", "%") else f"\u00a0{unit}")


def _in_few_figures(number: float) -> str:
    """299.817 K is 80 °F, and not 80.0006."""
    for digits in range(1, 7):
        if abs((rounded := float(f"{number:.{digits}g}")) - number) <= 5e-5 * abs(number):
            break
    return figures(rounded, 7)
