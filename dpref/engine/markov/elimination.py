"""Exact solutions of a policy's equations, by Gaussian elimination in fractions.

They are those of I − discount·P for a policy that ends or is discounted. Every leading minor of
such a matrix is positive, so the diagonal never holds a pivot of 0.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from dpref import limits
from dpref.bellman import State
from dpref.engine.meter import Meter, fraction_work
from dpref.exact import Number, total

Equations: TypeAlias = Mapping[State, tuple[Mapping[State, Fraction], Number]]


def eliminated(equations: Equations[State], meter: Meter) -> dict[State, Fraction]:
    """Each unknown in turn is expressed by the later ones; then they are found, last first."""
    expressed: dict[State, tuple[dict[State, Fraction], Fraction]] = {}
    for unknown, (given, right) in equations.items():
        left = dict(given)
        meter.spend(len(expressed))
        for earlier, (terms, constant) in expressed.items():
            if factor := left.pop(earlier, 0):
                meter.spend(fraction_work(factor) * (len(terms) + 1))
                right -= factor * constant
                left |= {other: left.get(other, 0) - factor * c for other, c in terms.items()}
        limits.check_length(limits.bits(pivot := left.pop(unknown)))
        expressed[unknown] = {other: c / pivot for other, c in left.items()}, right / pivot
    found: dict[State, Fraction] = {}
    for unknown, (terms, constant) in reversed(expressed.items()):
        found[unknown] = constant - total(c * found[other] for other, c in terms.items())
    return {unknown: found[unknown] for unknown in equations}
