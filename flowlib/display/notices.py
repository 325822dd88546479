"""A few lines of text under a cell, in colours that read in the light and the dark theme."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, Literal

from flowlib.display.labels import with_code

Tone = Literal["plain", "good", "attention", "bad", "quiet"]
_COLOURS = {
    "plain": "#4a7fd6",
    "good": "#2e9e5b",
    "attention": "#d98a00",
    "bad": "#d64545",
    "quiet": "#8a8f98",
}
_BOLD = re.compile(r"\*\*(.+?)\*\*")


def box(tone: Tone, lines: Iterable[str]) -> str:
    """`lines` are HTML."""
    body = "".join(f'<div style="margin:0.3em 0">{line}</div>' for line in lines)
    style = f"border-left:5px solid {_COLOURS[tone]};padding:0.2em 0.8em;max-width:55em;line-height:1.5"
    return f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def publish(text: str, rich: dict[str, str], metadata: dict[str, Any] | None = None) -> None:
    """`rich`, by MIME type, in a notebook; `text` anywhere else."""
    from IPython import get_ipython
    from IPython.display import display

    if get_ipython() is None:
        print(text)
    else:
        display({"text/plain": text, **rich}, metadata=metadata, raw=True)


def notify(
    tone: Tone, lines: Sequence[str], *, verbatim: str = "", metadata: dict[str, Any] | None = None
) -> None:
    """In a line, `this` is code and **this** is bold. Nothing else in it is markup."""
    text = "\n".join([*(_BOLD.sub(r"\1", line) for line in lines), *filter(None, [verbatim])])
    html = [_BOLD.sub(r"<b>\1</b>", with_code(line)) for line in lines]
    if verbatim:
        html.append(f"<details><summary>The text to copy</summary><pre>{escape(verbatim)}</pre></details>")
    publish(text, {"text/html": box(tone, html)}, metadata)
