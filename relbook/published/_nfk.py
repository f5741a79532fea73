"""The (20, 6, 4) example, and the formulas of the (n, f, k) paper."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import comb

from relbook.papers import nfk
from relbook.published._enumeration import chance, states, survives, unequal
from relbook.published._row import (
    WHOSE_ERROR,
    Explanation,
    Row,
    Section,
    last_unit,
    like,
    rounds_to,
)

SOURCE = (
    'Believed to be Chang, Cui and Hwang, "Reliabilities for (n, f, k) systems", 1999; '
    "the transcription has no title or authors"
)

F, K = 6, 4
EXAMPLE = {
    "linear": "0.989292",
    "circular, from s1": "0.940946",
    "circular, from s7": "0.0451895",
    "circular, from s12": "0.00290479",
    "circular, from s16": "0.000205044",
    "circular": "0.989245",
}
SHIFT = (
    "The printed inputs do not give the printed results. The text has p_i = 0.9 + 0.01i for "
    "i <= 10, but five of the six results come, to every digit, from p_i = 0.89 + 0.01i. Why the "
    "inputs differ is not known: counting i from 0 would explain these ten, but not the last ten."
)
NEAR_SHIFT = (
    "Consistent with the same corrected inputs, which give every printed digit of this term but "
    "the last. No cause is known for that digit."
)
OWN_CHECK = (
    "The paper prints no such value. This is our own check of the corrected count against "
    "enumeration."
)


def rows() -> Iterator[Row]:
    yield from _example()
    yield from _chain()
    yield from _formulas()
    yield from _hwang()


def _inputs(base: str) -> list[Fraction]:
    first = [Fraction(base) + Fraction(i, 100) for i in range(1, 11)]
    return first + [Fraction("0.55") + Fraction(2 * j, 100) for j in range(11, 21)]


def _results(p: list[Fraction]) -> list[Fraction]:
    line, ring = nfk.linear_reliability(p, f=F, k=K), nfk.circular_reliability(p, f=F, k=K)
    return [line, *nfk.circular_terms(p, f=F, k=K), ring]


def _example() -> Iterator[Row]:
    section, p = Section("nfk", "Example"), _inputs("0.9")
    results = zip(EXAMPLE.items(), _results(p), _results(_inputs("0.89")), strict=True)
    for (name, printed), value, shifted in results:
        corrected = like(printed, shifted)
        evidence = f"The corrected inputs give {corrected}."
        why = Explanation(SHIFT, rounds_to(shifted, printed), evidence, corrected)
        if name == "circular, from s7":
            # The one print that is not the rounded value. It must still be its first digits.
            low = (shifted - Fraction(printed)) / last_unit(printed)
            evidence += f" The print is {float(low):.3f} of a unit low."
            why = Explanation(NEAR_SHIFT, 0 <= low < 1, evidence, corrected, "consistent")
        yield section.digits(name, printed, value, why, p=tuple(map(float, p)), f=F, k=K)


def _chain() -> Iterator[Row]:
    section, working = Section("nfk", "Chain for f = 6, k = 4"), nfk.states(f=F, k=K)
    yield section.compare("states", 19, len(working) + 1)
    for i, printed in enumerate([1, 7, 12, 16]):
        yield section.compare(f"label of ({i}, {i})", printed, nfk.label(i, i, f=F))
    label = nfk.label(2, F - 1, f=F)
    why = Explanation(
        f"The label of state (2, f - 1) should be 3f - 3, not 3f - 2. {WHOSE_ERROR}",
        label == 3 * F - 3 == working.index((2, F - 1)) + 1,
        "The paper's general formula gives 15, and its example starts (3, 3) from s16.",
    )
    yield section.compare("label of (2, f - 1)", 3 * F - 2, label, why)

    p_t = Fraction("0.9")
    row = nfk.transition_matrix(p_t, f=F, k=K)[0]
    why = Explanation(
        f"The blocks B should hold q_t, not p_t. {WHOSE_ERROR}",
        row[F] == 1 - p_t and sum(row) == 1,
        "With p_t, the first row of the matrix would sum to 1.8.",
    )
    yield section.formula("entry of block B at p_t = 0.9", p_t, row[F], why)


def _formulas() -> Iterator[Row]:
    section, p = Section("nfk", "Formulas for (8, 4, 3) at p = 0.95, 0.90, ..."), unequal(8)
    line, ring = (chance(survives(3, ring, f=4), p) for ring in (False, True))
    yield section.formula("linear", nfk.linear_reliability(p, f=4, k=3), line)
    steps: list[object] = []
    once = nfk.circular_reliability(p, f=4, k=3, report=steps.append)
    twice = sum(step.weight * step.value for step in steps if isinstance(step, nfk.Term))
    why = Explanation(
        "The circular formula has the factor p_(n-i) q_n ... q_(n-i+1) both outside and inside "
        f"its initial vector. {WHOSE_ERROR}",
        once == ring,
        "Counted once, the formula equals enumeration exactly.",
    )
    yield section.formula("circular", twice, ring, why)


def _hwang() -> Iterator[Row]:
    section = Section("nfk", "Hwang's count")
    cause = (
        "The binomials in Hwang's count should be C(n - j, i) C(n - 1 - ki, n - j - 1); as "
        f"transcribed, the sum is always 0. Changing kj to ki is not enough. {WHOSE_ERROR}"
    )
    for j, n, k in (3, 8, 2), (4, 10, 3), (5, 12, 4):
        second = comb(max(n - k * j, 0), n - j)
        terms = ((-1) ** i * comb(n - j + 1, i) * second for i in range(n + 2))
        truth = sum(x.count("0") == j for x in filter(survives(k, ring=True), states(n)))
        with_ki = Fraction(n, n - j) * sum(
            (-1) ** i * comb(n - j + 1, i) * comb(n - k * i, n - j) for i in range(j // k + 1)
        )
        evidence = f"Corrected, it equals enumeration. With ki alone it is {float(with_ki):.5g}."
        why = Explanation(cause, nfk.hwang_count(j=j, n=n, k=k) == truth != with_ki, evidence)
        printed = Fraction(n, n - j) * sum(terms)
        yield section.formula(f"N_C({j}, {n}, {k})", printed, truth, why, j=j, n=n, k=k)
    p = Fraction("0.9")
    value = nfk.hwang_reliability(p, n=8, f=4, k=3)
    truth = chance(survives(3, ring=True, f=4), [p] * 8)
    # Programs look up a row by its item, so the wording is fixed.
    row = section.formula("(8, 4, 3) ring at p = 0.9, from the mended count", value, truth)
    yield replace(
        row,
        published=f"nothing; our corrected count gives {row.published}",
        note=f"{row.note} {OWN_CHECK}".strip(),
        evidence=OWN_CHECK,
    )
