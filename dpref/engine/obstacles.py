"""Why a problem has no plan at all, where that is plain."""

from dpref.coordinates import numbers
from dpref.engine.advice import other_methods
from dpref.engine.formulation import Formulation
from dpref.engine.words import names
from dpref.errors import quoted
from dpref.exact import written
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import Yearly


def obstacle(model: Formulation) -> str | None:
    problem = model.problem
    if isinstance(problem, Allocation | Chain):
        return _one_budget(problem)
    if model.method == "interpolated" and (others := other_methods(problem)):
        return ". ".join(["the grid is at fault: it has no value next to the funds", *others])
    if isinstance(problem, Yearly):
        return (_any_amounts if model.method == "continuous" else _years)(model, problem)
    return _staged(model, problem) if isinstance(problem, Staged) else None


def _one_budget(problem: Allocation | Chain) -> str:
    budget, step, spend_all = written(problem.budget), problem.step, problem.spend == "all"
    if spend_all and problem.budget % step:
        return f"all {budget} must be spent, but that is not a multiple of the step {written(step)}"
    table = [e.income for e in problem.enterprises if not callable(e.income)]
    if isinstance(problem, Allocation) and len(table) == len(problem.enterprises):
        allowed = [[j for j, c in enumerate(row) if c is not None] for row in table]
        if [] in allowed:
            return f"{quoted(names(problem)[allowed.index([])])} has no allowed amount"
        least, most = (step * sum(xs[end] for xs in allowed) for end in (0, -1))
        if least > problem.budget:
            return f"the enterprises need at least {written(least)}, and the budget is {budget}"
        if most < problem.budget:
            return f"all {budget} must be spent, but the enterprises can take only {written(most)}"
    return f"no choice of allowed amounts adds up to {budget}{'' if spend_all else ' or less'}"


def _years(model: Formulation, problem: Yearly) -> str | None:
    funds = [problem.budget]
    for k in range(1, problem.years + 1):
        before, funds = funds, [x for s in model.optima.reached(k + 1) if (x := numbers(s)[0]) >= 0]
        if not funds:
            span = " to ".join(map(written, sorted({min(before), max(before)})))
            return f"in year {k} the funds ({span}) have no admissible split"
    if max(funds) < problem.keep:
        return f"{written(problem.keep)} must be kept, but at most {written(max(funds))} can be"
    return "no funds that can be left are within the table of `final`" if problem.final else None


def _any_amounts(model: Formulation, problem: Yearly) -> str | None:
    if not model.optima.compared(1, problem.budget):
        return f"in year 1 the funds ({written(problem.budget)}) have no admissible split"
    if problem.keep and not problem.final and not model.optima.reached(problem.years + 1):
        return f"{written(problem.keep)} must be kept, but the funds cannot reach that"
    return None


def _staged(model: Formulation, problem: Staged) -> str:
    if not problem.start:
        return "there is no start state"
    for k in range(1, len(problem.steps) + 1):
        if not model.optima.reached(k + 1):
            return f"no transition of step {k} leaves a state that can be reached"
    return "no end state can be reached"
