"""Tags: what a problem has in it that a solver might get wrong. All are derived, none assigned."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

from dpref.coordinates import numbers as coordinates
from dpref.engine import plans
from dpref.engine.solution import Solution, model_of
from dpref.exact import written
from dpref.files.problems import to_data
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models.allocation import Allocation, Budgeted
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import METHODS, AfterEffect, MultiYear, Yearly, each_year, functions
from dpref.oracle.scales import scale_of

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
    "zero-factor": "a product has a factor of 0",
    "matrix": "the matrix dialect can express it",
    "reinvest": "income is reinvested",
    "keep": "funds must be kept",
    "yearly": "a function or the reinvested share varies by year",
    "tables": "a function is a table",
    "nonlinear": "a polynomial has a degree over 1 in x",
    "starts": "there are several start states",
    "end": "the end states are restricted",
    "exact": "doubles do not suffice, or not safely; numbers are sent as strings",
    "large": "it needs speed or depth",
}

CLOSEST = Fraction(1, 10**10)  # the least relative lead over the runner-up that doubles must see
LARGE_WORK, LARGE_STEPS = 1_000_000, 500


def numbers(data: object) -> Iterator[Fraction]:
    """Every number in a problem's plain data."""
    if isinstance(data, Fraction):
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from numbers(item)


def tags(problem: Problem, solution: Solution) -> tuple[str, ...]:
    model, every = model_of(solution), set(numbers(to_data(problem)))
    moves = solution.evaluate(solution.plan).moves if solution.plan else ()
    scale = scale_of(model, moves, solution.value or 0)
    lead = _lead(solution, scale)
    found = {
        model_name(problem): True,
        "min": problem.goal == "min",
        "product": model.process.combine == "product",
        "infeasible": solution.value is None,
        "ties": (solution.count or 0) > 1,
        "negative": any(x < 0 for x in every),
        "decimals": any(x.denominator > 1 for x in every),
        "big": any(abs(x) >= 10**6 for x in (*every, solution.value or Fraction(0))),
        "tiny": 0 < scale * 10**6 < 1,
        "close": lead * 10**6 < 1,
        "many-steps": model.process.steps >= 20,
        "exact": lead < CLOSEST or not _safe_in_doubles(problem, solution, every, scale),
        "large": model.process.steps > LARGE_STEPS or _table_work(problem) > LARGE_WORK,
        **(_staged(problem) if isinstance(problem, Staged) else _funded(problem)),
    }
    return tuple(tag for tag in TAGS if found.get(tag))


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


def _rows(problem: Allocation | Chain) -> list[tuple[int, Any]]:
    """Each row of incomes, after the steps that are gone before it applies."""
    tables: list[Any] = [e.income for e in problem.enterprises]
    if isinstance(problem, Allocation):
        return [(0, row) for row in tables]
    return [pair for table in tables for pair in enumerate(table)]


def _one_budget(problem: Allocation | Chain) -> dict[str, bool]:
    rows, steps = _rows(problem), problem.budget // problem.step
    holes, short = any(None in r for _, r in rows), any(p + len(r) <= steps for p, r in rows)
    options: tuple[object, ...] = (
        problem.goal,
        problem.combine,
        problem.spend,
        problem.step,
        problem.budget,
    )
    plain = isinstance(problem, Allocation) and options == ("max", "sum", "all", 1, steps)
    return {
        "holes": holes,
        "short": short,
        "income-at-zero": problem.combine == "sum" and any(any(row[:1]) for _, row in rows),
        "zero-factor": problem.combine == "product" and any(0 in row for _, row in rows),
        "matrix": plain and all(_is_matrix_row(row, steps) for _, row in rows),
    }


def _is_matrix_row(row: Any, steps: int) -> bool:
    return len(row) == steps + 1 and all(c is not None and "/" not in written(c) for c in row)


