"""Whether an admissible plan loses against the optimum, and at which steps."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpref.coordinates import numbers
from dpref.engine.evaluation import evaluate, losses
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import plan_line
from dpref.exact import Number, figure, shown
from dpref.models.yearly import Yearly
from dpref.oracle.judge.rounded_steps import reading_errors, rounded_ending, rounded_step
from dpref.oracle.judge.rounding import Arithmetic
from dpref.oracle.judge.scales import plans_rounding, plans_size
from dpref.oracle.judge.state_errors import StateErrors
from dpref.oracle.judge.tolerance import Margin, Tolerance
from dpref.oracle.judge.verdicts import Followed, Truth, Verdict, own_fault

MOST_LOSSES = 20  # that a message lists


def optimality_gap(truth: Truth, plan: Followed, tolerance: Tolerance) -> Iterator[Verdict]:
    """The verdict on a plan that is not optimal. An interpolated plan need not be."""
    model, total = truth.model, plan.total
    if model.method == "interpolated" or total is None:
        return
    gap = truth.value - total if model.process.goal == "max" else total - truth.value
    if not gap:
        return
    slack = _worth_of_slack(truth, plan, tolerance.share) if plan.has_slack else Fraction(0)

    def rounding() -> Number:
        """A solver prefers this plan only if the errors in the two totals cover the gap."""
        both = (truth.moves, plan.moves)
        return sum(plans_rounding(model, tolerance.arithmetic, moves) for moves in both)

    margin = Margin(partial(plans_size, model, truth.moves), rounding)
    if gap < -slack:
        yield _better_than_the_optimum(truth, plan, total)
    elif gap > slack and not tolerance.excuses(gap, margin):
        yield _suboptimal(truth, plan, total, slack)


def _worth_of_slack(truth: Truth, plan: Followed, share: Fraction) -> Fraction:
    """How far a plan's total may move if its continuous amounts are off by the tolerance."""
    model, doubles = truth.model, Arithmetic(share)
    worth = share * plans_size(model, truth.moves)
    unshared: Number = 0  # what rounded amounts have left of funds that must all be shared out
    for made in plan.moves:
        as_read = reading_errors(model, doubles, made.state).bounds
        in_state = StateErrors(tuple(error + unshared for error in as_read))
        gain, errors = rounded_step(model, doubles, made, in_state)
        if isinstance(model.problem, Yearly) and model.problem.spend == "all":
            unshared += abs(numbers(made.state)[0] - sum(numbers(made.control)))
        worth += model.process.discount ** (made.step - 1) * gain.error
    last = rounded_ending(model, doubles, plan.moves[-1].next_state, errors)
    return worth + model.process.discount**model.process.steps * last.error


def _better_than_the_optimum(truth: Truth, plan: Followed, total: Fraction) -> Verdict:
    objection = evaluate(truth.model, plan.plan).objection if plan.has_slack else None
    if objection:
        return Verdict("inadmissible", f"{plan.label} gains by breaking a rule: {objection}.")
    return own_fault(f"an admissible plan gives {shown(total)}, not {shown(truth.value)}")


def _suboptimal(truth: Truth, plan: Followed, total: Fraction, slack: Fraction) -> Verdict:
    each = losses(truth.model, truth.value, plan.moves, total)
    noise = slack / len(each)
    losing = [(made, loss) for made, loss in zip(plan.moves, each, strict=True) if loss > noise]
    whole_loss = abs(total - truth.value)
    lines = [
        f"{plan.label} gives {shown(total)}, but the optimum is {shown(truth.value)}: "
        f"a loss of {shown(whole_loss)}."
    ]
    lines += [_loss_line(truth, made, loss) for made, loss in losing[:MOST_LOSSES]]
    unlisted = [loss for _, loss in losing[MOST_LOSSES:]]
    if unlisted:
        lines.append(f"  {len(unlisted)} later steps lose {shown(sum(unlisted))} in all")
    lines.append(f"A better plan: {plan_line(truth.model.words, truth.plan)}.")
    first_losing_move = losing[0][0]
    return Verdict("suboptimal", "\n".join(lines), first_losing_move.step, whole_loss, tuple(each))


def _loss_line(truth: Truth, made: SomeMove, loss: Fraction) -> str:
    model, words = truth.model, truth.model.words
    state_text = words.state_text if words.are_the_users else figure
    control_text = words.control_text if words.are_the_users else figure
    line = (
        f"  {words.at(made.step)}, in state {state_text(made.state)}: "
        f"choosing {control_text(made.control)} loses {shown(loss)}"
    )
    if made.step == 1 and model.value_function.z(1)(made.state) != truth.value:
        return f"{line}; the best start is {figure(truth.plan.start)}"
    best = next(model.value_function.optimal_controls(made.step, made.state), None)
    if best is None:
        return line
    return f"{line}; {control_text(best)} is best there"
