"""Run the vectors against a Python function, under pytest or any other test runner."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack
from unittest import SkipTest

from dpref.oracle.cases.domains import Domain, Narrowing
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.summary import case_parts, labelled
from dpref.oracle.judge.tolerance import tolerance_of
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.outcomes import Result

__all__ = ["Vector", "check", "vectors"]


def vectors(
    *,
    models: Sequence[str] = (),
    tags: Sequence[str] = (),
    skip: Sequence[str] = (),
    exact: bool = False,
    large: bool = False,
    **narrowing: Unpack[Narrowing],
) -> list[Vector]:
    """The vectors that `dpref conform` would run with the same selection.

    >>> all("min" in vector.tags for vector in vectors(models=["staged"], tags=["min"]))
    True
    """
    return cases(Domain(models=models, tags=tags, skip=skip, exact=exact, large=large, **narrowing))


def check(
    solver: Callable[[dict[str, Any]], Mapping[str, Any]],
    vector: Vector,
    *,
    tolerance: object = None,
    epsilon: object = None,
) -> None:
    """Call the solver with the problem as `json.loads` reads it, and judge what it returns.

    A wrong answer raises AssertionError with the judge's message; "unsupported" skips the test.

    >>> vector = vectors(models=["staged"], tags=["infeasible"])[0]
    >>> check(lambda problem: {"status": "infeasible"}, vector)
    >>> check(lambda problem: {"value": 0}, vector)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    AssertionError: wrong-status
    """
    __tracebackhide__ = True
    answer = solver(json.loads(vector.line))
    verdict = vector.verdict_on(answer, tolerance_of(tolerance, epsilon))
    if verdict.verdict == "unsupported":
        raise SkipTest(verdict.message)
    if not verdict.correct:
        result = Result(vector, "wrong", verdict.message, verdict, repr(answer))
        raise AssertionError(f"{vector.id}\n{labelled(case_parts(result, Dialect()))}")
