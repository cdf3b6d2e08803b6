"""Where an admissible plan loses against the optimum, step by step."""

from collections.abc import Iterator
from fractions import Fraction

from dpref.engine.evaluation import SomeEvaluation, evaluate, losses
from dpref.engine.families.family import SomePlan
from dpref.exact import shown
from dpref.oracle.judge import doubles
from dpref.oracle.judge.scales import scale_of
from dpref.oracle.judge.verdicts import Truth, Verdict, own_fault
from dpref.report.document import figure
from dpref.report.result import plan_line

MOST_LOSSES = 20


def shortfall_of(
    truth: Truth, label: str, plan: SomePlan, found: SomeEvaluation
) -> Iterator[Verdict]:
    model, (moves, total, _) = truth.model, found
    slack = Fraction(0)
    if model.method == "continuous" and doubles.has_doubles(*plan.controls):
        slack = max(truth.slack, truth.tolerance * scale_of(model, moves, 0))
    if model.method == "interpolated" or total is None or abs(total - truth.value) <= slack:
        return
    if (total > truth.value) == (model.process.goal == "max"):
        if model.method == "continuous" and (objection := evaluate(model, plan).objection):
            yield Verdict("inadmissible", f"{label} gains by breaking a rule: {objection}.")
        yield own_fault(f"an admissible plan gives {shown(total)}, not {shown(truth.value)}")
    each = losses(model, truth.value, moves, total)
    noise = slack / len(each)
    losing = [(move, loss) for move, loss in zip(moves, each, strict=True) if loss > noise]
    lines = []
    for move, loss in losing[:MOST_LOSSES]:
        best = next(model.optima.optimal_controls(move.step, move.state), None)
        poor_start = move.step == 1 and model.optima.z(1)(move.state) != truth.value
        advice = "" if best is None else f"; {figure(best)} is best there"
        advice = f"; the best start is {figure(truth.plan.start)}" if poor_start else advice
        lines.append(
            f"  {model.words.at(move.step)}, in state {figure(move.state)}: "
            f"choosing {figure(move.control)} loses {shown(loss)}{advice}"
        )
    if rest := [loss for _, loss in losing[MOST_LOSSES:]]:
        lines.append(f"  {len(rest)} later steps lose {shown(sum(rest))} in all")
    shortfall = abs(total - truth.value)
    message = [
        f"{label} gives {shown(total)}, but the optimum is {shown(truth.value)}: "
        f"a loss of {shown(shortfall)}.",
        *lines,
        f"A better plan: {plan_line(model.words, truth.plan)}.",
    ]
    yield Verdict("suboptimal", "\n".join(message), losing[0][0].step, shortfall, tuple(each))
