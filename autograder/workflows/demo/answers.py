"""Answers to P.7.1 to P.7.5 as students write them, right or with one step wrong."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Steps:
    coefficient: str = "Cd"
    area: str = "math.pi * d**2 / 4"
    approach: str = "(1 - (d / D) ** 4)"
    gauge: str = "(13.6 / {sg} - 1)"
    g: str = "9.81"
    two: str = "2 * "


METER_PROBLEMS = ("p7_1", "p7_2", "p7_3", "p7_4")
MISTAKES: dict[str, tuple[Steps, tuple[str, ...]]] = {
    "Cd left out": (Steps(coefficient="1"), METER_PROBLEMS),
    "approach factor left out": (Steps(approach="1"), METER_PROBLEMS),
    "β² for β⁴": (Steps(approach="(1 - (d / D) ** 2)"), METER_PROBLEMS),
    "diameter taken as radius": (Steps(area="math.pi * d**2"), METER_PROBLEMS),
    "the 2 lost from √(2gh)": (Steps(two=""), METER_PROBLEMS),
    "the − 1 dropped from the manometer": (Steps(gauge="(13.6 / {sg})"), ("p7_1", "p7_2", "p7_4")),
    "oil treated as water": (Steps(gauge="(13.6 - 1)"), ("p7_1", "p7_2")),
}
"""By the name that the grader should give each, with the problems that it can be made on."""
UNLISTED = Steps(approach="(1 - (d / D) ** 3)")

HEADERS = {
    "p7_1": "def p7_1(D, d, sg, R, Cd):",
    "p7_2": "def p7_2(D, d, sg, Q, Cd):",
    "p7_3": "def p7_3(D, area_ratio, h1, h2, Cd):",
    "p7_4": "def p7_4(D, d, R, angle_deg, L, Cd):",
    "p7_5": "def p7_5(D, Q, R, Cd):",
}
STYLES = ("plain", "numpy", "quantity", "text", "root finding")


def answer(problem: str, steps: Steps = Steps(), style: str = "plain") -> str:  # noqa: B008 (it is immutable)
    """The source of an answer cell."""
    gauge = steps.gauge.format(sg="sg" if problem in ("p7_1", "p7_2") else "1.0")
    flow = f"{steps.coefficient} * area * math.sqrt({steps.two}g * head / {steps.approach})"
    lines = [f"g = {steps.g}"]
    if problem == "p7_5":
        lines += [
            f"head = R * {gauge}",
            *_throat(steps, flow, style),
            f"return {_in('d', 'cm', 100, style)}, R",
        ]
    elif problem == "p7_2":
        velocity = f"Q / ({steps.coefficient} * area)"
        lines += [f"area = {steps.area}", f"head = ({velocity}) ** 2 * {steps.approach} / ({steps.two}g)"]
        lines += [
            f"R = head / {gauge}",
            f"return {_in('R', 'cm Hg' if style == 'text' else 'cm', 100, style)}",
        ]
    else:
        lines += (
            ["d = D / math.sqrt(area_ratio)", "head = h1 - h2"]
            if problem == "p7_3"
            else [f"head = R * {gauge}"]
        )
        lines += [f"area = {steps.area}", f"Q = {flow}", f"return {_in('Q', 'lit/s', 1000, style)}"]
    source = "\n    ".join([HEADERS[problem], *lines])
    return source.replace("math.", "np.") if style == "numpy" else source


def _throat(steps: Steps, flow: str, style: str) -> list[str]:
    if style != "root finding":
        ratio = f"ratio = {steps.coefficient} * math.pi * D**2 / 4 * math.sqrt({steps.two}g * head) / Q"
        return [ratio, "d = D / (1 + ratio**2) ** 0.25"]
    return [
        "from scipy.optimize import brentq",
        "def excess(d):",
        f"    area = {steps.area}",
        f"    return {flow} - Q",
        "d = brentq(excess, 0.01 * D, 0.99 * D)",
    ]


def _in(name: str, unit: str, factor: int, style: str) -> str:
    if style == "quantity":
        return f'{name} * {factor} * units("{unit}")'
    return f'f"{{{name} * {factor}:.2f}} {unit}"' if style == "text" else name
