"""Long decimals, for the few differences and tiny numbers that floats cannot hold."""

from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from numbers import Rational

import numpy as np

from relbook.inputs.containers import Array, each
from relbook.inputs.scalars import Number

QUICK_DIGITS = 76  # nearly always enough, and several times quicker
DIGITS = 360  # a difference of two probabilities is then right down to the smallest float
SMALLEST_TRUSTED = 1e-290  # below this, underflow may have cost a float some of its digits


def long_decimals(digits: int = QUICK_DIGITS) -> AbstractContextManager[Context]:
    """Arithmetic to so many digits that does not underflow, whatever the caller's own context."""
    return localcontext(Context(digits, "ROUND_HALF_EVEN", MIN_EMIN, MAX_EMAX, traps=[]))


def as_decimal(value: Number) -> Decimal:
    """A Fraction or a Decimal keeps the digits that a float would drop."""
    if isinstance(value, Rational):
        return Context(DIGITS).divide(int(value.numerator), int(value.denominator))
    return value if isinstance(value, Decimal) else Decimal(float(value))


def as_decimals(p: Array, q: Array) -> tuple[Array, Array]:
    """Decimals that sum to 1. The smaller of each pair of floats is the one that is kept."""
    smaller = each(as_decimal, np.minimum(p, q))
    return np.where(p <= q, smaller, 1 - smaller), np.where(p <= q, 1 - smaller, smaller)
