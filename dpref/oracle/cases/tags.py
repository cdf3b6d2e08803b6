"""Tags: what a problem has in it that a solver might get wrong. All are derived, none assigned."""

from fractions import Fraction
from typing import cast

from dpref.engine.continuous.shapes import not_convex, shape_of
from dpref.engine.markov import loops
from dpref.engine.markov.solving import MarkovSolution, stages_of
from dpref.engine.meter import Meter
from dpref.engine.solution import Solution, model_of
from dpref.exact import written
from dpref.fields import Row
from dpref.files.problems import to_data
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models import markov
from dpref.models.allocation import Allocation
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.chain import Chain
from dpref.models.markov import Markov
from dpref.models.staged import Staged
from dpref.models.yearly import METHODS, MultiYear, Yearly, each_year, functions
from dpref.oracle.cases import incomes, rounding_risks
from dpref.oracle.judge.markov import scale_of_markov
from dpref.oracle.judge.scales import scale_of

TAGS: dict[str, str] = {
    **{model: f"the model is `{model}`" for model in MODELS},
    **{method: f"a multi-year problem under the `{method}` method" for method in METHODS},
    "min": "the goal is the minimum",
    "product": "gains multiply",
    "at-most": "funds may be left unspent",
    "infeasible": "there is no plan",
    "ties": "several plans are optimal",
    "negative": "some number is negative",
    "decimals": "some number is not whole",
    "big": "some number, or the value, is a million or more in size",
    "tiny": "the gains of the optimal plan come to less than a millionth, but not to 0",
    "close": "the runner-up is within a millionth of the optimum, relatively",
    "single": "there is one enterprise",
    "many-steps": "there are 20 steps or more",
    "zero-budget": "the budget is 0",
    "step": "the step is not 1",
    "off-grid": "the budget is not a multiple of the step",
    "holes": "a table has a null",
    "short": "a table ends before the budget does",
    "income-at-zero": "an enterprise has an income from nothing",
    "falling": "an income falls as the amount grows, or its polynomial has a negative term in x",
    "zero-factor": "a product has a factor of 0",
    "matrix": "the matrix dialect can express it",
    "reinvest": "income is reinvested",
    "keep": "funds must be kept",
    "yearly": "a function or the reinvested share varies by year",
    "tables": "a function is a table",
    "nonlinear": "a polynomial has a degree over 1 in x",
    "starts": "there are several start states",
    "end": "the end states are restricted",
    "infinite": "a Markov problem has an infinite horizon",
    "undiscounted": "it has an infinite horizon and a discount of 1",
    "loops": "with no discount a policy can go on for ever, and not every action is a loss",
    "discount": "a problem over years has a `discount`",
    "final": "a problem over years has a `final`",
    "convex": "it can be solved only by trying the corners alone, as convex incomes allow",
    "exact": "doubles do not suffice, or not safely; numbers are sent as strings",
    "large": "it needs speed or depth",
}

CLOSEST = Fraction(1, 10**10)  # the least relative lead over the runner-up that doubles must see
LARGE_WORK, LARGE_STEPS = 1_000_000, 500
CONVEX_STEPS = 1000  # of a budget that is too large to try every split


def tags(problem: Problem, solution: Solution | MarkovSolution[str, str]) -> tuple[str, ...]:
    every = set(rounding_risks.numbers(to_data(problem)))
    if isinstance(solution, Solution):
        assert not isinstance(problem, Markov)
        moves = solution.evaluate(solution.plan).moves if solution.plan else ()
        scale = scale_of(model_of(solution), moves, solution.value or 0)
        own = _deterministic(problem, solution)
        lead = rounding_risks.lead_of(solution, scale, every)
        safe = rounding_risks.safe_in_doubles(problem, solution, every, scale)
    else:
        assert isinstance(problem, Markov)
        scale, own = scale_of_markov(problem, solution), _markov(problem, solution)
        lead, safe = rounding_risks.markov_lead(solution, scale), rounding_risks.are_doubles(every)
    found = {
        model_name(problem): True,
        "min": problem.goal == "min",
        "negative": any(x < 0 for x in every),
        "decimals": any(x.denominator > 1 for x in every),
        "big": any(abs(x) >= 10**6 for x in (*every, solution.value or Fraction(0))),
        "tiny": 0 < scale * 10**6 < 1,
        "close": lead * 10**6 < 1,
        "exact": lead < CLOSEST or not safe,
        **own,
    }
    return tuple(tag for tag in TAGS if found.get(tag))


def _markov(problem: Markov, solution: MarkovSolution[str, str]) -> dict[str, bool]:
    steps, endless = stages_of(solution)[0], problem.horizon == "infinite"
    return {
        "ties": any(len(best) > 1 for step in steps for best in step.actions.values()),
        "many-steps": len(steps) > 20,
        "large": len(steps) > LARGE_STEPS + 1,
        "infinite": endless,
        "undiscounted": endless and problem.discount == 1,
        "loops": has_loops(problem),
    }


