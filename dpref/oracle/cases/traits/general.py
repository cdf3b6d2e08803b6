"""`general`."""

from fractions import Fraction

from attrs import evolve

from dpref.engine.formulation import Formulation
from dpref.engine.solution import Solution
from dpref.errors import DprefError
from dpref.formulas.data import Datum, singles
from dpref.models.general import General
from dpref.oracle.cases.rounding_risks import CLOSEST, is_binary
from dpref.oracle.cases.traits.base import Size, Traits

NUDGE = Fraction(1, 2**48)  # a little more than the rounding of a few doubles


class GeneralTraits(Traits):
    """Its gains are formulas, so it lists no incomes."""

    problem: General

    def lists_every_income(self) -> bool:
        return False

    def size(self) -> Size:
        return Size(1, steps=self.problem.steps)

    def tags(self, solution: Solution) -> dict[str, bool]:
        return super().tags(solution) | {"end": self.problem.end is not None}

    def edges_are_safe(self, solution: Solution) -> bool:
        """Weights of 0.1 and 0.2 fill a room of 0.3 exactly, but not in doubles. So the data that
        doubles do not hold are nudged up, and then down, and the optimum must hardly move."""
        for factor in (1 + NUDGE, 1 - NUDGE):
            by_step = {name: _nudged(datum, factor) for name, datum in self.problem.by_step}
            data = {name: _nudged(datum, factor) for name, datum in self.problem.data}
            nudged = evolve(self.problem, by_step=by_step, data=data)
            if nudged != self.problem and not _has_about_the_optimum(nudged, solution.value):
                return False
        return True


def _nudged(datum: Datum, factor: Fraction) -> Datum:
    """A whole list is scaled alike, so that sums which were equal stay so."""
    if all(isinstance(single, str) or is_binary(single) for single in singles(datum)):
        return datum
    return _times(datum, factor)


def _times(datum: Datum, factor: Fraction) -> Datum:
    if isinstance(datum, tuple):
        return tuple(_times(entry, factor) for entry in datum)
    return Fraction(datum) * factor


def _has_about_the_optimum(problem: General, optimum: Fraction | None) -> bool:
    try:
        value = Formulation(problem).value
    except DprefError:
        return False
    if value is None or optimum is None:
        return value is optimum
    return abs(value - optimum) <= CLOSEST * max(Fraction(1), abs(optimum))
