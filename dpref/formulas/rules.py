"""The formulas of a `general` problem as expressions, each with the names that it may use.

While a step is taken, an environment holds k, the step's entries of `by_step`, the state and the
control, in that order. After the last step it holds the state alone.
"""

import ast
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import InputError, quoted, suggestion, within
from dpref.exact import Number
from dpref.formulas.checking import FUNCTIONS, Checker, Scope, Typed
from dpref.formulas.data import Choices, Datum, Named, Single, assignments, depth_of, singles
from dpref.formulas.expressions import (
    Apply,
    Constant,
    Environment,
    Expression,
    Keyed,
    Slot,
    closure,
    depths,
)
from dpref.formulas.operations import factor, whole_numbers
from dpref.formulas.syntax import OPEN, TIMES, Token, parsed, reading, tokens_of

KEYWORDS = ("and", "or", "not", "if", "else")
_TO = Token("sign", "..")
_SIGNS = {*"+-*/%()[],.<>", "**", "//", "==", "!=", "<=", ">=", *KEYWORDS}
_INSTEAD = {"=": "==", "&": "and", "|": "or", "!": "not", "?": "A if C else B"}
_TAKEN = {
    "k": "the number of the step",
    "next": "the next state",
    **dict.fromkeys(FUNCTIONS, "a function"),
    **dict.fromkeys(KEYWORDS, "a word of the formulas"),
}


class Written(NamedTuple):
    """The keys of a problem that bear on its formulas."""

    by_step: Named[tuple[Datum, ...]]
    data: Named[Datum]
    start: Named[Number]
    controls: Named[Choices]
    next: Named[str]
    require: str | None
    gain: str
    end: str | None
    final: str | None
    combine: str


class Formulas(NamedTuple):
    """A problem's formulas as functions. `end` and `final` know the last state alone."""

    choices: Sequence[Callable[[Environment], Sequence[Single]]]  # one for each name of the control
    next: Sequence[Callable[[Environment], Number]]  # one for each name of the state
    require: Callable[[Environment], bool]
    gain: Callable[[Environment], Number]
    end: Callable[[Environment], bool]
    final: Callable[[Environment], Number] | None


@frozen
class Rules:
    """An expression for each formula, with the defaults filled in."""

    choices: tuple[Expression, ...]  # for each name of the control, the list of its values
    next: tuple[Expression, ...]  # for each name of the state
    require: Expression
    gain: Expression
    end: Expression
    final: Expression | None


@lru_cache(8)  # a record checks its formulas as it is made, and is usually solved next
def rules_of(problem: Written) -> Rules:
    """Check every name and every formula. An error names the key."""
    _check_names(problem)
    data = {name: _typed(Constant(datum), datum) for name, datum in problem.data}
    choices, step = _choices(problem, data)
    following = _next_state(problem, step)
    after = {f"next.{name}": Typed(part, "number") for name, part in following.items()}
    move = evolve(step, scope=Scope({**step.scope.names, **after}, {}))
    last = _after_the_last_step(problem, data)
    final = problem.final
    return Rules(
        choices=choices,
        next=tuple(following.values()),
        require=move.condition(problem.require, "require"),
        gain=_as_a_term(problem, move.number(problem.gain, "gain")),
        end=last.condition(problem.end, "end"),
        final=None if final is None else _as_a_term(problem, last.number(final, "final")),
    )


def compiled(rules: Rules) -> Formulas:
    """Each expression as a closure."""
    return Formulas(
        choices=[closure(choices) for choices in rules.choices],
        next=[closure(part) for part in rules.next],
        require=closure(rules.require),
        gain=closure(rules.gain),
        end=closure(rules.end),
        final=None if rules.final is None else closure(rules.final),
    )


def node_count(rules: Rules) -> int:
    """How many nodes are evaluated for one move, at most."""
    return sum(len(list(depths(part))) for part in (*rules.next, rules.require, rules.gain))


def _as_a_term(problem: Written, formula: Keyed) -> Keyed:
    if problem.combine == "product":
        return evolve(formula, inner=Apply(factor, (formula.inner,)))
    return formula


def _check_names(problem: Written) -> None:
    meanings = dict(_TAKEN)
    for key in ("by_step", "data", "start", "controls"):
        for name, _ in getattr(problem, key):
            if name in meanings:
                raise InputError(
                    f"{quoted(name)} is defined twice: it is also {meanings[name]}", key
                )
            if tokens_of(name[:200]) != [Token("name", name)]:
                rule = "letters, digits and _, and does not start with a digit"
                raise InputError(f"{quoted(name)} cannot be a name, which has {rule}", key)
            meanings[name] = f"a name in `{key}`"


def _typed(expression: Expression, datum: Datum, indices_taken: int = 0) -> Typed:
    words = frozenset(single for single in singles(datum) if isinstance(single, str))
    sort: Literal["word", "number"] = "word" if words else "number"
    return Typed(expression, sort, depth_of(datum) - indices_taken, words)


