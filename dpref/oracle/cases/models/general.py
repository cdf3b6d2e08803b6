"""`general`: the features of a problem, and a generator of random ones."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from attrs import evolve

from dpref.engine.solution import Solution
from dpref.engine.solving import solve
from dpref.errors import DprefError
from dpref.formulas.data import Datum, Named, singles
from dpref.models.general import General
from dpref.oracle.cases.features import MANY_STEPS, Features, Size
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.ranges import in_probabilities
from dpref.oracle.cases.rounding_risks import CLOSEST, Risk, are_doubles
from dpref.oracle.judge.rounding import is_double

NUDGE = Fraction(1, 2**48)  # a little more than the rounding of a few doubles


class GeneralFeatures(Features):
    """Its gains are formulas, so it lists no incomes."""

    problem: General

    def lists_every_income(self) -> bool:
        return False

    def size(self) -> Size:
        return Size(1, steps=1 if self.problem.steps == "infinite" else self.problem.steps)

    def tags(self, solution: Any) -> dict[str, bool]:
        own = {"end": self.problem.end is not None}
        if not self.problem.has_policy:
            return super().tags(solution) | own
        is_long = self.size().steps >= MANY_STEPS
        return own | {"infeasible": solution.value is None, "many-steps": is_long}

    def risk(self, solution: Any, every: set[Fraction]) -> Risk:
        """Where the answer is a policy, a near tie is left to the tolerance."""
        if not self.problem.has_policy:
            return super().risk(solution, every)
        is_safe = are_doubles(every) and self.edges_are_safe(solution)
        return Risk(abs(solution.value or Fraction(0)), Fraction(1), is_safe)

    def edges_are_safe(self, solution: Solution) -> bool:
        """Weights of 0.1 and 0.2 fill a room of 0.3 exactly, but not in doubles. So the data that
        doubles do not hold are nudged up, and then down, and the optimum must hardly move."""
        problem, chances = self.problem, in_probabilities(self.problem)  # which must add up to 1

        def moved(named: Named[Any], factor: Fraction) -> dict[str, Datum]:
            return {name: old if name in chances else _nudged(old, factor) for name, old in named}

        for factor in (1 + NUDGE, 1 - NUDGE):
            by_step, data = moved(problem.by_step, factor), moved(problem.data, factor)
            nudged = evolve(problem, by_step=by_step, data=data)
            if nudged != self.problem and not _has_about_the_optimum(nudged, solution.value):
                return False
        return True


def _nudged(datum: Datum, factor: Fraction) -> Datum:
    """A whole list is scaled alike, so that sums which were equal stay so."""
    if all(isinstance(single, str) or is_double(single) for single in singles(datum)):
        return datum
    return _times(datum, factor)


def _times(datum: Datum, factor: Fraction) -> Datum:
    if isinstance(datum, tuple):
        return tuple(_times(entry, factor) for entry in datum)
    return Fraction(datum) * factor


def _has_about_the_optimum(problem: General, optimum: Fraction | None) -> bool:
    try:
        value = solve(problem).value
    except DprefError:
        return False
    if value is None or optimum is None:
        return value is optimum
    return abs(value - optimum) <= CLOSEST * max(Fraction(1), abs(optimum))


def general(gen: Generator) -> General:
    """One of the exercises, with random numbers."""
    steps = gen.rng.randint(20, 24) if gen.has("many-steps", 0) else gen.rng.randint(1, 5)
    rng = gen.for_cells(4 * steps)
    multiplies = gen.has("product", 7)
    gain = gen.gains(rng, multiplies)
    exercise = gen.choice(_knapsack, _inventory, _replacement)
    problem = exercise(rng, steps, gain)
    if multiplies:
        problem = evolve(problem, combine="product", gain=f"abs({problem.gain})")
    return evolve(problem, goal=gen.goal())


def _knapsack(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        by_step={
            "weight": [rng.randint(1, 5) for _ in range(steps)],
            "value": [gain() for _ in range(steps)],
        },
        start={"room": rng.randint(0, 9)},
        controls={"count": rng.choice("0..1", "0..room // weight")},
        next={"room": "room - weight * count"},
        require="next.room >= 0",
        gain="value * count",
    )


def _inventory(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        by_step={
            "demand": [rng.randint(0, 3) for _ in range(steps)],
            "price": [gain() for _ in range(steps)],
        },
        data={"setup": gain()},
        start={"stock": rng.randint(0, 2)},
        controls={"made": "0..3"},
        next={"stock": "stock + made - demand"},
        require="0 <= next.stock <= 3",
        gain="(setup + price * made if made > 0 else 0) + next.stock",
        end=rng.choice(None, "stock == 0"),
    )


def _replacement(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        steps=steps,
        data={"income": [gain() for _ in range(4)], "price": gain()},
        start={"age": rng.randint(0, 3)},
        controls={"choice": ["keep", "replace"]},
        next={"age": "age + 1 if choice == 'keep' else 1"},
        require="age < 3 or choice == 'replace'",
        gain="income[age] if choice == 'keep' else income[0] - price",
    )
