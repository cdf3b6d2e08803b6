"""The formulas of a `general` problem as expressions, each with the names that it may use.

While a step is taken, an environment holds k, the step's entries of `by_step`, the state, the
`observed` quantities, the control and the `random` quantities, in that order and as far as they are
known. At the end it holds the state alone.
"""

import ast
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import islice, takewhile
from typing import Literal, NamedTuple

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import InputError, quoted, suggestion, within
from dpref.exact import Number, written
from dpref.fields import Horizon
from dpref.formulas.checking import FUNCTIONS, Checker, Scope, Typed
from dpref.formulas.data import (
    Choices,
    Datum,
    Named,
    Quantity,
    assignments,
    depth_of,
    singles,
)
from dpref.formulas.distributions import (
    Distribution,
    ValuesOf,
    Variable,
    check_one_each,
    distribution,
)
from dpref.formulas.expressions import (
    Apply,
    Choice,
    Constant,
    Environment,
    Expression,
    Keyed,
    Slot,
    closure,
    depths,
    places_used,
)
from dpref.formulas.operations import factor, whole_numbers
from dpref.formulas.syntax import OPEN, TIMES, Token, parsed, reading, tokens_of

KEYWORDS = ("and", "or", "not", "if", "else")
_TO = Token("sign", "..")
_SIGNS = {*"+-*/%()[],.<>", "**", "//", "==", "!=", "<=", ">=", *KEYWORDS}
_INSTEAD = {
    **{"=": "==", "=>": ">=", "=<": "<=", "<>": "!=", "&": "and", "!": "not"},
    **{";": "a comma", "÷": "/"},
    **dict.fromkeys("⌊⌋⌈⌉", "floor(x) or ceil(x)"),
    **dict.fromkeys("?:", "A if C else B"),
    **dict.fromkeys("{}", "round brackets"),
    **dict.fromkeys("'\"‘’“”`", "a word between two plain quotes, as in 'keep'"),
    "|": "A or B for a condition, and abs(x) for a size",
    "..": "a range only as the values of a control or of a random quantity",
}
_EQUALS = Token("sign", "=")
_LOOP = "has a `for`, but formulas have no loops; write the terms out, as in a[0] + a[1] + a[2]"
_NOT_YET_DRAWN = "which is drawn only after this; what is known before the choice is `observed`"
_TAKEN = {
    "k": "the number of the step",
    "next": "the next state",
    **dict.fromkeys(FUNCTIONS, "a function"),
    **dict.fromkeys(KEYWORDS, "a word of the formulas"),
}


class Written(NamedTuple):
    """The keys of a problem that bear on its formulas."""

    steps: Horizon
    by_step: Named[tuple[Datum, ...]]
    data: Named[Datum]
    start: Named[Number]
    observed: Named[Quantity]
    controls: Named[Choices]
    random: Named[Quantity]
    next: Named[str]
    require: str | None
    gain: str
    stop: str | None
    end: str | None
    final: str | None
    combine: str


class Formulas(NamedTuple):
    """A problem's formulas as functions. `stop`, `end` and `final` know the state alone."""

    observed: Sequence[Distribution]
    random: Sequence[Distribution]
    choices: Sequence[ValuesOf]  # one for each name of the control
    next: Sequence[Callable[[Environment], Number]]  # one for each name of the state
    guard: Callable[[Environment], bool]  # as much of `require` as is known before the last draw
    require: Callable[[Environment], bool]
    gain: Callable[[Environment], Number]
    stop: Callable[[Environment], bool]
    end: Callable[[Environment], bool]
    final: Callable[[Environment], Number] | None


@frozen
class Rules:
    """An expression for each formula, with the defaults filled in."""

    observed: tuple[Variable, ...]
    random: tuple[Variable, ...]
    choices: tuple[Expression, ...]  # for each name of the control, the list of its values
    next: tuple[Expression, ...]  # for each name of the state
    guard: Expression
    require: Expression
    gain: Expression
    stop: Expression
    end: Expression
    final: Expression | None


