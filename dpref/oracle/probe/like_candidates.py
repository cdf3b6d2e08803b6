"""The ways to send a `general` problem: the orders of its numbers and lists."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice, pairwise, permutations, zip_longest
from typing import TypeAlias

from attrs import evolve

from dpref.models.general import General
from dpref.oracle.cases.ranges import has_named_steps, named_data
from dpref.oracle.probe.candidates import calls
from dpref.oracle.run.calling import Call
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import Layout
from dpref.oracle.run.outline import Outline
from dpref.oracle.run.templates import Template

Spellings: TypeAlias = Callable[[General, Sequence[str]], Iterator[tuple[int, str]]]

MOST_ORDERS = 720  # of one choice of names
MOST_CANDIDATES = 3000
PADDING = "[0] + "  # before a list, for a function that counts from 1
_SINGLY: Layout = ("one-per-line",)


def program_rounds(given: Dialect, own: General) -> list[list[Dialect]]:
    """The usual ways to write the problem; and then rarer ones, for a program that knew none.

    Such a program may first want a count of tests, or else read its lines in another way.
    """
    if given.template:
        return [[given]]
    usual = [evolve(given, template=one) for one in _ranked(own, _templates)]
    with_a_count = [] if given.before else [evolve(one, before=("1",)) for one in usual]
    singly = [evolve(given, template=one, layout=_SINGLY) for one in _ranked(own, _interleaved)]
    uneven = [evolve(given, template=one) for one in _ranked(own, _unevenly_split)]
    in_turns = zip_longest(with_a_count, singly, uneven)
    return [usual, [dialect for turn in in_turns for dialect in turn if dialect]]


def _ranked(own: General, templates: Spellings) -> list[Template]:
    """The likeliest first. A program may leave out names whose values are in its code."""
    names = list(named_data(own))
    choices = (sent for count in range(len(names), 0, -1) for sent in combinations(names, count))
    ranked = [
        (len(names) - len(sent) + oddness, text)
        for sent in islice(choices, 64)
        for oddness, text in templates(own, sent)
    ]
    texts = dict.fromkeys(text for _, text in sorted(ranked, key=lambda pair: pair[0]))
    return [*map(Template, islice(texts, MOST_CANDIDATES))]


def _templates(own: General, sent: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each template that sends these names, with a count of what is unusual in it."""
    data = named_data(own)
    lengths = {name: len(datum) for name in sent if isinstance(datum := data[name], tuple)}
    for order in islice(permutations(sent), MOST_ORDERS):
        is_list = [name in lengths for name in order]
        has_a_number_late = is_list != sorted(is_list)
        for side_by_side in (True, False):
            fields = _fields(order, lengths, side_by_side)
            yield has_a_number_late, _joined(fields, lengths, " ")
            yield has_a_number_late + 1, _joined(fields, lengths, "\\n")


def _interleaved(own: General, sent: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Those of `_templates` that have lists side by side, and no two single numbers on a line."""
    for oddness, text in _templates(own, sent):
        if re.search(r",\w", text) and " " not in text:
            yield oddness, text


def _unevenly_split(own: General, sent: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Those of `_templates`, with a line of three or more numbers broken in two."""
    for oddness, text in _templates(own, sent):
        gaps = [i for i, character in enumerate(text) if character == " "]
        if len(gaps) > 1:
            yield from ((oddness, f"{text[:i]}\\n{text[i + 1 :]}") for i in gaps)


def _fields(order: Sequence[str], lengths: dict[str, int], side_by_side: bool) -> list[list[str]]:
    """The names in each pair of braces. Neighbouring lists of one length may go side by side."""
    fields = [[order[0]]]
    for before, name in pairwise(order):
        if side_by_side and name in lengths and lengths.get(before) == lengths[name]:
            fields[-1].append(name)
        else:
            fields.append([name])
    if side_by_side:  # a list that is alone then has a line for each entry too
        return [
            [*names, ""] if len(names) == 1 and names[0] in lengths else names for names in fields
        ]
    return fields


def _joined(fields: Sequence[Sequence[str]], lists: dict[str, int], gap: str) -> str:
    """The gap stands between two single numbers. A list has lines of its own."""
    text = "{" + ",".join(fields[0]) + "}"
    for before, names in pairwise(fields):
        text += "\\n" if before[0] in lists or names[0] in lists else gap
        text += "{" + ",".join(names) + "}"
    return text


def call_rounds(given: Dialect, own: General, outline: Outline) -> list[list[Dialect]]:
    """The usual calls; then those whose lists count from 1; and those that start at the index 0."""
    by_step = [name for name, _ in own.by_step]
    arguments = list(named_data(own))
    if has_named_steps(own) and "steps" in outline.names:  # which then means the file's own
        arguments = arguments[1:] + [f"len({name})" for name in by_step[:1]]
    from_1 = [PADDING + name if name in by_step else name for name in arguments]
    choices = (arguments, from_1, [*arguments, "0"])
    usual, *rarer = (_calls(given, outline, names, by_step) for names in choices)
    known = set(usual)
    return [usual, *([one for one in batch if one not in known] for batch in rarer)]


def _calls(
    given: Dialect, outline: Outline, arguments: Sequence[str], by_step: Sequence[str]
) -> list[Dialect]:
    """A function takes some of the arguments, or the lists of `by_step` as one list of tuples."""
    assert given.call
    orders = permutations(by_step) if 2 <= len(by_step) <= 3 else ()
    zipped = [f"list(zip({', '.join(order)}))" for order in orders]

    def is_whole(listed: Sequence[str]) -> bool:
        with_lists = [one for one in listed if one in zipped or one.split()[-1] in by_step]
        is_zipped = any(one in zipped for one in listed)
        if "problem" in listed and "problem" not in arguments:
            return len(listed) == 1
        return bool(listed) and not (is_zipped and len(with_lists) > 1)

    found = calls(
        given.call, outline, list(dict.fromkeys([*arguments, *zipped, "problem"])), is_whole
    )
    parameters = outline.signature.parameters if outline.signature else ()

    def likelihood(call: Call) -> int:
        """An argument counts for the call if its parameter has the same name, and else against."""
        passed = call.expression.partition("(")[2].removesuffix(")").split(", ")
        return 2 * sum(map(str.__eq__, passed, parameters)) - len(call.names)

    ranked = sorted(islice(found, MOST_CANDIDATES), key=likelihood, reverse=True)
    return [evolve(given, call=call) for call in ranked]
