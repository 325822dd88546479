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


def as_text(label: str) -> str:
    return "".join(text for text, _ in runs(label))
