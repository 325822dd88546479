"""Finds the source of a student's function, and of the helpers and constants that it uses."""

import ast
import inspect
import linecache
import os
import re
from collections.abc import Iterator
from typing import Any

_MOST_UNITS = 30


def units_of(function: Any) -> tuple[str, list[tuple[ast.stmt, list[str]]]]:
    """The function's name, and the top-level statements that define it and what it uses, those needed first."""
    scope, home, parsed = function.__globals__, function.__code__.co_filename, dict[str, list[ast.stmt]]()
    found: dict[str, tuple[ast.stmt, list[str]] | None] = {}

    def statements(file: str) -> list[ast.stmt]:
        if file not in parsed:
            try:
                parsed[file] = ast.parse("".join(linecache.getlines(file))).body
            except (SyntaxError, ValueError):
                parsed[file] = []
        return parsed[file]

    def definitions(name: str, value: Any) -> Iterator[tuple[str, ast.stmt]]:
        if inspect.isfunction(
            value := inspect.unwrap(value)
            if inspect.isroutine(value) or hasattr(value, "cache_clear")
            else value
        ):
            file, line = value.__code__.co_filename, value.__code__.co_firstlineno
            for node in statements(file) if value.__globals__ is scope else ():
                first = min([node.lineno, *(each.lineno for each in getattr(node, "decorator_list", ()))])
                if first <= line <= (node.end_lineno or 0) and name in bound_by(node):
                    yield file, node
        elif isinstance(value, int | float):
            for file in _cells_beside(home):
                nodes = reversed(statements(file)) if name in "".join(linecache.getlines(file)) else ()
                yield from ((file, node) for node in nodes if _sets_number(node, name, scope))

    def add(name: str, value: Any) -> None:
        found[name] = None
        for file, node in definitions(name, value):
            for used in dict.fromkeys(n.id for n in ast.walk(node) if isinstance(n, ast.Name)):
                if (
                    used in scope
                    and used not in found
                    and len(found) < 5 * _MOST_UNITS
                    and not _is_local(used, node)
                ):
                    add(used, scope[used])
            del found[name]  # so that it comes after what it uses
            found[name] = (node, linecache.getlines(file))
            return

    own = next(
        (name for name, value in scope.items() if value is function and function.__name__ == "<lambda>"),
        function.__name__,
    )
    add(own, function)
    units = list({id(unit[0]): unit for unit in found.values() if unit}.values())
    if found[own] is None or len(units) > _MOST_UNITS:
        raise LookupError(own)
    return own, units


def _cells_beside(home: str) -> list[str]:
    """A notebook's cells, the latest first. A kernel keeps them under like names."""
    folder = os.path.dirname(home)
    is_cell = home.startswith("<") or "ipykernel" in folder
    cells = [
        file
        for file in linecache.cache
        if is_cell and os.path.dirname(file) == folder and file[:4] == home[:4]
    ]
    return cells[::-1] or [home]


def bound_by(node: ast.stmt) -> list[str]:
    if isinstance(node, ast.Assign):
        return [n.id for target in node.targets for n in ast.walk(target) if isinstance(n, ast.Name)]
    return [node.name] if isinstance(node, ast.FunctionDef) else []


def _is_local(name: str, node: ast.stmt) -> bool:
    return isinstance(node, ast.FunctionDef) and (
        name in (argument.arg for argument in node.args.args)
        or any(
            isinstance(n, ast.Name) and n.id == name and isinstance(n.ctx, ast.Store) for n in ast.walk(node)
        )
    )


def _sets_number(node: ast.stmt, name: str, scope: dict[str, Any]) -> bool:
    """Whether this is plain arithmetic that gives the name the value that it now has."""
    calls = [ast.unparse(n.func) for n in ast.walk(node) if isinstance(n, ast.Call)]
    if name not in bound_by(node) or not all(
        re.fullmatch(r"(math|np|numpy)\.[a-z]{3,7}|sqrt", c) for c in calls
    ):
        return False
    try:
        exec(compile(ast.Module([node], []), "<slip>", "exec"), scope, trial := dict[str, Any]())
        return bool(trial[name] == scope[name])
    except Exception:
        return False
