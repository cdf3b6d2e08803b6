"""The size of the terms that a solver adds up to evaluate a function.

Terms may cancel, as those of 0.1x − 0.3 do at x = 3, but their rounding errors do not.
"""

from bisect import bisect_right
from fractions import Fraction

from dpref.functions import Function, PastPolynomial, Polynomial, Table, horner, value_of


def size_of_terms(f: Function, x: Fraction, *past: Fraction) -> Fraction:
    """The function at x, with every term taken as positive."""
    if isinstance(f, PastPolynomial):
        in_x = [horner([abs(c) for c in row], *past) for row in f.coefficients]
        return horner(in_x, x)
    if isinstance(f, Polynomial):
        return horner([abs(c) for c in f.coefficients], x)
    if isinstance(f, Table) and x not in f.amounts:
        above = bisect_right(f.amounts, x)
        (x0, y0), (x1, y1) = f.points[above - 1], f.points[above]
        slope = abs(y1 - y0) / (x1 - x0)
        return abs(y0) + slope * x
    return abs(value_of(f, x, *past))
