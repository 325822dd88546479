"""A copy of a student's function, with its helpers and constants, in which one expression can be swapped."""

import ast
import inspect
import math
import pickle
import re
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import CodeType, SimpleNamespace
from typing import Any

import numpy as np

from flowlib.questions.slips.source import bound_by, units_of
from flowlib.questions.steps import FUNCTIONS, SCOPE

_MOST_SITES, _LARGEST_ARRAY = 80, 200_000
_ALLOCATING = ("range", "arange", "linspace", "zeros", "ones", "empty", "full")
_CORRELATING = ("correlate", "correlate2d", "convolve", "convolve2d")
_ANY_POWER = r"\*\*(?! \d(?:\.\d+)?(?![\d.e]| \*\*))"
_UNBOUNDED = re.compile("|".join((_ANY_POWER, "lambda", *_ALLOCATING, *_CORRELATING)))
_SITES = {
    ast.Assign: "value",
    ast.AnnAssign: "value",
    ast.Return: "value",
    ast.Expr: "value",
    ast.If: "test",
    ast.While: "test",
    ast.For: "iter",
}


_ANY_MATHS = SimpleNamespace(**{name: SCOPE[name] for name in FUNCTIONS}, pi=math.pi)


class Runaway(BaseException):
    """An edit has made the code go on far longer than it did. A student's `except Exception` lets it through."""


@dataclass
class Site:
    """An expression that may be swapped."""

    text: str
    line: str
    """Its statement, as the student wrote it."""
    at_top: bool
    names: dict[str, Any] = field(default_factory=dict)
    """What was in scope when it first ran."""
    value: Any = None
    order: int | None = None
    """Its place among the sites, as they first finished; None if it never ran."""


class Program:
    def __init__(self, function: Callable[..., Any]) -> None:
        """Raises `LookupError` if its source is not to be had."""
        function = inspect.unwrap(function)
        self.sites: list[Site] = []
        self.ticks, self.most_ticks, self.last = 0, 10**7, None
        self.products, self._correlations = 0, dict[bytes, Any]()
        self._edit: CodeType | None = None
        self._scope = dict(function.__globals__)
        self._scope.update(
            _site_=-1,
            _edited_=self._edited,
            _seen_=self._seen,
            _tick_=self._tick,
            _sized_=_sized,
            _kept_=self._kept,
            _power_=_power,
            _math_=_ANY_MATHS,
        )
        self._name, units = units_of(function)
        self.source = "\n".join(ast.unparse(node) for node, _ in units)
        self._globals = [name for node, _ in units for name in bound_by(node)]
        for node, lines in units:
            self._add_sites(node, lines, [])
        module = ast.fix_missing_locations(_Bounding().visit(ast.Module([node for node, _ in units], [])))
        self._code, self._stale = compile(module, "<slip>", "exec"), True

    def _add_sites(self, node: ast.AST, lines: list[str], local: list[str], inside: bool = False) -> None:
        if isinstance(node, ast.FunctionDef):
            node.decorator_list, node.returns = [], None  # a cache would keep an edited result
            for index in range(len(node.args.defaults)):
                node.args.defaults[index] = self._site(node.args.defaults[index], node, lines, local, inside)
            stored = (
                n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)
            )
            local, inside = [*local, *(a.arg for a in node.args.args), *stored], True
        for name in ("body", "orelse", "handlers"):
            body = getattr(node, name, [])
            for index, child in enumerate(body):
                if isinstance(child, ast.AugAssign) and isinstance(child.target, ast.Name):
                    whole = ast.BinOp(ast.Name(child.target.id, ast.Load()), child.op, child.value)
                    body[index] = child = ast.copy_location(ast.Assign([child.target], whole), child)
                self._add_sites(child, lines, local, inside)
        is_idle = isinstance(node, ast.Expr) and ".append(" not in ast.unparse(node)
        if (name := _SITES.get(type(node), "")) and getattr(node, name) and not is_idle:
            setattr(node, name, self._site(getattr(node, name), node, lines, local, inside))
        for target in getattr(node, "targets", ()):
            if isinstance(target, ast.Subscript) and isinstance(target.slice, ast.Compare):
                target.slice = self._site(target.slice, node, lines, local, inside)

    def _site(self, value: ast.expr, node: Any, lines: list[str], local: list[str], inside: bool) -> ast.expr:
        if len(self.sites) >= _MOST_SITES:
            return value
        last = getattr(value, "end_lineno", None) or node.end_lineno
        line = textwrap.dedent("".join(lines[node.lineno - 1 : last])).strip()
        self.sites.append(site := Site(ast.unparse(value), line, not inside))
        # The lambda is never called. It brings an enclosing function's names into `locals()`.
        scope, number = f"locals(), lambda: [{', '.join(dict.fromkeys(local))}]", len(self.sites) - 1
        seen = f"_seen_({number}, {scope}) and _seen_({number}, value=({site.text}))[0]"
        return ast.parse(
            f"_edited_({scope}) if _site_ == {number} else ({site.text}) if _site_ != -2 else {seen}",
            mode="eval",
        ).body

    def _edited(self, names: dict[str, Any], _: Any) -> Any:
        assert self._edit
        value = eval(
            self._edit, {name: self._scope[name] for name in self._used if name in self._scope} | names
        )
        if type(value) is int and value.bit_length() > 64:  # in a loop, it could fill the memory
            raise Runaway
        self.last = value if self.last is None else self.last
        return value

    def _seen(self, number: int, names: Any = None, _: Any = None, value: Any = None) -> tuple[Any]:
        site = self.sites[number]
        if site.order is None and names is not None:
            site.names = {name: self._scope[name] for name in self._globals if name in self._scope} | (
                {} if site.at_top else names
            )
        elif site.order is None:
            site.value, site.order = value, sum(other.order is not None for other in self.sites)
        return (value,)

    def _tick(self) -> None:
        self.ticks += 1
        if self.ticks > self.most_ticks:
            raise Runaway

    def _kept(self, function: Callable[..., Any], name: str, *arguments: Any, **options: Any) -> Any:
        """A correlation is slow, and most edits leave its arguments alone."""
        if (key := pickle.dumps((name, arguments, options))) not in self._correlations:
            self.products += math.prod(map(np.size, arguments[:2]))
            self._correlations[key] = function(*arguments, **options)
        return self._correlations[key].copy()

    def record(self, givens: Mapping[str, Any]) -> Any:
        """Runs it as it is, and notes at each site what is in scope and what it comes to."""
        self._scope["_site_"], self._stale = -2, True
        return self(givens)

    def swap(self, site: int = -1, text: str = "") -> None:
        """From now on that site is `text`."""
        if site >= 0:
            bounded = _UNBOUNDED.search(text) and ast.fix_missing_locations(
                _Bounding().visit(ast.parse(text, mode="eval"))
            )
            self._edit = compile(bounded or text, "<edit>", "eval")
            self._used = {"_tick_", "_sized_", "_kept_", "_power_", *re.findall(r"[^\W\d]\w*", text)}
        previous = self._scope["_site_"]
        self._stale |= any(number >= 0 and self.sites[number].at_top for number in (site, previous))
        self._scope["_site_"] = site

    def __call__(self, givens: Mapping[str, Any]) -> Any:
        self.ticks, self.products, self.last = 0, 0, None
        site = self._scope["_site_"]
        if self._stale or (site >= 0 and self.sites[site].at_top):
            for name in self._globals:  # or an edit could use the value that it is to replace
                self._scope.pop(name, None)
            exec(self._code, self._scope)
            self._stale = False
        return self._scope[self._name](**givens)

    def set(self, name: str, value: Any) -> None:
        self._scope[name] = value


