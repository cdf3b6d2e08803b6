"""§2.3, Problem 4: the source's own method, which tabulates Z* and interpolates in the tables.

Z* is computed only at the nodes, which are the multiples of the step; `table(k)(node)` is its value
there. The result is an estimate: the plan may earn less, or more.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from dpref.bellman import Optimum, Process, bellman
from dpref.exact import Number
from dpref.functions import between
from dpref.models.yearly import Split

Years = Process[Fraction, Split]


def neighbours(step: Fraction, funds: Fraction) -> tuple[Fraction, Fraction]:
    """The funds rounded down, and rounded up, to a node."""
    return funds // step * step, -(-funds // step) * step


def interpolate(
    process: Years, step: Fraction, table: Optimum[Fraction], k: int, funds: Fraction
) -> Number | None:
    """Z* at any funds: linear between two nodes, and None if either has no value."""
    below, above = neighbours(step, funds)
    if below == above or k > process.steps:  # after the last year, Z* is known at any funds
        return table(k)(funds)
    left, right = table(k)(below), table(k)(above)
    if left is None or right is None:
        return None
    return between((below, Fraction(left)), (above, Fraction(right)), funds)


def tabulated(
    process: Years, step: Fraction, table: Optimum[Fraction], k: int, node: Fraction
) -> Number | None:
    """Equations 2.9 and 2.10: (1.5) at a node, with the next year's Z* read off its table."""
    return bellman(process, lambda i: partial(interpolate, process, step, table, i), k, node)


def blend(step: Fraction, optimal: Callable[[Fraction], Split], funds: Fraction) -> Split:
    """The split for any funds: the splits `optimal(node)` of the two nearest nodes, mixed in the
    proportion in which the funds lie between them."""
    below, above = neighbours(step, funds)
    pairs = zip(optimal(below), optimal(above), strict=True)
    return tuple(between((below, left), (above, right), funds) for left, right in pairs)
