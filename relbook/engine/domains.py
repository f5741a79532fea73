"""The numbers that a pass is done in: floats, long decimals, fractions or polynomials."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Convert
from relbook.engine.decimals import as_decimal
from relbook.engine.probabilities import Array, Outcomes
from relbook.inputs.arithmetic import as_formula
from relbook.inputs.containers import each
from relbook.inputs.scalars import Number

TERM = 4_000  # nanoseconds to carry one term of one state past a component
WRITTEN_TERM = 1_500_000  # to write one term of a result as a SymPy expression


class Domain(NamedTuple):
    """A way into numbers that are quick to add and multiply, and the way back."""

    name: str
    convert: Convert | None = None
    restore: Convert | None = None
    bits: int = 0  # that each component adds to the denominator of a fraction
    link_bits: int = 0  # and that its links add


FLOATS = Domain("floats")
DECIMALS = Domain("long decimals", as_decimal)


def polynomials(values: Iterable[Number]) -> Domain:
    """The ring that holds all the values, which is far quicker than general expressions."""
    import sympy

    distinct = list(dict.fromkeys(map(as_formula, [0, 1, *values])))
    ring, members = sympy.sring(distinct)
    member_of = dict(zip(distinct, members, strict=True))
    return Domain(
        "symbols",
        convert=lambda value: member_of[as_formula(value)],
        restore=lambda value: (ring.zero + value).as_expr(),
    )


def denominator_bits(values: Array) -> int:
    """The mean length of the denominators, in the row where it is greatest."""
    bits = each(lambda value: (value.denominator - 1).bit_length(), values)
    return -(-bits.sum(axis=1).max(initial=0) // max(1, bits.shape[1]))


def gcd_time(length: int) -> int:
    """Nanoseconds to put a fraction in its lowest terms, when each side has so many bytes."""
    return length * length // 12


def numerators(p: Array, q: Array) -> Outcomes:
    """Fractions without each component's denominator, which spares a gcd at every sum.

    Every outcome is then too large by the same factor, which is the sum over all outcomes.
    """
    scales = np.frompyfunc(lambda a, b: lcm(a.denominator, b.denominator), 2, 1)(p, q)
    return each(int, p * scales), each(int, q * scales)


def shares(parts: Array, total: Array) -> Array:
    """The way back from `numerators`."""
    return parts * each(lambda whole: Fraction(1, whole), total)


def last_of(masses: Iterable[Array], p: Array, domain: Domain) -> Array:
    """The last of the distributions, each of which comes before a column of p.

    No estimate can tell how long a formula will be, so formulas are watched as they grow.
    """
    for i, mass in enumerate(masses):
        if domain.name == "symbols":
            terms = _terms(mass)
            products = sum(terms) * max(_terms(p[:, i : i + 1]))
            writing = (max(terms) + sum(terms) // 10) * WRITTEN_TERM
            limits.admit(
                limits.Cost(writing + products * TERM // 4),
                f"a formula of {sum(terms):,} or more terms",
                "use fewer different symbols, or numbers",
                searching=True,
            )
    return mass


def _terms(polynomials: Array) -> list[int]:
    return [0, *(len(x) for x in polynomials.flat if not isinstance(x, int))]
