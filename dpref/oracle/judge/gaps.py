"""Whether an admissible plan loses against the optimum, and at which steps."""

from collections.abc import Iterator
from fractions import Fraction

from dpref.engine.evaluation import evaluate, losses
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import plan_line
from dpref.exact import figure, shown
from dpref.oracle.judge.doubles import ROUNDING
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Followed, Truth, Verdict, own_fault

MOST_LOSSES = 20  # that a message lists


def optimality_gap(truth: Truth, plan: Followed, tolerance: Tolerance) -> Iterator[Verdict]:
    """The verdict on a plan that is not optimal. An interpolated plan need not be."""
    model, total = truth.model, plan.total
    if model.method == "interpolated" or total is None:
        return
    scale = max(truth.scale, credited_scale(truth, plan, tolerance))
    rounding = tolerance.share * scale if plan.has_slack else Fraction(0)
    loss = truth.value - total if model.process.goal == "max" else total - truth.value
    if loss < -rounding:
        yield _better_than_the_optimum(truth, plan, total)
    elif loss > max(rounding, tolerance.most_loss(scale)):
        yield _suboptimal(truth, plan, total, rounding)


def credited_scale(truth: Truth, plan: Followed, tolerance: Tolerance) -> Fraction:
    """The scale that a plan's own terms earn it.

    If it is not optimal, vast terms that cancel in it must not hide its loss. They then excuse
    only what the rounding of doubles can really do to them, and not the whole tolerance.
    """
    if plan.total == truth.value or plan.has_slack or not tolerance.share:
        return plan.scale
    noise = len(plan.moves) * ROUNDING * plan.scale
    return min(plan.scale, noise / tolerance.share)


def _better_than_the_optimum(truth: Truth, plan: Followed, total: Fraction) -> Verdict:
    objection = evaluate(truth.model, plan.plan).objection if plan.has_slack else None
    if objection:
        return Verdict("inadmissible", f"{plan.label} gains by breaking a rule: {objection}.")
    return own_fault(f"an admissible plan gives {shown(total)}, not {shown(truth.value)}")


def _suboptimal(truth: Truth, plan: Followed, total: Fraction, rounding: Fraction) -> Verdict:
    each = losses(truth.model, truth.value, plan.moves, total)
    noise = rounding / len(each)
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
