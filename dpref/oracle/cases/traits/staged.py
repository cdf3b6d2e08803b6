"""`staged`."""

from attrs import evolve

from dpref.engine.solution import Solution
from dpref.fields import Row
from dpref.models.catalogue import Problem
from dpref.models.staged import Staged, Transition
from dpref.oracle.cases.traits.base import ChangeCoefficient, ChangeRow, Size, Traits


class StagedTraits(Traits):
    """Each gain is a row of its own."""

    problem: Staged

    def rows(self) -> list[Row]:
        return [(None, move.gain) for step in self.problem.steps for move in step]

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        def regained(move: Transition) -> Transition:
            return evolve(move, gain=row((None, move.gain))[1])

        return evolve(self.problem, steps=[map(regained, step) for step in self.problem.steps])

    def size(self) -> Size:
        steps = self.problem.steps
        states = {name for step in steps for move in step for name in (move.source, move.target)}
        return Size(len(states), steps=len(steps))

    def tags(self, solution: Solution) -> dict[str, bool]:
        has_zero = any(0 in row for row in self.rows())
        return super().tags(solution) | {
            "starts": len(self.problem.start) > 1,
            "end": self.problem.end is not None,
            "zero-factor": has_zero and self.problem.combine == "product",
        }
