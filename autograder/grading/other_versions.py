"""Tells an error that another Python, or other packages, may not have given."""

import re

_SIGNS = re.compile(
    r"No module named '[\w.]+'"
    r"|Missing optional dependency '[\w.-]+'"
    r"|cannot import name '\w+' from '[\w.]+'"
    r"|module '[\w.]+' has no attribute '?\w+'?"
    r"|'numpy\.\w+' object has no attribute '\w+'"
    r"|`[\w.]+` (?:was|has been) removed (?:in|from) [\w .]*\w"
    r"|only 0-dimensional arrays can be converted to Python scalars"
    r"|setting an array element with a sequence"
    r"|(?P<function>\w+)\(\) (?:got an unexpected keyword argument '\w+'|takes no keyword arguments)"
)
_NEWER_SYNTAX = re.compile(
    r"""\b(?:r?[ft]|[ft]r)["'].*\{"""  # f-strings of 3.12, and t-strings
    r"|^\s*(?:(?:def|class) +\w+\[|type +\w+.*=|except +[\w.]+ *,)",
    re.IGNORECASE,
)


def version_sign(error: str, own_names: set[str]) -> str:
    """The words of the error that point to it, if any do."""
    found = _SIGNS.search(error)
    return found[0][:120] if found and found["function"] not in own_names else ""


def may_be_newer_syntax(line: str) -> bool:
    return _NEWER_SYNTAX.search(line[:500]) is not None
