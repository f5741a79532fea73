"""A broad sample of questions to the library, whose answers a release's record freezes.

A subject is an expression, and a question is an expression about it, in which it is `x`. The record
holds both as text, so a change to the lists here alters only the next record.
"""

import math
import operator
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import sympy
from scipy import stats

import relbook as rb

# The relative errors of chapters/reference/limits.md.
STATIC, IMPORTANCE, REPAIR, HUGE, LIFETIME = 1e-12, 1e-11, 1e-10, 1e-9, 1e-8
MOST_ENTRIES = 24  # of a long array, so many are kept, evenly spaced


def spread(n, low, high):
    """n unequal values from low to high, in no order, with the same bits on every machine."""
    return low + (high - low) * (np.arange(1, n + 1) * 37 % 101 / 101)


def add_place(total, i, up):
    """A step for a custom system. Pickles refer to it by this name."""
    return total + i * up


NAMES = {
    "add_place": add_place,
    "partial": partial,
    "rb": rb,
    "np": np,
    "pd": pd,
    "sympy": sympy,
    "stats": stats,
    "operator": operator,
    "Fraction": Fraction,
    "spread": spread,
    "fractions": lambda n: [Fraction(i * 5 % 11 + 1, 13) for i in range(n)],
    "p": sympy.Symbol("p"),
}


def ask(expression, x=None):
    return eval(expression, NAMES | {"x": x})