@lru_cache(8)  # a record checks its formulas as it is made, and is usually solved next
def rules_of(problem: Written) -> Rules:
    """Check every name and every formula. An error names the key."""
    _check_names(problem)
    data = {name: _typed(Constant(datum), datum) for name, datum in problem.data}
    step = _before_a_step(problem, data)
    observed, step = _variables(step, "observed", problem.observed)
    choices, step = _choices(step, problem.controls)
    random, step = _variables(step, "random", problem.random)
    following = _next_state(problem, step)
    after = {f"next.{name}": Typed(part, "number") for name, part in following.items()}
    move = evolve(step, scope=evolve(step.scope, names={**step.scope.names, **after}))
    require = move.condition(problem.require, "require")
    last = _at_the_end(problem, data)
    final = problem.final
    return Rules(
        observed=observed,
        random=random,
        choices=choices,
        next=tuple(following.values()),
        guard=_known_before(step.size - len(random), require),
        require=require,
        stop=last.condition(problem.stop, "stop") if problem.stop is not None else Constant(False),
        gain=_as_a_term(problem, move.number(problem.gain, "gain")),
        end=last.condition(problem.end, "end"),
        final=None if final is None else _as_a_term(problem, last.number(final, "final")),
    )


def compiled(rules: Rules) -> Formulas:
    """Each expression as a closure."""
    return Formulas(
        observed=[distribution(each, closure(each.values)) for each in rules.observed],
        random=[distribution(each, closure(each.values)) for each in rules.random],
        choices=[closure(choices) for choices in rules.choices],
        next=[closure(part) for part in rules.next],
        guard=closure(rules.guard),
        require=closure(rules.require),
        gain=closure(rules.gain),
        stop=closure(rules.stop),
        end=closure(rules.end),
        final=None if rules.final is None else closure(rules.final),
    )


def _known_before(place: int, condition: Expression) -> Expression:
    """The first terms of `a and b and ...` that use nothing from this place of the environment on.

    They rule a control out before its probabilities are needed.
    """
    if all(used < place for used in places_used(condition)):
        return condition
    match condition:
        case Keyed(inner):
            return evolve(condition, inner=_known_before(place, inner))
        case Choice(first, _, Constant(False)):
            return _known_before(place, first)
    return Constant(True)


def _as_a_term(problem: Written, formula: Keyed) -> Keyed:
    if problem.combine == "product":
        return evolve(formula, inner=Apply(factor, (formula.inner,)))
    return formula


def _check_names(problem: Written) -> None:
    meanings = dict(_TAKEN)
    for key in ("by_step", "data", "start", "observed", "controls", "random"):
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
    size: int  # of the environment

    def number(self, text: str, *path: str) -> Keyed:
        return self._keyed(text, path, self._number)

    def condition(self, text: str | None, *path: str) -> Expression:
        return Constant(True) if text is None else self._keyed(text, path, self._condition)

    def values(self, given: Choices, *path: str) -> Expression:
        return self._keyed(given, path, self._range) if isinstance(given, str) else Constant(given)

    def _keyed(
        self, text: str, path: tuple[str, ...], read: Callable[[list[Token]], Expression]
    ) -> Keyed:
        with within(*path), reading(text):
            tokens = tokens_of(text)
            if Token("name", "for") in tokens and "for" not in self.scope.names:
                raise InputError(_LOOP)
            expression = read(tokens)
            found = list(islice(depths(expression), limits.FORMULA_NODES + 1))
            if len(found) > limits.FORMULA_NODES or max(found) > limits.FORMULA_DEPTH:
                raise InputError(f"is nested too deeply; use at most {limits.FORMULA_DEPTH} levels")
        return Keyed(expression, text, path, self.place)

    def _number(self, tokens: Sequence[Token]) -> Expression:
        if _EQUALS in takewhile(lambda token: token.text != "if", tokens):
            raise InputError("is an equation; write only its right side, or == for a comparison")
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
        texts = [token.text for token in tokens]
        before, after = texts[:middle], texts[middle:]
        if sum(map(before.count, "([{")) > sum(map(before.count, ")]}")):
            raise InputError('has its .. inside brackets; write a range with none, as in "0..5"')
        if {"step", "by"} & set(after) - self.scope.names.keys():
            raise InputError("has a step, but a range goes by 1; list the values, as in [0, 2, 4]")
        if middle in (0, len(tokens) - 1):
            raise InputError('lacks an end; a range needs both, as in "0..5" or "0..stock"')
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