def has_loops(problem: Problem) -> bool:
    """Whether it gets the tag `loops`. A shortest path does not: where every action is a loss,
    Bellman's equation has only one solution."""
    if not isinstance(problem, Markov) or problem.horizon != "infinite" or problem.discount < 1:
        return False
    process, sign = markov.process(problem), 1 if problem.goal == "max" else -1
    gains = (markov.expected_gain(process, a.state, a.action) for a in problem.actions)
    return any(sign * gain >= 0 for gain in gains) and loops.can_go_on_for_ever(process, Meter())


def _deterministic(
    problem: Allocation | Chain | Yearly | Staged, solution: Solution
) -> dict[str, bool]:
    process = model_of(solution).process
    return {
        "product": process.combine == "product",
        "infeasible": solution.value is None,
        "ties": (solution.count or 0) > 1,
        "many-steps": process.steps >= 20,
        "large": process.steps > LARGE_STEPS or table_work(problem) > LARGE_WORK,
        "falling": incomes.fall(cast(Problem, problem)),
        **(_staged(problem) if isinstance(problem, Staged) else _funded(problem)),
    }


def _staged(problem: Staged) -> dict[str, bool]:
    zero = any(t.gain == 0 for step in problem.steps for t in step)
    return {
        "starts": len(problem.start) > 1,
        "end": problem.end is not None,
        "zero-factor": zero and problem.combine == "product",
    }


def _funded(problem: Allocation | Chain | Yearly) -> dict[str, bool]:
    return {
        "at-most": problem.spend == "at-most",
        "single": len(problem.enterprises) == 1,
        "zero-budget": not problem.budget,
        "step": problem.step != 1,
        "off-grid": bool(problem.budget % problem.step),
        **(_yearly(problem) if isinstance(problem, Yearly) else _one_budget(problem)),
    }


def _rows(problem: Allocation | Chain) -> list[tuple[int, Row]]:
    """Each row of incomes, after the steps that are gone before it applies."""
    return [pair for table in incomes.tables(problem) for pair in enumerate(table)]


def _one_budget(problem: Allocation | Chain) -> dict[str, bool]:
    rows, steps = _rows(problem), problem.budget // problem.step
    return {
        "holes": any(None in row for _, row in rows),
        "short": any(p + len(row) <= steps for p, row in rows),
        "income-at-zero": problem.combine == "sum" and any(any(row[:1]) for _, row in rows),
        "zero-factor": problem.combine == "product" and any(0 in row for _, row in rows),
        "matrix": (problem.goal, problem.spend) == ("max", "all") and is_matrix(problem),
    }


def is_matrix(problem: Problem, least: int = 0, gaps: bool = False) -> bool:
    """Whether it is a summed allocation with a decimal for each whole amount from `least` on.

    With `gaps`, any amount but 0 may be forbidden.
    """
    if not isinstance(problem, Allocation) or problem.combine != "sum" or problem.step != 1:
        return False

    def fits(row: Row) -> bool:
        if any(c.denominator > 1 and "/" in written(c) for c in incomes.cells(row[least:])):
            return False
        if gaps:
            return 0 < len(row) <= problem.budget + 1 and (least > 0 or row[0] is not None)
        return len(row) == problem.budget + 1 and None not in row[least:]

    return all(map(fits, incomes.rows(problem)))


def _yearly(problem: Yearly) -> dict[str, bool]:
    entries = [value for _, value in functions(problem)]
    every = [f for value in entries for f in each_year(value)]
    found = {
        "reinvest": any(each_year(problem.reinvest)),
        "keep": bool(problem.keep),
        "discount": problem.discount != 1,
        "final": bool(problem.final),
        "yearly": any(isinstance(value, tuple) for value in (*entries, problem.reinvest)),
        "tables": any(isinstance(f, Table) for f in every),
        "nonlinear": any(
            isinstance(f, Polynomial | PastPolynomial) and len(f.coefficients) > 2 for f in every
        ),
    }
    if not isinstance(problem, MultiYear):
        return found
    return found | {problem.method: True, "convex": _needs_corners(problem)}


def _needs_corners(problem: MultiYear) -> bool:
    if problem.method == "continuous":
        return shape_of(problem) == "convex"
    vast = problem.budget >= CONVEX_STEPS * problem.step and problem.years > 2
    several = len(problem.enterprises) > 1 and problem.method == "discrete"
    return vast and several and not not_convex(problem, 1, problem.budget)


def table_work(problem: object) -> int:
    """About how many amounts the recursion tries."""
    if not isinstance(problem, Allocation | Chain):
        return 0
    cells = sum(len(row) for _, row in _rows(problem))
    states = min(problem.budget // problem.step + 1, cells)
    return cells * states // 2 if isinstance(problem, Allocation) else cells
