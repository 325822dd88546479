import pytest

from flowlib.quantities import kinds
from flowlib.quantities.registry import from_si

_NAMED = [each for each in vars(kinds).values() if isinstance(each, kinds.Kind | kinds.Unit)]
UNITS = {
    u.name: u for each in _NAMED for u in (vars(each).values() if isinstance(each, kinds.Kind) else [each])
}


@pytest.mark.parametrize("name", sorted(UNITS.keys() - {"", "°", "px"}))
def test_each_plain_factor_is_pints(name):
    assert UNITS[name].from_si(300.0) == pytest.approx(from_si(300.0, name), rel=1e-9)
