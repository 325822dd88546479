"""A student of the quiz and the lab. The working here is from the textbook's equations, not from flowlib's."""

import functools
import math

from flowlib.quizzes.paper import Paper
from flowlib.rig.logbook import Logbook
from flowlib.rig.meters import METERS, meter_of
from tests.support.courses import answered, released

G = 9.81


def _area(diameter):
    return math.pi * diameter**2 / 4


def _venturi(D, d, sg, R, Cd):
    return Cd * _area(d) * math.sqrt(2 * G * R * (13.6 / sg - 1) / (1 - (d / D) ** 4))


def _rotameter(tube_length, d_float, D_top, V_float, sg_float, sg, z, Cd):
    tube = _area(d_float + (D_top - d_float) * z / tube_length)
    gap = tube - _area(d_float)
    return (
        Cd * gap * math.sqrt(2 * G * V_float * (sg_float / sg - 1) / _area(d_float) / (1 - (gap / tube) ** 2))
    )


def _pitot(D, R, sg_gauge, Cp, mean_to_centre):
    return mean_to_centre * Cp * math.sqrt(2 * G * R * (1 - sg_gauge)) * _area(D)


def _bore(D, m_dot, rho, dp, Cd):
    return D / (1 + (Cd * _area(D) * math.sqrt(2 * rho * dp) / m_dot) ** 2) ** 0.25


def _drain(length, width, H1, H2, Cd):
    return 5 * length * width * (H2**-1.5 - H1**-1.5) / (4 * Cd * math.sqrt(2 * G))


WORKING = {
    "q1": (_pitot, "L/s", 1000),
    "q2": (_venturi, "L/s", 1000),
    "q3": (lambda D, d, sg, Q, Cd: (Q / _venturi(D, d, sg, 1, Cd)) ** 2, "cm Hg", 100),
    "q4": (_bore, "mm", 1000),
    "q5": (_rotameter, "L/min", 60_000),
    "q6": (lambda b, Q, depth, Cd: depth - (1.5 * Q / (Cd * b * math.sqrt(2 * G))) ** (2 / 3), "m", 1),
    "q7": (_drain, "s", 1),
    "q8": (lambda D, angle_deg, c, dt: c**2 * dt * math.tan(math.radians(angle_deg)) / (2 * D), "m/s", 1),
}
"""For each question: its solution in SI, the unit that the student writes, and how many of those make the SI one."""


@functools.cache
def papers():
    """All that a student has: the givens in the released notebook."""
    carried = released("quiz")["metadata"]["flow_workbook"]["problems"]
    return {name: Paper.thaw(text) for name, text in carried.items()}


def as_typed(question, value):
    _, unit, per_si = WORKING[question]
    return f"{value * per_si:.4g} {unit}"


def quiz_answers(student):
    return {
        name: as_typed(name, WORKING[name][0](**paper.givens(student))) for name, paper in papers().items()
    }


def quiz_notebook(typed_id, answers):
    cells = {name: f'{name} = "{text}"' for name, text in answers.items()}
    return answered(released("quiz"), student_id=f'student_id = "{typed_id}"', **cells)


def take_readings(owner, valves=(0, 20, 35, 50, 65, 80, 100)):
    meters = [meter_of(owner, name) for name in METERS]
    return Logbook(owner, tuple(m.read(run, valve) for m in meters for run, valve in enumerate(valves, 1)))


def logbook_cell(text):
    return f'from flowlib import lab\n\nreadings = """\n{text}\n"""\nlogbook = lab.keep(readings)'
