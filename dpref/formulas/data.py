"""Converters for the fields of `general`: names, each with a number, a list or a formula."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from attrs import field, fields_dict, frozen

from dpref import limits
from dpref.errors import InputError, described, quoted, suggestion, within
from dpref.exact import Number, exact, simplest, written
from dpref.fields import listed, located, to_text

T = TypeVar("T")
Single: TypeAlias = Number | str  # a number or a word
Datum: TypeAlias = "Single | tuple[Datum, ...]"
Named: TypeAlias = tuple[tuple[str, T], ...]  # names with their values, in the order given
Choices: TypeAlias = str | tuple[Single, ...]  # a range "A..B", or a list
Probability: TypeAlias = Single | tuple[Single, ...] | None  # numbers and formulas

_LIKE_A_NUMBER = r"\s*[-+−]?[0-9.,/ ]*[0-9][0-9.,/ ]*(?:[eE][-+]?[0-9]+)?\s*"


def named(convert: Callable[[object], T], value: object) -> Named[T]:
    """From a mapping, or from the tuple of its pairs, which is what a record keeps."""
    pairs = tuple(value.items()) if isinstance(value, Mapping) else value
    if not isinstance(pairs, tuple) or not all(isinstance(p, tuple) and len(p) == 2 for p in pairs):
        raise InputError(
            f"expected an object with an entry for each name, found {described(value)}"
        )
    found = []
    for name, entry in pairs:
        with within(to_text(name)):
            found.append((name, convert(entry)))
    return tuple(found)


def to_number(value: object) -> Number:
    return simplest(exact(value))


def is_word(value: object) -> bool:
    """Whether it is text that does not spell a number. "1,5" is a misspelt number, not a word."""
    return isinstance(value, str) and not re.fullmatch(_LIKE_A_NUMBER, value[:100])


def to_single(value: object) -> Single:
    return to_text(value) if is_word(value) else to_number(value)


def to_datum(value: object, depth: int = 0) -> Datum:
    """A number, a word, or a list of data that are all of one sort."""
    if isinstance(value, str | Mapping) or not hasattr(value, "__iter__"):
        return to_single(value)
    if depth == limits.NESTING:
        raise InputError(f"the lists are nested over {limits.NESTING} deep")
    entries = listed(lambda entry: to_datum(entry, depth + 1), value)
    _check_alike(entries)
    return entries


def singles(datum: Datum) -> list[Single]:
    """All the numbers or words in a datum."""
    if isinstance(datum, tuple):
        return [single for entry in datum for single in singles(entry)]
    return [datum]


def depth_of(datum: Datum) -> int:
    """How many indices lead to a number or a word."""
    if isinstance(datum, tuple):
        return 1 + max(map(depth_of, datum), default=0)
    return 0


def _check_alike(entries: tuple[Datum, ...]) -> None:
    """An empty list goes with any other lists."""
    sorts = [(i, _sort_of(entry)) for i, entry in enumerate(entries) if entry != ()]
    if () in entries and not all(isinstance(entry, tuple) for entry in entries):
        sorts.append((entries.index(()), "a list"))
    for i, sort in sorts:
        if sort != sorts[0][1]:
            entry = entries[i]
            found = quoted(entry) if isinstance(entry, str) else sort
            raise InputError(f"expected {sorts[0][1]}, like the other entries, found {found}", i)


def _sort_of(datum: Datum) -> str:
    noun = "word" if any(isinstance(single, str) for single in singles(datum)) else "number"
    if not isinstance(datum, tuple):
        return f"a {noun}"
    return "a list of " + "lists of " * (depth_of(datum) - 1) + f"{noun}s"


def to_list(value: object) -> tuple[Datum, ...]:
    datum = to_datum(value)
    if not isinstance(datum, tuple):
        cause = f"expected a list with an entry for each step, found {described(value)}"
        raise InputError(f"{cause}; what is the same at every step goes in `data`")
    if not datum:
        raise InputError("expected an entry for each step, found an empty list")
    return datum


def to_formula(value: object) -> str:
    """A formula's text. A bare number is a formula too."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        raise InputError(f"expected a formula in quotes, found {described(value)}")
    return written(exact(value))


def to_choices(value: object) -> Choices:
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping) or not hasattr(value, "__iter__"):
        wanted = 'a range such as "0..5", or a list of words or numbers'
        raise InputError(f"expected {wanted}, found {described(value)}")
    choices = listed(to_single, value, least=1)
    _check_alike(choices)
    seen = set()
    for i, choice in enumerate(choices):
        if choice in seen:
            raise InputError("this choice is listed twice", i)
        if isinstance(choice, str) and ".." in choice:
            raise InputError(f"{quoted(choice)} is a range, so write it without the [ and ]", i)
        seen.add(choice)
    return choices


def _to_chance(value: object) -> Number | str:
    """A number, or else a formula."""
    try:
        return to_number(value)
    except InputError:
        return to_formula(value)


def _to_probability(value: object) -> Probability:
    if isinstance(value, str | Mapping) or not hasattr(value, "__iter__"):
        return None if value is None else _to_chance(value)
    return listed(_to_chance, value, least=1)


@frozen(field_transformer=located)
class Quantity:
    """An entry of `observed` or `random`."""

    values: Choices = field(converter=to_choices)
    probability: Probability = field(default=None, converter=_to_probability)


def _to_quantity(value: object) -> Quantity:
    if isinstance(value, Quantity):
        return value
    if not isinstance(value, Mapping):
        wanted = 'an object such as {"values": [0, 1], "probability": [0.4, 0.6]}'
        raise InputError(f"expected {wanted}, found {described(value)}")
    keys = fields_dict(Quantity)
    for key in map(str, value):
        if key not in keys:
            raise InputError(f"unknown key {quoted(key)}; {suggestion(key, keys)}")
    if "values" not in value:
        raise InputError("the key 'values' is missing")
    return Quantity(**value)


def to_quantities(value: object) -> Named[Quantity]:
    return named(_to_quantity, value)


def to_lists(value: object) -> Named[tuple[Datum, ...]]:
    return named(to_list, value)


def to_data(value: object) -> Named[Datum]:
    return named(to_datum, value)


def to_state(value: object) -> Named[Number]:
    return _not_empty(named(to_number, value))


def to_controls(value: object) -> Named[Choices]:
    return _not_empty(named(to_choices, value))


def to_formulas(value: object) -> Named[str]:
    return named(to_formula, value)


def _not_empty(pairs: Named[T]) -> Named[T]:
    if not pairs:
        raise InputError("expected at least one name, found an empty object")
    return pairs


def assignments(names: Iterable[str], values: Iterable[Any]) -> str:
    """Names with their values for a message, as in "stock = 3, choice = 'keep'"."""
    spelt = [quoted(value) if isinstance(value, str) else written(value)[:60] for value in values]
    return ", ".join(f"{name} = {value}" for name, value in zip(names, spelt, strict=False))


def values_of(names: Sequence[str], convert: Callable[[object], T], value: object) -> tuple[T, ...]:
    """A value for each name, from a list, from an object with those names, or from the only one."""
    if isinstance(value, Mapping) and set(value) == set(names):
        value = [value[name] for name in names]
    if len(names) == 1 and not isinstance(value, list | tuple):
        value = [value]
    values = listed(convert, value)
    if len(values) != len(names):
        raise InputError(f"expected {len(names)} values ({', '.join(names)}), found {len(values)}")
    return values
