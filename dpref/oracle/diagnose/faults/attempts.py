"""How a faulty solver goes about a problem, and what it then answers."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from operator import add, mul
from typing import Any, TypeAlias

from attrs import frozen

from dpref import limits
from dpref.bellman import Optimum, best_of
from dpref.engine.memo import Memo
from dpref.engine.meter import Meter
from dpref.engine.solving import solve
from dpref.errors import DprefError
from dpref.exact import Number, exact
from dpref.fields import Goal, Row
from dpref.models import staged
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.markov import Markov
from dpref.models.staged import Staged
from dpref.oracle.cases import incomes
from dpref.oracle.judge.allowance import TOLERANCE, Allowance
from dpref.oracle.judge.judging import judged

Move: TypeAlias = tuple[Hashable, Hashable, Number]  # a control, the next state and the gain


@frozen
class Recursion:
    """A process in the form that is quickest to play out."""

    steps: int
    starts: Sequence[Hashable]
    moves: Callable[[int, Any], list[Move]]
    accepts: Callable[[Any], bool]
    goal: Goal


Cell: TypeAlias = Callable[[Recursion, int, Hashable, Number | None], Number | None]
Also: TypeAlias = Callable[[Fraction, Fraction], bool]  # may it claim this, for its typical value?
Choice: TypeAlias = Callable[[Recursion, int, Hashable, list[Move]], list[Move]]


@frozen
class Attempt:
    """A right solver, until a fault changes one of these parts."""

    problem: Problem
    backwards: bool = False  # whether its tables run over the first enterprises, not the last
    choices: tuple[Choice, ...] = ()  # which of the controls that lead on it tries
    cells: tuple[Cell, ...] = ()  # what it stores for Z*(k, ξ)
    value: Callable[[Number], Number] = Fraction  # what it makes of the optimum
    plan: Callable[[list[object]], list[object]] | None = None  # undoes what it does to a plan
    also: Also = lambda claim, typical: False


@frozen
class Guess:
    """The value that it answers, or None for no plan; and whether it may give some plan."""

    value: Fraction | None
    allows: Callable[[object], bool]
    also: Also
    by_plan: bool = False  # whether the fault lies in the plan alone


def guess(attempt: Attempt) -> Guess | None:
    """None if that is not known for this model."""
    problem = attempt.problem
    if isinstance(problem, Allocation | Chain | Staged):
        value, allows = _by_recursion(attempt, problem)
    elif attempt.choices or attempt.cells:
        return None
    else:
        try:
            value = solve(problem, fast=True).value
        except DprefError:
            return None
        key = "policy" if isinstance(problem, Markov) else "plan"

        def allows(plan: object) -> bool:
            return judged(problem, {key: plan}, Allowance()).correct

    found = None if value is None else Fraction(attempt.value(value))
    return Guess(found, allows, attempt.also, attempt.plan is not None)


def _in_steps(problem: Allocation | Chain, backwards: bool) -> Recursion:
    """The funds are counted in steps. Backwards, step 1 is the last enterprise."""
    budget, odd = divmod(problem.budget, problem.step)
    tables = [
        [*map(_allowed, table)] for table in incomes.tables(problem)[:: -1 if backwards else 1]
    ]
    chained, idle = isinstance(problem, Chain), problem.spend == "at-most"
    spent_first = chained and backwards  # so the state is what this one and the earlier received

    def moves(k: int, funds: int) -> list[Move]:
        table = tables[k - 1]
        if spent_first:
            rows = reversed(list(enumerate(table[: funds + 1])))
            return [(funds - p, p, row[funds - p]) for p, row in rows if funds - p in row]
        rows_now = table[budget - funds :][:1] if chained else table
        return [(x, funds - x, gain) for row in rows_now for x, gain in row.items() if x <= funds]

    starts = range(budget + 1) if idle and spent_first else [budget] * (idle or not odd)
    ends_anywhere = idle and not spent_first
    return Recursion(len(tables), starts, moves, lambda s: s == 0 or ends_anywhere, problem.goal)


def _allowed(row: Row) -> dict[int, Number]:
    listed = ((j, c) for j, c in enumerate(row) if c is not None)
    return {j: c.numerator if c.denominator == 1 else c for j, c in listed}


def _routes(problem: Staged) -> Recursion:
    process = staged.process(problem)

    def moves(k: int, state: str) -> list[Move]:
        return [(to, to, process.gain(k, state, to)) for to in process.controls(k, state)]

    return Recursion(process.steps, process.starts, moves, process.accepts, problem.goal)


def _by_recursion(
    attempt: Attempt, problem: Allocation | Chain | Staged
) -> tuple[Number | None, Callable[[object], bool]]:
    r = _routes(problem) if isinstance(problem, Staged) else _in_steps(problem, attempt.backwards)
    plus = add if problem.combine == "sum" else mul

    def totals(z: Optimum[Hashable], k: int, state: Hashable) -> dict[Hashable, Number]:
        z_next, tried = z(k + 1), r.moves(k, state)
        for choice in attempt.choices:
            tried = choice(r, k, state, [move for move in tried if z_next(move[1]) is not None])
        return {
            u: plus(gain, rest) for u, after, gain in tried if (rest := z_next(after)) is not None
        }

    def stored(k: int, state: Hashable, best: Number | None) -> Number | None:
        for cell in attempt.cells:
            best = cell(r, k, state, best)
        return best

    def equation(z: Optimum[Hashable], k: int, state: Hashable) -> Number | None:
        if k > r.steps:
            return int(plus is mul) if r.accepts(state) else None
        return stored(k, state, best_of(r.goal, totals(z, k, state).values()))

    z = Memo(equation, r.steps, Meter())
    value = best_of(r.goal, (found for found in map(z(1), r.starts) if found is not None))

    def leads(state: Hashable, controls: Sequence[Hashable]) -> bool:
        """Whether each control is best, up to a cell that a fault has fixed."""
        for k, u in enumerate(controls, 1):
            best, worse = z(k)(state), -1 if r.goal == "max" else 1
            if best is not None and stored(k, state, best + worse) == best:
                return True
            if best is None or totals(z, k, state).get(u) != best:
                return False
            state = next(after for control, after, _ in r.moves(k, state) if control == u)
        return True

    def allows(plan: object) -> bool:
        starts = [state for state in r.starts if value is not None and z(1)(state) == value]
        if not isinstance(plan, list) or len(plan) != r.steps + isinstance(problem, Staged):
            return False
        if isinstance(problem, Staged):
            return plan[0] in starts and leads(plan[0], plan[1:])
        steps = [
            exact(x, limits.ANSWER_DIGITS) / problem.step for x in (attempt.plan or list)(plan)
        ]
        xs = [round(x) if abs(x - round(x)) <= 1000 * TOLERANCE else x for x in steps]
        return any(leads(state, xs[:: -1 if attempt.backwards else 1]) for state in starts)

    return value, allows
