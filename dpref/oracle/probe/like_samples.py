"""What `probe --like` varies for one choice of names to send, and the small cases that it tries."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice

from attrs import evolve, frozen

from dpref.engine.formulation import Formulation
from dpref.errors import InputError, LimitError
from dpref.exact import Number
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted, generate
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.ranges import Range, usual_ranges
from dpref.oracle.cases.selection import own_case, seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import value_of

SAMPLES, FEW_STEPS = 24, (2, 5)
TWO_DECIMALS = Fraction(1, 200)  # the error of a number that is printed so
PATIENCE = 150  # draws that bring nothing new; with few names sent, there are few problems
TRIAL_DRAWS = 16  # by which it is seen whether the ranges give problems that have a plan


@frozen(slots=False)
class Variation:
    """A sample for a `general` problem."""

    vector: Vector
    epsilon: Fraction | None = None  # the error that the user allows

    @cached_property
    def value(self) -> Fraction:
        return value_of(self.vector) or Fraction(0)

    @property
    def n(self) -> int:
        """The length of a plan; 0 if the answer is a policy."""
        return len(self.vector.answer.get("plan", ()))

    @cached_property
    def controls(self) -> Mapping[int, set[Hashable]]:
        """For each step of a plan, every control that some state allows."""
        assert isinstance(self.vector.problem, General)
        model = Formulation(self.vector.problem) if self.n else None
        return {
            k: {u for state in model.states(k) for u in model.process.controls(k, state)}
            for k in range(1, self.n + 1)
            if model
        }

    def is_right(self, value: Fraction | None) -> bool:
        """Whether a number is the optimum, though it be printed to few digits."""
        slack = max(abs(self.value) / 10**4, TWO_DECIMALS, self.epsilon or 0)
        return value is not None and abs(value - self.value) <= slack

    def could_be_a_value(self, number: Fraction) -> bool:
        return abs(self.value) / 3 <= abs(number) <= 3 * abs(self.value)

    def could_be_an_amount(self, number: Number) -> bool:
        return any(number in controls for controls in self.controls.values())


@lru_cache(maxsize=64)
def varied(given: Domain) -> Domain:
    """The domain with the usual ranges for what is sent, besides those that the user gave.

    If most of their draws have no answer, as when a list holds indices, only the user's are kept.
    """
    assert isinstance(given.like, General)
    own_ranges = {one.name for one in given.vary}
    usual = usual_ranges(given.like, given.sent)
    try:
        wide = evolve(given, vary=(*(r for r in usual if r.name not in own_ranges), *given.vary))
        draws = (generate(RandomSource(f"trial-{i}"), wide) for i in range(TRIAL_DRAWS))
        answered = sum(admitted(problem, wide) is not None for problem in draws)
    except (InputError, LimitError):
        return given
    return wide if 2 * answered >= TRIAL_DRAWS else given


@lru_cache(maxsize=64)
def variations(given: Domain) -> list[Variation]:
    """The problem itself, and others of few steps. Those whose optimum is 0 go last."""
    assert given.like
    domain = varied(given)
    small = evolve(domain, vary=tuple(map(_with_few_steps, domain.vary)))
    own = own_case(domain, given.like)
    others = seeded(small, [own], seed="sample", patience=PATIENCE)
    drawn = map(Variation, islice(others, SAMPLES - 1))
    return [Variation(own), *sorted(drawn, key=lambda sample: not sample.value)]


def _with_few_steps(one: Range) -> Range:
    """A single step tells little, since a program that misreads it may well be right."""
    if one.name != "steps" or not one.bounds:
        return one
    low, high = one.bounds
    fewest, most = (min(max(low, Fraction(steps)), high) for steps in FEW_STEPS)
    return Range(one.name, (fewest, most))
