"""What an answer to a Markov problem is held to: Z* or bounds on it, and the tolerance."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from attrs import frozen

from dpref.engine.markov.solution import Estimate, Stage
from dpref.errors import quoted
from dpref.exact import Number, rounded, shown
from dpref.models.markov import MarkovProcess
from dpref.oracle.judge import markov_scales
from dpref.oracle.judge.markov_scales import StepState
from dpref.oracle.judge.tolerance import TOLERANCE, Tolerance

Finding: TypeAlias = Literal["within", "beyond", "undecided"]


class Undecided(Exception):
    """The bounds on Z* are too wide to tell whether a claim is right."""


@frozen
class Miss:
    """How far a value is off, or how much a policy loses, and whether the tolerance covers it."""

    place: StepState
    size: Fraction | None  # at the most; None for a loss without bound
    finding: Finding


def beyond(misses: Iterable[Miss]) -> list[Miss]:
    """The misses that may be beyond the tolerance, first those that surely are. If there are
    some, but none is sure, no verdict can be given."""
    left = [miss for miss in misses if miss.finding != "within"]
    left.sort(key=lambda miss: miss.finding == "undecided")
    if left and left[0].finding == "undecided":
        raise Undecided
    return left


@frozen(slots=False)
class Reference:
    """Every comparison with Z* goes through this record, which allows for the estimate's radius."""

    process: MarkovProcess[str, str]
    estimate: Estimate[str, str]
    tolerance: Tolerance

    @property
    def steps(self) -> Sequence[Stage[str, str]]:
        return self.estimate.steps

    def z(self, place: StepState) -> Fraction:
        """Z* there, to within the radius."""
        i, state = place
        return self.steps[i].values[state]

    def step_number(self, place: StepState) -> int | None:
        """The step as a verdict gives it: from 1, or none over an infinite horizon."""
        return None if self.process.horizon == "infinite" else place[0] + 1

    def where(self, place: StepState) -> str:
        """The place, for a message."""
        state, k = f"in state {quoted(place[1])}", self.step_number(place)
        return state if k is None else f"{state} at step {k}"

    def shown(self, number: Number) -> str:
        """A number that comes from the estimate, marked as rounded unless that is exact."""
        return f"≈ {rounded(number)}" if self.estimate.radius else shown(number)

    @cached_property
    def _own_scales(self) -> dict[StepState, Number]:
        return markov_scales.own_scales(self.process, self.steps)

    @cached_property
    def scales(self) -> dict[StepState, Number]:
        """What a tolerance of the user's is a share of."""
        return markov_scales.with_none_zero(self._own_scales)

    @cached_property
    def _noise_scales(self) -> dict[StepState, Number]:
        return markov_scales.noise_scales(self.process, self.steps, self.scales)

    def _scale(self, place: StepState) -> Number:
        """A wider tolerance does not multiply the noise of a linear solve in doubles."""
        noise = self._noise_scales.get(place, 0) * TOLERANCE / max(self.tolerance.share, TOLERANCE)
        return max(self.scales[place], noise)

    def _radius(self, place: StepState) -> Fraction:
        """Z* is known exactly at an end, and where nothing but 0 lies ahead."""
        radius = self.estimate.radius
        if radius and self.process.actions(place[1]) and self._own_scales[place]:
            return radius
        return Fraction(0)

    def value_miss(self, place: StepState, claim: Fraction) -> Miss:
        """How a claim about Z* fares against every value that Z* may have."""
        z, radius = self.z(place), self._radius(place)
        size = abs(claim - z) + radius
        if size == 0:
            return Miss(place, size, "within")
        low, high, scale = z - radius, z + radius, self._scale(place)
        if all(self.tolerance.admits(claim, truth, scale) for truth in (low, high)):
            return Miss(place, size, "within")
        nearest = max(low, min(claim, high))
        may_pass = self.tolerance.admits(claim, nearest, scale)
        return Miss(place, size, "undecided" if may_pass else "beyond")

    def loss_miss(self, place: StepState, loss: Fraction, radius: Fraction) -> Miss:
        """How a loss fares that is known to within a radius."""
        size = loss + radius
        if size == 0:
            return Miss(place, size, "within")
        most = self.tolerance.most_loss(self._scale(place))
        if size <= most:
            return Miss(place, size, "within")
        return Miss(place, size, "undecided" if loss - radius <= most else "beyond")
