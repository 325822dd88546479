"""Shows a diagnosis in a notebook, in colours that read in the light and the dark theme."""

from html import escape

from flowlib.display.labels import with_code
from flowlib.display.notices import notify
from flowlib.questions.run_mode import fail_validation
from flowlib.questions.verdict import HEADLINES, Diagnosis

_COLOURS = {"right": "#2e9e5b", "mistake": "#d98a00", "wrong": "#d64545", "blank": "#8a8f98"}
_SIGNS = {"right": "✓", "mistake": "△", "wrong": "✗", "blank": "○"}


def as_text(title: str, diagnosis: Diagnosis) -> str:
    return "\n".join(
        [f"{title}: {HEADLINES[diagnosis.status]}", *(f"  {line}" for line in diagnosis.lines())]
    )


def as_html(title: str, diagnosis: Diagnosis, *, show_key: bool = True) -> str:
    status = diagnosis.status
    lines = [f"<b>{_SIGNS.get(status, '?')} {escape(title)}: {HEADLINES[status]}</b>"]
    for part in diagnosis.parts:
        key = f" (the key is {part.key})" if show_key and part.fraction < 1 else ""
        lines.append(escape(f"{part.name} = {part.yours}: {part.verdict}{key}"))
    lines += [f"<b>Mistake: {escape(f.name)}.</b> {with_code(f.advice)}" for f in diagnosis.findings]
    lines += [with_code(message) for message in diagnosis.messages]
    lines += [f"<i>{with_code(note)}</i>" for note in diagnosis.notes]
    body = "".join(f'<div style="margin:0.2em 0">{line}</div>' for line in lines)
    style = f"border-left:5px solid {_COLOURS.get(status, '#4a7fd6')};padding:0.3em 0.8em;max-width:55em"
    return f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def show_diagnosis(title: str, diagnosis: Diagnosis, *, show_key: bool = True) -> None:
    from IPython import get_ipython
    from IPython.display import display

    if get_ipython() is None:
        print(as_text(title, diagnosis))
    else:
        html = as_html(title, diagnosis, show_key=show_key)
        display({"text/plain": as_text(title, diagnosis), "text/html": html}, raw=True)


def object_to(*lines: str) -> None:
    """Says what is to be mended. It raises only under `nbgrader validate`, so that Run All goes on."""
    fail_validation("\n".join(lines).replace("**", ""))
    notify("attention", lines)
