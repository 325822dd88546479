r"""One template gives an equation twice: in symbols, and with the numbers filled in.

    [Q] = [Cd] * \frac{π * [d]^2}{4} * \sqrt{2 * [g] * [h]}

`[name]` is a quantity, and `*` a product: a thin space between symbols, × between numbers. The rest is
a little of TeX (\frac, \sqrt, \left, \right, ^, _ and \int{from}{to}), set with CSS: MathJax would flicker.
The left side is one quantity. Numbers are in coherent units, so that a reader can redo the sum.
"""

import re
from collections.abc import Iterator
from html import escape

from flowlib.calculators.frame.readout import Readout, figures, with_unit
from flowlib.display.labels import as_html

_TOKEN = re.compile(r"\[\w+\]\^?|\\[a-z]+|.")
_RADICAL = (
    '<svg viewBox="0 0 10 20" preserveAspectRatio="none" role="img" aria-label="square root of">'
    '<path d="M0 13 2 11.5 5 20 10 0" vector-effect="non-scaling-stroke"/></svg>'
)


def equation_html(template: str, say: Readout) -> str:
    left, right = template.split(" = ", 1)
    name = left.strip("[]")
    quantity, value = say.quantities[name], getattr(say.values, name)
    coherent, handy = quantity.kind.coherent(say.system), quantity.kind.handy(say.system)
    steps = [_Typesetter(right, say, numbers).group() for numbers in (False, True)]
    steps += [f"<b>{escape(with_unit(value, unit))}</b>" for unit in dict.fromkeys((coherent, handy))]
    terms = "".join(f'<span class="fw-step">= {step}</span>' for step in steps)
    return f'<div class="fw-equation"><span><i>{as_html(quantity.symbol)}</i></span>{terms}</div>'


class _Typesetter:
    def __init__(self, source: str, say: Readout, numbers: bool) -> None:
        self._tokens: Iterator[str] = iter(_TOKEN.findall(source))
        self._say = say
        self._numbers = numbers

    def group(self) -> str:
        """Everything up to the closing brace, or the end."""
        return "".join(self._item(token) for token in iter(lambda: next(self._tokens, "}"), "}"))

    def _next(self) -> str:
        return self._item(next(self._tokens))

    def _item(self, token: str) -> str:
        match token:
            case "{":
                return self.group()
            case "\\frac":
                return f'<span class="fw-frac"><span>{self._next()}</span><span>{self._next()}</span></span>'
            case "\\sqrt":
                return f'<span class="fw-sqrt">{_RADICAL}<span>{self._next()}</span></span>'
            case "\\left" | "\\right":
                return f'<span class="fw-tall">{self._next()}</span>'
            case "\\int":
                low, high = self._next(), self._next()
                limits = f'<span class="fw-limits"><sup>{high}</sup><sub>{low}</sub></span>'
                return f'<span class="fw-tall">∫</span>{limits}'
            case "^":
                return f"<sup>{self._next()}</sup>"
            case "_":
                return f"<sub>{self._next()}</sub>"
            case "*":
                return "×" if self._numbers else ""
            case "-":
                return "−"
            case _ if len(token) == 1:
                return escape(token)
            case _ if token.startswith("["):
                raised = token.endswith("^")
                return self._quantity(token.strip("[]^"), raised) + (self._item("^") if raised else "")
        raise NotImplementedError(f"equations have no {token}")

    def _quantity(self, name: str, raised: bool) -> str:
        quantity = self._say.quantities[name]
        if not self._numbers:
            return f"<i>{as_html(quantity.symbol)}</i>"
        unit = quantity.kind.coherent(self._say.system)
        text = figures(unit.from_si(getattr(self._say.values, name))) + ("°" if unit.name == "°" else "")
        return f"({text})" if text.startswith("−") or (raised and "×" in text) else text
