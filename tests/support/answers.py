"""Answers to P.7.1 to P.7.9, written apart from the masters and from problems.py, with a slot for each step."""

from tests.support.keys import HOMEWORK

ASSIGNMENT_OF = {f"p7_{n}": "hw2_venturi" if n <= 5 else "hw4_weirs" for n in range(1, 10)}
KEYS = {entry["function"]: entry for entry in HOMEWORK.values()}

RIGHT_STEPS = {
    "g": "9.81",
    "hg": "13.6",
    "pi": "math.pi",
    "cd": "Cd",
    "two": "2",
    "area": "pi * d**2 / 4",
    "approach": "math.sqrt(1 - (d / D) ** 4)",
    "head": "R * (hg / sg - 1)",
    "throat": "D / area_ratio**0.5",
    "rect": "2 / 3 * cd * root",
    "vee": "8 / 15 * cd * root * math.tan(pi / 4)",
    "n": "2.5",
    "height": "depth - H",
    "similar": "1 / n",
    "time": "length * width * (H2 ** (1 - n) - H1 ** (1 - n)) / ((n - 1) * vee)",
}
_START = "g, hg, pi = {g}, {hg}, {pi}; cd = {cd}; root = math.sqrt({two} * g); n = {n}"
_FLOW = "cd * ({area}) * root * ({head}) ** 0.5 / ({approach})"
_BODIES = {
    "p7_1": [f"result = {_FLOW}"],
    "p7_2": ["R = 1", f"result = (Q / ({_FLOW})) ** 2"],
    "p7_3": ["d = {throat}", "result = " + _FLOW.replace("{head}", "h1 - h2")],
    "p7_4": ["sg = 1", "rise = L * math.sin(math.radians(angle_deg))", f"result = {_FLOW}"],
    "p7_5": [
        "sg, low, high = 1, 0, D",
        "for _ in range(60):",
        "    d = (low + high) / 2",
        f"    low, high = (d, high) if {_FLOW} < Q else (low, d)",
        "result = d, R",
    ],
    "p7_6": ["H = (Q / (({rect}) * b)) ** (2 / 3)", "result = {height}"],
    "p7_7": ["Q = ({rect}) * b * H**1.5", "result = Q, (Q / ({vee})) ** (1 / n)"],
    "p7_8": ["Q1 = ({vee}) * H1**n", "result = Q1, H1 * (Q2 / Q1) ** ({similar})"],
    "p7_9": ["vee = {vee}", "result = {time}"],
}


def header(problem):
    return f"def {problem}({', '.join(KEYS[problem]['given'])}):"


def function(problem, *lines):
    return "\n    ".join([header(problem), *lines])


def answer(problem, ending="return result", **steps):
    lines = [line.format(**RIGHT_STEPS | steps) for line in (_START, *_BODIES[problem])]
    return function(problem, *lines, ending)


def all_right(name):
    return {problem: answer(problem) for problem, assignment in ASSIGNMENT_OF.items() if assignment == name}
