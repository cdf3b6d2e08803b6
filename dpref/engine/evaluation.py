"""Follow any plan step by step: what it earns, which rule it breaks, where it loses."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Generic, NamedTuple, TypeAlias

from dpref.bellman import Control, State, best_of, ending, join
from dpref.coordinates import numbers
from dpref.engine.formulation import Formulation
from dpref.engine.plans import Move, Plan, attainable, move
from dpref.engine.rules import EXACTLY, clamped, control_objection, end_objection
from dpref.errors import described
from dpref.exact import Number
from dpref.functions import domain, nearest
from dpref.models.yearly import Yearly

SomePlan: TypeAlias = Plan[Hashable, Hashable]
SomeMove: TypeAlias = Move[Hashable, Hashable]


class Evaluation(NamedTuple, Generic[State, Control]):  # a tuple, since callers unpack it
    """A plan's moves and total. If it breaks a rule, the moves up to there and the `objection`."""

    moves: tuple[Move[State, Control], ...]
    total: Fraction | None
    objection: str | None = None


SomeEvaluation: TypeAlias = Evaluation[Hashable, Hashable]


def evaluate(
    model: Formulation,
    plan: SomePlan,
    slack: Fraction = EXACTLY,
    slack_after: Callable[[SomeMove], Fraction] = lambda made: EXACTLY,
) -> SomeEvaluation:
    """Continuous amounts may stray from the rules by `slack`, which a move may widen for good."""
    problem, process, words = model.problem, model.process, model.words
    if plan.start not in process.starts:
        return Evaluation((), None, f"{described(plan.start)} is not a start state")
    if len(plan.controls) != process.steps:
        cause = f"the plan has {len(plan.controls)} steps, but the problem has {process.steps}"
        return Evaluation((), None, cause)
    moves: list[SomeMove] = []
    state = plan.start
    for k, u in enumerate(plan.controls, 1):
        if objection := control_objection(model, k, state, u, slack):
            return Evaluation(tuple(moves), None, f"{words.at(k)}: {objection}")
        inside = clamped(problem, k, numbers(u)) if slack and isinstance(problem, Yearly) else u
        moves.append(move(process, k, state, inside))
        state, slack = moves[-1].next_state, max(slack, slack_after(moves[-1]))
    if objection := end_objection(model, state, slack):
        return Evaluation(tuple(moves), None, f"after {words.at(process.steps)}: {objection}")
    if slack and isinstance(problem, Yearly):
        state = nearest(numbers(state)[0], domain(problem.final))
    total = ending(process, state)
    for made in reversed(moves):
        total = join(process)(made.gain, total)
    return Evaluation(tuple(moves), Fraction(total))


def losses(
    model: Formulation, value: Number, moves: Sequence[SomeMove], total: Number
) -> list[Fraction]:
    """By how much each move of an admissible plan worsens the best total still attainable.

    They add up to the plan's whole shortfall; a poor start counts with the first move. What the
    plan goes on to attain is attainable, even where a rounded amount has slipped off Z*'s domain.
    """

    def better(later: Number, now: Number | None) -> Number:
        return (
            now if now is not None and best_of(model.process.goal, (later, now)) == now else later
        )

    midway = reversed(list(attainable(model.process, model.optima.z, moves[:-1])))
    totals = [value, *reversed(list(accumulate(midway, better, initial=total)))]
    return [abs(Fraction(before - after)) for before, after in pairwise(totals)]
