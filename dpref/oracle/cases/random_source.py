"""Random choices that are the same on every run and every version of Python."""

import random
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")


class RandomSource:
    """Choices seeded by an id. Python promises a stable sequence only for Random.random."""

    def __init__(self, id: str) -> None:
        self._random = random.Random(id).random

    def randint(self, low: int, high: int) -> int:
        return low + int(Fraction(self._random()) * (high - low + 1))

    def choice(self, *choices: T) -> T:
        return choices[self.randint(0, len(choices) - 1)]

    def chance(self, percent: int) -> bool:
        return self.randint(1, 100) <= percent
