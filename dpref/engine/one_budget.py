"""Formulate `allocation` and `chain`: their rules in words, and the quickest route to their Z*."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve

from dpref.bellman import Optimum, Process
from dpref.engine import plans
from dpref.engine.formulation import Formulation, Rules, Shape, Words, coordinates, discrete, names
from dpref.engine.memo import conditional_optima, metered
from dpref.engine.plans import Plan
from dpref.engine.shortcuts.packed import packed_optima
from dpref.engine.shortcuts.scaled import (
    Scaled,
    common_denominator,
    in_steps,
    least_work,
    scaled_allocation,
    scaled_chain,
)
from dpref.errors import quoted
from dpref.exact import written
from dpref.limits import Meter
from dpref.models import allocation, chain
from dpref.models.allocation import Allocation, Row
from dpref.models.chain import Chain

# Up to these many steps of budget the working lists every state, as textbooks do, and not only
# the states that a plan can reach.
FULL_GRID = 100
FULL_CHAIN_GRID = 10


def formulate_allocation(problem: Allocation, meter: Meter, fast: bool = False) -> Formulation:
    """With `fast`, Z* comes from the packed recursion if that applies."""
    process = allocation.process(problem)
    table = [e.income for e in problem.enterprises if not callable(e.income)]
    rules = _rules(problem, allocation.income, lambda: _obstacle(problem, table))
    plain = _plain(problem, process, "funds", rules, meter)
    if len(table) < process.steps:
        return plain
    scaled = scaled_allocation(problem, table)
    budget = scaled.process.starts[0]
    if fast and problem.combine == "sum" and scaled.scale:
        quick = packed_optima(scaled.rows, budget, problem.goal, problem.spend, meter)
    else:
        quick = None
        meter.expect(least_work(budget, table))
    return _through(problem, plain, scaled, meter, quick)


def why_not_packed(problem: object) -> str | None:
    """Why `--fast` does not apply to a problem, or None if it does."""
    if not isinstance(problem, Allocation) or problem.combine != "sum":
        return "it is for the allocation model with sums"
    table = [e.income for e in problem.enterprises if not callable(e.income)]
    if len(table) < len(problem.enterprises):
        return "it needs incomes as tables, not as functions"
    if common_denominator(problem, len(table), table) is None:
        return "the common denominator of the incomes is too long"
    return None


def formulate_chain(problem: Chain, meter: Meter) -> Formulation:
    process = chain.process(problem)
    rules = _rules(problem, chain.income, lambda: _obstacle(problem, []))
    plain = _plain(problem, process, ("funds", "given"), rules, meter)
    tables = [e.income for e in problem.enterprises if not callable(e.income)]
    if len(tables) < process.steps:
        return plain
    return _through(problem, plain, scaled_chain(problem, tables), meter, None)


def _plain(
    problem: Allocation | Chain,
    process: Process[Any, Any],
    state: Shape,
    rules: Rules,
    meter: Meter,
) -> Formulation:
    """The formulation in the problem's own numbers."""
    process = metered(process, meter, cost=30)
    if any(callable(e.income) for e in problem.enterprises):
        meter.expect(30 * (problem.budget // problem.step))
    z = conditional_optima(process, meter)
    words = Words("step", state, "amount", step_names=names(problem.enterprises))
    return discrete(process, z, words, rules, lambda k: sorted(z.states(k)), problem.step)


def _through(
    problem: Allocation | Chain,
    plain: Formulation,
    scaled: Scaled,
    meter: Meter,
    quick: Optimum[int] | None,
) -> Formulation:
    """The same formulation, with Z*, the plans and their count worked out in whole numbers."""
    inner = metered(scaled.process, meter, cost=1 if scaled.scale else 10)
    memo = conditional_optima(inner, meter)
    step, start = problem.step, plain.process.starts[0]
    budget, odd = divmod(problem.budget, step)

    def z(k: int) -> Callable[[Any], Fraction | None]:
        def at(state: Any) -> Fraction | None:
            funds, *given = coordinates(state)
            steps = in_steps(problem, funds)
            if given:
                p, rest = divmod(given[0], step)
                return scaled.true_value(k, memo(k)((steps, -1 if rest else p)))
            return scaled.true_value(k, (quick if quick and steps <= budget else memo)(k)(steps))

        return at

    def states(k: int) -> list[Any]:
        if k == 1:
            return [start]
        if isinstance(problem, Allocation):
            left = range(budget + 1) if budget <= FULL_GRID else sorted(memo.states(k))
            return [funds * step + odd for funds in left]
        pairs = sorted(memo.states(k))
        if budget <= FULL_CHAIN_GRID:
            pairs = [(f, g) for f in range(budget + 1) for g in range(budget + 1 - f)]
        return [(funds * step + odd, given * step) for funds, given in pairs]

    return evolve(
        discrete(plain.process, z, plain.words, plain.rules, states, step),
        plans=lambda: (
            Plan(start, [x * step for x in plan.controls])
            for plan in plans.optimal_plans(inner, quick or memo)
        ),
        count=lambda: plans.count_plans(inner, quick or memo),
    )


def _rules(
    problem: Allocation | Chain, income: Callable[..., object], obstacle: Callable[[], str | None]
) -> Rules:
    def control(k: int, state: Any, x: Fraction, _: Fraction) -> str | None:
        funds, *given = coordinates(state)
        if x < 0:
            return f"the amount {written(x)} is negative"
        if x % problem.step:
            return f"the amount {written(x)} is not a multiple of the step, {written(problem.step)}"
        if x > funds:
            return f"the amount {written(x)} is more than the {written(funds)} left of the budget"
        if income(problem, k, state, x) is None:
            after = f" after the earlier ones received {written(given[0])}" if given else ""
            return f"this enterprise's table does not allow the amount {written(x)}{after}"
        return None

    def end(state: Any, _: Fraction) -> str | None:
        funds = coordinates(state)[0]
        if allocation.spent_enough(problem, funds):
            return None
        return f"{written(funds)} of the budget is left, but all of it must be spent"

    return Rules(control, end, obstacle)


def _obstacle(problem: Allocation | Chain, table: Sequence[Row]) -> str:
    budget, step, spend_all = written(problem.budget), problem.step, problem.spend == "all"
    if spend_all and problem.budget % step:
        return f"all {budget} must be spent, but that is not a multiple of the step {written(step)}"
    if len(table) == len(problem.enterprises):
        allowed = [[j * step for j, c in enumerate(row) if c is not None] for row in table]
        if [] in allowed:
            return f"{quoted(names(problem.enterprises)[allowed.index([])])} has no allowed amount"
        least, most = sum(xs[0] for xs in allowed), sum(xs[-1] for xs in allowed)
        if least > problem.budget:
            return f"the enterprises need at least {written(least)}, and the budget is {budget}"
        if most < problem.budget:
            return f"all {budget} must be spent, but the enterprises can take only {written(most)}"
    return f"no choice of allowed amounts adds up to {budget}{'' if spend_all else ' or less'}"
