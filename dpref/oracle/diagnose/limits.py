"""A solver's limits: the classes of input that it fails on, though it is right on plain ones."""

from collections.abc import Sequence

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.input_classes import InputClass
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.outcomes import Result


@frozen
class Limit:
    """Some input that the solver fails on, and the case that shows it."""

    name: str  # a tag, or words such as "over 12 enterprises"
    words: str
    classes: Sequence[InputClass]  # which hold those cases
    example: Result
    sharp_at: int | None = None  # the size or the number up to which it was first found right
    dialect: Dialect | None = None  # if the example fails only when it is sent in another way

    def flags(self, domain: Domain) -> str:
        """The flags that leave out those cases."""
        return " ".join(one.flag(domain) for one in self.classes)


@frozen
class Limits:
    """What is known of a solver's failures."""

    found: Sequence[Limit] = ()
    fault: Result | None = None  # a plain case that it fails

    @property
    def classes(self) -> list[InputClass]:
        return [one for limit in self.found for one in limit.classes]

    def hold(self, vector: Vector, domain: Domain) -> bool:
        """Whether the case lies beyond some limit."""
        return any(one.has(vector, domain) for one in self.classes)

    def left_out(self, domain: Domain) -> Domain | None:
        """The domain inside the limits; None if nothing is left."""
        try:
            for one in self.classes:
                domain = one.left_out(domain)
        except InputError:
            return None
        return domain

    def with_limit(self, limit: Limit) -> "Limits":
        """A tighter bound replaces an earlier one on the same sizes."""
        keys = [one.key for one in limit.classes]
        others = [old for old in self.found if [one.key for one in old.classes] != keys]
        return evolve(self, found=(*others, limit))

    def with_fault(self, fault: Result) -> "Limits":
        """The wrong answers of a faulty solver show no limit, so only crashes and hangs stay."""
        return Limits(
            [limit for limit in self.found if limit.example.is_broken], self.fault or fault
        )
