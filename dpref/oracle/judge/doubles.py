"""What a number spelt as a double stands for. Any other number stands only for itself."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from fractions import Fraction

from dpref.bellman import join
from dpref.coordinates import coordinates, numbers
from dpref.engine.evaluation import evaluate
from dpref.engine.families.family import SomeMove, SomePlan
from dpref.engine.formulation import Formulation
from dpref.engine.plans import Plan, move
from dpref.errors import InputError
from dpref.exact import Number, total
from dpref.files.answers import Double
from dpref.oracle.judge.rounded_steps import rounded_step
from dpref.oracle.judge.rounding import Arithmetic
from dpref.oracle.judge.state_errors import StateErrors
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Followed

ROUNDING = Fraction(1, 2**52)  # the most by which the spelling of the nearest double is off


def has_doubles(*values: Hashable) -> bool:
    return any(isinstance(x, Double) for value in values for x in coordinates(value))


def readings(given: Hashable, choices: Iterable[Hashable], slack: Number) -> list[Hashable]:
    """The choices that a state or a control may stand for, nearest first: those that it agrees
    with, unless one is over twice as far off as another."""
    distances = {
        choice: _distance(given, choice) for choice in choices if _is_near(given, choice, slack)
    }
    nearest_first = sorted(distances, key=distances.__getitem__)
    return [c for c in nearest_first if distances[c] <= 2 * distances[nearest_first[0]]]


def _is_near(given: Hashable, choice: Hashable, slack: Number) -> bool:
    """Only a coordinate that is spelt as a double may differ."""
    for part, exact_part in zip(coordinates(given), coordinates(choice), strict=True):
        if isinstance(part, Double) and isinstance(exact_part, Number):
            if abs(part - exact_part) > slack:
                return False
        elif part != exact_part:
            return False
    return True


def _distance(given: Hashable, choice: Hashable) -> Fraction:
    """How far apart two near states or controls are. Mere rounding is no distance."""
    pairs = [(a, b) for a, b in zip(numbers(given), numbers(choice), strict=True) if a != b]
    return total(max(abs(a - b) - ROUNDING * abs(b), Fraction(0)) for a, b in pairs)


def state_slack(model: Formulation, state: Hashable, share: Fraction) -> Fraction:
    """The tolerance on the scale of a state's numbers, or of the start's if those are larger."""
    parts = (*numbers(state), *numbers(model.process.starts[0]))
    return share * max(map(abs, parts))


def followed(model: Formulation, label: str, plan: SomePlan, tolerance: Tolerance) -> Followed:
    """Follow a plan whose doubles stand for admissible amounts, or have slack if any will do."""
    try:
        if not has_doubles(*plan.controls):
            return Followed(label, plan, *evaluate(model, plan))
        if model.method != "discrete":
            return _followed_with_slack(model, label, plan, tolerance.share)
        exact_plan = Plan(plan.start, _snapped(model, plan, tolerance.share))
        return Followed(label, plan, *evaluate(model, exact_plan))
    except InputError as error:  # the problem was solved, so no admissible plan leads there
        return Followed(label, plan, _moves_with_a_value(model, plan), None, str(error))


def _moves_with_a_value(model: Formulation, plan: SomePlan) -> tuple[SomeMove, ...]:
    """The moves before the one at which a formula fails."""
    moves, state = [], plan.start
    with suppress(InputError):
        for k, u in enumerate(plan.controls, 1):
            if u not in model.family.controls_near(k, state, u):
                break
            moves.append(move(model.process, k, state, model.family.nearest_control(k, u)))
            state = moves[-1].next_state
    return tuple(moves)


def _followed_with_slack(
    model: Formulation, label: str, plan: SomePlan, share: Fraction
) -> Followed:
    """Each amount may be off by the tolerance, and so may the funds that the amounts leave."""

    def slack_after(made: SomeMove) -> Fraction:
        funds = numbers(made.state)[0]
        before = StateErrors((share * abs(funds),))
        _, after = rounded_step(model, Arithmetic(share), made, before)
        return Fraction(after.bounds[0])

    first_slack = state_slack(model, plan.start, share)
    return Followed(label, plan, *evaluate(model, plan, first_slack, slack_after), has_slack=True)


def _snapped(model: Formulation, plan: SomePlan, share: Fraction) -> list[Hashable]:
    """The exact controls that are meant. From the first that means none, the rest stay as given."""
    controls, state = list(plan.controls), plan.start
    for k, given in enumerate(plan.controls[: model.process.steps], 1):
        near = model.family.controls_near(k, state, given)
        meant = readings(given, near, _control_slack(model, state, given, share))
        if not meant:
            break
        if len(meant) > 1:  # where doubles leave a choice, an optimal control is meant
            meant = [u for u in meant if _is_optimal(model, k, state, u)] or meant
        controls[k - 1] = meant[0]
        state = model.process.next_state(k, state, meant[0])
    return controls


def _control_slack(
    model: Formulation, state: Hashable, given: Hashable, share: Fraction
) -> Fraction:
    """An amount is a part of the funds, and has their slack. Any other control has its own."""
    if model.words.funded:
        return state_slack(model, state, share)
    sizes = [abs(part) for part in coordinates(given) if isinstance(part, Double)]
    return share * max(sizes, default=Fraction(0))


def _is_optimal(model: Formulation, k: int, state: Hashable, u: Hashable) -> bool:
    made, z = move(model.process, k, state, u), model.value_function.z
    rest = z(k + 1)(made.next_state)
    return rest is not None and join(model.process)(made.gain, rest) == z(k)(state)
