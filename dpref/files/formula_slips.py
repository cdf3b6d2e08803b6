"""Likely slips in the formulas of `general`."""

import operator
import re
from collections.abc import Iterator

from attrs import fields_dict

from dpref.errors import quoted
from dpref.formulas.expressions import Apply, Constant, Expression, Keyed, Slot, nodes, places_used
from dpref.formulas.rules import Rules
from dpref.formulas.syntax import tokens_of
from dpref.models.general import General, rules

_COMPARISONS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)
_MIRRORED = {
    operator.lt: operator.gt,
    operator.gt: operator.lt,
    operator.le: operator.ge,
    operator.ge: operator.le,
}
# Ways of writing a number that mean something else in a formula.
_MISREAD = {
    r"\d%\s*[-+]": "takes a remainder with its %; for a percentage write 0.1, and not 10%",
    r"\d,0\d|, \d+,\d|\d,\d+, ": (
        "has a comma that parts two numbers; if one number is meant, write it as 1000 or 0.5, and "
        "if two, put a space after the comma"
    ),
}


def formula_slips(problem: General) -> Iterator[str]:
    """A sentence for each."""
    read = rules(problem)
    yield from _unchanging(problem, read)
    yield from _counting_from_zero(problem, read)
    yield from _misread_numbers(read)
    yield from _unused(problem, read)
    yield from _swapped_keys(problem, read)
    if problem.steps == "infinite" and problem.final is not None and problem.stop is None:
        yield "final: with infinite steps and no `stop` the process never ends, so it is never paid"


def _of_a_step(read: Rules) -> list[Expression]:
    """The formulas that are evaluated while a step is taken."""
    drawn = [e for v in (*read.observed, *read.random) for e in (v.values, *v.probabilities)]
    changes = [part for part in read.next if isinstance(part, Keyed)]
    return [*drawn, *read.choices, *changes, read.require, read.gain]


def _unchanging(problem: General, read: Rules) -> Iterator[str]:
    """A part of the state that has no `next`, though some formula reads it after the first step."""
    used = places_used(read.stop, read.end, read.final or Constant(0))
    if problem.steps != 1:
        used |= {place - 1 - len(problem.by_step) for place in places_used(*_of_a_step(read))}
    for i, (name, _) in enumerate(problem.start):
        if i in used and name not in dict(problem.next):
            yield (
                f"start: {quoted(name)} never changes, since `next` has no formula for it. Give it "
                f"one; if it is meant to stay as it is, that formula is {quoted(name)}"
            )
            return


def _counting_from_zero(problem: General, read: Rules) -> Iterator[str]:
    """A comparison of k with a number that suits the steps 0 to n - 1, and not 1 to n."""
    for formula in _of_a_step(read):
        if isinstance(formula, Keyed) and any(_is_idle(node, problem) for node in nodes(formula)):
            yield (
                f"{'.'.join(formula.path)}: the formula {quoted(formula.text)} has a comparison of "
                f"k that comes out the same at every step, since k runs from 1 to {problem.steps}"
            )


def _is_idle(node: Expression, problem: General) -> bool:
    """Whether it compares k with 0, or asks whether k is before the first step or past the last."""
    match node:
        case Apply(compare, (Slot(0), Constant(number))) if compare in _COMPARISONS:
            pass
        case Apply(compare, (Constant(number), Slot(0))) if compare in _COMPARISONS:
            compare = _MIRRORED.get(compare, compare)
        case _:
            return False
    if problem.steps in (1, "infinite") or compare is operator.le:
        return number == 0 or (number == 1 and compare is operator.lt)
    asked = operator.eq if compare is operator.ne else compare
    return number == 0 or not any(asked(k, number) for k in range(1, int(problem.steps) + 1))


def _misread_numbers(read: Rules) -> Iterator[str]:
    for formula in _as_written(read):
        for pattern, effect in _MISREAD.items():
            if re.search(pattern, formula.text):
                yield f"{'.'.join(formula.path)}: the formula {quoted(formula.text)} {effect}"


def _as_written(read: Rules) -> list[Keyed]:
    """Every formula that has a text."""
    formulas = [*_of_a_step(read), read.stop, read.end, read.final]
    return [formula for formula in formulas if isinstance(formula, Keyed)]


def _unused(problem: General, read: Rules) -> Iterator[str]:
    """A random quantity that no formula uses, or a key of the problem that is among the names."""
    used = {token.text for formula in _as_written(read) for token in tokens_of(formula.text)}
    for key in ("observed", "random"):
        for name in dict(getattr(problem, key)):
            if name not in used:
                yield f"{key}: no formula uses {quoted(name)}, so it has no effect"
    for key in ("data", "start"):
        for name in dict(getattr(problem, key)):
            if name in fields_dict(General) and name not in used and name not in dict(problem.next):
                yield (
                    f"{key}: no formula uses {quoted(name)}. If it is meant as a key of the "
                    f"problem, move it out of `{key}`; in TOML, above the first section"
                )


def _swapped_keys(problem: General, read: Rules) -> Iterator[str]:
    """`end` is a condition and `final` a number, and the two are easily swapped."""
    if problem.end and _is_converted(read.end, bool):
        yield (
            f"end: {quoted(problem.end)} is a number, so any last state in which it is not 0 is "
            "accepted. To add it to the total, call it `final`; if not, add != 0"
        )
    if problem.final and _is_converted(read.final, int):
        yield (
            f"final: {quoted(problem.final)} is a condition, so it adds 1 or 0 to the total. To "
            "demand it of the last state, call it `end`; if not, write 1 if ... else 0"
        )


def _is_converted(formula: Expression | None, to: type) -> bool:
    """Whether the whole formula had to be turned into this sort."""
    if not isinstance(formula, Keyed):
        return False
    return isinstance(formula.inner, Apply) and formula.inner.operation is to
