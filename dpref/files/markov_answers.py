"""Reading other solvers' answers to Markov problems, from JSON, lists or arrays."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import count, takewhile
from numbers import Rational
from typing import TypeVar

from attrs import evolve, frozen

from dpref.errors import InputError, described, quoted, suggestion, within
from dpref.exact import exact, written
from dpref.fields import listed, one_of
from dpref.files.answers import STATUSES, Double, claimed_number, claims_in
from dpref.files.arrays import plain
from dpref.files.syntax import keyed
from dpref.models.markov import Markov, states

T = TypeVar("T")

# The tolerance of numbers that have fewer digits than a double, by the name of their type.
TOLERANCES = {"float32": Fraction(1, 10**5), "float16": Fraction(1, 100)}


@frozen
class MarkovAnswer:
    """What a solver claims. `policy` and `optimal_actions` have an entry for each step, or a
    single one for an infinite horizon."""

    status: str = "optimal"
    value: Fraction | None = None
    values: Mapping[str, Fraction] | None = None
    policy: tuple[Mapping[str, str], ...] | None = None
    optimal_actions: tuple[Mapping[str, tuple[str, ...]], ...] | None = None
    tolerance: Fraction | None = None  # that its numbers are owed, if they are shorter than doubles
    transposed_policy: tuple[Mapping[str, str], ...] | None = None  # if it is a square array

    @property
    def holds_a_double(self) -> bool:
        """Whether some value is owed a tolerance."""
        return any(isinstance(z, Double) for z in (self.value, *(self.values or {}).values()))


def read_markov_answer(problem: Markov, data: object) -> MarkovAnswer:
    """An InputError means that the answer is malformed. An entry that is null counts as absent."""
    known = _States.of(problem)

    def by_step(convert: Callable[[object], T], value: object) -> tuple[dict[str, T], ...]:
        if problem.horizon == "infinite":
            return (known.choices(convert, value),)
        steps = known.transposed(value, problem.horizon)
        if steps and len(steps) != len(known.numbered):
            raise InputError(
                f"expected a row for each of the {len(steps):,} steps, found a row for each state "
                "and a column for each step; pass its transpose, which for an array is .T"
            )
        return listed(partial(known.choices, convert), plain(value))

    readers: dict[str, Callable[[object], object]] = {
        "status": partial(one_of, words=STATUSES),
        "value": _number,
        "values": partial(known.entries, _number),
        "policy": partial(by_step, _name),
        "optimal_actions": partial(by_step, _names),
    }
    answer = MarkovAnswer(**claims_in(data, readers), tolerance=_tolerance_of(data))
    claims_nothing = answer.value is None and not answer.values and answer.policy is None
    if answer.status == "optimal" and claims_nothing:
        raise InputError("an answer needs a value, values or a policy")
    if isinstance(data, dict) and (steps := known.transposed(data.get("policy"), problem.horizon)):
        with suppress(InputError):
            return evolve(answer, transposed_policy=by_step(_name, steps))
    return answer


@frozen
class _States:
    """The states of a problem, by which the entries of an answer go."""

    every: Mapping[str, None]
    acting: frozenset[str]
    numbered: tuple[str, ...]  # "0", "1" and so on, if every state with actions is one of those

    @classmethod
    def of(cls, problem: Markov) -> "_States":
        every, acting = states(problem), frozenset(a.state for a in problem.actions)
        numbered = tuple(takewhile(every.__contains__, map(str, count())))
        return cls(every, acting, numbered if acting.issubset(numbered) else ())

    def entries(self, convert: Callable[[object], T], value: object) -> dict[str, T]:
        """An entry for each of some states, from an object or from a list."""
        found: dict[str, T] = {}
        for state, entry in self._pairs(plain(value)):
            if state not in self.every:
                raise InputError(f"no state is {quoted(state)}; {suggestion(state, self.every)}")
            if state in found:
                raise InputError(f"the state {quoted(state)} is given twice")
            if entry is not None:
                with within(state):
                    found[state] = convert(entry)
        return found

    def choices(self, convert: Callable[[object], T], value: object) -> dict[str, T]:
        """The same for actions. A list cannot leave out a state that has none, so whatever fills
        that place is passed over."""
        given = plain(value)
        if isinstance(given, list | tuple):
            given = {state: entry for state, entry in self._pairs(given) if state in self.acting}
        return self.entries(convert, given)

    def transposed(self, value: object, horizon: int | str) -> list[tuple[object, ...]]:
        """The columns of an array that has a row for each state and a column for each step."""
        given = plain(value)
        if not isinstance(given, list | tuple) or len(given) != len(self.numbered):
            return []
        rows = [row for row in map(plain, given) if isinstance(row, list | tuple)]
        fits = [len(row) for row in rows] == [horizon] * len(given)
        return list(zip(*rows, strict=True)) if fits else []

    def _pairs(self, value: object) -> Iterator[tuple[str, object]]:
        if not isinstance(value, list | tuple):
            given = keyed(value, value if isinstance(value, dict) else ())
            return ((_name(state), entry) for state, entry in given.items())
        if not self.numbered:
            raise InputError(
                "expected an object with an entry for each state; a list will do only if the "
                'states are named "0", "1" and so on'
            )
        if len(value) != len(self.numbered):
            raise InputError(
                f"expected an entry for each of the {len(self.numbered):,} states, "
                f"found {len(value):,}"
            )
        return zip(self.numbered, value, strict=True)


def _number(value: object) -> Fraction:
    return claimed_number(plain(value))


def _name(value: object) -> str:
    """The name of a state or an action. The whole number 3 stands for the name "3"."""
    given = plain(value)
    if isinstance(given, str):
        return given
    if isinstance(given, Rational | float | Decimal) and exact(given).denominator == 1:
        return written(exact(given))
    raise InputError(f"expected a name or a whole number, found {described(given)}")


def _names(value: object) -> tuple[str, ...]:
    return listed(_name, plain(value))


def _tolerance_of(data: object) -> Fraction | None:
    """The widest tolerance that the type of one of the answer's values calls for."""
    if not isinstance(data, dict):
        return None
    values = data.get("values")
    parts = [data.get("value"), values]
    if isinstance(values, dict):
        parts.extend(values.values())
    elif isinstance(values, list | tuple):
        parts.extend(values)
    types = {str(getattr(part, "dtype", "")).rpartition(".")[2] for part in parts}
    return max((TOLERANCES[name] for name in types & TOLERANCES.keys()), default=None)
