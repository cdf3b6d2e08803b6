"""A problem as it was read, in plain values. The working opens with it.

A value is a number, a text, a state, a function or a `Listing`; the reports write each kind out.
"""

from collections.abc import Sequence
from typing import TypeAlias

from attrs import frozen

from dpref.fields import Combine, Goal

Fact: TypeAlias = tuple[str, object]  # a name and a value, such as ("budget", 60)


@frozen(eq=False, repr=False)
class Listing:
    """Several values in the place of one, such as the start states."""

    values: Sequence[object]


@frozen(eq=False, repr=False)
class DataTable:
    """Rows of values. The first `labels` columns are text, and None is an empty cell."""

    caption: str
    columns: Sequence[object]
    rows: Sequence[Sequence[object]]
    labels: int = 0


@frozen(eq=False, repr=False)
class Statement:
    """What is asked, in a sentence; then the single values of the problem; then its tables."""

    task: str
    facts: Sequence[Fact]
    tables: Sequence[DataTable] = ()


def aim(goal: Goal, combine: Combine, gain: str) -> str:
    """The end of a task, such as "so that the total income is as large as possible"."""
    total = f"total {gain}" if combine == "sum" else f"product of the {gain}s"
    return f"so that the {total} is as {'large' if goal == 'max' else 'small'} as possible"
