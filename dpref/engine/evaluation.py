"""Follow any plan step by step: what it earns, which rule it breaks, where it loses."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Generic, NamedTuple, TypeAlias

from dpref.bellman import Control, State, join
from dpref.engine.families.family import EXACTLY, SomeMove, SomePlan
from dpref.engine.formulation import Formulation
from dpref.engine.plans import Move, attainable, move
from dpref.errors import described
from dpref.exact import Number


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
    family, process, words = model.family, model.process, model.words
    if plan.start not in process.starts:
        return Evaluation((), None, f"{described(plan.start)} is not a start state")
    if len(plan.controls) != process.steps:
        cause = f"the plan has {len(plan.controls)} steps, but the problem has {process.steps}"
        return Evaluation((), None, cause)
    moves: list[SomeMove] = []
    state = plan.start
    for k, u in enumerate(plan.controls, 1):
        objection = family.control_objection(k, state, u, slack)
        if objection:
            return Evaluation(tuple(moves), None, f"{words.at(k)}: {objection}")
        made = move(process, k, state, family.nearest_control(k, u))
        moves.append(made)
        state = made.next_state
        slack = max(slack, slack_after(made))
    objection = family.end_objection(state, slack)
    if objection:
        return Evaluation(tuple(moves), None, f"after {words.at(process.steps)}: {objection}")
    total = family.worth(state)
    for made in reversed(moves):
        total = join(process)(made.gain, total)
    return Evaluation(tuple(moves), Fraction(total))


def losses(
    model: Formulation, value: Number, moves: Sequence[SomeMove], total: Number
) -> list[Fraction]:
    """By how much each move of an admissible plan worsens the best total still attainable.

    They add up to the plan's optimality gap; a poor start counts with the first move. What the
    plan goes on to attain is attainable, even where a rounded amount has slipped off Z*'s domain.
    """
    goal = model.process.goal
    midway = list(attainable(model.process, model.value_function.z, moves[:-1]))
    backwards = [total]
    for by_z in reversed(midway):
        known = [backwards[-1]] if by_z is None else [backwards[-1], by_z]
        backwards.append(max(known) if goal == "max" else min(known))
    totals = [value, *reversed(backwards)]
    return [abs(Fraction(before - after)) for before, after in pairwise(totals)]
