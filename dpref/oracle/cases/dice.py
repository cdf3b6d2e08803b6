"""Random choices that are the same on every run and every version of Python."""

import random
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Choices seeded by an id. Python promises a stable sequence only for Random.random."""

    def __init__(self, id: str) -> None:
        self._random = random.Random(id).random

    def roll(self, low: int, high: int) -> int:
        return low + int(Fraction(self._random()) * (high - low + 1))

    def one(self, *choices: T) -> T:
        return choices[self.roll(0, len(choices) - 1)]

    def chance(self, percent: int) -> bool:
        return self.roll(1, 100) <= percent
