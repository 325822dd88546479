"""Edits of an expression as text, which change how it is grouped."""

import re
from collections.abc import Iterator
from itertools import pairwise

from flowlib.questions.slips.kinds import BRACKET, OPERATOR, POWER, Edit

_RETYPED = {
    "*": ("**", "+", "-"),
    "**": ("*",),
    "^": ("**",),
    "+": ("*", "/"),
    "-": ("*", "/"),
    "/": ("+", "-"),
}
_TOKEN = re.compile(r"""\s*('[^']*'|\d[\d.]*(?:e[-+]?\d+)?|[\w.]+|\*\*|//|\S)""")
_ARITHMETIC = ("+", "-", "*", "/", "**", "//")


def retypings(text: str) -> Iterator[Edit]:
    tokens = [] if re.search(r"\bf['\"]", text) else _TOKEN.findall(text)
    yield from _retyped(tokens)
    yield from (Edit(other, BRACKET) for other in _rebracketed(tokens))


def _retyped(tokens: list[str]) -> Iterator[Edit]:
    """An operator that binds more or less tightly, in one place or in all that are like it."""
    pairs = list(pairwise(tokens))
    for at, pair in enumerate(pairs):
        for new in _RETYPED.get(pair[0], ()):
            for places in {(at,), tuple(n for n, other in enumerate(pairs) if other == pair)}:
                text = " ".join(new if n in places else token for n, token in enumerate(tokens))
                yield Edit(text, POWER if "**" in (new, pair[0]) else OPERATOR)


def _rebracketed(tokens: list[str]) -> Iterator[str]:
    """With a pair of brackets added or taken away, or with one bracket moved."""
    starts = [
        i
        for i, token in enumerate(tokens)
        if re.match(r"[\w(]", token) and (i == 0 or tokens[i - 1] in (*_ARITHMETIC, "(", ",", ":", "["))
    ]
    ends = [
        i
        for i in range(1, len(tokens) + 1)
        if re.search(r"[\w)\]]$", tokens[i - 1])
        and (i == len(tokens) or tokens[i] in (*_ARITHMETIC, ")", ",", "]"))
    ]

    def is_whole(some: list[str]) -> bool:
        depth = 0
        for token in some:
            depth += (token in "([") - (token in ")]")
            if depth < 0 or (token == "," and not depth):
                return False
        return depth == 0

    for start, end in ((s, e) for s in starts for e in ends if e > s + 2 and is_whole(tokens[s:e])):
        yield " ".join([*tokens[:start], "(", *tokens[start:end], ")", *tokens[end:]])
    opened: list[int] = []
    for close, token in enumerate(tokens):
        if token == "(":
            opened.append(close)
        elif token == ")" and opened:
            at = opened.pop()
            lead = (
                at - 1 if at and re.match(r"\w", tokens[at - 1]) else at
            )  # a function goes with its bracket
            if lead == at:
                yield " ".join([*tokens[:at], *tokens[at + 1 : close], *tokens[close + 1 :]])
            for end in (end for end in ends if end > at + 1 and end not in (close, close + 1)):
                moved = [*tokens[:end], ")", *tokens[end:]]
                del moved[close + (end <= close)]
                yield " ".join(moved)
            for start in (start for start in starts if start < close and not lead <= start <= at + 1):
                moved = [*tokens[:start], *tokens[lead : at + 1], *tokens[start:]]
                shift = (at + 1 - lead) * (start < lead)
                yield " ".join([*moved[: lead + shift], *moved[at + 1 + shift :]])
