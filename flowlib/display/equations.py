r"""One template gives an equation twice: in symbols, and with the numbers filled in.

    [Cd] * \frac{π * [d]^2}{4} * \sqrt{2 * [g] * [h]}

`[name]` is a quantity, and `*` a product: a space between symbols, × between numbers. The rest is a little
of TeX (\frac, \sqrt, \left, \right, ^, _ and \int{from}{to}), set with CSS: MathJax would flicker.
"""

import re
from collections.abc import Callable, Iterable
from html import escape

from flowlib.display.labels import as_html

_TOKEN = re.compile(r"\[\w+\]\^?|\\[a-z]+|.")
_RADICAL = (
    '<svg viewBox="0 0 10 20" preserveAspectRatio="none" role="img" aria-label="square root of">'
    '<path d="M0 13 2 11.5 5 20 10 0" vector-effect="non-scaling-stroke"/></svg>'
)


def equation(symbol: str, sides: Iterable[str], results: Iterable[str] = ()) -> str:
    """`sides` are HTML, and `results` text. What would only be repeated is left out."""
    steps = dict.fromkeys([*sides, *(f"<b>{escape(result)}</b>" for result in results)])
    terms = "".join(f'<span class="fw-step">= {step}</span>' for step in steps)
    return f'<div class="fw-equation"><span><i>{as_html(symbol)}</i></span>{terms}</div>'


def typeset(template: str, say: Callable[[str], str], *, numbers: bool = False) -> str:
    """`say` gives a quantity's symbol, or with `numbers`, its value."""
    tokens = iter(_TOKEN.findall(template))

    def group() -> str:
        return "".join(item(token) for token in iter(lambda: next(tokens, "}"), "}"))

    def following() -> str:
        return item(next(tokens))

    def quantity(text: str, raised: bool) -> str:
        if not numbers:
            return f"<i>{as_html(text)}</i>"
        return f"({text})" if text.startswith("−") or (raised and "×" in text) else text

    def item(token: str) -> str:
        match token:
            case "{":
                return group()
            case "\\frac":
                return f'<span class="fw-frac"><span>{following()}</span><span>{following()}</span></span>'
            case "\\sqrt":
                return f'<span class="fw-sqrt">{_RADICAL}<span>{following()}</span></span>'
            case "\\left" | "\\right":
                return f'<span class="fw-tall">{following()}</span>'
            case "\\int":
                low, high = following(), following()
                limits = f'<span class="fw-limits"><sup>{high}</sup><sub>{low}</sub></span>'
                return f'<span class="fw-tall">∫</span>{limits}'
            case "^":
                return f"<sup>{following()}</sup>"
            case "_":
                return f"<sub>{following()}</sub>"
            case "*":
                return "×" if numbers else ""
            case "-":
                return "−"
            case _ if len(token) == 1:
                return escape(token)
            case _ if token.startswith("["):
                raised = token.endswith("^")
                return quantity(say(token.strip("[]^")), raised) + (item("^") if raised else "")
        raise NotImplementedError(f"equations have no {token}")

    return group()
