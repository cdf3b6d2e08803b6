"""What a refusal suggests instead. A remedy is named only after a short trial of it has worked."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import count, takewhile
from typing import TypeAlias

from attrs import evolve

from dpref.engine.formulation import Formulation
from dpref.engine.meter import Meter
from dpref.engine.routes import Route
from dpref.errors import DprefError, InputError, LimitError, OverLimit, WrongMethod
from dpref.exact import written
from dpref.fields import Sampled
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.yearly import METHODS, AfterEffect, MultiYear, Yearly

Stepped: TypeAlias = Allocation | MultiYear | AfterEffect

# A trial's units of work: about a second. Those of the splits of a grid pass the quickest.
TRIAL, GRID_TRIAL = 4_000_000, 50_000_000
TRIAL_MEMORY = 4_000_000  # bytes: a new state takes far longer than a split does
HOPELESS = 1000  # times the limits


@contextmanager
def asking(problem: object, meter: Meter, route: Route) -> Iterator[None]:
    """Around each question from outside: it has the limits to itself, and a refusal gets advice."""
    meter.restart()
    try:
        yield
    except OverLimit as error:
        found = _remedies(problem, route)
        if error.factor is not None and error.factor < HOPELESS:
            least = meter.factor * error.factor + 1
            found.append(f"--limit N allows N times the usual; it may take far more than {least}")
        raise LimitError(". ".join([str(error), *found])) from None
    except WrongMethod as error:
        raise InputError(
            ". ".join([error.cause, *_remedies(problem, route)]), *error.path
        ) from None


def obstacle(model: Formulation) -> str | None:
    """Why a problem has no plan at all, where that is plain."""
    others = other_methods(model.problem) if model.method == "interpolated" else []
    if others:
        return ". ".join(["the grid is at fault: it has no value next to the funds", *others])
    return model.family.obstacle(model.optima)


def other_methods(problem: object) -> list[str]:
    """A sentence for each other method that finds a plan."""
    if not isinstance(problem, MultiYear):
        return []
    found = []
    for method in METHODS:
        with suppress(InputError):
            if method != problem.method and _works(evolve(problem, method=method)):
                result = "an estimate" if method == "interpolated" else "an exact answer"
                found.append(f"For {result}, use {method} (--method {method})")
    return found


def _remedies(problem: object, route: Route) -> list[str]:
    if route == "literal" and isinstance(problem, Stepped) and _works(problem):
        return ["Without --literal it is solved"]
    found, flag = other_methods(problem), ""
    if isinstance(problem, MultiYear) and problem.method == "continuous":
        if found:
            return found
        problem, flag = evolve(problem, method="discrete"), "--method discrete "
    if isinstance(problem, Stepped) and (step := _coarser(problem)):
        found.append(f"{flag}--step {written(step)}, a coarser step, would fit")
    return found


def _tried(problem: Stepped) -> bool:
    """Whether it has a plan. OverLimit if a trial is too short to tell."""
    model = Formulation(problem, route="fast")
    if on_grid := isinstance(problem, Yearly) and model.grid:
        model.meter.most_memory = TRIAL_MEMORY
    with model.meter.at_most(GRID_TRIAL if on_grid else TRIAL):
        if model.value is None:
            return False
    with model.meter.at_most(TRIAL):
        return next(model.optima.plans(), None) is not None and model.optima.count() != 0


def _works(problem: Stepped) -> bool:
    with suppress(DprefError):
        return _tried(problem)
    return False


def _coarser(problem: Stepped) -> Fraction | None:
    """The finest of the steps 2, 5, 10, 20... times as large that passes a trial."""
    series = (m * 10**power for power in count() for m in (2, 5, 10))
    times = list(takewhile(lambda m: m * problem.step <= problem.budget, series))
    best = None
    for m in reversed(times):
        try:
            if _tried(variant := _thinned(problem, m)):
                best = variant.step
        except LimitError:
            break
        except InputError:
            continue
    return best


def _thinned(problem: Stepped, m: int) -> Stepped:
    if not isinstance(problem, Allocation):
        return evolve(problem, step=m * problem.step)
    rows = [e.income for e in problem.enterprises]
    if not all(callable(row) or isinstance(row, Sampled) for row in rows):
        raise InputError("a listed table has its own step")
    thinned = [Enterprise(row if callable(row) else row[::m]) for row in rows]
    return evolve(problem, step=m * problem.step, enterprises=thinned)
