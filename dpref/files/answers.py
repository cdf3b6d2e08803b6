"""Answers: writing dpref's own, and reading those of other solvers."""

from collections.abc import Callable, Hashable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from attrs import fields_dict, frozen

from dpref import limits
from dpref.engine.evaluation import evaluate
from dpref.engine.families.family import SomePlan
from dpref.engine.families.words import Words
from dpref.engine.formulation import Formulation
from dpref.engine.solution import Solution, is_uncounted, model_of
from dpref.errors import InputError, within
from dpref.exact import Number, decimal, exact, written
from dpref.fields import listed, one_of, whole
from dpref.files.syntax import keyed, parse_json
from dpref.models.general import General

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution
    from dpref.engine.markov.solution import MarkovSolution

STATUSES = ("optimal", "infeasible", "unsupported")


def plan_data(words: Words, plan: SomePlan) -> list[object]:
    """A plan as an answer lists it, in which every number is a string."""
    if not words.numeric:
        return [plan.start, *plan.controls]
    return [_control_data(u) for u in plan.controls]


def _control_data(u: object) -> object:
    if isinstance(u, tuple):
        return [_control_data(part) for part in u]
    return written(u) if isinstance(u, Number) else u


def answer_data(solution: "Solution | MarkovSolution[str, str] | PolicySolution") -> dict[str, Any]:
    """dpref's answer as plain data, in which every number is a string."""
    if isinstance(solution.problem, General) and not isinstance(solution, Solution):
        return _policy_data(solution)
    if not isinstance(solution, Solution):
        return {
            "status": solution.status,
            "value": written(solution.value),
            "values": {state: written(value) for state, value in solution.values.items()},
            "policy": solution.policy,
            "optimal_actions": solution.optimal_actions,
        }
    count = None if is_uncounted(solution) else solution.count
    return _deterministic_data(model_of(solution), solution.value, solution.plan, count)


def _policy_data(solution: "PolicySolution") -> dict[str, Any]:
    if solution.value is None:
        return {"status": "infeasible"}
    rows = [
        {key: part if key == "step" else _control_data(part) for key, part in row.items()}
        for row in solution.policy or ()
    ]
    return {"status": "optimal", "value": written(solution.value), "policy": rows}


def solved_data(model: Formulation) -> dict[str, Any]:
    """The same answer, straight from the engine."""
    plan = next(model.value_function.plans(), None)
    return _deterministic_data(model, model.value, plan, model.value_function.count())


def _deterministic_data(
    model: Formulation, value: Fraction | None, plan: SomePlan | None, count: int | None
) -> dict[str, Any]:
    if value is None or plan is None:
        return {"status": "infeasible"}
    data = {"status": "optimal", "value": written(value), "plan": plan_data(model.words, plan)}
    if count is not None:
        data["optimal_plans"] = written(count)
    if model.method == "interpolated":
        earned = evaluate(model, plan).total
        if earned is not None:
            data["earned"] = written(earned)
    return data


class _Literal(Decimal):
    """A JSON number with a point or an exponent."""


class Double(Fraction):
    """A number that was spelt as a double, and so is owed a tolerance."""


@frozen
class Cell:
    """A claim about Z*(step, state). None claims that no plan leads on."""

    step: int
    state: Hashable
    value: Fraction | None


@frozen
class Answer:
    """What a solver claims. None is a claim that was not made."""

    status: str = "optimal"
    value: Fraction | None = None
    plan: SomePlan | None = None
    optimal_plans: Fraction | None = None
    plans: tuple[SomePlan, ...] | None = None
    earned: Fraction | None = None
    tables: tuple[Cell, ...] | None = None


def parse_answer(text: str) -> Any:
    return parse_json(text, inexact=lambda literal: _Literal(decimal(literal)))


def holds_a_double(data: object) -> bool:
    """Whether any number in an answer's plain data is spelt as a double."""
    waiting = [data]
    while waiting:
        item = waiting.pop()
        if isinstance(item, _Literal | float | Double):
            return True
        if isinstance(item, dict):
            waiting.extend(item.values())
        elif isinstance(item, list | tuple):
            waiting.extend(item)
    return False


def claimed_number(value: object) -> Fraction:
    if isinstance(value, _Literal | float):
        return Double(exact(value))
    return exact(value, limits.ANSWER_DIGITS)


def _cell(model: Formulation, first_step: int, value: object) -> Cell:
    given = keyed(value, fields_dict(Cell), fields_dict(Cell))
    with within("step"):
        step = whole(given["step"], first_step, first_step + model.process.steps)
    with within("state"):
        state = model.family.read_state(given["state"], claimed_number)
    with within("value"):
        return Cell(step, state, None if given["value"] is None else claimed_number(given["value"]))


def claims_in(data: object, readers: dict[str, Callable[[object], object]]) -> dict[str, Any]:
    """Each key of an answer, read by its reader. A null is a claim that was not made."""
    claims: dict[str, object] = {}
    for key, value in keyed(data, readers).items():
        if value is not None:
            with within(key):
                claims[key] = readers[key](value)
    return claims


def read_answer(model: Formulation, data: object, forward: bool = False) -> Answer:
    """A solver's answer to a problem, from plain data. An InputError means that it is malformed.

    The cells of Z* have the steps 1 to n + 1. With `forward` they are cells of F, from 0 to n.
    """
    first_step = 0 if forward else 1
    plan = partial(model.family.read_plan, number=claimed_number)
    readers: dict[str, Callable[[object], object]] = {
        "status": partial(one_of, words=STATUSES),
        "value": claimed_number,
        "optimal_plans": claimed_number,
        "earned": claimed_number,
        "plan": plan,
        "plans": partial(listed, plan),
        "tables": partial(listed, partial(_cell, model, first_step)),
    }
    answer = Answer(**claims_in(data, readers))
    if answer.status == "optimal" and answer.value is None and answer.plan is None:
        raise InputError("an answer needs a value or a plan")
    has_a_total = answer.value is not None or answer.earned is not None
    if answer.status == "infeasible" and (has_a_total or answer.plan or answer.plans):
        raise InputError("an infeasible answer cannot have a value or a plan")
    return answer
