"""The blocks that a report is made of. All their strings are plain text, in every format."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeAlias

from attrs import frozen

from dpref.exact import Number, figure, rounded, shown, written

PLAN_NOTE = "← plan"
PAGE = 40  # the rows after which a long table's headings come again, where they cannot stay put


@frozen(eq=False, repr=False)
class Heading:
    """Level 1 is the title, 2 a part, and 3 a step."""

    text: str
    level: int = 2


@frozen(eq=False, repr=False)
class Paragraph:
    """Sentences. HTML makes a `strong` one stand out."""

    text: str
    strong: bool = False


@frozen(eq=False, repr=False)
class Glossary:
    """A list of terms, each with its meaning or its value."""

    entries: Sequence[tuple[str, str]]


@frozen(eq=False, repr=False)
class Sheet:
    """A table. The first `labels` columns are text, and the rest are numbers."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 0
    # Each of these sets holds the indices of some rows.
    marked: frozenset[int] = frozenset()  # those of optimal controls, which get a *
    on_plan: frozenset[int] = frozenset()  # those that the plan takes
    unused: frozenset[int] = frozenset()  # those of states that no plan passes through
    group_starts: frozenset[int] = frozenset()  # those with which a new state or step begins
    unused_note: str = "not reached"

    @property
    def has_notes(self) -> bool:
        """Whether any row has a note."""
        return bool(self.on_plan or self.unused)

    def note(self, row: int) -> str:
        """The words beside a row, if any."""
        if row in self.on_plan:
            return PLAN_NOTE
        return self.unused_note if row in self.unused else ""

    def pages(self) -> list[range]:
        """The rows in runs of about PAGE, each cut before a group if one begins near there."""
        cuts = [0]
        while len(self.rows) - cuts[-1] > PAGE + PAGE // 4:
            latest = cuts[-1] + PAGE
            near = self.group_starts.intersection(range(latest - PAGE // 2, latest + 1))
            cuts.append(max(near, default=latest))
        return [range(start, stop) for start, stop in pairwise([*cuts, len(self.rows)])]


@frozen(eq=False, repr=False)
class Series:
    """One colour of a chart: runs of points, each drawn unbroken. Bars use only the first run."""

    name: str
    runs: Sequence[Sequence[tuple[Number, Number]]]


@frozen(eq=False, repr=False)
class Chart:
    """A picture of figures that the tables also hold, so only HTML draws it."""

    kind: Literal["bars", "lines", "dots"]
    title: str
    axis: str
    series: Sequence[Series]
    ticks: Sequence[str] = ()  # for bars, the label under each


Block: TypeAlias = Heading | Paragraph | Glossary | Sheet | Chart


def rows_where(conditions: Iterable[bool]) -> frozenset[int]:
    """The rows whose condition holds."""
    return frozenset(i for i, holds in enumerate(conditions) if holds)


def changes(keys: Sequence[object]) -> frozenset[int]:
    """The rows whose key differs from that of the row above."""
    return frozenset(i for i, (above, key) in enumerate(pairwise(keys), 1) if key != above)


def with_decimal(value: object, full: bool = True) -> str:
    """A figure of the working, where a fraction has a decimal beside it: "2/3 ≈ 0.6667"."""
    if isinstance(value, tuple):
        return "(" + ", ".join(with_decimal(part, full) for part in value) + ")"
    text = figure(value, full)
    if not isinstance(value, Fraction) or "/" not in text:
        return text
    whole_part = min(abs(int(value)), 10**10)
    return f"{text} ≈ {rounded(value, len(str(whole_part)) + 3)}"


def approximate(value: object) -> str:
    """A figure of the result, with a decimal beside a long fraction or instead of a vast one."""
    if not isinstance(value, int | Fraction):
        return figure(value)
    return shown(value) if len(written(value)) <= 60 else f"≈ {rounded(value)}"
