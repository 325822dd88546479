"""Sets a line of working as HTML, in symbols and then in numbers, with the calculators' equation styles."""

import ast
from collections.abc import Mapping
from html import escape

from flowlib.display.labels import as_html
from flowlib.exercises.working import Line

_GREEK = {"beta": "β", "mu": "μ", "pi": "π", "rho": "ρ", "theta": "θ"}
_SYMBOLS = {
    "Cd": "C_d",
    "Cp": "C_p",
    "D_bottom": "D_0",
    "D_top": "D_1",
    "H1": "H_1",
    "H2": "H_2",
    "T_celsius": "t",
    "V_float": "V_f",
    "apex": "P",
    "area": "A",
    "channel_width": "B",
    "d_float": "d_f",
    "depth": "y",
    "dp": "Δp",
    "dz": "Δz",
    "h1": "h_1",
    "head": "h",
    "mean_to_centre": "r",
    "mercury": "ρ_m",
    "molar_mass_kg_per_kmol": "M",
    "notch_height": "a",
    "p1": "p_1",
    "p_stagnation": "p_0",
    "sg": "S",
    "sg_float": "S_f",
    "sg_oil": "S",
    "static_gauge_mH2O": "h_s",
    "time": "t",
    "tube_length": "L",
    "vacuum_mHg": "h_v",
    "volume": "V",
    "water": "ρ_w",
}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_RADICAL = (
    '<svg viewBox="0 0 10 20" preserveAspectRatio="none" role="img" aria-label="square root of">'
    '<path d="M0 13 2 11.5 5 20 10 0" vector-effect="non-scaling-stroke"/></svg>'
)


def symbol(name: str) -> str:
    """A name as a label: `rho_oil` is `ρ_{oil}`."""
    letter, _, subscript = _SYMBOLS.get(name, name).partition("_")
    return _GREEK.get(letter, letter) + (f"_{{{subscript}}}" if subscript else "")


def symbol_html(name: str) -> str:
    return f"<i>{as_html(symbol(name))}</i>"


def number(value: float) -> str:
    """Four figures, or all those before the point; a power of ten for the very small and very large."""
    if value and not 1e-3 <= abs(value) < 1e7:
        digits, power = f"{value:.3e}".split("e")
        text = f"{float(digits):g}×10{str(int(power)).translate(_RAISED)}"
    elif abs(value) >= 1e4:
        text = f"{value:,.0f}".replace(",", "\u202f")
    else:
        text = f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return text.replace("-", "−")


def equation(name: str, *sides: str) -> str:
    terms = "".join(f'<span class="fw-step">= {side}</span>' for side in dict.fromkeys(sides))
    return f'<div class="fw-equation"><span>{symbol_html(name)}</span>{terms}</div>'


def line_html(line: Line, values: Mapping[str, float]) -> str:
    result = f"<b>{escape(f'{number(values[line.name])} {line.unit}'.strip())}</b>"
    numbers = [] if isinstance(line.tree, ast.Name) else [_set(line.tree, values)]
    return equation(line.name, _set(line.tree, None), *numbers, result)


def _set(node: ast.expr, values: Mapping[str, float] | None) -> str:
    """An expression in numbers, or in symbols if there are no `values`."""
    match node:
        case ast.Constant(value=int() | float() as value):
            return f"{value:g}"
        case ast.Name(id=name) if values is None or name == "pi":
            return symbol_html(name)
        case ast.Name(id=name) if values is not None:
            text = number(values[name]) + ("°" if name == "theta" else "")
            return f"({text})" if values[name] < 0 or "×" in text else text
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return f"−{_set(operand, values)}"
        case ast.Call(func=ast.Name(id="sqrt"), args=[inside]):
            return f'<span class="fw-sqrt">{_RADICAL}<span>{_set(inside, values)}</span></span>'
        case ast.Call(func=ast.Name(id=name), args=[inside]):
            return name + _bracketed(_set(inside, values))
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return f'<span class="fw-frac"><span>{_set(left, values)}</span><span>{_set(right, values)}</span></span>'
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            base = _set(left, values) if isinstance(left, ast.Name) else _bracketed(_set(left, values))
            raised = '<sup class="fw-high">' if "fw-frac" in base else "<sup>"
            return f"{base}{raised}{_set(right, values)}</sup>"
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            times = " × " if values is not None or isinstance(right, ast.Constant) else "\u2009"
            return _term(left, values) + times + _term(right, values)
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as sign, right=right):
            return f"{_set(left, values)} {'+' if isinstance(sign, ast.Add) else '−'} {_term(right, values)}"
    raise NotImplementedError(f"steps cannot show {ast.unparse(node)}")


def _term(node: ast.expr, values: Mapping[str, float] | None) -> str:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return _bracketed(_set(node, values)) if is_sum else _set(node, values)


def _bracketed(html: str) -> str:
    if "fw-frac" in html:
        return f'<span class="fw-tall">(</span>{html}<span class="fw-tall">)</span>'
    return f"({html})"
