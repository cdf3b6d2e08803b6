"""A policy's equations, solved in whole numbers by Dixon's lifting.

The matrix is factored once, modulo a prime P and with its sparsest rows first. Each solve with the
factors gives the next digit of the solution in base P. With enough digits, continued fractions
recover the fractions. They are returned only once they satisfy the equations exactly.
"""

from fractions import Fraction
from math import isqrt, lcm
from typing import TypeAlias

from dpref import limits
from dpref.bellman import State
from dpref.engine.markov.elimination import Equations, eliminated
from dpref.engine.meter import Meter

Row: TypeAlias = dict[int, int]
Step: TypeAlias = tuple[int, int, Row, Row]  # an unknown, 1/pivot, the pivot's row and its column

P = 2**127 - 1


def lifted(equations: Equations[State], meter: Meter) -> dict[State, Fraction]:
    index = {unknown: i for i, unknown in enumerate(equations)}
    rows, right = [], []
    for left, constant in equations.values():
        unit = lcm(constant.denominator, *(c.denominator for c in left.values()))
        rows.append({index[unknown]: int(c * unit) for unknown, c in left.items()})
        right.append(int(constant * unit))
    if not (steps := _factored(rows, meter)):
        return eliminated(equations, meter)
    size = sum(10 + len(row) + len(column) for _, _, row, column in steps)
    rest, known, modulus, due = right, [0] * len(rows), 1, P
    while True:
        meter.spend(5 * size + len(rows) * modulus.bit_length() // 500)
        digits = _solved(steps, rest)
        rest = [(b - _dot(row, digits)) // P for row, b in zip(rows, rest, strict=True)]
        known = [x + digit * modulus for x, digit in zip(known, digits, strict=True)]
        if (modulus := modulus * P) < due:
            continue
        above, below = _as_fractions(known, modulus, meter)
        if all(_dot(row, above) == b * below for row, b in zip(rows, right, strict=True)):
            return {unknown: Fraction(above[i], below) for unknown, i in index.items()}
        limits.check_length(modulus.bit_length())
        due = modulus << modulus.bit_length() // 2


def _dot(row: Row, vector: list[int]) -> int:
    return sum([c * vector[j] for j, c in row.items()])


def _factored(given: list[Row], meter: Meter) -> list[Step] | None:
    """None in the rare case that P divides a pivot."""
    rows, steps = {i: dict(row) for i, row in enumerate(given)}, []
    users: dict[int, set[int]] = {i: set() for i in rows}
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
    waiting: list[int] = []
    while rows:
        if not waiting:  # ranking the rows anew for every pivot would take quadratic time
            ranked = sorted(rows, key=lambda i: (len(rows[i]) - 1) * (len(users[i]) - 1))
            waiting = ranked[len(rows) // 16 :: -1]
        row = rows.pop(i := waiting.pop())
        if not (pivot := row.pop(i) % P):
            return None
        inverse, row = pow(pivot, -1, P), {j: c % P for j, c in row.items()}
        column = {other: rows[other].pop(i) * inverse % P for other in users.pop(i) - {i}}
        meter.spend(500 + 6 * len(row) * len(column))
        for other, factor in column.items():
            old = rows[other]
            old |= {j: old.get(j, 0) - factor * c for j, c in row.items()}
        for j in row:
            users[j].update(column)
            users[j].discard(i)
        steps.append((i, inverse, row, column))
    return steps


def _solved(steps: list[Step], right: list[int]) -> list[int]:
    found = list(right)
    for i, _, _, column in steps:
        x = found[i] = found[i] % P
        for other, factor in column.items():
            found[other] -= factor * x
    for i, inverse, row, _ in reversed(steps):
        found[i] = (found[i] - _dot(row, found)) * inverse % P
    return found


def _as_fractions(residues: list[int], modulus: int, meter: Meter) -> tuple[list[int], int]:
    """Numerators over one denominator, if any that are short enough have these residues."""
    bound, below = isqrt(modulus // 2), 1

    def numerator(x: int) -> int:
        meter.spend(20 + (modulus.bit_length() // 150) ** 2)
        return (x * below + modulus // 2) % modulus - modulus // 2

    for x in residues:
        if abs(above := numerator(x)) > bound:
            below *= Fraction(above, modulus).limit_denominator(bound).denominator
        if below > bound:
            break
    return [*map(numerator, residues)], below
