"""The style sheet and the keyboard script that every widget brings to its page."""

from html import escape
from importlib.resources import files


def page_assets() -> str:
    style, script = (files(__package__).joinpath(n).read_text("utf-8") for n in ("style.css", "keyboard.js"))
    # An HTML widget runs no <script>, but it does run a load handler.
    return f'<style onload="{escape(script)}">{style}</style>'