def _before_a_step(problem: Written, data: dict[str, Typed]) -> _Moment:
    """The moment at which the step and the state are known."""
    slots = {"k": Typed(Slot(0), "number")}
    for name, entries in problem.by_step:
        slots[name] = _typed(Slot(len(slots)), entries, indices_taken=1)
    for name, _ in problem.start:
        slots[name] = Typed(Slot(len(slots)), "number")
    size = len(slots)
    barred = dict.fromkeys(dict(problem.observed), "which is drawn only after this")
    barred |= dict.fromkeys(dict(problem.controls), "which is chosen only after this")
    barred |= dict.fromkeys(dict(problem.random), _NOT_YET_DRAWN)
    barred |= {f"next.{name}": "which only `require` and `gain` may" for name, _ in problem.start}
    if problem.steps == "infinite":
        del slots["k"]
        barred["k"] = "but infinite steps are not numbered; count them in a part of the state"
    return _Moment(Scope(data | slots, barred), partial(_during_a_step, problem), size)


def _choices(now: _Moment, controls: Named[Choices]) -> tuple[tuple[Expression, ...], _Moment]:
    """The values of each name of the control, and the moment at which all are chosen."""
    choices = []
    for name, given in controls:
        choices.append(now.values(given, "controls", name))
        now = _knowing_one_of(now, name, given)
    return tuple(choices), now


def _variables(
    now: _Moment, key: str, quantities: Named[Quantity]
) -> tuple[tuple[Variable, ...], _Moment]:
    """The quantities under this key, and the moment at which all are drawn."""
    variables = []
    for name, quantity in quantities:
        values = now.values(quantity.values, key, name, "values")
        now = _knowing_one_of(now, name, quantity.values)
        given, path = quantity.probability, (key, name, "probability")
        if isinstance(given, tuple) and isinstance(quantity.values, tuple):
            with within(*path):
                check_one_each(len(quantity.values), len(given))
        listed = given if isinstance(given, tuple) else [] if given is None else [given]
        texts = [p if isinstance(p, str) else written(p) for p in listed]
        formulas = tuple(now.number(text, *path) for text in texts)
        is_listed = isinstance(given, tuple)
        variables.append(Variable(values, formulas, is_listed, (key, name), now.place))
    return tuple(variables), now


def _knowing_one_of(now: _Moment, name: str, values: Choices) -> _Moment:
    """The next moment, at which a name has one of these values."""
    slot = Slot(now.size)
    typed = Typed(slot, "number") if isinstance(values, str) else _typed(slot, values, 1)
    scope = evolve(now.scope, names={**now.scope.names, name: typed})
    return _Moment(scope, now.place, now.size + 1)


def _next_state(problem: Written, step: _Moment) -> dict[str, Expression]:
    following = {name: step.scope.names[name].expression for name, _ in problem.start}
    for name, text in problem.next:
        if name not in following:
            advice = suggestion(name, following)
            raise InputError(f"{quoted(name)} is not a name in `start`; {advice}", "next")
        following[name] = step.number(text, "next", name)
    return following


def _at_the_end(problem: Written, data: dict[str, Typed]) -> _Moment:
    """The moment at which the state alone is known."""
    state = [name for name, _ in problem.start]
    slots = {name: Typed(Slot(place), "number") for place, name in enumerate(state)}
    of_a_step = [*problem.by_step, *problem.observed, *problem.controls, *problem.random]
    when = "after the last step" if problem.stop is None else "between steps"
    barred = dict.fromkeys(["k", *dict(of_a_step)], f"which has no value {when}")
    barred |= {f"next.{name}": f"but the last state is just {quoted(name)}" for name in state}
    scope = Scope(data | slots, barred)
    return _Moment(scope, lambda env: f"{when}, in state {assignments(state, env)}", len(state))


def _during_a_step(problem: Written, env: Environment) -> str:
    """The step, the state, and as much as has been drawn and chosen."""
    parts = [] if env[0] is None else [f"at step {env[0]}"]
    values = iter(env[1 + len(problem.by_step) :])
    for words, names in (
        ("in state", dict(problem.start)),
        ("having observed", dict(problem.observed)),
        ("with the control", dict(problem.controls)),
        ("and the outcome", dict(problem.random)),
    ):
        known = assignments(names, list(islice(values, len(names))))
        if known:
            parts.append(f"{words} {known}")
    return ", ".join(parts)
