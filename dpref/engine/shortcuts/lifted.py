"""A policy's equations, solved in whole numbers by Dixon's lifting.

The matrix is factored once, modulo a prime P and with its sparsest rows first. Each solve with the
factors gives the next digit of the solution in base P. With enough digits, continued fractions
recover the fractions. They are returned only once they satisfy the equations exactly.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import isqrt, lcm
from typing import NamedTuple, TypeAlias

from dpref import limits
from dpref.engine.markov.elimination import eliminated
from dpref.engine.meter import Meter, fraction_work

Vector: TypeAlias = dict[int, int]  # a whole number for each of some unknowns

P = 2**127 - 1
ENTRY_BYTES = 200  # of an entry of the factors
FEW_UPDATES = 400  # of coefficients: recovering long fractions takes about as long as these


class _Pivot(NamedTuple):
    """A step of the factoring: the rest of the pivot's row, and its multiples in the others."""

    unknown: int
    inverse: int
    row: Vector
    column: Vector


def lifted(
    left: Mapping[int, Vector], right: Mapping[int, Fraction], meter: Meter
) -> dict[int, Fraction]:
    """The solution of the equations that have these two sides, one for each unknown.

    Elimination in fractions is used where that is quicker, and in the rare case that P divides a
    pivot.
    """
    before = meter.memory
    pivots = _factored(left, meter)
    factors_bytes = meter.memory - before
    unit = lcm(*(constant.denominator for constant in right.values()))
    if pivots is None:
        found = _in_fractions(left, left, right, meter)
    elif _pays(pivots, left, unit):
        whole = {i: c.numerator * (unit // c.denominator) for i, c in right.items()}
        numerators, denominator = _by_lifting(pivots, left, whole, meter)
        found = _reduced(numerators, denominator * unit, meter)
    else:
        found = _in_fractions((p.unknown for p in pivots), left, right, meter)
    meter.hold(-factors_bytes)
    return found


def _pays(pivots: list[_Pivot], left: Mapping[int, Vector], unit: int) -> bool:
    """Whether lifting is quicker than elimination in fractions.

    It spares the updates of coefficients that grow long. So it does not pay where those are few,
    as in a small system or a ring, or where the right side's denominator is longer still.
    """
    updates = sum(len(p.row) * len(p.column) for p in pivots)
    longest = sum(row[i].bit_length() for i, row in left.items())
    return updates > FEW_UPDATES + 4 * len(pivots) and unit.bit_length() < longest


def _in_fractions(
    order: Iterable[int], left: Mapping[int, Vector], right: Mapping[int, Fraction], meter: Meter
) -> dict[int, Fraction]:
    equations = {i: ({j: Fraction(c) for j, c in left[i].items()}, right[i]) for i in order}
    return eliminated(equations, meter)


def _by_lifting(
    pivots: list[_Pivot], left: Mapping[int, Vector], whole: Vector, meter: Meter
) -> tuple[Vector, int]:
    """Numerators and their denominator, for a right side in whole numbers. Digits are added until
    the fractions that they suggest satisfy the equations."""
    entries = sum(10 + len(p.row) + len(p.column) + len(left[p.unknown]) for p in pivots)
    rest, known, modulus, next_try = whole, dict.fromkeys(left, 0), 1, P
    while True:
        meter.spend(4 * entries + len(left) * modulus.bit_length() // 500)
        digits = _solved(pivots, rest)
        rest = {i: (rest[i] - _dot(row, digits)) // P for i, row in left.items()}
        known = {i: x + digits[i] * modulus for i, x in known.items()}
        modulus *= P
        if modulus < next_try:
            continue
        numerators, denominator = _as_fractions(known, modulus, meter)
        holds = (_dot(row, numerators) == whole[i] * denominator for i, row in left.items())
        if numerators and all(holds):
            return numerators, denominator
        limits.check_length(modulus.bit_length())
        next_try = modulus << (modulus.bit_length() // 2)  # with half as many digits again


def _reduced(numerators: Vector, denominator: int, meter: Meter) -> dict[int, Fraction]:
    meter.spend(len(numerators) * fraction_work(denominator))
    found = {i: Fraction(x, denominator) for i, x in numerators.items()}
    for value in found.values():
        meter.keep(value)
    return found


def _dot(row: Vector, vector: Vector) -> int:
    return sum([c * vector[j] for j, c in row.items()])


def _factored(given: Mapping[int, Vector], meter: Meter) -> list[_Pivot] | None:
    """Gaussian elimination modulo P; None if P divides a pivot."""
    rows = {i: dict(row) for i, row in given.items()}
    users: dict[int, set[int]] = {i: set() for i in rows}  # the rows that hold each unknown
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
    pivots: list[_Pivot] = []
    waiting: list[int] = []
    while rows:
        if not waiting:  # ranking the rows anew for every pivot would take quadratic time
            ranked = sorted(rows, key=lambda i: (len(rows[i]) - 1) * (len(users[i]) - 1))
            waiting = ranked[: len(rows) // 16 + 1][::-1]  # the cheapest comes off first
        i = waiting.pop()
        row = {j: c % P for j, c in rows.pop(i).items()}
        if not row[i]:
            return None
        inverse = pow(row.pop(i), -1, P)
        column = {other: rows[other].pop(i) * inverse % P for other in users.pop(i) - {i}}
        meter.spend(500 + 6 * len(row) * len(column))
        for other, factor in column.items():
            old, length = rows[other], len(rows[other])
            old |= {j: old.get(j, 0) - factor * c for j, c in row.items()}
            meter.hold(ENTRY_BYTES * (len(old) - length))
        for j in row:
            users[j].update(column)
            users[j].discard(i)
        pivots.append(_Pivot(i, inverse, row, column))
    return pivots


def _solved(pivots: list[_Pivot], right: Vector) -> Vector:
    """The solution modulo P for this right side."""
    found = dict(right)
    for i, _, _, column in pivots:
        x = found[i] = found[i] % P
        for other, factor in column.items():
            found[other] -= factor * x
    for i, inverse, row, _ in reversed(pivots):
        found[i] = (found[i] - _dot(row, found)) * inverse % P
    return found


def _as_fractions(residues: Vector, modulus: int, meter: Meter) -> tuple[Vector, int]:
    """Numerators over one denominator that have these residues; none, if they would be long."""
    bound, denominator = isqrt(modulus // 2), 1

    def numerator_of(x: int) -> int:
        """x times the denominator so far, as the residue that is nearest to 0."""
        meter.spend(20 + (modulus.bit_length() // 150) ** 2)
        return (x * denominator + modulus // 2) % modulus - modulus // 2

    for x in residues.values():
        numerator = numerator_of(x)
        if abs(numerator) > bound:
            denominator *= Fraction(numerator, modulus).limit_denominator(bound).denominator
        if denominator > bound:
            return {}, 1
    return {i: numerator_of(x) for i, x in residues.items()}, denominator
