"""Adds a definition to an instructor's `problems.py`, keeping every line that is there."""

import ast
import io
import tokenize

_NEEDED = ("Mistake", "Part", "Problem", "Step")


def with_problem(existing: bytes, starter: str) -> bytes:
    """`starter` is a whole `problems.py`, whose one definition is copied."""
    encoding, _ = tokenize.detect_encoding(io.BytesIO(existing).readline)
    text = existing.decode(encoding).replace("\r\n", "\n").removesuffix("\n")
    source = _problem_list(ast.parse(starter))
    assert source is not None
    definition = starter.split("\n")[source.lineno : (source.end_lineno or 0) - 1]
    module = ast.parse(text)
    spliced = _inside_the_list(text, definition) if _imports_all(module) else None
    if spliced is None:
        imports = [] if _imports_all(module) else [f"from autograder import {', '.join(_NEEDED)}", ""]
        spliced = [text, "", *imports, "PROBLEMS = [", "    *PROBLEMS,", *definition, "]"]
    result = "\n".join([*spliced, ""])
    return (result.replace("\n", "\r\n") if b"\r\n" in existing else result).encode(encoding, "replace")


def _inside_the_list(text: str, definition: list[str]) -> list[str] | None:
    """None unless PROBLEMS is a list that closes on a line of its own, after a comma."""
    if (before := _problem_list(ast.parse(text))) is None:
        return None
    lines, last = text.split("\n"), (before.end_lineno or 0) - 1
    if lines[last].strip() != "]":
        return None
    lines[last:last] = definition
    try:
        after = _problem_list(ast.parse("\n".join(lines)))
    except SyntaxError:
        return None
    return lines if after is not None and len(after.elts) == len(before.elts) + 1 else None


def _problem_list(module: ast.Module) -> ast.List | None:
    match module.body:
        case [*_, ast.Assign(targets=[ast.Name(id="PROBLEMS")], value=ast.List() as items)]:
            return items
    return None


def _imports_all(module: ast.Module) -> bool:
    imports = [node for node in module.body if isinstance(node, ast.ImportFrom)]
    return set(_NEEDED) <= {alias.asname or alias.name for node in imports for alias in node.names}
