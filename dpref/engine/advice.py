"""What a refusal suggests instead. A remedy is named only after a short trial of it has worked.

A trial takes the strategy that the user chose, and asks what any command may: the value, a plan,
the count, and what the working needs.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import count, takewhile
from typing import TypeAlias, cast

from attrs import evolve

from dpref.engine.families.family import Deterministic
from dpref.engine.formulation import Formulation
from dpref.engine.meter import Meter, attempt
from dpref.engine.strategy import Strategy
from dpref.errors import DprefError, InputError, LimitError, OverLimit, WrongMethod
from dpref.exact import written
from dpref.fields import Sampled
from dpref.functions import Table
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.models.yearly import (
    METHODS,
    AfterEffect,
    Method,
    MultiYear,
    Yearly,
    each_year,
    functions,
)

Stepped: TypeAlias = Allocation | MultiYear | AfterEffect

TRIAL = 4_000_000  # units of work: about a second
GRID_TRIAL = 50_000_000  # the same for the shortcuts over years, whose units pass the quickest
TRIAL_MEMORY = 2_500_000  # bytes, for those: a new state takes far longer than a split does
HOPELESS = 1000  # times the limits

_APPROXIMATES = "which only approximates the optimum over all amounts"


@contextmanager
def asking(problem: object, meter: Meter, strategy: Strategy) -> Iterator[None]:
    """Around each question from outside: it has the limits to itself, and a refusal gets advice."""
    meter.restart()
    try:
        yield
    except OverLimit as error:
        sentences = [str(error), *_remedies(problem, strategy)]
        if error.factor is not None and error.factor < HOPELESS:
            least = meter.factor * error.factor + 1
            sentences.append("To allow more, raise the limit with --limit N")
            sentences.append(f"This problem needs N = {least} at least, perhaps much more")
        raise LimitError(". ".join(sentences)) from None
    except WrongMethod as error:
        sentences = [error.cause, *_remedies(problem, strategy)]
        raise InputError(". ".join(sentences), *error.path) from None


def obstacle(model: Formulation) -> str | None:
    """Why a problem has no plan at all, where that is plain."""
    if model.method == "interpolated":
        others = _other_methods(cast(MultiYear, model.problem), model.strategy)
        if others:
            cause = "the grid is at fault: the funds lie next to a point of it that has no value"
            return ". ".join([cause, *others])
    return model.family.obstacle(model.value_function)


def _remedies(problem: object, strategy: Strategy) -> list[str]:
    """A sentence for each change that is known to help."""
    if strategy == "literal" and _shortcut_works(problem):
        return ["Without --literal, a shortcut solves it"]
    if not isinstance(problem, Stepped):
        return []
    if not isinstance(problem, MultiYear):
        return _coarser_grid(problem, strategy)
    methods = _other_methods(problem, strategy)
    if problem.method != "continuous":
        return [*methods, *_coarser_grid(problem, strategy)]
    if methods:
        return methods
    step = _coarser_step(evolve(problem, method="discrete"), strategy)
    if step is None:
        return []
    flags = f"--method discrete --step {written(step)}"
    return [f"For the best plan on a coarse grid, {_APPROXIMATES}, use discrete ({flags})"]


def _shortcut_works(problem: object) -> bool:
    from dpref.engine.shortcuts import why_no_shortcut

    if isinstance(problem, Markov) or why_no_shortcut(problem):
        return False
    if isinstance(problem, General) and problem.has_policy:
        from dpref.engine.general.policies import solved

        meter = Meter()
        return attempt(meter, TRIAL, lambda: solved(problem, meter, "fast")) is not None
    return _works(cast(Deterministic, problem), "fast")


def _other_methods(problem: MultiYear, strategy: Strategy) -> list[str]:
    results: dict[Method, str] = {
        "discrete": f"the best plan on a grid of {written(problem.step)}, {_APPROXIMATES}",
        "interpolated": "an estimate",
        "continuous": "the exact optimum over all amounts",
    }
    found = []
    for method in METHODS:
        try:
            variant = evolve(problem, method=method)
        except InputError:  # the method does not take this problem's options
            continue
        if method != problem.method and _works(variant, strategy):
            found.append(f"For {results[method]}, use {method} (--method {method})")
    return found


def _coarser_grid(problem: Stepped, strategy: Strategy) -> list[str]:
    step = _coarser_step(problem, strategy)
    if step is None:
        return []
    return [f"With a coarser step (--step {written(step)}) the problem fits"]


def _coarser_step(problem: Stepped, strategy: Strategy) -> Fraction | None:
    """The finest of the steps 2, 5, 10, 20... times as large that passes a trial."""
    series = (digit * 10**power for power in count() for digit in (2, 5, 10))
    factors = list(takewhile(lambda factor: factor * problem.step <= problem.budget, series))
    best = None
    for factor in reversed(factors):
        try:
            variant = _thinned(problem, factor)
            if variant and _tried(variant, strategy):
                best = variant.step
        except LimitError:
            break
        except InputError:
            continue
    return best


def _thinned(problem: Stepped, factor: int) -> Stepped | None:
    """What `--step` makes of a problem with a step so many times as large, if that is known."""
    step = factor * problem.step
    if not isinstance(problem, Allocation):
        shortened = any(table.amounts[-1] % step for table in _tables_at_each_step(problem))
        return None if shortened else evolve(problem, step=step)
    rows = [enterprise.income for enterprise in problem.enterprises]
    if not all(callable(row) or isinstance(row, Sampled) for row in rows):
        return None  # a listed table has its own step
    thinned = [Enterprise(row if callable(row) else row[::factor]) for row in rows]
    return evolve(problem, step=step, enterprises=thinned)


def _tables_at_each_step(problem: Yearly) -> Iterator[Table]:
    """These may stand for rounded formulas, which another step would tabulate anew."""
    every = [f for _, value in functions(problem) for f in each_year(value)]
    for f in [*every, problem.final]:
        if isinstance(f, Table) and f.amounts[-1] == (len(f.amounts) - 1) * problem.step:
            yield f


def _works(problem: Deterministic, strategy: Strategy) -> bool:
    try:
        return _tried(problem, strategy)
    except DprefError:
        return False


def _tried(problem: Deterministic, strategy: Strategy) -> bool:
    """Whether it has a plan that every command can give. LimitError if a trial cannot tell."""
    meter = Meter()
    model = Formulation(problem, meter, "literal" if strategy == "literal" else "fast")
    quota = TRIAL
    if isinstance(problem, Yearly) and model.grid and strategy != "literal":
        quota, meter.most_memory = GRID_TRIAL, TRIAL_MEMORY
    with meter.at_most(quota):
        if model.value is None:
            return False
    meter.restart()
    with meter.at_most(TRIAL):
        plan = next(model.value_function.plans(), None)
        if plan is None or model.value_function.count() == 0:
            return False
    return _has_working(model)


def _has_working(model: Formulation) -> bool:
    """Whether `explain` can have Z* in tables, or else from the problem without its grid."""
    meter, value_function = model.meter, model.value_function
    meter.restart()
    if attempt(meter, TRIAL, lambda: value_function.has_tables):
        with meter.at_most(TRIAL):  # pruning finds an optimum without Z*
            return any(value_function.z(1)(start) is not None for start in model.process.starts)
    with meter.at_most(TRIAL):
        return Formulation(model.family.without_grid(), meter).value is not None