@frozen
class _Moment:
    """A moment of the process, at which formulas are read: what is known, and how to say it."""

    scope: Scope
    place: Callable[[Environment], str]

    def number(self, text: str, *path: str) -> Keyed:
        return self._keyed(text, path, self._number)

    def condition(self, text: str | None, *path: str) -> Expression:
        return Constant(True) if text is None else self._keyed(text, path, self._condition)

    def range(self, text: str, *path: str) -> Expression:
        return self._keyed(text, path, self._range)

    def _keyed(
        self, text: str, path: tuple[str, ...], read: Callable[[list[Token]], Expression]
    ) -> Keyed:
        with within(*path), reading(text):
            expression = read(tokens_of(text))
            found = list(islice(depths(expression), limits.FORMULA_NODES + 1))
            if len(found) > limits.FORMULA_NODES or max(found) > limits.FORMULA_DEPTH:
                raise InputError("is nested too deeply")
        return Keyed(expression, text, path, self.place)

    def _number(self, tokens: Sequence[Token]) -> Expression:
        formula = parsed(_written_out(tokens))
        return Checker(formula, self.scope).number(formula.tree)

    def _condition(self, tokens: Sequence[Token]) -> Expression:
        formula = parsed(_written_out(tokens))
        if isinstance(formula.tree, ast.BinOp):
            raise InputError("is a number, and not a condition; compare it, as in x >= 0")
        return Checker(formula, self.scope).condition(formula.tree)

    def _range(self, tokens: list[Token]) -> Expression:
        if tokens.count(_TO) != 1:
            raise InputError('is not a range such as "0..5", nor a list such as ["keep", "sell"]')
        middle = tokens.index(_TO)
        low, high = self._number(tokens[:middle]), self._number(tokens[middle + 1 :])
        return Apply(whole_numbers, (low, high))


def _written_out(given: Iterable[Token]) -> list[Token]:
    """The tokens as Python would have them. A * may be left out only after a number, as in 2x."""
    tokens: list[Token] = []
    for token in given:
        if token.text in KEYWORDS:
            token = Token("sign", token.text)
        if token.kind == "sign" and token.text not in _SIGNS:
            hint = f"; write {_INSTEAD[token.text]}" if token.text in _INSTEAD else ""
            raise InputError(f"uses {quoted(token.text)}, which is not allowed{hint}")
        follows_a_number = bool(tokens) and tokens[-1].kind == "number"
        if follows_a_number and (token.kind == "name" or token == OPEN):
            tokens.append(TIMES)
        tokens.append(token)
    return tokens


def _choices(problem: Written, data: dict[str, Typed]) -> tuple[tuple[Expression, ...], _Moment]:
    """The values of each name of the control, which may depend on the names before it; and the
    moment at which all are chosen."""
    slots = {"k": Typed(Slot(0), "number")}
    for name, entries in problem.by_step:
        slots[name] = _typed(Slot(len(slots)), entries, indices_taken=1)
    for name, _ in problem.start:
        slots[name] = Typed(Slot(len(slots)), "number")
    barred = {name: "which is chosen only after this" for name, _ in problem.controls}
    barred |= {f"next.{name}": "which only `require` and `gain` may" for name, _ in problem.start}

    def now() -> _Moment:
        return _Moment(Scope(data | slots, barred), lambda env: _during_a_step(problem, env))

    choices: list[Expression] = []
    for name, given in problem.controls:
        if isinstance(given, str):
            choices.append(now().range(given, "controls", name))
            slots[name] = Typed(Slot(len(slots)), "number")
        else:
            choices.append(Constant(given))
            slots[name] = _typed(Slot(len(slots)), given, indices_taken=1)
    return tuple(choices), now()


def _next_state(problem: Written, step: _Moment) -> dict[str, Expression]:
    following = {name: step.scope.names[name].expression for name, _ in problem.start}
    for name, text in problem.next:
        if name not in following:
            advice = suggestion(name, following)
            raise InputError(f"{quoted(name)} is not a name in `start`; {advice}", "next")
        following[name] = step.number(text, "next", name)
    return following


def _after_the_last_step(problem: Written, data: dict[str, Typed]) -> _Moment:
    state = [name for name, _ in problem.start]
    slots = {name: Typed(Slot(place), "number") for place, name in enumerate(state)}
    of_a_step = ["k", *dict(problem.by_step), *dict(problem.controls)]
    barred = dict.fromkeys(of_a_step, "which has no value after the last step")
    barred |= {f"next.{name}": f"but the last state is just {quoted(name)}" for name in state}
    scope = Scope(data | slots, barred)
    return _Moment(scope, lambda env: f"after the last step, in state {assignments(state, env)}")


def _during_a_step(problem: Written, env: Environment) -> str:
    """The step, the state, and as much of the control as has been chosen."""
    state_at = 1 + len(problem.by_step)
    control_at = state_at + len(problem.start)
    state = assignments(dict(problem.start), env[state_at:control_at])
    control = assignments(dict(problem.controls), env[control_at:])
    place = f"at step {env[0]}, in state {state}"
    return f"{place}, with the control {control}" if control else place
