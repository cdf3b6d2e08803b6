"""What an answer to a Markov problem is held to: Z* or bounds on it, and the tolerance."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from attrs import frozen

from dpref.engine.markov.solution import Estimate, Stage
from dpref.errors import quoted
from dpref.exact import Number, rounded, shown
from dpref.models.markov import MarkovProcess
from dpref.oracle.judge import markov_scales
from dpref.oracle.judge.markov_scales import StepState, Term
from dpref.oracle.judge.tolerance import Margin, Tolerance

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
    error_in_gain: Term = lambda i, state, action: 0  # where a solver works gains out by a formula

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
    def sizes(self) -> dict[StepState, Number]:
        """What the relative tolerance is a share of."""
        return markov_scales.with_none_zero(markov_scales.sizes(self.process, self.steps))

    @cached_property
    def _roundings(self) -> dict[StepState, Number]:
        doubles = self.tolerance.arithmetic
        errors = markov_scales.roundings(self.process, self.steps, doubles, self.error_in_gain)
        noise = markov_scales.solving_noise(self.process, self.steps, self.sizes)
        stopping = markov_scales.stopping_errors(self.steps, self.sizes)
        return {
            at: max(error, noise.get(at, 0), stopping.get(at, 0)) for at, error in errors.items()
        }

    @cached_property
    def _worthless(self) -> set[str]:
        return markov_scales.worthless(self.process, self.steps[0])

    def _margins(self, place: StepState) -> Iterator[Margin]:
        """The size is |Z*| at least, which is enough for most right answers and costs nothing."""
        yield Margin(lambda: abs(self.z(place)), lambda: 0)
        yield Margin(lambda: self.sizes[place], lambda: self._roundings[place])

    def _admits(self, place: StepState, claim: Fraction, truth: Fraction) -> bool:
        return any(self.tolerance.admits(claim, truth, margin) for margin in self._margins(place))

    def _excuses(self, place: StepState, loss: Fraction) -> bool:
        return any(self.tolerance.excuses(loss, margin) for margin in self._margins(place))

    def _radius(self, place: StepState) -> Fraction:
        """Z* is known exactly at an end, and where nothing but 0 lies ahead."""
        radius, (_, state) = self.estimate.radius, place
        if radius and self.process.actions(state) and state not in self._worthless:
            return radius
        return Fraction(0)

    def value_miss(self, place: StepState, claim: Fraction) -> Miss:
        """How a claim about Z* fares against every value that Z* may have."""
        z, radius = self.z(place), self._radius(place)
        size = abs(claim - z) + radius
        if size == 0:
            return Miss(place, size, "within")
        low, high = z - radius, z + radius
        if all(self._admits(place, claim, truth) for truth in (low, high)):
            return Miss(place, size, "within")
        nearest = max(low, min(claim, high))
        may_pass = self._admits(place, claim, nearest)
        return Miss(place, size, "undecided" if may_pass else "beyond")

    def loss_miss(self, place: StepState, loss: Fraction, radius: Fraction) -> Miss:
        """How a loss fares that is known to within a radius."""
        size = loss + radius
        if self._excuses(place, size):
            return Miss(place, size, "within")
        return Miss(place, size, "undecided" if self._excuses(place, loss - radius) else "beyond")
