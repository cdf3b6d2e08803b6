"""The rounding errors that the earlier steps have left in a state.

Each rounding is followed on its own, with its sign, through all the parts of the state. A bound on
each part alone would not do: under `a = 2*a - b, b = a` it would more than double at every step,
though the true error only grows in proportion to the number of steps.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Self, TypeAlias

from attrs import frozen

from dpref.exact import Number, total
from dpref.oracle.judge.rounding import Rounded, magnitude, shortened

Effect: TypeAlias = tuple[Number, ...]  # of one rounding at its worst, on each part of the state

MOST_FOLLOWED = 400  # roundings; those before them are then bounded in each part alone


@frozen
class StateErrors:
    """The error in each part is at most its `own`, and the magnitudes of the `shared` effects."""

    own: tuple[Number, ...]
    shared: tuple[Effect, ...] = ()

    @classmethod
    def left_in(cls, parts: Sequence[Rounded]) -> Self:
        """The errors in a state that has just been worked out."""
        effects = defaultdict[int, list[Number]](lambda: [0] * len(parts))
        for i, part in enumerate(parts):
            for source, error in part.inherited.items():
                effects[source][i] = shortened(error) if error > 0 else -shortened(-error)
        own, shared = [part.own for part in parts], list[Effect]()
        for _, effect in sorted(effects.items()):
            is_shared = sum(map(bool, effect)) > 1
            if is_shared and len(shared) < MOST_FOLLOWED:
                shared.append(tuple(effect))
            else:
                own = [error + magnitude(more) for error, more in zip(own, effect, strict=True)]
        return cls(tuple(own), tuple(shared))

    @property
    def bounds(self) -> tuple[Number, ...]:
        """The greatest error in each part."""
        by_part = zip(self.own, *self.shared, strict=True)
        return tuple(total(map(magnitude, errors)) for errors in by_part)

    def on(self, values: Iterable[Number]) -> list[Rounded]:
        """The parts of a state that has these errors. The latest roundings are numbered first."""
        parts = []
        for i, (value, own) in enumerate(zip(values, self.own, strict=True)):
            sources = enumerate((effect[i] for effect in self.shared), len(self.own))
            inherited = {source: error for source, error in ((i, own), *sources) if error}
            parts.append(Rounded(value, 0, inherited))
        return parts

    def worse(self, other: "StateErrors") -> "StateErrors":
        """For two ways to one state: the larger errors, raised in any part where they are less."""
        if self == other:
            return self
        smaller, larger = sorted((self, other), key=lambda errors: total(errors.bounds))
        parts = zip(larger.own, larger.bounds, smaller.bounds, strict=True)
        own = tuple(own + max(0, needed - bound) for own, bound, needed in parts)
        return StateErrors(own, larger.shared)
