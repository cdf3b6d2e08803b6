"""The continuous method: choose between `linear` and `piecewise`, or say why neither applies."""

from fractions import Fraction
from functools import partial
from itertools import islice

from attrs import evolve

from dpref.engine import cells as piecewise
from dpref.engine import splits
from dpref.engine.formulation import Formulation, discrete
from dpref.errors import InputError
from dpref.exact import written
from dpref.functions import Function, Polynomial, Table
from dpref.limits import Meter
from dpref.models import linear, multi_year
from dpref.models.yearly import MultiYear, each_year, functions


def _is_straight(f: Function) -> bool:
    return isinstance(f, Polynomial) and not any(f.coefficients[2:])


def _is_proportional(f: Function) -> bool:
    return isinstance(f, Polynomial) and _is_straight(f) and not f.coefficients[0]


def is_linear(problem: MultiYear) -> bool:
    """Whether Z*(k, ξ) = c·ξ. If not, the problem must be piecewise linear or it is refused."""
    every = [(path, f) for path, value in functions(problem) for f in each_year(value)]
    for path, f in every:
        if not (isinstance(f, Table) or _is_straight(f)):
            cause = "the continuous method needs linear functions or tables; use discrete"
            raise InputError(cause, *path)
    if not problem.keep and all(_is_proportional(f) for _, f in every):
        return True
    if len(problem.enterprises) != 2 or problem.spend != "all":
        raise InputError(
            "with tables, constant terms or funds to keep, the continuous method needs two "
            "enterprises that spend all; use discrete",
            "method",
        )
    return False


def formulate(problem: MultiYear, meter: Meter) -> Formulation:
    if is_linear(problem):
        (process, z), curve = linear.solve(problem, meter), None
    else:
        process, z, curve = piecewise.solve(problem, meter)

    def obstacle() -> str | None:
        if not process.controls(1, problem.budget):
            return f"in year 1 the funds ({written(problem.budget)}) have no admissible split"
        if curve and not curve(problem.years + 1):
            return f"{written(problem.keep)} must be kept, but the funds cannot reach that"
        return None

    def breakpoints(k: int) -> list[Fraction]:
        if k == 1 or not curve:
            return [problem.budget]
        return sorted({funds for segment in curve(k) for funds in (segment.start, segment.stop)})

    rules = splits.rules(problem, process, False, obstacle)
    at_corners = discrete(process, z, multi_year.words(problem), rules, breakpoints)
    return evolve(
        at_corners,
        kind="continuous",
        plans=lambda: islice(at_corners.plans(), 1),
        count=lambda: None,
        clamp=partial(splits.clamped, problem),
        curve=curve,
    )
