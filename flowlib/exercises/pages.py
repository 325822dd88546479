"""An exercise's statement, steps and feedback, as HTML."""

import re
from html import escape
from string import Formatter

from flowlib.display.labels import as_html
from flowlib.exercises.exercise import Exercise
from flowlib.exercises.question import Marked
from flowlib.exercises.typesetting import equation, line_html, number, symbol_html
from flowlib.exercises.working import work
from flowlib.questions import feedback as display
from flowlib.questions.formulas import STATED, Case

_IN_SI = {
    "mm": (1e-3, "m"),
    "cm": (1e-2, "m"),
    "cm³": (1e-6, "m³"),
    "L": (1e-3, "m³"),
    "L/s": (1e-3, "m³/s"),
    "L/min": (1e-3 / 60, "m³/s"),
    "m³/min": (1 / 60, "m³/s"),
    "kPa": (1e3, "Pa"),
    "mPa s": (1e-3, "Pa s"),
}
_ACCURACY = "An answer counts within 0.5%, so work to four figures."
_CONSTANTS = {
    "g": "g = 9.81 m/s²",
    "water": "water 1000 kg/m³",
    "mercury": "mercury 13\u202f600 kg/m³",
    "R_u": "the gas constant 8314 J/(kmol K)",
}


def _amount(value: float, unit: str) -> str:
    """A given as the statement has it. Givens are round, so no figure that matters is lost."""
    value /= _IN_SI.get(unit, (1.0, unit))[0]
    text = f"{value:.6g}" if unit == "kPa" else number(value)
    return text + (unit if unit in ("", "°") else f"\u00a0{unit}")


def statement_html(exercise: Exercise, case: Case) -> str:
    text = "".join(
        as_html(words) + (f"<b>{escape(_amount(case[name], unit or ''))}</b>" if name else "")
        for words, name, unit, _ in Formatter().parse(exercise.statement)
    )
    text = re.sub(r"\b([Aa]) (?=<b>(8|1[18]\D))", r"\1n ", text)  # "an 80 mm pipe"
    used = {name for line in exercise.lines for name in line.code.co_names}
    constants = "; ".join(words for name, words in _CONSTANTS.items() if name in used)
    return f'<p>{text}</p><p class="fw-constants">Take {constants}. {_ACCURACY}</p>'


def steps_html(exercise: Exercise, case: Case) -> list[str]:
    data = ""
    for _, name, unit, _ in Formatter().parse(exercise.statement):
        if name:
            in_si = [f"{number(case[name])} {_IN_SI[unit][1]}"] if unit in _IN_SI else []
            data += equation(name, escape(_amount(case[name], unit or "")), *in_si)
    values = work(exercise.lines, STATED | case)
    steps = [("Name the data, and put it in SI units.", f'<div class="fw-data">{data}</div>')]
    steps += [(step.text, "".join(line_html(line, values) for line in step.lines)) for step in exercise.steps]
    return [
        _with_powers(f'<div class="fw-stage"><p><b>Step {index}.</b> {as_html(text)}</p>{working}</div>')
        for index, (text, working) in enumerate(steps, 1)
    ]


def feedback_html(exercise: Exercise, marked: Marked) -> str:
    html = display.as_html("So far" if marked.missing else "Your answer", marked.diagnosis, show_key=False)
    for group in marked.suspects:
        items = "".join(f"<li><b>{escape(f.name)}.</b> {display.with_code(f.advice)}</li>" for f in group)
        html += (
            f'<div class="fw-suspects">These {len(group)} mistakes give the same number here, or so nearly that '
            f"the answer cannot tell them apart. Look for each in your working:<ul>{items}</ul></div>"
        )
    names = "|".join(part.name for part in exercise.problem.parts)

    def typeset(text: str) -> str:
        # The diagnosis calls the parts by their names in the code, and the advice has subscripts.
        text = re.sub(rf"(?:(?<=>)|(?<=Your ))({names})(?= = | is )", lambda m: symbol_html(m[1]), text)
        return _with_powers(re.sub(r"\b([ACVρ])_([a-z]+)\b", r"\1<sub>\2</sub>", text))

    # What the student typed is quoted, and stays as it was.
    html = "".join(text if text.startswith("“") else typeset(text) for text in re.split("(“.*?”)", html))
    if marked.missing:
        html += f"<p>Still to answer: {', '.join(map(symbol_html, marked.missing))}.</p>"
    return html


def _with_powers(html: str) -> str:
    return re.sub(r"\^(\d\.5)", r"<sup>\1</sup>", html)
