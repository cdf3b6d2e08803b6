"""`staged`: the features of a problem, and a generator of random ones."""

from itertools import product

from attrs import evolve

from dpref.engine.solution import Solution
from dpref.fields import IncomeRow
from dpref.models.catalogue import Problem
from dpref.models.staged import Staged, Transition
from dpref.oracle.cases.features import ChangeCoefficient, ChangeRow, Features, Size
from dpref.oracle.cases.generator import Generator, many_names


class StagedFeatures(Features):
    """Each gain is a row of its own."""

    problem: Staged

    def rows(self) -> list[IncomeRow]:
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


def staged(gen: Generator) -> Staged:
    multiply = gen.has("product")
    n = gen.rng.randint(*(20, 24) if gen.has("many-steps", 0) else (1, 4))
    rng, names = gen.for_cells(9 * n), list("ABC"[: gen.choice(2, 3, 3)])
    if gen.exactly:
        n, names = gen.exactly.steps, many_names(gen.exactly.width)
    gain = gen.gains(rng, multiply)

    def some_states() -> list[str]:
        return [gen.choice(*names) for _ in range(gen.rng.randint(1, 3))]

    def step() -> list[Transition]:
        if gen.exactly:  # few transitions, yet every state is used and has a way on
            pairs = {*product(["A"], names), *product(names, ["A"])}
            return [Transition(a, b, gain()) for a, b in sorted(pairs)]
        return [Transition(a, b, gain()) for a, b in product(names, names) if rng.randint(0, 2)]

    return Staged(
        start=some_states() if gen.has("starts") else ["A"],
        end=some_states() if gen.has("end") else None,
        steps=[step() for _ in range(n)],
        goal=gen.goal(),
        combine="product" if multiply else "sum",
    )
