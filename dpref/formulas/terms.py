"""The size of a formula's terms, which sets the scale of the tolerance."""

import operator
from fractions import Fraction

from dpref.formulas import operations
from dpref.formulas.expressions import Apply, Choice, Expression, Keyed


def size_of_terms(expression: Expression) -> Expression:
    """The same formula with every term taken as positive, so that none cancels another."""
    match expression:
        case Keyed(inner):
            return size_of_terms(inner)
        case Choice(condition, then, otherwise):
            return Choice(condition, size_of_terms(then), size_of_terms(otherwise))
        case Apply(operator.neg, (only,)):
            return size_of_terms(only)
        case Apply(operator.add | operator.sub, (left, right)):
            return Apply(operator.add, (size_of_terms(left), size_of_terms(right)))
        case Apply(operator.mul | operations.product, (left, right)):
            return Apply(operator.mul, (size_of_terms(left), size_of_terms(right)))
        case Apply(operations.quotient, (left, right)):
            return Apply(Fraction, (size_of_terms(left), Apply(abs, (right,))))
    return Apply(abs, (expression,))
