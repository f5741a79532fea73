"""The components' weights, taken as they were written."""

from decimal import Context, Decimal
from fractions import Fraction
from math import lcm, ulp
from numbers import Rational
from typing import Any, NamedTuple

from relbook.inputs.arithmetic import as_written, has_unknowns
from relbook.inputs.components import Components
from relbook.inputs.containers import checked, labels_of, mapped_or_ordered_values, with_labels
from relbook.inputs.scalars import Check, Number, positive_number
from relbook.inputs.warn import warn
from relbook.inputs.wording import shown


def weight(name: str, value: Any) -> Number:
    """A positive amount: an int if it is whole, and otherwise a float, Decimal or Fraction."""
    if type(value) is int and value > 0:
        return value
    value = positive_number(name, value)
    if has_unknowns([value]):
        raise ValueError(f"{name} is {shown(value)}; round it to a decimal")
    exact = as_written(value)
    if exact.denominator == 1:
        return int(value)
    if isinstance(value, Decimal):
        return value
    is_float = not isinstance(value, Rational) and as_written(float(exact)) == exact
    return float(exact) if is_float else exact


def read_weights(given: Any, check: Check = weight) -> tuple[Number, ...]:
    """The weights in order. The tuple remembers their labels, if they came with any."""
    values = mapped_or_ordered_values("weights", given)
    if not values:
        raise ValueError("weights is empty; give one positive number for each component")
    components = Components(len(values), labels_of(given))
    weights = checked(values, check, lambda i: f"the weight of {components.called(i)}")
    return with_labels(weights, components.labels)


def warn_of_lost_tie(k: Number, weights: tuple[Number, ...]) -> None:
    """A computed float, such as 1/3 or 0.1 + 0.2, can keep a total just short of k."""
    computed = [x for x in {k, *weights} if isinstance(x, float) and float(f"{x:.14g}") != x]
    for value in computed:
        meant = Fraction(value).limit_denominator(1000)
        excess = as_written(value) - meant
        is_high, is_rounding = excess > 0, 0 < abs(excess) <= min(4 * ulp(value), 1e-9)
        if is_rounding and (value == k if is_high else value in weights):
            warn(
                f"{'k' if is_high else 'a weight'} is {value}, which is taken as written and is "
                f"just {'above' if is_high else 'below'} {meant}, so a total that should equal k "
                f"falls short of it; round it, or give Fraction('{meant}')"
            )
            return


def whole_weights(given: Any) -> tuple[int, ...]:
    """The same for the papers' tables, which have a column for each whole number."""
    return read_weights(given, _whole_weight)


def _whole_weight(name: str, value: Any) -> int:
    amount = weight(name, value)
    if not isinstance(amount, int):
        raise ValueError(
            f"{name} is {value}; give a whole number. If the weights have decimals, multiply them "
            "and k by one factor, or use relbook.WeightedKOutOfN"
        )
    return amount


class CommonUnit(NamedTuple):
    """Weights as whole `multiples` of 1 / `scale`, and the `kind` of number they were given as."""

    multiples: tuple[int, ...]
    scale: int
    kind: type

    @classmethod
    def of(cls, weights: tuple[Number, ...]) -> "CommonUnit":
        kinds = set(map(type, weights))
        if kinds == {int}:
            return cls(tuple(weights), 1, int)
        exact = [as_written(amount) for amount in weights]
        scale = lcm(*{amount.denominator for amount in exact})
        multiples = tuple(amount.numerator * (scale // amount.denominator) for amount in exact)
        kind = next(kind for kind in (Fraction, Decimal, float) if kind in kinds)
        return cls(multiples, scale, kind)

    def amount(self, multiple: int) -> Number:
        """A total, as the kind of number that the weights are. A float is rounded just once."""
        if self.kind is int:
            return multiple
        if self.kind is Fraction:
            return Fraction(multiple, self.scale)
        return self.decimal(multiple) if self.kind is Decimal else multiple / self.scale

    def text(self, multiple: int) -> str:
        """A total, written out exactly."""
        if self.kind in (int, Fraction):
            return str(self.amount(multiple))
        return f"{self.decimal(multiple):f}"

    def decimal(self, multiple: int) -> Decimal:
        """A total of decimal weights, exactly."""
        digits = multiple.bit_length() + self.scale.bit_length()
        return Context(prec=digits).divide(multiple, self.scale)
