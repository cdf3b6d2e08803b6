"""The blocks that a report is made of. All their strings are plain text, in every format."""

import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import frozen

from dpref.exact import Number, rounded, shown, written


@frozen(eq=False, repr=False)
class Heading:
    text: str
    level: int = 2


@frozen(eq=False, repr=False)
class Paragraph:
    text: str


@frozen(eq=False, repr=False)
class Sheet:
    """A table. The first `labels` columns are text, and the rest are numbers."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 0
    marked: frozenset[int] = frozenset()  # the rows of optimal controls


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


Block: TypeAlias = Heading | Paragraph | Sheet | Chart


def figure(value: object, full: bool = True) -> str:
    """A number, a state or a control in a table. Unless `full`, a long number is approximated."""
    if isinstance(value, tuple):
        return "(" + ", ".join(figure(part, full) for part in value) + ")"
    if type(value) is int or isinstance(value, Fraction):
        text = written(value)
        return text if full or len(text) <= 14 else f"≈{rounded(value, 8)}"
    return "no plan" if value is None else str(value)


def approximate(value: object) -> str:
    """A figure, with an approximation beside a long fraction or instead of a vast one."""
    text = figure(value)
    if not isinstance(value, int | Fraction):
        return text
    return shown(value) if len(written(value)) <= 60 else f"≈ {rounded(value)}"


def printable(text: str) -> str:
    """Text in which control characters, which could move or recolour a terminal, are spelt out."""
    if text.isprintable():
        return text
    unsafe = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in unsafe or c in _OVERRIDES else c for c in text
    )


_OVERRIDES = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"  # these reorder what follows
