"""What a code cell defines and uses, found without running it."""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import cached_property

_MAGIC = re.compile(r"^([ \t]*)(?:(\w+[ \t]*=[ \t]*)?[%!]{1,2}[a-zA-Z./].*|\?*[\w.]+\?+)$", re.MULTILINE)
_LONGEST_PARSED = 300_000
Function = ast.FunctionDef | ast.AsyncFunctionDef


class Code:
    def __init__(self, source: str) -> None:
        self.source = source
        plain = _MAGIC.sub(lambda line: f"{line[1]}{line[2] or ''}None", source)
        # IPython also runs a cell that is indented as a whole.
        self.tree = _parse(source) or _parse(plain) or _parse(_unindented(plain))

    @cached_property
    def statements(self) -> list[ast.stmt]:
        """Those that run in the notebook's own namespace, inside an `if` or a `try` too."""
        return list(_global_statements(self.tree.body)) if self.tree else []

    @cached_property
    def functions(self) -> list[str]:
        return [statement.name for statement in self.statements if isinstance(statement, Function)]

    @cached_property
    def stubs(self) -> dict[str, list[ast.stmt]]:
        """Definitions with nothing in them, by name."""
        found: dict[str, list[ast.stmt]] = {}
        for statement in self.tree.body if self.tree else ():
            for name in _bound_by(statement) if _is_stub(statement) else ():
                found.setdefault(name, []).append(statement)
        return found

    @cached_property
    def binds(self) -> set[str]:
        return {name for statement in self.statements for name in _bound_by(statement)}

    @cached_property
    def uses(self) -> set[str]:
        nodes = ast.walk(self.tree) if self.tree else ()
        return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}

    def defines(self, name: str, *, function: bool) -> bool:
        """Whether it holds a real attempt at `name`. `f = f(2)` uses a function up; it does not define one."""
        if name not in self.binds:
            return False
        for statement in self.statements:
            if name in _bound_by(statement) and not _is_stub(statement):
                value = getattr(statement, "value", None)
                spent = isinstance(value, ast.Constant) or (
                    isinstance(value, ast.Call) and getattr(value.func, "id", None) == name
                )
                if not (function and spent):
                    return True
        return False

    def tries_to_define(self, name: str) -> bool:
        """For a cell with a syntax error."""
        pattern = rf"^[ \t]*(def[ \t]+{re.escape(name)}\b|{re.escape(name)}[ \t]*=)"
        return self.tree is None and re.search(pattern, self.source, re.MULTILINE) is not None

    def without_stubs(self, name: str) -> str:
        lines = self.source.split("\n")
        for stub in reversed(self.stubs.get(name, [])):
            first = min(node.lineno for node in [stub, *getattr(stub, "decorator_list", ())])
            if sum(other.lineno == stub.lineno for other in self.statements) == 1:
                del lines[first - 1 : stub.end_lineno]
        return "\n".join(lines).strip("\n")

    @property
    def is_empty(self) -> bool:
        """Whether it has only comments, bare strings and the like."""
        return self.tree is not None and all(map(_is_filler, self.tree.body))


def _parse(source: str) -> ast.Module | None:
    if len(source) > _LONGEST_PARSED:
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _unindented(source: str) -> str:
    indent = re.match(r"(?:[ \t]*\n)*([ \t]*)", source)
    return "\n".join(line.removeprefix(indent[1] if indent else "") for line in source.split("\n"))


def _global_statements(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    pending = body[::-1]
    while pending:
        statement = pending.pop()
        yield statement
        if not isinstance(statement, Function | ast.ClassDef):
            blocks = [getattr(statement, name, []) for name in ("body", "orelse", "finalbody")]
            blocks += [handler.body for handler in getattr(statement, "handlers", ())]
            pending += [inner for block in blocks for inner in block][::-1]


def _bound_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, Function | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return [(alias.asname or alias.name).split(".")[0] for alias in statement.names]
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
        nodes = (node for target in targets for node in ast.walk(target))
        return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
    return []


def _is_stub(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Assign):
        values = statement.value.elts if isinstance(statement.value, ast.Tuple) else [statement.value]
        return all(isinstance(value, ast.Constant) and value.value in ("", None, ...) for value in values)
    return isinstance(statement, Function) and all(map(_is_filler, statement.body))


def _is_filler(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Raise):
        raised = statement.exc.func if isinstance(statement.exc, ast.Call) else statement.exc
        return getattr(raised, "id", None) == "NotImplementedError"
    constant = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return constant or isinstance(statement, ast.Pass)
