"""The tolerance: how far a number may be off, and how much a plan or a policy may lose.

`admits` decides on a value, and `most_loss` on a plan or a policy. The same share also says which
amount a double stands for (see `doubles`), and how far a rounded continuous plan may be off.
"""

from fractions import Fraction

from attrs import frozen

from dpref.errors import within
from dpref.exact import Number
from dpref.fields import non_negative
from dpref.files.answers import Double

TOLERANCE = Fraction(1, 10**12)


@frozen
class Tolerance:
    """What the user allowed, and the two facts that decide whether a small loss is a tie."""

    relative: Fraction | None = None  # a share of the scale; None if the user gave none
    epsilon: Fraction | None = None  # an absolute error, as iterative methods promise
    exact_case: bool = False  # the case has the tag `exact`, so it is there to catch rounding
    in_doubles: bool = False  # the answer holds a double somewhere

    @property
    def share(self) -> Fraction:
        """The tolerance in force."""
        return TOLERANCE if self.relative is None else self.relative

    def admits(self, claim: Number, truth: Number, scale: Number) -> bool:
        """Whether a claimed value is near enough. Only a double is owed the tolerance."""
        error = abs(Fraction(claim) - truth)
        if error <= (self.epsilon or 0):
            return True
        return isinstance(claim, Double) and error <= self.share * scale

    def most_loss(self, scale: Number) -> Fraction:
        """The most that a plan or a policy may lose, and still count as optimal."""
        epsilon = self.epsilon or Fraction(0)
        may_have_rounded = self.in_doubles or self.relative is not None
        if may_have_rounded and not self.exact_case:
            return max(epsilon, self.share * scale)
        return epsilon


def tolerance_of(tolerance: object, epsilon: object) -> Tolerance:
    """The tolerance that a caller's arguments ask for. None is one that was not given."""
    with within("tolerance"):
        share = None if tolerance is None else non_negative(tolerance)
    with within("epsilon"):
        error = None if epsilon is None else non_negative(epsilon)
    return Tolerance(share, error)
