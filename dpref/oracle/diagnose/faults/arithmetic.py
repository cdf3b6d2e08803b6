"""Faults in the type of a solver's numbers."""

from fractions import Fraction
from math import prod

from attrs import evolve

from dpref.exact import Number
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.mutants import Mutant

SINGLE_BITS = 24
SINGLE_RANGE = 2**120  # well inside it, a single neither overflows nor loses bits
INT_RANGE = 2**31


def _single(number: Number) -> Number:
    """The nearest number of 24 significant bits."""
    above, below = abs(number.numerator), number.denominator
    if below == 1 and above <= 2**SINGLE_BITS:
        return number
    last_bit = Fraction(2) ** (above.bit_length() - below.bit_length() - SINGLE_BITS + 1)
    if abs(Fraction(number)) < last_bit * 2 ** (SINGLE_BITS - 1):
        last_bit /= 2
    return round(number / last_bit) * last_bit


def _sizes(mutant: Mutant) -> list[Fraction]:
    """The size of the largest income in each row, where that is not 0."""
    rows = (incomes.cells(row) for row in incomes.rows(mutant.problem))
    return [max(map(abs, row)) for row in rows if any(row)]


def single_precision(mutant: Mutant) -> Mutant | None:
    """The order of the additions decides which single, near the optimum, comes out."""
    sizes = _sizes(mutant)
    if not all(Fraction(1, SINGLE_RANGE) < size < SINGLE_RANGE for size in sizes):
        return None

    def also(claim: Fraction, typical: Fraction) -> bool:
        is_near = abs(claim - typical) * 2**20 <= max(sum(sizes), abs(typical))
        is_a_single = abs(claim - _single(claim)) * 10**8 <= abs(claim)
        return is_near and is_a_single

    return evolve(mutant, value=_single, also=also)


def overflowing(mutant: Mutant) -> Mutant | None:
    """Once a total can pass 2³¹, any 32-bit number may come out."""
    problem = mutant.problem
    cells = [cell for row in incomes.rows(problem) for cell in incomes.cells(row)]
    if not cells or not incomes.are_listed(problem) or any(cell.denominator > 1 for cell in cells):
        return None
    multiplies = getattr(problem, "combine", "sum") == "product"
    largest_total = prod(_sizes(mutant)) if multiplies else sum(_sizes(mutant))
    if largest_total < INT_RANGE:
        return mutant
    return evolve(
        mutant,
        value=lambda best: (best + INT_RANGE) % (2 * INT_RANGE) - INT_RANGE,
        also=lambda claim, _: claim.denominator == 1 and -INT_RANGE <= claim < INT_RANGE,
    )
