"""The times at which a lifetime's cdf reaches given levels, to full accuracy in both tails."""

from collections.abc import Callable

import numpy as np

from relbook.engine.probabilities import Array, Outcomes

_GRID = 2.0 ** np.linspace(-1074, 1023, 132)
# A level counts as reached just before it is. Where the cdf is flat at that level, as in a gap
# between two bins of a histogram, the root is then the first of the times and not any of them.
_JUST_BEFORE = 1 - 1e-15


def quantiles(probabilities: Callable[[Array], Outcomes], sf: Array, cdf: Array) -> Array:
    """The first times at which the lifetime has this sf and this cdf, which lie inside (0, 1).

    They are sought on the odds of failure, cdf / sf, which keep their digits in both tails.
    """
    from scipy.optimize.elementwise import find_root

    def miss(times: Array, target: Array) -> Array:
        return np.log(_root_of_odds(*probabilities(times)) / target).clip(-1e3, 1e3)

    def reaching(times: Array) -> Array:
        """For each target, the place of the first of the ascending times that reaches it."""
        odds = _root_of_odds(*probabilities(times))
        return np.searchsorted(np.maximum.accumulate(odds), targets)

    targets = _root_of_odds(sf, cdf) * _JUST_BEFORE
    above = reaching(_GRID)
    found, inside = np.where(above == 0, 0, np.inf), (above > 0) & (above < len(_GRID))
    if inside.any():
        # A finer grid, shared by all the levels, leaves few steps for each of them.
        targets, used = targets[inside], np.unique(above[inside])
        times = np.unique(np.geomspace(_GRID[used - 1], _GRID[used], 33))
        above = reaching(times).clip(1, len(times) - 1)
        early, late = times[above - 1], times[above]
        roots = find_root(miss, (early, late), args=(targets,), tolerances={"xatol": 1e-323}).x
        found[inside] = np.fmin(roots, late)  # no root is found if rounding has moved an end
    return found


def _root_of_odds(sf: Array, cdf: Array) -> Array:
    """The square root, since the odds themselves overflow when sf is tiny."""
    return np.sqrt(cdf) / np.sqrt(sf)
