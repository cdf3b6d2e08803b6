"""How a faulty solver goes about a problem, and what it then answers."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from operator import add, mul
from typing import Literal, TypeAlias

from attrs import frozen

from dpref import limits
from dpref.bellman import Optimum, best_of
from dpref.engine.memo import Memo
from dpref.engine.meter import Meter
from dpref.engine.solving import solve
from dpref.errors import DprefError
from dpref.exact import Number, exact
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.markov import Markov
from dpref.models.staged import Staged
from dpref.oracle.diagnose.faults.recursion import Move, Recursion, recursion_of
from dpref.oracle.judge.judging import unconfirmed
from dpref.oracle.judge.tolerance import TOLERANCE, Tolerance

Cell: TypeAlias = Callable[[Recursion, int, Hashable, Number | None], Number | None]
Also: TypeAlias = Callable[[Fraction, Fraction], bool]  # may it claim this, for its typical value?
Choice: TypeAlias = Callable[[Recursion, int, Hashable, list[Move]], list[Move]]
# At which funds it reads off each control: those that are left, as is right; those that it began
# with; or those that it began with, but for the last step, which takes whatever remains.
ReadOff: TypeAlias = Literal["left", "start", "start-then-rest"]


@frozen
class Mutant:
    """A right solver, until a fault changes one of these parts."""

    problem: Problem
    backwards: bool = False  # whether its tables run over the first enterprises, not the last
    choices: tuple[Choice, ...] = ()  # which of the controls that lead on it tries
    cells: tuple[Cell, ...] = ()  # what it stores for Z*(k, ξ)
    bad_end: Number | None = None  # what it stores for a last state in which no plan may end
    value: Callable[[Number], Number] = Fraction  # what it makes of the optimum
    read_off: ReadOff = "left"
    plan: Callable[[list[object]], list[object]] | None = None  # undoes what it does to a plan
    also: Also = lambda claim, typical: False
    may_choose: Callable[[object], bool] = lambda policy: False  # besides an optimal policy
    poor_policy: bool = False  # whether the policy that it typically gives is not optimal


@frozen
class Prediction:
    """The value that it answers, or None for no plan; and whether it may give some plan."""

    value: Fraction | None
    allows: Callable[[object], bool]
    also: Also
    by_plan: bool = False  # whether the fault lies in the plan alone
    poor_policy: bool = False


def prediction(mutant: Mutant) -> Prediction | None:
    """What comes of a mutant; None if that is not known for this model."""
    problem = mutant.problem
    if isinstance(problem, Allocation | Chain | Staged):
        tables = _Tables(mutant, problem)
        return _prediction(mutant, tables.value, tables.allows)
    if mutant.choices or mutant.cells:
        return None
    try:
        value = solve(problem, fast=True).value
    except DprefError:
        return None

    def is_optimal(plan: object) -> bool:
        answer = {"policy" if isinstance(problem, Markov) else "plan": plan}
        return unconfirmed(problem, answer, Tolerance(), None, Meter(), "either").correct

    return _prediction(mutant, value, lambda plan: mutant.may_choose(plan) or is_optimal(plan))


def _prediction(
    mutant: Mutant, best: Number | None, allows: Callable[[object], bool]
) -> Prediction:
    value = None if best is None else Fraction(mutant.value(best))
    by_plan = mutant.plan is not None or mutant.read_off != "left"
    return Prediction(value, allows, mutant.also, by_plan, mutant.poor_policy)


class _Tables:
    """The tables of Z* as the faulty solver fills them."""

    def __init__(self, mutant: Mutant, problem: Allocation | Chain | Staged) -> None:
        self.mutant, self.problem = mutant, problem
        self.process = recursion_of(problem, mutant.backwards)
        self.plus, self.nothing = (add, 0) if problem.combine == "sum" else (mul, 1)
        self.z = Memo(self._equation, self.process.steps, Meter())
        from_starts = (self.z(1)(start) for start in self.process.starts)
        self.value = best_of(problem.goal, (best for best in from_starts if best is not None))

    def _totals(self, z: Optimum[Hashable], k: int, state: Hashable) -> dict[Hashable, Number]:
        """For each control that it tries, the gain combined with Z* of the next state."""
        z_next, tried = z(k + 1), self.process.moves(k, state)
        for choice in self.mutant.choices:
            leading_on = [move for move in tried if z_next(move[1]) is not None]
            tried = choice(self.process, k, state, leading_on)
        totals = {}
        for control, after, gain in tried:
            rest = z_next(after)
            if rest is not None:
                totals[control] = self.plus(gain, rest)
        return totals

    def _stored(self, k: int, state: Hashable, best: Number | None) -> Number | None:
        for cell in self.mutant.cells:
            best = cell(self.process, k, state, best)
        return best

    def _equation(self, z: Optimum[Hashable], k: int, state: Hashable) -> Number | None:
        if k > self.process.steps:
            return self.nothing if self.process.accepts(state) else self.mutant.bad_end
        return self._stored(
            k, state, best_of(self.process.goal, self._totals(z, k, state).values())
        )

    def allows(self, plan: object) -> bool:
        """Whether the solver may read this plan off its tables."""
        if self.value is None or not isinstance(plan, list):
            return False
        starts = [start for start in self.process.starts if self.z(1)(start) == self.value]
        if isinstance(self.problem, Staged):
            return bool(plan) and plan[0] in starts and self._leads(plan[0], plan[1:])
        amounts = self.mutant.plan(plan) if self.mutant.plan else plan
        controls = [_in_steps(amount, self.problem.step) for amount in amounts]
        if self.mutant.backwards:
            controls.reverse()
        return any(self._leads(start, controls) for start in starts)

    def _leads(self, state: Hashable, controls: Sequence[Hashable]) -> bool:
        """Whether each control is best, up to a cell that a fault has fixed."""
        if len(controls) != self.process.steps:
            return False
        if self.mutant.read_off == "start-then-rest":
            controls = controls[:-1]
        for k, control in enumerate(controls, 1):
            best = self.z(k)(state)
            if best is None:
                return False
            if self._is_fixed(k, state, best):
                return True
            if self._totals(self.z, k, state).get(control) != best:
                return False
            if self.mutant.read_off == "left":
                state = next(to for u, to, _ in self.process.moves(k, state) if u == control)
        return True

    def _is_fixed(self, k: int, state: Hashable, best: Number) -> bool:
        """Whether the cell would hold the same even if every control were worse."""
        worse = best - 1 if self.process.goal == "max" else best + 1
        return self._stored(k, state, worse) == best


def _in_steps(amount: object, step: Fraction) -> Number:
    """An amount that is a whole number of steps but for rounding is taken to be that."""
    steps = exact(amount, limits.ANSWER_DIGITS) / step
    return round(steps) if abs(steps - round(steps)) <= 1000 * TOLERANCE else steps
