"""Problems one edit simpler than a given one.

Hypothesis shrinks the choices that made a problem, and can stop short where two of them must
change together. These edits work on the problem itself, and finish the job.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from dpref.errors import InputError
from dpref.files.problems import from_data, to_data
from dpref.models.catalogue import Problem

_DEFAULTS = {"goal": "max", "spend": "all", "combine": "sum", "end": None}


def shrunk(problem: Problem, fails: Callable[[Problem], bool]) -> Problem:
    """The problem, made simpler one edit at a time for as long as it still fails."""
    while True:
        smaller = next(filter(fails, simpler(problem)), None)
        if smaller is None:
            return problem
        problem = smaller


def simpler(problem: Problem) -> Iterator[Problem]:
    data = to_data(problem)
    edits = [
        data | {key: plain} for key, plain in _DEFAULTS.items() if data.get(key, plain) != plain
    ]
    if data.get("step", 1) != 1:
        edits.append(data | {"step": 1, "budget": data["budget"] / data["step"]})
    if data["model"] == "allocation" and data["budget"] >= data["step"]:
        edits += _with_less_budget(data)
    for edit in (*edits, *_smaller(data)):
        with suppress(InputError):
            yield from_data(edit)


def _with_less_budget(data: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """An allocation with half the budget; then with a step less, and any one column taken out."""
    rows = [enterprise["income"] for enterprise in data["enterprises"]]

    def edited(budget: Fraction, incomes: list[list[object]]) -> dict[str, Any]:
        return data | {"budget": budget, "enterprises": [{"income": row} for row in incomes]}

    half = data["budget"] // data["step"] // 2
    yield edited(half * data["step"], [row[: half + 1] for row in rows])
    for j in reversed(range(max(map(len, rows)))):
        yield edited(data["budget"] - data["step"], [row[:j] + row[j + 1 :] for row in rows])


def _smaller(value: Any) -> Iterator[Any]:
    """The value with a part of one list dropped, or one number made plainer."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from (value | {key: other} for other in _smaller(item))
    elif isinstance(value, list):
        yield from _shorter(value)
        for i, item in enumerate(value):
            yield from ([*value[:i], other, *value[i + 1 :]] for other in _smaller(item))
    elif isinstance(value, int | Fraction):
        near = dict.fromkeys((0, 1, -1, 2, int(value), int(Fraction(value, 2))))
        yield from (n for n in near if _size(n) < _size(value))


def _shorter(items: list[Any]) -> Iterator[list[Any]]:
    if len(items) > 8:
        half = len(items) // 2
        yield from (items[:half], items[half:])
    for i in reversed(range(len(items))):
        yield items[:i] + items[i + 1 :]


def _size(number: int | Fraction) -> tuple[int, int, bool]:
    return number.denominator, abs(number.numerator), number < 0
