"""The models over years in whole numbers, one year at a time.

A state is a tuple of whole numbers over one denominator, which comes last; a value is such a pair.
Each enterprise's income and return are worked out once for each amount. All the states of a year
are found before any is solved, so a problem whose states explode is refused early.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from math import gcd, lcm
from operator import add
from typing import TypeAlias, cast

from attrs import evolve

from dpref import limits
from dpref.bellman import Process, State
from dpref.coordinates import numbers
from dpref.engine.families import family_of
from dpref.engine.interpolation import Interpolated
from dpref.engine.memo import Memo, Recursion, Remembered
from dpref.engine.meter import SPLIT, Meter, count_splits
from dpref.engine.optima import Optima
from dpref.engine.shortcuts.foresight import work_after
from dpref.engine.shortcuts.splits import least_work, splits, whole_splits
from dpref.exact import Number
from dpref.functions import Function, PastPolynomial, Polynomial, Span, horner, value_of
from dpref.models import after_effect, multi_year
from dpref.models.yearly import AfterEffect, MultiYear, Split, bounds, final, in_year, may_end

Ratio: TypeAlias = tuple[int, int]  # p/q with q > 0, not always in lowest terms
Whole: TypeAlias = tuple[int, ...]

FEW = 100  # states in a year, which are not worth a look further ahead


def whole(state: object) -> Whole:
    unit = lcm(*(x.denominator for x in numbers(state)))
    return *(x.numerator * (unit // x.denominator) for x in numbers(state)), unit


def _lowest(*parts: int) -> Whole:
    common = gcd(*parts)
    return tuple([part // common for part in parts]) if common > 1 else parts


def _at_units(f: Function, unit: int, past: tuple[Fraction, ...]) -> Callable[[int], Ratio]:
    """The function of x/unit. A polynomial needs no fraction for that."""
    if isinstance(f, PastPolynomial):
        coefficients: Sequence[Fraction] = [horner(row, *past) for row in f.coefficients]
    elif isinstance(f, Polynomial):
        coefficients = f.coefficients
    else:
        return lambda x: value_of(f, Fraction(x, unit), *past).as_integer_ratio()
    *above, below = whole(tuple(coefficients))
    degree = len(above) - 1
    if degree > 1:
        limits.check_length(unit.bit_length() * degree)
    terms = [c * unit**i for i, c in enumerate(reversed(above))]
    below *= unit**degree

    def at(x: int) -> Ratio:
        if degree > 1:
            limits.check_length(x.bit_length() * degree)
        value = 0
        for term in terms:
            value = value * x + term
        return value, below

    return at


class WholeYears:
    """Z* at whole states; under the interpolated method, at the nodes."""

    def __init__(self, problem: MultiYear | AfterEffect, meter: Meter) -> None:
        self.problem, self.meter, self.idle = problem, meter, problem.spend == "at-most"
        self.on_nodes = isinstance(problem, MultiYear) and problem.method == "interpolated"
        self.spans: Callable[[int], list[Span]] = lru_cache(4)(partial(bounds, problem))
        self._effects = lru_cache(256 + len(problem.enterprises))(self._effects_of)
        self._found = 0  # the work that the states found so far will take
        self.memo = Memo[Whole, Ratio](self._equation, problem.years, meter, self._ahead)

    def _effects_of(self, k: int, i: int, unit: int, *past: int) -> dict[int, Whole]:
        """For each amount, the income of enterprise i and what it adds to the funds, as ratios."""
        e, earlier = self.problem.enterprises[i], tuple(Fraction(x, unit) for x in past)
        f, phi = (_at_units(in_year(g, k), unit, earlier) for g in (e.income, e.returned))
        share, of = in_year(self.problem.reinvest, k).as_integer_ratio()

        def effects(x: int) -> Whole:
            (p, q), (a, b) = f(x), phi(x)
            return (p, q, a * q * of + share * p * b, b * q * of) if share else (p, q, a, b)

        return Remembered(effects)

    def _moves(self, k: int, state: Whole, meter: Meter) -> Iterator[tuple[int, int, Whole]]:
        """For each split, the income p/q and the next state, which is not in lowest terms."""
        step = self.problem.step
        unit = lcm(state[-1], step.denominator)
        funds, *past = (x * (unit // state[-1]) for x in state[:-1])
        size = len(self.problem.enterprises)
        meter.expect(least_work(step, self.spans(k), self.idle, Fraction(funds, unit)))
        each = [self._effects(k, i, unit, *past[i : i + 1]) for i in range(size)]
        for split in whole_splits(step, self.spans(k), self.idle, funds, unit, meter):
            p, q, a, b = 0, 1, funds - sum(split), unit
            for effects, x in zip(each, split):  # noqa: B905 (strict would cost a tenth more)
                p1, q1, a1, b1 = effects[x]
                p, q = (p + p1, q) if q == q1 else (p * q1 + p1 * q, q * q1)
                a, b = (a + a1, b) if b == b1 else (a * b1 + a1 * b, b * b1)
            if past:
                yield p, q, (a * unit, *[x * b for x in map(add, past, split)], b * unit)
            else:
                yield p, q, (a, b)

    def _nodes(self, a: int, b: int) -> tuple[Whole, Whole, int, int]:
        """The nodes on either side of the funds a/b, and the share of the way between them."""
        h, unit = self.problem.step.as_integer_ratio()
        j, part = divmod(a * unit, b * h)
        return _lowest(j * h, unit), _lowest((j + bool(part)) * h, unit), part, b * h

    def following(self, k: int, states: list[Whole]) -> Iterator[Whole]:
        """The states that these lead to. Finding them is not counted as work a second time."""
        scratch = Meter(self.meter.factor, self.meter.progress)
        scratch.most_work, scratch.work = self.meter.most_work, self._found
        for state in states:
            for _, _, after in self._moves(k, state, scratch):
                if self.on_nodes and k < self.problem.years:
                    yield from self._nodes(*after)[:2]
                else:
                    yield _lowest(*after)
        self._found = scratch.work

    def _ahead(self, k: int, states: list[Whole]) -> Iterator[Whole]:
        """The same, once each, refusing as soon as the splits in store are too many."""
        (h, unit), spans = self.problem.step.as_integer_ratio(), self.spans(k + 1)
        free = not any(low for low, _ in spans)
        top = min((high for _, high in spans if high is not None), default=None)
        seen, in_store, size, later = set(), 0, len(spans), work_after(self.problem, k + 1)
        for state in self.following(k, states):
            if state not in seen:
                seen.add(state)
                yield state
                if free and (top is None or state[0] <= top * state[-1]):
                    steps, odd = divmod(state[0] * unit, state[-1] * h)
                    in_store += SPLIT * size * count_splits(size, self.idle, steps, odd)
                    in_store += later(steps) if len(seen) > FEW and not self.on_nodes else 0
                    self.meter.expect(self._found + in_store)

    def _equation(self, z: Recursion[Whole, Ratio], k: int, state: Whole) -> Ratio | None:
        if k > self.problem.years:
            return self._at_the_end(state)
        later, sign = self._later(z, k + 1), 1 if self.problem.goal == "max" else -1
        best, below, (d, of) = 0, 0, self.problem.discount.as_integer_ratio()
        for p, q, after in self._moves(k, state, self.meter):
            if rest := later(after):
                p, q = sign * (p * rest[1] * of + d * rest[0] * q), q * rest[1] * of
                if not below or p * below > best * q:
                    best, below = p, q
        return cast(Ratio, _lowest(sign * best, below)) if below else None

    def _later(self, z: Recursion[Whole, Ratio], k: int) -> Callable[[Whole], Ratio | None]:
        if k > self.problem.years:
            return self._at_the_end
        z_k = z(k)

        def interpolated(funds: Whole) -> Ratio | None:
            below, above, part, of = self._nodes(*funds)
            if (left := z_k(below)) and (right := z_k(above)):
                mixed = left[0] * right[1] * (of - part) + right[0] * left[1] * part
                return mixed, left[1] * right[1] * of
            return None

        return interpolated if self.on_nodes else lambda state: z_k(_lowest(*state))

    def _at_the_end(self, state: Whole) -> Ratio | None:
        problem, keep = self.problem, self.problem.keep
        if problem.final:
            funds = Fraction(state[0], state[-1])
            return final(problem, funds).as_integer_ratio() if may_end(problem, funds) else None
        return (0, 1) if state[0] * keep.denominator >= keep.numerator * state[-1] else None

    def value(self, k: int, state: object) -> Fraction | None:
        self._found = 0
        found = self.memo(k)(whole(state))
        return Fraction(*found) if found else None

    def solve(self, start: object) -> Fraction | None:
        value = self.value(1, start)
        self.memo.mark_reached()
        return value

    def reached(self, k: int) -> list[object]:
        found, self._found = self.memo.reached(min(k, self.problem.years)), 0
        if k > self.problem.years:
            found = list(set(self.following(k - 1, found)))
        parts = (tuple(Fraction(x, state[-1]) for x in state[:-1]) for state in found)
        return [*map(family_of(self.problem, self.meter).state_of, parts)]

    def enumerating(self, process: Process[State, Split]) -> Process[State, Split]:
        """The model's own process, with the quick way of finding its splits."""

        def controls(k: int, state: State) -> Iterator[Split]:
            given = self.problem.step, self.spans(k), self.idle, numbers(state)[0]
            self.meter.expect(least_work(*given))
            return splits(*given, self.meter)

        return evolve(process, controls=controls)


class Discrete(Optima[State, Split]):
    def __init__(self, years: WholeYears, process: Process[State, Split]) -> None:
        self.years, self.process, self.meter = years, years.enumerating(process), years.meter

    def solve(self) -> Number | None:
        return self.years.solve(self.process.starts[0])

    def z(self, k: int) -> Callable[[State], Number | None]:
        return partial(self.years.value, k)

    def reached(self, k: int) -> list[State]:
        return cast(list[State], self.years.reached(k))


class OnNodes(Interpolated, Discrete[Fraction]):
    def __init__(self, years: WholeYears, process: Process[Fraction, Split]) -> None:
        Discrete.__init__(self, years, process)
        self.step = years.problem.step

    def table(self, k: int) -> Callable[[Fraction], Number | None]:
        return Discrete.z(self, k)


def in_whole_numbers(
    problem: MultiYear | AfterEffect, meter: Meter
) -> Discrete[Fraction] | Discrete[after_effect.State]:
    years = WholeYears(problem, meter)
    if isinstance(problem, AfterEffect):
        return Discrete(years, after_effect.process(problem))
    return (OnNodes if years.on_nodes else Discrete)(years, multi_year.process(problem))
