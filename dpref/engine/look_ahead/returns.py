"""What an enterprise adds to the next year's funds, in a form that can be reasoned about."""

from fractions import Fraction
from typing import TypeAlias

from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.yearly import Yearly, in_year

Explicit: TypeAlias = Polynomial | PastPolynomial | Table
Terms: TypeAlias = list[tuple[Fraction, Explicit]]  # a sum of functions, each with its weight


def added_to_funds(problem: Yearly, k: int) -> list[Terms] | None:
    """For each enterprise, its return and its reinvested income; None if one is Python code."""
    share = in_year(problem.reinvest, k)
    found = []
    for enterprise in problem.enterprises:
        terms: Terms = []
        for weight, functions in ((Fraction(1), enterprise.returned), (share, enterprise.income)):
            if weight:
                f = _without_idle_past(in_year(functions, k))
                if not isinstance(f, Explicit):
                    return None
                terms.append((weight, f))
        found.append(terms)
    return found


def _without_idle_past(f: Function) -> Function:
    """A polynomial in x and the past is one in x alone, if no term has the past in it."""
    if isinstance(f, PastPolynomial) and not any(any(row[1:]) for row in f.coefficients):
        return Polynomial([row[0] for row in f.coefficients])
    return f