class _Bounding(ast.NodeTransformer):
    """Counts every call and every pass of a loop, so that an edit that never ends is stopped at the same place."""

    def _counted(self, node: Any) -> Any:
        self.generic_visit(node).body.insert(0, ast.parse("_tick_()").body[0])  # type: ignore[attr-defined]
        return node

    visit_While = visit_For = visit_FunctionDef = _counted

    def visit_Lambda(self, node: ast.Lambda) -> ast.Lambda:
        node.body = ast.BoolOp(ast.Or(), [ast.parse("_tick_()", mode="eval").body, self.visit(node.body)])
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and not re.fullmatch(r"\d(\.\d+)?", ast.unparse(node.right)):
            return ast.Call(ast.Name("_power_", ast.Load()), [node.left, node.right], [])
        return node

    def visit_Call(self, node: ast.Call) -> ast.Call:
        self.generic_visit(node)
        if (name := getattr(node.func, "attr", getattr(node.func, "id", ""))) in _ALLOCATING + _CORRELATING:
            node.args = [node.func, ast.Constant(name), *node.args]
            node.func = ast.Name("_sized_" if name in _ALLOCATING else "_kept_", ast.Load())
        return node


def _power(base: Any, exponent: Any) -> Any:
    """A tower of whole numbers would fill the memory, where floats overflow at once."""
    return base ** (float(exponent) if type(exponent) is int and abs(exponent) > 20 else exponent)


def _sized(function: Callable[..., Any], name: str, *arguments: Any, **options: Any) -> Any:
    size = arguments[0] if arguments else 0
    if name == "linspace":
        size = arguments[2] if len(arguments) > 2 else options.get("num", 0)
    elif name.endswith("range") and len(arguments) > 1:
        size = (arguments[1] - arguments[0]) / (arguments[2] if len(arguments) > 2 else 1)
    if any(abs(length) > _LARGEST_ARRAY for length in (size if isinstance(size, tuple) else [size])):
        raise Runaway
    return function(*arguments, **options)
