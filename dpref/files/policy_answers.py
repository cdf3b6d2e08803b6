"""Reading other solvers' answers to a `general` problem whose answer is a policy."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from attrs import frozen

from dpref.errors import InputError, within
from dpref.fields import listed, one_of, whole
from dpref.files.answers import STATUSES, claimed_number, claims_in
from dpref.files.syntax import keyed
from dpref.formulas.data import Named, Single, is_word, values_of
from dpref.models.general import General

Values: TypeAlias = tuple[Single, ...]
# For each step, or for None alone: the control, by the state and then what is observed.
Rules: TypeAlias = Mapping[int | None, Mapping[Values, Values]]


@frozen
class PolicyAnswer:
    """What a solver claims. None is a claim that was not made."""

    status: str = "optimal"
    value: Fraction | None = None
    policy: Rules | None = None


def read_policy_answer(problem: General, data: object) -> PolicyAnswer:
    """An InputError means that the answer is malformed."""
    readers: dict[str, Callable[[object], object]] = {
        "status": partial(one_of, words=STATUSES),
        "value": claimed_number,
        "policy": partial(_rules, problem),
    }
    answer = PolicyAnswer(**claims_in(_without_nulls(data), readers))
    if answer.status == "optimal" and answer.value is None and answer.policy is None:
        raise InputError("an answer needs a value or a policy")
    if answer.status == "infeasible" and (answer.value is not None or answer.policy):
        raise InputError("an infeasible answer cannot have a value or a policy")
    return answer


def _rules(problem: General, value: object) -> Rules:
    rules: dict[int | None, dict[Values, Values]] = {}
    for i, (k, known, control) in enumerate(listed(partial(_row, problem), value)):
        if rules.setdefault(k, {}).setdefault(known, control) != control:
            raise InputError("an earlier row has another control for the same situation", i)
    return rules


def _row(problem: General, value: object) -> tuple[int | None, Values, Values]:
    """The step, all that is known before the choice, and the control."""
    keys = ["state", "control"]
    if problem.steps != "infinite":
        keys.append("step")
    if problem.observed:
        keys.append("observed")
    row = keyed(_without_nulls(value), keys, keys)

    def read(key: str, names: Named[object], convert: Callable[[object], Single]) -> Values:
        with within(key):
            return values_of(list(dict(names)), convert, row.get(key, ()))

    with within("step"):
        k = None if problem.steps == "infinite" else whole(row["step"], 1, problem.steps)
    state = read("state", problem.start, claimed_number)
    observed = read("observed", problem.observed, _single)
    return k, state + observed, read("control", problem.controls, _single)


def _without_nulls(value: object) -> object:
    """A key that is null counts as absent."""
    if isinstance(value, dict):
        return {key: part for key, part in value.items() if part is not None}
    return value


def _single(value: object) -> Single:
    return str(value) if is_word(value) else claimed_number(value)
