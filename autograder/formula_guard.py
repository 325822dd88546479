"""Keeps a student's text from being taken for a formula when a table is opened."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def looks_like_formula(text: str) -> bool:
    return text.lstrip(" ").startswith(_FORMULA_STARTS)


def as_text(text: str) -> str:
    return f"'{text}" if looks_like_formula(text) else text
