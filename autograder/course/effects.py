"""Which names a top-level statement sets or alters, and so which statements an answer depends on."""

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from autograder.course.code import Function, code_of, names_read


@dataclass(frozen=True)
class Effect:
    cell: str
    lines: range
    sets: set[str]
    uses: set[str]
    node: ast.stmt
    broken: str
    """Its text, if it does not parse."""


def effects_of(sources: Mapping[str, str]) -> list[Effect]:
    """Of every statement in these cells, in order."""
    codes = {cell: code_of(source) for cell, source in sources.items()}
    statements = [statement for code in codes.values() for statement in code.statements]
    modules = {
        (a.asname or a.name).split(".")[0] for s in statements if isinstance(s, ast.Import) for a in s.names
    }
    globals_of = {s.name: _globals_set_by(s) - modules for s in statements if isinstance(s, Function)}
    effects = []
    for cell, code in codes.items():
        for node, piece in zip(code.tree.body if code.tree else (), code.pieces, strict=True):
            broken, uses = code.broken.get(piece.first_line, ""), piece.uses
            sets = piece.binds | _meant_by(broken)
            if isinstance(node, Function):
                uses = uses | {name.id for name in ast.walk(node.args) if isinstance(name, ast.Name)}
            elif not isinstance(node, ast.ClassDef):
                sets |= set(_altered_by(node)) - modules
                sets |= {name for called in uses for name in globals_of.get(called, ())}
            effects.append(
                Effect(cell, range(piece.first_line, piece.last_line + 1), sets, uses, node, broken)
            )
    return effects


def leaned_on(names: set[str], effects: list[Effect]) -> set[str]:
    """These names, and all that go into them, however indirectly."""
    needed = set(names)
    while more := set().union(*(effect.uses for effect in effects if effect.sets & needed)) - needed:
        needed |= more
    return needed


def _globals_set_by(function: Function) -> set[str]:
    declared = {name for node in ast.walk(function) if isinstance(node, ast.Global) for name in node.names}
    return declared | (set(_altered_by(function)) & names_read(function))


def _altered_by(statement: ast.stmt) -> Iterator[str]:
    """As in `x += 1`, `x[0] = 1`, `x.append(1)` and `for x in y`."""
    for node in ast.walk(statement):
        target: ast.AST | None = node if isinstance(getattr(node, "ctx", None), ast.Store) else None
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func if isinstance(node.value.func, ast.Attribute) else None
        while isinstance(target, ast.Attribute | ast.Subscript):
            target = target.value
        if isinstance(target, ast.Name):
            yield target.id


def _meant_by(broken: str) -> set[str]:
    defined = set(re.findall(r"^[ \t]*(?:def|class|type)[ \t]+(\w+)", broken, re.MULTILINE))
    if re.match(r"\s*(def|class|@)", broken) and defined:
        return defined
    assigned = re.findall(r"^([\w, \t]+)(?:[.\[:][^=(\n]*|[-+*/]*)=(?!=)", broken, re.MULTILINE)
    return defined | set(re.findall(r"\w+", " ".join(assigned)))
