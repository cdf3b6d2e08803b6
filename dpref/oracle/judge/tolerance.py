"""The tolerance: how far a number may be off, and how much a plan or a policy may lose.

A double may miss a total by a share of the total's size, or by the rounding error that doubles can
make in working it out, whichever is more. `scales` and `markov_scales` find those two.
"""

from collections.abc import Callable
from fractions import Fraction

from attrs import frozen

from dpref.errors import within
from dpref.exact import Number
from dpref.fields import non_negative
from dpref.files.answers import Double
from dpref.oracle.judge.rounding import Arithmetic

TOLERANCE = Fraction(1, 10**12)
# One rounding may change a number by this part of the tolerance. That comes to 5e-16, which is four
# times what a double really can, since a solver may take its operations in another order.
ONE_ROUNDING = Fraction(1, 2000)


@frozen
class Margin:
    """The size and the rounding error of a total. Each is worked out only if it is needed."""

    size: Callable[[], Number]
    rounding: Callable[[], Number]


@frozen
class Tolerance:
    """What the user allowed, and the two facts that decide whether a small loss is a tie."""

    relative: Fraction | None = None  # None if the user gave none
    epsilon: Fraction | None = None  # an absolute error, as iterative methods promise
    exact_case: bool = False  # the case has the tag `exact`, so it is there to catch rounding
    in_doubles: bool = False  # the answer holds a double somewhere

    @property
    def share(self) -> Fraction:
        """The relative tolerance in force."""
        return TOLERANCE if self.relative is None else self.relative

    @property
    def arithmetic(self) -> Arithmetic:
        """The solver's arithmetic, which is as coarse as the tolerance is wide."""
        return Arithmetic(ONE_ROUNDING * self.share)

    def admits(self, claim: Number, truth: Number, margin: Margin) -> bool:
        """Whether a claimed value is near enough. Only a double is owed a margin."""
        return self._covers(abs(Fraction(claim) - truth), isinstance(claim, Double), margin)

    def excuses(self, loss: Number, margin: Margin) -> bool:
        """Whether a plan or a policy that loses this much still counts as optimal."""
        may_have_rounded = self.in_doubles or self.relative is not None
        return self._covers(loss, may_have_rounded and not self.exact_case, margin)

    def _covers(self, error: Number, is_owed_a_margin: bool, margin: Margin) -> bool:
        if error <= (self.epsilon or 0):
            return True
        if not is_owed_a_margin:
            return False
        return error <= self.share * margin.size() or error <= margin.rounding()


def tolerance_of(tolerance: object, epsilon: object) -> Tolerance:
    """The tolerance that a caller's arguments ask for. None is one that was not given."""
    with within("tolerance"):
        share = None if tolerance is None else non_negative(tolerance)
    with within("epsilon"):
        error = None if epsilon is None else non_negative(epsilon)
    return Tolerance(share, error)
