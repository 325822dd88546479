"""Labels with subscripts (`C_d`, `u_{max}`), for each place that shows them."""

import re
from html import escape

_SUBSCRIPT = re.compile(r"_(\{[^{}]*\}|\w)")


def runs(label: str) -> list[tuple[str, bool]]:
    """The label's pieces, each with whether it is a subscript."""
    pieces = _SUBSCRIPT.split(label)
    return [(p.strip("{}"), True) if i % 2 else (p, False) for i, p in enumerate(pieces) if p]


def as_html(label: str, tag: str = "sub") -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" if low else escape(text) for text, low in runs(label))


def with_code(text: str) -> str:
    """Escapes text, and sets what stands between backticks as code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))


def worded(text: str) -> str:
    """A sentence of an author's, in which `C_d` has a subscript and `H^1.5` a power, outside its code."""
    pieces = re.split("(<code>.*?</code>)", with_code(text))
    for pattern, tagged in (
        (r"(?<=\b\w)_([^\W_]+)\b", r"<sub>\1</sub>"),
        (r"\^(\d+(?:\.\d+)?)", r"<sup>\1</sup>"),
    ):
        pieces[::2] = [re.sub(pattern, tagged, piece) for piece in pieces[::2]]
    return "".join(pieces)


def as_text(label: str) -> str:
    return "".join(text for text, _ in runs(label))