def plain(value):
    """An answer as JSON, with a tag for its type. A formula stands as its value at one point."""
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Fraction):
        return f"Fraction {value}"
    if isinstance(value, sympy.Basic):
        symbols = sorted(value.free_symbols, key=str)
        point = {each: sympy.Rational(i + 2, 2 * i + 7) for i, each in enumerate(symbols)}
        return f"SymPy {value.xreplace(point)} in {symbols}"
    if isinstance(value, np.ndarray):
        kept = value.ravel()[:: value.size // MOST_ENTRIES + 1]
        return ["array", list(value.shape), plain(kept.tolist())]
    if isinstance(value, dict | pd.Series):
        return [type(value).__name__, *map(plain, value.items())]
    if is_dataclass(value):
        return plain({field.name: getattr(value, field.name) for field in fields(value)})
    if isinstance(value, list | tuple | Iterator):
        return [plain(each) for each in value]
    return value


def agree(old, new, error):
    """Whether two plain answers are the same: floats to a relative error, the rest exactly."""
    if type(old) is not type(new):
        return False
    if isinstance(old, list):
        pairs = zip(old, new, strict=True)
        return len(old) == len(new) and all(agree(*pair, error) for pair in pairs)
    if isinstance(old, float):
        both_nan = math.isnan(old) and math.isnan(new)
        return both_nan or math.isclose(old, new, rel_tol=error, abs_tol=1e-300)
    return old == new


def at(error, *questions):
    return dict.fromkeys(questions, error)


def both(given):
    return f"x.reliability({given}), x.unreliability({given})"


P = "spread(x.n, 0.5, 0.99)"
TINY = "spread(x.n, 1e-21, 1e-20)"
RATES = "rate=spread(x.n, 0.1, 2)"
WEIBULL = "stats.weibull_min(1.5, scale=2)"
MEASURES = ["birnbaum", "improvement", "criticality", "raw", "rrw"]
SMALL = (
    at(
        STATIC,
        "str(x), x.n",
        *map(both, ["0.9", "0", "1", P, TINY, f"q={TINY}", "q=1e-30", "1e-30", "p"]),
        *map(both, ["Fraction(9, 10)", "fractions(x.n)", "sympy.symbols(f'p:{x.n}')"]),
        both("spread(3 * x.n, 0, 1).reshape(3, -1)"),
        both("q=np.array([[1e-9], [0.5], [1]])"),
        "x.works([i % 3 > 0 for i in range(x.n)])",
        "x.explain([i % 3 == 0 for i in range(x.n)]).components",
        "x.minimal_path_sets()",
        "x.minimal_cut_sets()",
        "x.state_counts()",
        "x.signature()",
        "x.capacity_distribution(fractions(x.n))",
        "x.importance(fractions(x.n), 'criticality')",
        "x.importance(p)",
        "x.bounds(Fraction(9, 10))",
        "x.simulate(0.6, runs=500, seed=7)",
        "x.link_reliabilities()",
    )
    | at(
        IMPORTANCE,
        *(f"x.importance({P}, {measure!r})" for measure in MEASURES),
        *(f"x.importance(q={TINY}, measure={measure!r})" for measure in MEASURES),
        f"x.importance({TINY})",
        "x.importance(spread(2 * x.n, 0, 1).reshape(2, -1))",
        "x.importance(measure='structural')",
        "x.importance(measure='barlow_proschan')",
        f"x.link_importance({P})",
        f"x.bounds({P})",
        f"x.best_arrangement({P}).reliability",
        "x.best_arrangement(fractions(x.n))",
    )
    | at(
        REPAIR,
        f"x.capacity_distribution(q={TINY})",
        f"x.survival([0, 0.5, 20], {RATES})",
        f"x.pfd_avg(1e-3, {RATES})",
        f"x.life({WEIBULL}).ppf(0.1)",
        f"x.with_repair({RATES}, repair_rate=1e4).unavailability([1e-4, np.inf])",
        f"x.with_repair({RATES}, repair_rate=5).mean_down_time()",
    )
    | at(
        LIFETIME,
        f"x.mttf({RATES})",
        "x.mttf(rate=Fraction(1, 2))",
        f"x.mttf({WEIBULL})",
        f"x.hazard([1e-6, 1, 30], {WEIBULL})",
    )
)
LARGE = at(
    STATIC, *map(both, ["0.6", "q=0.01", "spread(x.n, 0.2, 0.9)", "q=spread(x.n, 1e-3, 0.1)"])
) | at(
    IMPORTANCE,
    both("spread(20 * x.n, 0.4, 1).reshape(20, -1)"),
    "x.importance(0.7)",
    "x.importance(spread(x.n, 0.4, 0.95))",
)
IDENTICAL = at(HUGE, both("q=1e-3"), both("q=1e-6"))
UNEQUAL = IDENTICAL | at(HUGE, both("q=spread(x.n, 1e-4, 2e-3)"))
LIFE = at(REPAIR, "x.sf([0, 0.3, 2, 15])", "x.ppf([1e-9, 0.1])", "x.isf(1e-6)", "x.support()") | at(
    LIFETIME,
    "x.cdf([1e-7, 1])",
    "x.pdf([0.1, 3])",
    "x.mean(), x.median(), x.var(), x.std()",
    "x.rvs(3, random_state=5)",
)
REPAIRED = at(
    REPAIR,
    "repr(x)",
    "x.availability(), x.unavailability()",
    "x.availability([0, 0.5, 1e3]), x.unavailability([1e-6, 0.5, 1e3])",
    "x.failure_frequency()",
    "x.mean_up_time()",
    "x.mean_down_time()",
)
POOL = REPAIRED | at(
    REPAIR, "x.mttf()", "x.survival([0, 1, 50])", "x.life().cdf(1e-4)", "x.life().ppf(0.1)"
)

BRIDGE = "rb.from_path_sets([['a', 'd'], ['b', 'e'], ['a', 'c', 'e'], ['b', 'c', 'd']])"
SHARED = "rb.at_least(2, rb.series('a', 'bus'), rb.series('b', 'bus'), rb.parallel('c', 'a'), 'd')"
NETWORK = "rb.ConsecutiveNetwork(k=2, n=4, links=[Fraction(9, 10), Fraction(3, 4)])"
LABELLED = "rb.WeightedKOutOfN(k=5, weights=pd.Series({'a': 2, 'b': 6, 'c': 4}), kind='G')"
PAIR = "rb.KOutOfN(k=2, n=3, kind='G')"
SPARES = "rb.Pool(k=2, n=4, rate=0.5, standby_rate=0.1, switch=0.95, repair_rate=2, crews=1)"


def either_kind(*calls):
    return [f"rb.{call[:-1]}, kind={kind!r})" for call in calls for kind in "FG"]


SMALL_SYSTEMS = [
    *either_kind(
        "KOutOfN(k=2, n=5)",
        "WeightedKOutOfN(k=5, weights=[2, 6, 4, 1, 3])",
        "Consecutive(k=2, n=5)",
        "Consecutive(k=3, n=6, circular=True)",
    ),
    "rb.WeightedKOutOfN(k=0.3, weights=[0.1, 0.2, 0.25, 0.05], kind='G')",
    "rb.NFK(n=6, f=3, k=2)",
    "rb.NFK(n=6, f=4, k=3, circular=True)",
    "rb.ConsecutiveNetwork(k=2, n=5)",
    "rb.ConsecutiveNetwork(k=3, n=4, links=0.9)",
    NETWORK,
    "rb.CustomSystem(n=4, start=0, step=add_place, verdict=partial(operator.le, 5))",
    BRIDGE,
    SHARED,
    "rb.from_cut_sets([['a', 'b'], ['b', 'c', 'd'], ['e']])",
    f"rb.series('e', {NETWORK}.of('a', rb.parallel('b', 'e'), 'c', 'd'))",
    f"rb.parallel('d', {NETWORK}.of('a', 'b', 'c', 'e'))",
    f"{LABELLED}.of('a', 'b', 'c')",
]
LIVES = [
    f"{PAIR}.life(rate=[1, 2, 0.5])",
    f"{PAIR}.life({WEIBULL})",
    f"{PAIR}.life([stats.lognorm(0.5), stats.gamma(0.5), stats.uniform(1, 4)])",
    f"{SHARED}.life(rate=dict(a=1, b=2, c=0.5, d=0.1, bus=0.01))",
    f"{NETWORK}.life(rate=0.3)",
    f"{PAIR}.life({PAIR}.life({WEIBULL}))",
    f"{SPARES}.life()",
    f"{PAIR}.life([{SPARES}.life(), stats.expon(scale=3), {PAIR}.life(rate=1)])",
]
POOLS = [
    SPARES,
    "rb.Pool(k=2, n=3, rate=0.1)",
    "rb.Pool(k=1, n=3, rate=0.2, standby_rate=0)",
    "rb.Pool(k=2, n=4, rate=[0.1, 0.2, 0.5], repair_rate=1)",
    "rb.Pool(k=16, n=20, rate=1e-7, repair_rate=0.1, crews=2)",
]
REPAIRED_SYSTEMS = [
    f"{PAIR}.with_repair(rate=1e-9, repair_rate=1)",
    f"{SHARED}.with_repair(rate=spread(5, 0.1, 1), repair_rate=spread(5, 2, 9))",
    f"{NETWORK}.with_repair(rate=0.1, repair_rate=[1, 2, 3, 4])",
]
DRAWINGS = [
    f"rb.draw({SHARED})",
    f"rb.draw({SPARES})",
    f"rb.draw({NETWORK}, [1, 0, 1, 1])",
    "rb.draw(rb.Consecutive(k=2, n=5, kind='F', circular=True), [1, 0, 0, 1, 1])",
]
BY_LABEL = at(
    IMPORTANCE,
    both("pd.Series({'c': 0.5, 'a': 0.9, 'b': 0.7})"),
    both("pd.DataFrame({'c': [0.5, 0.1], 'a': [0.9, 0.2], 'b': [0.7, 0.3]})"),
    "x.importance(pd.Series({'c': 0.5, 'a': 0.9, 'b': 0.7}))",
    "x.importance({'c': 0.5, 'a': 0.9, 'b': 0.7})",
)

# These are also pickled, both new and after they have answered.
STORED = (
    dict.fromkeys(SMALL_SYSTEMS, SMALL)
    | dict.fromkeys([LABELLED, "rb.series('a', rb.parallel('b', 'c'))"], BY_LABEL)
    | dict.fromkeys(LIVES, LIFE)
    | dict.fromkeys(POOLS, POOL)
    | dict.fromkeys(REPAIRED_SYSTEMS, REPAIRED)
    | dict.fromkeys(DRAWINGS, at(0, "'<svg' in x._repr_html_()", "repr(x)"))
)

NOT_MONOTONE = (
    "rb.CustomSystem(n=5, start=0, step=lambda s, i, up: s + up, verdict=lambda s: 2 <= s <= 3)"
)
LARGE_SYSTEMS = [
    *either_kind(
        "KOutOfN(k=400, n=1000)",
        "WeightedKOutOfN(k=900, weights=[i * 7 % 19 + 1 for i in range(200)])",
        "Consecutive(k=5, n=1000)",
        "Consecutive(k=4, n=500, circular=True)",
    ),
    "rb.KOutOfN(k=3, n=600, kind='F')",
    "rb.WeightedKOutOfN(k=10**10, weights=[10**9 + 3**i for i in range(14)], kind='G')",
    "rb.Consecutive(k=100, n=1000, kind='F')",
    "rb.Consecutive(k=40, n=300, kind='F', circular=True)",
    "rb.NFK(n=200, f=60, k=5)",
    "rb.NFK(n=60, f=20, k=4, circular=True)",
    "rb.ConsecutiveNetwork(k=7, n=60, links=0.8)",
    "rb.CustomSystem(n=200, start=(), verdict=lambda s: s is not None, step=lambda s, i, up: "
    "None if s is None or sum(s) + (not up) > 3 else (*s, not up)[-4:])",
    "rb.series(*(rb.parallel(f'a{i}', f'b{i}', f'c{i}') for i in range(60)))",
    "rb.at_least(20, *(rb.series(f'a{i}', f'a{i + 1}') for i in range(50)))",
]
SUBJECTS = (
    STORED
    | {NOT_MONOTONE: SMALL}
    | dict.fromkeys(LARGE_SYSTEMS, LARGE)
    | {
        "rb.KOutOfN(k=1100, n=10**6, kind='F')": IDENTICAL,
        "rb.KOutOfN(k=60, n=50_000, kind='F')": UNEQUAL,
        "rb.KOutOfN(k=10_000, n=20_000, kind='G')": at(HUGE, both("spread(x.n, 0.1, 0.88)")),
        "rb.Consecutive(k=3, n=10**9, kind='F')": IDENTICAL,
        "rb.Consecutive(k=3, n=10**9, kind='F', circular=True)": IDENTICAL,
        "rb.Consecutive(k=3, n=10**6, kind='F')": UNEQUAL,
        "rb.Consecutive(k=3, n=10**5, kind='F', circular=True)": UNEQUAL,
        "rb.NFK(n=20_000, f=25, k=3)": UNEQUAL,
        "rb.ConsecutiveNetwork(k=3, n=20_000, links=0.99)": UNEQUAL,
        "rb.Pool(k=150, n=200, rate=0.02, repair_rate=1, crews=5)": POOL,
        "rb.Consecutive(k=3, n=60, kind='F')": at(
            0, both("Fraction(9, 10)"), both("p"), "x.state_counts()", "x.signature()"
        ),
        "rb.NFK(n=12, f=5, k=3)": at(
            STATIC, "x.best_arrangement([Fraction(i, 13) for i in range(1, 13)], seed=3)"
        ),
        PAIR: at(
            LIFETIME,
            "x.mttf(stats.pareto(0.4))",
            "x.mttf(stats.pareto(0.8))",
            "x.mttf(stats.lognorm(3))",
            "x.mttf(stats.norm(10, 2))",
            "x.mttf(rate=[1e-9, 1, 1e9])",
            "x.mttf(stats.make_distribution(stats.gamma)(a=2))",
            "x.hazard([1e-9, 1e3], stats.gamma(2))",
            "x.hazard([0, 1, 1e6], rate=[1, 2, 3])",
            f"x.pfd_avg(0.01, {WEIBULL})",
        ),
    }
)
