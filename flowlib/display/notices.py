"""A few lines of text under a cell, in colours that read in the light and the dark theme."""

import re
from collections.abc import Sequence
from typing import Any, Literal

from flowlib.display.labels import with_code

Tone = Literal["plain", "good", "attention"]
_COLOURS = {"plain": "#4a7fd6", "good": "#2e9e5b", "attention": "#d98a00"}
_BOLD = re.compile(r"\*\*(.+?)\*\*")


def notify(
    tone: Tone, lines: Sequence[str], *, verbatim: str = "", metadata: dict[str, Any] | None = None
) -> None:
    """In a line, `this` is code and **this** is bold. Nothing else in it is markup."""
    from html import escape

    from IPython import get_ipython
    from IPython.display import display

    text = "\n".join([*(_BOLD.sub(r"\1", line) for line in lines), *filter(None, [verbatim])])
    if get_ipython() is None:
        print(text)
        return
    marked_up = (_BOLD.sub(r"<b>\1</b>", with_code(line)) for line in lines)
    body = "".join(f'<div style="margin:0.35em 0">{line}</div>' for line in marked_up)
    if verbatim:
        body += f"<details><summary>The text to copy</summary><pre>{escape(verbatim)}</pre></details>"
    style = f"border-left:5px solid {_COLOURS[tone]};padding:0.2em 0.8em;max-width:55em;line-height:1.5"
    html = f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'
    display({"text/plain": text, "text/html": html}, metadata=metadata, raw=True)
