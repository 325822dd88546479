"""Root finding on whole arrays, for the inverses that have no closed form."""

from collections.abc import Callable

from flowlib.physics.arguments import Values, plain


def solve(excess: Callable[[Values], Values], low: Values, high: Values) -> Values:
    """Where `excess`, not positive at `low` and not negative at `high`, is zero (the Illinois method).

    SciPy gained a bracketing solver for arrays only in 1.15, and its set-up cost would dominate here.
    """
    import numpy as np

    old, new, at_old, at_new = np.broadcast_arrays(low, high, excess(low), excess(high))
    # Rounding can put a root that lies on a bound just outside it.
    at_old, at_new = np.minimum(at_old, 0), np.maximum(at_new, 0)
    for _ in range(200):
        rise = at_new - at_old
        guess = new - at_new * (new - old) / np.where(rise == 0, 1, rise)
        guess = np.clip(guess, low, high)
        if np.all(abs(guess - new) <= 1e-14 * abs(guess)):
            break
        at_guess = excess(guess)
        crossed = (at_guess > 0) != (at_new > 0)
        old, at_old = np.where(crossed, new, old), np.where(crossed, at_new, at_old / 2)
        new, at_new = guess, at_guess
    return plain(guess)