def _yearly(problem: Yearly) -> dict[str, bool]:
    entries = [value for _, value in functions(problem)]
    every = [f for value in entries for f in each_year(value)]
    found = {
        "reinvest": any(each_year(problem.reinvest)),
        "keep": bool(problem.keep),
        "yearly": any(isinstance(value, tuple) for value in (*entries, problem.reinvest)),
        "tables": any(isinstance(f, Table) for f in every),
        "nonlinear": any(
            isinstance(f, Polynomial | PastPolynomial) and len(f.coefficients) > 2 for f in every
        ),
    }
    return found | ({problem.method: True} if isinstance(problem, MultiYear) else {})


def _table_work(problem: Problem) -> int:
    if not isinstance(problem, Budgeted):
        return 0
    cells = sum(len(row) for _, row in _rows(problem))
    states = min(problem.budget // problem.step + 1, cells)
    return cells * states // 2 if isinstance(problem, Allocation) else cells


def _lead(solution: Solution, scale: Fraction) -> Fraction:
    """The least that any wrong turn off an optimal plan costs, as a share of the scale."""
    model, lead = model_of(solution), Fraction(1)
    process, z = model.process, model.optima.z
    if model.method != "discrete" or solution.value is None or not scale:
        return lead
    firsts = [(state, z(1)(state)) for state in process.starts]
    gaps = [abs(v - solution.value) / scale for _, v in firsts if v is not None]
    states = {state for state, v in firsts if v == solution.value}
    for k in range(1, process.steps + 1):
        before, states = states, set()
        for state in before:
            best: Any = z(k)(state)
            size = best if process.combine == "product" else scale
            for _, after, _, total in plans.options(process, z, k, state):
                gaps.append(abs(total - best) / size)
                states |= {after} if total == best else set()
    return min([lead, *filter(None, gaps)])


def _is_binary(x: Fraction) -> bool:
    """Whether a double holds this number exactly."""
    p, q = abs(x.numerator), x.denominator
    return not p or (q.bit_count() == 1 and p // (p & -p) < 2**53 and max(p, q) < 2**1020)


def _is_short(x: Fraction) -> bool:
    """Whether this number is the shortest spelling of a double of modest size."""
    text = written(abs(x))
    return "/" not in text and len(text.replace(".", "").strip("0")) <= 15 and len(text) < 200


def _safe_in_doubles(
    problem: Problem, solution: Solution, every: set[Fraction], scale: Fraction
) -> bool:
    value = solution.value or Fraction(0)
    if (solution.count or 0) >= 2**53 or not all(_is_binary(x) or _is_short(x) for x in every):
        return False
    if scale and not Fraction(1, 2**900) < scale < 2**1020:
        return False
    if abs(value) >= 2**53 and not all(map(_is_binary, (value, *every))):
        return False  # so large a double is whole, and may be printed as an integer
    if min(every, default=0) < 0 and not all(map(_is_binary, every)):
        cancels = solution.value is not None and 100 * scale < max(map(abs, every))
        if cancels:
            return False
    return not isinstance(problem, MultiYear | AfterEffect) or _edges_are_safe(problem, solution)


def _edges_are_safe(problem: MultiYear | AfterEffect, solution: Solution) -> bool:
    """Whether rounded funds stay on the right side of `keep`, of zero and of a table's end."""
    every = [f for _, value in functions(problem) for f in each_year(value)]
    data, model = to_data(problem), model_of(solution)
    tables = [f for f in every if isinstance(f, Table)]
    moving = [
        [e["returned"], e["income"] if any(each_year(problem.reinvest)) else None]
        for e in data["enterprises"]
    ]
    fixed = [problem.budget, problem.step, problem.keep, data["reinvest"]]
    spans = [1 / (b - a) for table in tables for a, b in pairwise(table.amounts)]
    ends = [x for table in tables for x in table.amounts]
    if model.method == "continuous" or all(map(_is_binary, numbers([moving, fixed, spans, ends]))):
        return True
    later = (coordinates(s)[0] for k in range(2, problem.years + 1) for s in model.states(k))
    covered = all(t.amounts[0] <= 0 and t.amounts[-1] >= problem.budget for t in tables)
    inside = not tables or (covered and all(funds < problem.budget for funds in later))
    return inside and not problem.keep and min(numbers(moving)) >= 0
