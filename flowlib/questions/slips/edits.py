"""The small changes to one expression that would undo a slip."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from flowlib.questions.slips.kinds import (
    BRACKET,
    CONDITION,
    CONSTANT,
    FACTOR,
    FUNCTION,
    HOLE,
    KNOWN,
    NAME,
    OPERATOR,
    ORDER,
    POWER,
    SIGN,
    TERM,
    Edit,
    Hole,
)
from flowlib.questions.slips.retyping import retypings

_OPERATORS = {
    ast.Add: {"-": SIGN, "*": OPERATOR},
    ast.Sub: {"+": SIGN, "/": OPERATOR},
    ast.Mult: {"/": OPERATOR, "**": POWER, "+": OPERATOR, "-": OPERATOR},
    ast.Div: {"*": OPERATOR, "-": OPERATOR, "//": OPERATOR},
    ast.FloorDiv: {"/": OPERATOR, "%": OPERATOR},
    ast.Mod: {"/": OPERATOR, "//": OPERATOR},
}
_ALIKE = [
    "sin cos tan sinh cosh tanh",
    "asin acos atan",
    "arcsin arccos arctan",
    "log log10 log2 exp",
    "sqrt square cbrt",
    "radians degrees",
    "deg2rad rad2deg",
    "max min",
    "argmax argmin",
    "mean median sum std var max",
    "real imag",
    "fft rfft",
    "fftfreq rfftfreq",
    "fft2 ifft2",
    "floor ceil",
    "correlate convolve",
]


class Expression:
    def __init__(self, text: str) -> None:
        self.text, self._bytes = text, text.encode()
        tree = ast.parse(text, mode="eval")
        self._parents = {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}
        self._nodes = [node for node in self._parents if isinstance(node, ast.expr) and self._is_value(node)]

    def _is_value(self, node: ast.expr) -> bool:
        parent = self._parents[node]
        if (
            isinstance(parent, ast.Call)
            and node is parent.func
            or isinstance(node, ast.Constant)
            and not _is_number(node)
        ):
            return False
        if (
            isinstance(parent, ast.Attribute)
            and isinstance(node, ast.Name)
            and node.id in ("math", "np", "numpy")
        ):
            return False
        in_format = isinstance(parent, ast.FormattedValue) and node is parent.format_spec
        stored = isinstance(getattr(node, "ctx", None), ast.Store)
        return not (
            in_format
            or stored
            or isinstance(node, ast.JoinedStr | ast.FormattedValue | ast.Lambda | ast.Slice)
        )

    def _of(self, node: ast.expr) -> str:
        return f"({self._bytes[node.col_offset : node.end_col_offset].decode()})"

    def _with(self, node: ast.expr, new: str) -> str:
        return (
            f"{self._bytes[: node.col_offset].decode()}({new}){self._bytes[node.end_col_offset :].decode()}"
        )

    def _roots(self, *operators: type) -> list[ast.expr]:
        """The nodes that are not themselves inside a run of these operators."""
        return [
            n for n in self._numbers() if not isinstance(getattr(self._parents[n], "op", None), operators)
        ]

    def _numbers(self) -> list[ast.expr]:
        return [
            node
            for node in self._nodes
            if not isinstance(node, ast.Tuple | ast.List | ast.Compare | ast.Dict)
        ]

    def edits(self, variables: Sequence[str], lists: Sequence[str]) -> Iterator[Edit]:
        """`variables` are the numbers and arrays in scope. A list stands only for another, or for an array."""
        for node in self._nodes:
            others = [*variables, *lists] if getattr(node, "id", "") in lists else variables
            for new, kind, rank in self._replacements(node, others):
                yield Edit(self._with(node, new), kind, rank)
        yield from retypings(self.text)
        for group in map(str.split, _ALIKE):
            for found in re.finditer(rf"\b({'|'.join(group)})\b", self.text):
                start, end = self.text[: found.start()], self.text[found.end() :]
                for other in (other for other in group if other != found[0]):
                    bare = not start.endswith(".") and other not in ("max", "min", "sum")
                    yield Edit(f"{start}{'_math_.' * bare}{other}{end}", FUNCTION)

    def _replacements(self, node: ast.expr, variables: Sequence[str]) -> Iterator[tuple[str, str, int]]:
        own = self._of(node)
        match node:
            case ast.BinOp(left=left, op=operator, right=right):
                a, b = self._of(left), self._of(right)
                for symbol, kind in _OPERATORS.get(type(operator), {}).items():
                    yield f"{a} {symbol} {b}", kind, 0
                if symbol := {ast.Sub: "-", ast.Div: "/", ast.Pow: "**"}.get(type(operator), ""):
                    yield f"{b} {symbol} {a}", ORDER, 0
                extra = (
                    POWER
                    if isinstance(operator, ast.Pow)
                    else TERM
                    if isinstance(operator, ast.Add | ast.Sub)
                    else FACTOR
                )
                yield from ((kept, extra, 1) for kept in (a, b))
                if isinstance(operator, ast.Pow) and isinstance(left, ast.BinOp):
                    x, y = self._of(left.left), self._of(left.right)
                    between = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}.get(type(left.op), "/")
                    for one, other in (
                        (f"{x} ** {b}", y),
                        (x, f"{y} ** {b}"),
                        (f"{x} ** {b}", f"{y} ** {b}"),
                    ):
                        yield f"{one} {between} {other}", BRACKET, 0
            case ast.Tuple(elts=[ast.Constant(value=int(whole)), ast.Constant(value=int(decimals))]):
                yield f"{whole}.{decimals}", CONSTANT, 0
            case ast.UnaryOp(operand=operand):
                yield self._of(operand), SIGN, 0
            case ast.Compare(left=left, comparators=[right]):
                yield from (
                    (f"{self._of(left)} {sign} {self._of(right)}", CONDITION, 0)
                    for sign in ("<", ">", "<=", ">=")
                )
            case ast.Name(id=name):
                yield from ((other, NAME, 0) for other in variables if other != name)
                if getattr(self._parents[node], "slice", None) is node:
                    yield from ((f"{name} {by} 1", TERM, 0) for by in "+-")
            case ast.Constant(value=int() | float() as value):
                near = [value + 1, value - 1] if isinstance(value, int) and value < 30 else []
                yield from (
                    (f"{new!r}", self._about(node), 2 * (value in KNOWN))
                    for new in (*near, value * 10, value / 10)
                )
            case ast.Call(args=[inside], keywords=[]):
                yield self._of(inside), POWER if "sqrt(" in own[: own.index("(", 1) + 1] else FUNCTION, 1
            case ast.Call(func=ast.Attribute(value=receiver), args=[], keywords=[]):
                yield self._of(receiver), FUNCTION, 1
        items = getattr(node, "elts", None) or getattr(node, "args", None)
        for first, second in combinations(items if isinstance(items, list) and len(items) < 7 else [], 2):
            start, end = node.col_offset, node.end_col_offset
            spans = [
                (start, first.col_offset),
                (second.col_offset, second.end_col_offset),
                (first.end_col_offset, second.col_offset),
                (first.col_offset, first.end_col_offset),
                (second.end_col_offset, end),
            ]
            yield b"".join(self._bytes[a:b] for a, b in spans).decode(), ORDER, 0
        if not isinstance(node, ast.Tuple | ast.List | ast.Compare | ast.Dict):
            if not _is_number(node):
                yield from ((f"{own} ** {power}", POWER, 1) for power in (2, 0.5))
            if not isinstance(getattr(self._parents[node], "op", None), ast.Mult | ast.Div):
                yield f"-{own}", SIGN, 1
                yield f"1 / {own}", OPERATOR, 1
            if isinstance(self._parents[node], ast.Expression | ast.Call) or isinstance(node, ast.Name):
                yield from ((f"{name}{own}", FUNCTION, 1) for name in ("abs", "_math_.radians"))

    def _about(self, constant: ast.expr) -> str:
        parent = self._parents[constant]
        while isinstance(parent, ast.UnaryOp) or (
            isinstance(parent, ast.BinOp)
            and _is_number(parent.left)
            and _is_number(parent.right)
            and not isinstance(parent.op, ast.Pow)
        ):
            constant, parent = parent, self._parents[parent]
        return (
            POWER
            if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Pow) and parent.right is constant
            else CONSTANT
        )

    def holes(self) -> Iterator[Hole]:
        for node in self._numbers():
            if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
                yield Hole(
                    self._with(node, HOLE),
                    self._about(node),
                    node.value,
                    self._about(node) != POWER and node.value > 0,
                )
            elif not isinstance(getattr(node, "op", None), ast.Pow):
                yield Hole(self._with(node, f"{self._of(node)} ** {HOLE}"), POWER, 1.0, False)
        for node in self._roots(ast.Mult, ast.Div):
            yield Hole(self._with(node, f"{self._of(node)} * {HOLE}"), FACTOR, 1.0, True)
        for node in self._roots(ast.Add, ast.Sub):
            if not _is_number(node):
                yield Hole(self._with(node, f"{self._of(node)} + {HOLE}"), TERM, 0.0, False)

    def further_edits(self, variables: Sequence[str]) -> Iterator[Edit]:
        """What holes find more cheaply, for code whose result is not smooth in them, or is an error."""
        usual = [*variables, "2", "4", "_math_.pi", "9.81", "1000"]
        for node in self._roots(ast.Mult, ast.Div):
            yield from (
                Edit(self._with(node, f"{self._of(node)} {by} {x}"), FACTOR, 2) for x in usual for by in "*/"
            )
        names = [node for node in self._nodes if isinstance(node, ast.Name) and node.id in variables]
        for one, other in combinations(dict.fromkeys(node.id for node in names), 2):
            yield Edit(_traded(self.text, {one: other, other: one}), NAME, 1)
        for node in self._roots(ast.Add, ast.Sub):
            for x in (
                [*variables, "1", "273.15", *(f"{name}.mean()" for name in variables[:6])]
                if not _is_number(node)
                else ()
            ):
                yield from (Edit(self._with(node, f"{self._of(node)} {by} {x}"), TERM, 2) for by in "+-")


def _traded(text: str, names: Mapping[str, str]) -> str:
    return re.sub(r"(?<![\w.])\w+", lambda word: names.get(word[0], word[0]), text)


def _is_number(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)
