"""A year's moves in whole numbers: for each split of a state, the income and the next state.

A number is a pair (p, q) for p/q. A state is its coordinates over one denominator, which comes
last. Each enterprise's income and return are worked out once for each amount, and the splits of
a state are taken in batches, one enterprise at a time.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from math import ceil, floor, gcd, lcm
from operator import add
from typing import TypeAlias

from dpref import limits
from dpref.engine.memo import Remembered
from dpref.engine.shortcuts.splits import WholeSpan, whole_splits
from dpref.engine.whole_numbers import Whole, whole
from dpref.functions import Function, PastPolynomial, Polynomial, horner, value_of
from dpref.models.yearly import Yearly, bounds, first_alike, in_year

Ratio: TypeAlias = tuple[int, int]  # p/q with q > 0, not always in lowest terms
OfAmount: TypeAlias = Callable[[int], Ratio]
Effects: TypeAlias = tuple[OfAmount, OfAmount]  # an amount's income, and what it adds to the funds

BATCH = 10_000  # amounts
SHORT = 2**200  # a denominator below this is not worth reducing
CACHE_BYTES = 20_000_000  # bytes of remembered incomes and returns, after which all are forgotten


class SplitBatch:
    """Some splits of one state. Their amounts and the state's `past` count units of 1/`unit`."""

    def __init__(self, splits: list[Whole], effects: list[Effects], past: Whole, unit: int) -> None:
        self.splits, self._effects, self._past, self._unit = splits, effects, past, unit
        self._columns = list(zip(*splits, strict=True))

    def incomes(self) -> Iterable[Ratio]:
        """The income of each split."""
        return self._summed([income for income, _ in self._effects])

    def next_states(self) -> Iterable[Whole]:
        """The state that each split leads to, not in lowest terms."""
        funds = self._summed([added for _, added in self._effects])
        if not self._past:
            return funds
        unit = self._unit
        return [
            (a * unit, *[x * b for x in map(add, self._past, split)], b * unit)
            for (a, b), split in zip(funds, self.splits, strict=True)
        ]

    def _summed(self, terms: list[OfAmount]) -> Iterable[Ratio]:
        sums: Iterable[Ratio] = map(terms[0], self._columns[0])
        for i in range(1, len(terms)):
            sums = list(map(_plus, sums, map(terms[i], self._columns[i])))
        return sums


def _plus(one: Ratio, other: Ratio) -> Ratio:
    """p/q + r/s."""
    (p, q), (r, s) = one, other
    if q == s:
        return p + r, q
    if q < SHORT:
        return p * s + r * q, q * s
    common = gcd(q, s)  # or else the denominators of many enterprises would pile up
    return p * (s // common) + r * (q // common), q * (s // common)


class YearMoves:
    """The splits of a problem's states, with what they bring."""

    def __init__(self, problem: Yearly) -> None:
        self._problem, self._idle = problem, problem.spend == "at-most"
        self._step = problem.step.as_integer_ratio()
        self._batch_size = 1 + BATCH // len(problem.enterprises)
        self._spans = lru_cache(1000)(self._spans_in_units)
        self._effects = Remembered(self._effects_of)
        self._held = 0
        self._alike = first_alike(problem)

    def batches(self, k: int, state: Whole) -> Iterator[SplitBatch]:
        """Every split of a state of year k."""
        k = self._alike(k)
        step_numerator, step_denominator = self._step
        unit = lcm(state[-1], step_denominator)
        if unit != state[-1]:
            state = tuple([x * (unit // state[-1]) for x in state])
        funds, past = state[0], state[1:-1]
        step = step_numerator * unit // step_denominator
        splits = whole_splits(step, self._spans(k, unit), self._idle, funds)
        while some := list(islice(splits, self._batch_size)):
            yield SplitBatch(some, self._members(k, unit, past), past, unit)

    def _members(self, k: int, unit: int, past: Whole) -> list[Effects]:
        """The effects of each enterprise and, last, those of idle funds."""
        if self._held > CACHE_BYTES:
            self._effects.clear()
            self._held = 0
        size = len(self._problem.enterprises)
        found = [self._effects[k, i, unit, past[i : i + 1]] for i in range(size)]
        if self._idle:
            found.append((lambda x: (0, 1), lambda x: (x, unit)))
        return found

    def _spans_in_units(self, k: int, unit: int) -> list[WholeSpan]:
        return [
            (ceil(low * unit), None if high is None else floor(high * unit))
            for low, high in bounds(self._problem, k)
        ]

    def _effects_of(self, key: tuple[int, int, int, Whole]) -> Effects:
        k, i, unit, past = key
        enterprise = self._problem.enterprises[i]
        earlier = [Fraction(x, unit) for x in past]
        income = self._remembered(_in_units(in_year(enterprise.income, k), unit, earlier))
        added = _in_units(in_year(enterprise.returned, k), unit, earlier)
        share = in_year(self._problem.reinvest, k)
        if share:
            added = partial(_with_reinvested, added, income, share.as_integer_ratio())
        return income, self._remembered(added)

    def _remembered(self, f: OfAmount) -> OfAmount:
        def counted(x: int) -> Ratio:
            value = f(x)
            self._held += 200 + value[0].bit_length() // 2
            return value

        self._held += 2000
        return Remembered(counted).__getitem__


def _with_reinvested(returned: OfAmount, income: OfAmount, share: Ratio, x: int) -> Ratio:
    """What x returns, plus a share of its income: a/b + (r/s)·(p/q)."""
    (a, b), (p, q), (r, s) = returned(x), income(x), share
    return a * q * s + r * p * b, b * q * s


def _in_units(f: Function, unit: int, past: list[Fraction]) -> OfAmount:
    """The function of x/unit. A polynomial needs no fraction for that."""
    if isinstance(f, Polynomial):
        return _polynomial_in_units(f.coefficients, unit)
    if isinstance(f, PastPolynomial):
        return _polynomial_in_units([horner(row, *past) for row in f.coefficients], unit)
    return lambda x: value_of(f, Fraction(x, unit), *past).as_integer_ratio()


def _polynomial_in_units(coefficients: Sequence[Fraction], unit: int) -> OfAmount:
    """The polynomial of x/unit, by Horner's rule over one denominator."""
    *numerators, denominator = whole(tuple(coefficients))
    degree = len(numerators) - 1
    if degree > 1:
        limits.check_length(unit.bit_length() * degree)
    terms = [c * unit**i for i, c in enumerate(reversed(numerators))]
    denominator *= unit**degree

    def at(x: int) -> Ratio:
        if degree > 1:
            limits.check_length(x.bit_length() * degree)
        value = 0
        for term in terms:
            value = value * x + term
        return value, denominator

    return at
