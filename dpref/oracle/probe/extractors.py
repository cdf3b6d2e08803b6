"""An extractor is a pattern or a path, with what it finds in the reply to each sample."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Generic, Protocol, TypeAlias, TypeVar

from attrs import frozen

from dpref.errors import InputError
from dpref.exact import Number
from dpref.files.answers import claimed_number
from dpref.oracle.cases.vectors import Vector

T = TypeVar("T")
Plan: TypeAlias = tuple[Number, ...]


class Probed(Protocol):
    """What the reading of replies needs to know of a sample."""

    @property
    def vector(self) -> Vector: ...

    @property
    def n(self) -> int:
        """The length of a plan."""

    def could_be_a_value(self, number: Fraction) -> bool: ...

    def could_be_an_amount(self, number: Number) -> bool: ...


@frozen
class Extractor(Generic[T]):
    """A pattern or a path, and what it finds in the reply to each sample."""

    spelling: str
    found: Sequence[T | None]
    stands_out: bool = True  # it is no cell of a printed table, and no part of a prompt
    has_gaps: bool = False  # it lists only some enterprises, and the rest are taken to get 0


Values: TypeAlias = Extractor[Fraction]
Plans: TypeAlias = Extractor[Plan]


def distinct(extractors: Iterable[Extractor[T]]) -> list[Extractor[T]]:
    """Of the extractors that find the same, the first."""
    first: dict[object, Extractor[T]] = {}
    for extractor in extractors:
        first.setdefault((tuple(extractor.found), extractor.stands_out), extractor)
    return list(first.values())


def as_value(item: object) -> Fraction | None:
    """The number, if it is one."""
    if item is None or type(item) is Fraction:
        return item
    try:
        return Fraction(claimed_number(item))
    except InputError:
        return None


def as_plan(item: object) -> Plan | None:
    """The numbers, if it is a list of them."""
    if not isinstance(item, list):
        return None
    numbers = tuple(number for number in map(as_value, item) if number is not None)
    return numbers if len(numbers) == len(item) else None
