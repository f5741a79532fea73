"""What every system answers about time, given the lifetimes of its components."""

from typing import TYPE_CHECKING, Any

from relbook.analysis.lifetimes import system_life
from relbook.analysis.model import Model
from relbook.inputs.lifetimes import read_intervals, read_times
from relbook.inputs.scalars import Number

if TYPE_CHECKING:
    from relbook.analysis.lifetimes.life import Life


class LifetimeMethods(Model):
    """A part of `System`."""

    _labels: Any

    def survival(self, t: Any, lifetime: Any = None, *, rate: Any = None) -> Number:
        """The probability that the system still works at time t, a number or an array.

        `lifetime` is a continuous distribution of `scipy.stats`, or another system's `life()`.
        For constant failure rates give `rate=` instead; a rate of 0 never fails. Either is one
        value for all the components, a sequence of n, or a mapping by name.

        Nothing is repaired, and a network's links keep their own reliabilities. A small chance
        of a negative lifetime, as in a normal distribution, counts as failure at time 0.

        Examples
        --------
        >>> import relbook as rb
        >>> from scipy.stats import weibull_min
        >>> voter = rb.KOutOfN(k=2, n=3, kind="G")
        >>> voter.survival([0, 100], rate=1e-3).round(4)
        array([1.    , 0.9746])
        >>> round(voter.survival(500, weibull_min(2, scale=1000)), 4)
        0.8749
        """
        times = read_times(t, self._labels)
        life = system_life.life_of(self, lifetime, rate, "survival()")
        return system_life.survival(life, times)

    def hazard(self, t: Any, lifetime: Any = None, *, rate: Any = None) -> Number:
        """The failure rate at time t of a system that still works; arguments as in `survival`.

        It is the sum of B_i f_i(t) over the survival, where B_i is the Birnbaum importance and f_i
        the density, and it stays accurate long after the survival underflows. It is NaN where the
        system is certain to have failed. Where scipy's values no longer determine it, it raises a
        ValueError.

        Examples
        --------
        >>> import relbook as rb
        >>> rb.KOutOfN(k=2, n=3, kind="G").hazard([0, 1, 1000], rate=1).round(4)
        array([0.    , 1.6751, 2.    ])
        """
        times = read_times(t, self._labels)
        life = system_life.life_of(self, lifetime, rate, "hazard()")
        return system_life.hazard(life, times)

    def mttf(self, lifetime: Any = None, *, rate: Any = None) -> float:
        """The mean time to failure, the integral of `survival`, to a relative error of 1e-8.

        It is ``math.inf`` if the integral diverges. A tail so near the border that the integral
        cannot be settled either way raises a ValueError.

        Examples
        --------
        >>> import relbook as rb
        >>> from scipy.stats import pareto
        >>> round(rb.Consecutive(k=2, n=6, kind="F").mttf(rate=1e-3), 6)
        600.0
        >>> rb.KOutOfN(k=1, n=2, kind="G").mttf(pareto(1))
        inf
        """
        return system_life.life_of(self, lifetime, rate, "mttf()").mean()

    def life(self, lifetime: Any = None, *, rate: Any = None) -> "Life":
        """The system's own lifetime as a distribution; arguments as in `survival`.

        It has scipy's `sf`, `cdf`, `pdf`, `ppf`, `isf`, `median`, `mean`, `var`, `std`, `support`
        and `rvs`. Both tails keep their digits when tiny, and ``ppf(0.1)`` is the B10 life. It can
        be the `lifetime` of a component in another system; each such component is then an
        independent copy of this system.

        Examples
        --------
        >>> import relbook as rb
        >>> pair = rb.KOutOfN(k=1, n=2, kind="G").life(rate=1e-3)
        >>> round(pair.ppf(0.1), 1), f"{pair.cdf(1e-9):.3e}"
        (380.1, '1.000e-24')
        >>> round(rb.KOutOfN(k=2, n=2, kind="G").mttf(pair), 1)
        916.7
        """
        return system_life.life_of(self, lifetime, rate, "life()")

    def pfd_avg(self, interval: Any, lifetime: Any = None, *, rate: Any = None) -> Number:
        """The average probability of failure on demand, with a proof test every `interval`.

        It is the mean of the unreliability from 0 to `interval`, a number or an array: failures
        stay hidden until the test, which takes no time and renews every component. It keeps its
        digits when it is tiny. The other arguments are as in `survival`.

        Examples
        --------
        >>> import relbook as rb
        >>> f"{rb.KOutOfN(k=1, n=2, kind='G').pfd_avg(8760, rate=1e-6):.3e}"
        '2.541e-05'
        """
        intervals = read_intervals(interval, self._labels)
        life = system_life.life_of(self, lifetime, rate, "pfd_avg()")
        return system_life.pfd_avg(life, intervals)
