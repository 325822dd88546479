"""The style sheet and the keyboard script that every widget brings to its page."""

from html import escape
from importlib.resources import files


def page_assets() -> str:
    names = ("keyboard.js", "equations.css", "style.css")
    script, *styles = (files(__package__).joinpath(name).read_text("utf-8") for name in names)
    # An HTML widget runs no <script>, but it does run a load handler.
    return f'<style onload="{escape(script)}">{"".join(styles)}</style>'
