"""The examples in the physics' docstrings, and in its reference page, give what they show."""

import doctest
import importlib
import pkgutil

import pytest

import flowlib.physics
from tests.support.keys import ROOT

MODULES = [module.name for module in pkgutil.iter_modules(flowlib.physics.__path__, "flowlib.physics.")]


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    assert doctest.testmod(importlib.import_module(name)).failed == 0


def test_reference_page():
    result = doctest.testfile(str(ROOT / "docs/flowlib.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0
