"""Several parts in one text, by each of the ways in which it reaches the marker."""

import pytest

from flowlib.quantities.text import Unreadable
from flowlib.questions.answers import read_call
from flowlib.questions.problem import Part
from flowlib.quizzes.paper import pieces_of, read_answer

HEAD = [Part("head", "m"), Part("dp", "Pa")]
FLOWS = [Part("Q_water", "L/s"), Part("Q_oil", "L/s")]
REGIME = [Part("Re"), Part("regime", words=("laminar", "turbulent", "rough, turbulent"))]


def returned(value, parts):
    answer = read_call({"value": value}, parts)
    if answer.unreadable:
        raise Unreadable(answer.unreadable)
    return answer.values


def graded(text, parts):
    return returned(pieces_of(text, len(parts)), parts)


each_way = pytest.mark.parametrize("read", [read_answer, returned, graded])


@each_way
@pytest.mark.parametrize(
    ("text", "parts", "values"),
    [
        ("1.8 m, 20012 Pa", HEAD, [1.8, 20012]),
        ("1,8 m,20012 Pa", HEAD, [1.8, 20012]),
        ("(1.8 m of oil, 20,012.0 Pa)", HEAD, [1.8, 20012]),
        ("1.8 m and 20 kPa", HEAD, [1.8, 20000]),
        ("1.8 m\n20 kPa", HEAD, [1.8, 20000]),
        ("1 m, 80 cm; 20 kPa;", HEAD, [1.8, 20000]),
        ("dp = 20 kPa; head = 1.8 m", HEAD, [1.8, 20000]),
        ("Δp = 20 kPa, h = 1.8 m", HEAD, [1.8, 20000]),
        ("Q_oil = 3 L/s, Q_water = 2 L/s", FLOWS, [2, 3]),
        ("qoil: 3 L/s; 2 L/s", FLOWS, [2, 3]),
        ("oil = 3 L/s; water = 2 L/s", FLOWS, [2, 3]),
        ("Q = 2 L/s; Q = 3 L/s", FLOWS, [2, 3]),
        ("h = 1 m; H = 2 m", [Part("H", "m"), Part("h", "m")], [2, 1]),
        ("0.62,0.5 m", [Part("Cd"), Part("h", "m")], [0.62, 0.5]),
        ("900, Laminar", REGIME, [900, "laminar"]),
        ("regime = laminar, Re = 900", REGIME, [900, "laminar"]),
        ("9e6; rough, turbulent", REGIME, [9e6, "rough, turbulent"]),
        ("2 barg", [Part("p_gauge", "Pa")], [2e5]),
    ],
)
def test_each_part_gets_its_own_answer(read, text, parts, values):
    assert read(text, parts) == pytest.approx(values)


@each_way
@pytest.mark.parametrize(
    ("text", "parts", "said"),
    [
        ("1,8 m", HEAD, "one number, or 1 and then 8"),
        ("1.8 m, 20,012 Pa", HEAD, "20.012 or 20012"),
        ("Q_oil = 3 L/s; Q_oil = 2 L/s", FLOWS, "which answer is which"),
        ("dp = 2 Pa; 1 m; 3 m", [*HEAD, Part("z", "m")], "which answer is which"),
        ("1 m, 80 cm, 20 kPa", HEAD, "2 answers|asks for 2"),
    ],
)
def test_what_is_doubtful_is_asked_about(read, text, parts, said):
    with pytest.raises(Unreadable, match=said):
        read(text, parts)
