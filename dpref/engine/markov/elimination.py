"""Exact solutions of a policy's equations, by Gaussian elimination in fractions.

They are those of I − discount·P, for a policy that is discounted, ends or comes to rest. Every
principal minor of such a matrix is positive, so in any order no pivot on the diagonal is 0.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from dpref import limits
from dpref.bellman import State
from dpref.engine.meter import Meter, fraction_work
from dpref.exact import Number, total

# For each unknown: the coefficients on the left side of its equation, and the right side.
Equations: TypeAlias = Mapping[State, tuple[Mapping[State, Fraction], Number]]

TERM_BYTES = 200  # of a coefficient in a row, apart from its digits


def eliminated(equations: Equations[State], meter: Meter) -> dict[State, Fraction]:
    """Each unknown in turn is expressed by the later ones; then they are found, last first."""
    rank = {unknown: i for i, unknown in enumerate(equations)}
    expressed: dict[State, tuple[dict[State, Fraction], Fraction]] = {}
    held = 0
    for unknown, (given, right) in equations.items():
        left = dict(given)
        while True:
            earliest = min(left, key=rank.__getitem__)
            factor = left.pop(earliest)
            if earliest == unknown:
                break
            terms, constant = expressed[earliest]
            meter.spend(fraction_work(factor) * len(terms) + fraction_work(right))
            right -= factor * constant
            left |= {other: left.get(other, 0) - factor * c for other, c in terms.items()}
        limits.check_length(limits.bits(factor))
        expressed[unknown] = {other: c / factor for other, c in left.items()}, right / factor
        size = (len(left) + 1) * (TERM_BYTES + limits.bits(factor) // 7)
        meter.hold(size)
        held += size
    found: dict[State, Fraction] = {}
    for unknown, (terms, constant) in reversed(expressed.items()):
        found[unknown] = constant - total(c * found[other] for other, c in terms.items())
        meter.spend(fraction_work(found[unknown]) * len(terms))
        meter.keep(found[unknown])
    meter.hold(-held)
    return {unknown: found[unknown] for unknown in equations}
