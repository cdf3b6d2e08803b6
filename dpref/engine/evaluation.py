"""Follow any plan step by step: what it earns, which rule it breaks, where it loses."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from dpref.bellman import BEST, JOIN, NEUTRAL
from dpref.engine.formulation import Formulation
from dpref.engine.plans import Move, Plan, attainable, move
from dpref.errors import described
from dpref.exact import Number

# Given k, the state and the plan's control: the control that is meant, and the slack it is allowed.
Reading = Callable[[int, Any, Any], tuple[Any, Fraction]]


class Evaluation(NamedTuple):
    """A plan's moves and total. If it breaks a rule, the moves up to there and the `objection`."""

    moves: tuple[Move[Any, Any], ...]
    total: Fraction | None
    objection: str | None = None


def _as_given(k: int, state: Any, control: Any) -> tuple[Any, Fraction]:
    return control, Fraction(0)


def evaluate(model: Formulation, plan: Plan[Any, Any], read: Reading = _as_given) -> Evaluation:
    process, words = model.process, model.words
    if plan.start not in process.starts:
        return Evaluation((), None, f"{described(plan.start)} is not a start state")
    if len(plan.controls) != process.steps:
        cause = f"the plan has {len(plan.controls)} steps, but the problem has {process.steps}"
        return Evaluation((), None, cause)
    moves: list[Move[Any, Any]] = []
    state, slack = plan.start, Fraction(0)
    for k, given in enumerate(plan.controls, 1):
        if isinstance(words.control, tuple) and len(given) != len(words.control):
            cause = f"there are {len(given)} amounts for {len(words.control)} enterprises"
            return Evaluation(tuple(moves), None, f"{words.at(k)}: {cause}")
        control, slack = read(k, state, given)
        if objection := model.rules.control(k, state, control, slack):
            return Evaluation(tuple(moves), None, f"{words.at(k)}: {objection}")
        moves.append(move(process, k, state, model.clamp(k, control) if model.clamp else control))
        state = moves[-1].next_state
    if objection := model.rules.end(state, slack):
        return Evaluation(tuple(moves), None, f"after {words.at(process.steps)}: {objection}")
    total = reduce(JOIN[process.combine], (m.gain for m in moves), NEUTRAL[process.combine])
    return Evaluation(tuple(moves), Fraction(total))


def losses(
    model: Formulation, value: Number, moves: Sequence[Move[Any, Any]], total: Number
) -> list[Number]:
    """By how much each move of an admissible plan worsens the best total still attainable.

    They add up to the plan's whole shortfall; a poor start counts with the first move. What the
    plan goes on to attain is attainable, even where a rounded amount has slipped off Z*'s domain.
    """
    best = BEST[model.process.goal]
    midway = reversed(list(attainable(model.process, model.z, moves[:-1])))
    still = accumulate(midway, lambda a, b: a if b is None else best(a, b), initial=total)
    totals: list[Any] = [value, *reversed(list(still))]
    return [abs(before - after) for before, after in pairwise(totals)]
