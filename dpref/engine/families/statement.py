"""A problem as it was read, in plain values. The working opens with it.

A value is a number, a text, a state, a function or a `Listing`; the reports write each kind out.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from attrs import frozen

from dpref.bellman import Process
from dpref.engine.families.words import Words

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


def aim(process: Process[Any, Any], words: Words) -> str:
    """The end of a task, such as "so that the total income is as large as possible"."""
    total = f"total {words.gain}" if process.combine == "sum" else f"product of the {words.gain}s"
    best = "large" if process.goal == "max" else "small"
    return f"so that the {total} is as {best} as possible"
