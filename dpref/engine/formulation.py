"""A problem on its way through the engine: its description, and its Z* once that is asked for."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property

from dpref.engine.families import family_of
from dpref.engine.families.family import Deterministic, SomeValueFunction
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy, solved_by
from dpref.exact import Number


class Formulation:
    """A problem with its process and its words. Nothing is solved until Z* is asked for."""

    def __init__(
        self, problem: Deterministic, meter: Meter | None = None, strategy: Strategy = "either"
    ) -> None:
        self.problem, self.meter, self.strategy = problem, meter or Meter(), strategy
        self.family = family_of(problem, self.meter)
        self.process, self.words = self.family.process, self.family.words
        self.method, self.grid = self.family.method, self.family.grid

    @cached_property
    def _solved(self) -> tuple[SomeValueFunction, Number | None]:
        return solved_by(self.strategy, self.problem, self.family)

    @property
    def value_function(self) -> SomeValueFunction:
        """Z*, and the plans that are read off it."""
        return self._solved[0]

    @property
    def value(self) -> Fraction | None:
        """The optimum, or None if there is no plan."""
        value = self._solved[1]
        return None if value is None else Fraction(value)

    def states(self, k: int) -> Sequence[Hashable]:
        """The states that the working lists at step k, in order."""
        return self.family.listed_states(self.value_function, k)
