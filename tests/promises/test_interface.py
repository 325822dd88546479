"""A program or notebook written against the first release keeps working. The interface may only grow."""

import pytest

import autograder
import flowlib
from tests.promises import surface
from tests.promises.released import recorded

OLD = recorded("interface.json")
PACKAGES = {"flowlib": flowlib, "autograder": autograder}


@pytest.fixture(scope="module")
def results():
    return surface.results()


@pytest.mark.parametrize("path", OLD["names"])
def test_a_public_name_takes_what_it_took(path):
    package, name = path.split(".")
    assert name in dir(PACKAGES[package])
    thing = getattr(PACKAGES[package], name)
    if old := OLD["names"][path]:  # the unit registry's own interface is pint's
        assert list(surface.breaks(old, surface.describe(thing))) == []


@pytest.mark.parametrize("call", OLD["results"])
def test_a_result_has_what_it_had(call, results):
    assert list(surface.breaks(OLD["results"][call], surface.describe(results[call]))) == []


def test_the_registry_knows_the_units_that_it_added():
    assert {
        name: flowlib.units.Quantity(1, name).to_base_units().m for name in OLD["units"]
    } == pytest.approx(OLD["units"])


@pytest.mark.parametrize("name", OLD["calculators"])
def test_a_calculator_opens_on_each_of_its_examples(name):
    flowlib.calculator(name, units="US").close()
    for example in OLD["calculators"][name]:
        flowlib.calculator(name, example=example, units="SI").close()


@pytest.mark.parametrize("example", OLD["practice"])
def test_an_example_can_be_practised(example):
    flowlib.practice(example, seed=1).close()


@pytest.mark.parametrize("line", OLD["commands"])
def test_a_command_takes_what_it_took(line):
    assert list(surface.command_breaks(OLD["commands"][line], surface.command(*line.split()[1:]))) == []


@pytest.mark.parametrize(
    ("later", "compatible"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, True),
        (lambda a=0, b=1, c=2: 0, True),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
        (lambda a, b=1, *, c=3: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=1: 0, False),
    ],
)
def test_growth_of_a_call_is_told_from_a_break(later, compatible):
    old = surface.describe(lambda a, b=1, *, c=2: 0)
    assert any(surface.breaks(old, surface.describe(later))) != compatible


@pytest.mark.parametrize(
    ("flag", "change", "compatible"),
    [
        ("--new", {}, True),
        ("--to", {"required": False}, True),
        ("--new", {"required": True}, False),
        ("--to", {"choices": ["csv"]}, False),
        ("--column", {"default": "Total"}, False),
        ("--so-far", {"nargs": None}, False),
        ("-o", None, False),
    ],
)
def test_growth_of_a_command_is_told_from_a_break(flag, change, compatible):
    old = OLD["commands"]["workbook export"]
    flags = dict(old["flags"])
    was = flags.pop(flag, flags["--roster"])
    if change is not None:
        flags[flag] = was | change
    assert any(surface.command_breaks(old, old | {"flags": flags})) != compatible
