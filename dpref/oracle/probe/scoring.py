"""Which extractors hold the value and the plan, in replies to tables of incomes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeVar

from attrs import frozen

from dpref.oracle.probe.extractors import Extractor, Plans, Values
from dpref.oracle.probe.samples import Reading, Sample

T = TypeVar("T")


@frozen
class Match:
    """The best match between the replies in one dialect and the samples' answers."""

    reading: Reading
    value: Values | None
    plan: Plans | None
    score: int  # by which dialects are compared
    is_perfect: bool  # no other dialect could do better
    is_firm: bool  # it rests on more than values that a misread table might give by chance


class Scorer:
    """Weighs what an extractor holds against the samples."""

    def __init__(self, samples: Sequence[Sample], reading: Reading) -> None:
        self.samples, self.reading = samples, reading
        self.most = len(samples) * 5 // 6  # as good as all, for a faulty program

    def _with(self, extractor: Extractor[T]) -> Iterator[tuple[Sample, T]]:
        pairs = zip(self.samples, extractor.found, strict=True)
        return ((sample, found) for sample, found in pairs if found is not None)

    # Values

    def optima(self, values: Values) -> int:
        """How many are right."""
        return sum(value == sample.best(self.reading) for sample, value in self._with(values))

    def _explained(self, values: Values) -> int:
        return sum(sample.explains(value) for sample, value in self._with(values))

    def _computed(self, values: Values) -> list[tuple[Sample, Fraction]]:
        """Those that are not copied from the request."""
        return [
            (sample, value) for sample, value in self._with(values) if value not in sample.cells
        ]

    def value_score(self, values: Values) -> int:
        """A value counts 1 if a faulty program may give it, 1 more if it is right, and 2 more if
        it is near the optimum or else is what one and the same fault gives nearly throughout."""
        return self._explained(values) + self.optima(values) + 2 * self._accounted_for(values)

    def _accounted_for(self, values: Values) -> int:
        near = sum(sample.is_near(value, self.reading) for sample, value in self._with(values))
        fits = Counter(
            variant
            for sample, value in self._with(values)
            for variant, faulty in enumerate(sample.faulty_values(self.reading.goal))
            if faulty == value
        )
        return max([near, *(count for count in fits.values() if count >= self.most)])

    def is_convincing(self, values: Values) -> bool:
        """Whether only a program that has read the tables rightly would give these values."""
        computed = self._computed(values)
        right = sum(value == sample.best(self.reading) for sample, value in computed)
        if right >= 3 and self.optima(values) >= 4:
            return True
        return self._explained(values) >= self.most and len(computed) >= 2

    def looks_like_a_value(self, values: Values) -> bool:
        """Whether these are of a total's size and follow the incomes, right or not."""
        sized = [value for sample, value in self._with(values) if sample.could_be_a_value(value)]
        varies = 2 * len(set(sized)) > len(self.samples)
        return len(sized) >= self.most and varies and len(self._computed(values)) >= 2

    def value_among(self, extractors: Iterable[Values]) -> Values | None:
        """The answer that a program announces counts, though a table beside it may be righter."""
        likely = [p for p in extractors if self.is_convincing(p) or self.looks_like_a_value(p)]
        return max(likely, key=lambda p: (p.stands_out, self.value_score(p)), default=None)

    # Plans

    def optimal_plans(self, plans: Plans, backwards: bool = False) -> int:
        """How many are right; or would be, if they were turned round."""
        order = -1 if backwards else 1
        return sum(
            sample.is_optimal(plan[::order], self.reading) for sample, plan in self._with(plans)
        )

    def _varies(self, plans: Plans) -> bool:
        pairs = combinations(self._with(plans), 2)
        return any((a.n, a.budget) == (b.n, b.budget) and x != y for (a, x), (b, y) in pairs)

    def looks_like_a_plan(self, plans: Plans) -> bool:
        """Whether there is a small number for each enterprise, or for all but one; right or not."""
        found = list(self._with(plans))
        whole, short = (sum(len(plan) == s.n - lack for s, plan in found) for lack in (0, 1))
        small = sum(all(map(sample.could_be_an_amount, plan)) for sample, plan in found)
        if max(whole, short) < self.most or 2 * small < len(found):
            return False
        if 2 * self.optimal_plans(plans) >= len(self.samples):
            return True
        if not plans.stands_out:
            return False
        # One that is always the same may be the enterprises' numbers, or the budget repeated.
        is_idle = all(set(plan) <= {-1, 0, s.budget} and sum(plan) <= s.budget for s, plan in found)
        is_spent = all(sum(plan) == sample.budget for sample, plan in found)
        return self._varies(plans) or (whole >= self.most and (is_idle or is_spent))

    def plan_among(self, extractors: Iterable[Plans]) -> Plans | None:
        """Of the extractors that have a plan's shape, the one that is most like a plan."""

        def likeness(plans: Plans) -> tuple[int, ...]:
            is_whole = sum(len(plan) == s.n for s, plan in self._with(plans)) >= self.most
            right = self.optimal_plans(plans)
            is_no_accident = not plans.has_gaps or 2 * right >= len(self.samples)
            spent = sum(sum(plan) == sample.budget for sample, plan in self._with(plans))
            return is_whole, is_no_accident, right, spent, self._varies(plans)

        return max(filter(self.looks_like_a_plan, extractors), key=likeness, default=None)

    # Both

    def _earned(self, value: Values, plan: Plans) -> int:
        """How many of the values are what their plans earn, be those right or wrong."""
        answers = zip(self.samples, value.found, plan.found, strict=True)
        return sum(v is not None and sample.total(x) == v for sample, v, x in answers)

    def _plans_convince(self, value: Values | None, plan: Plans) -> bool:
        """A misread table often has the same best plan, so plans alone must be very good."""
        right = max(self.optimal_plans(plan), self.optimal_plans(plan, backwards=True))
        if value is None:
            return self._varies(plan) and 2 * right >= len(self.samples)
        return max(right, self._earned(value, plan)) >= self.most

    def match_of(self, values: Sequence[Values], plans: Sequence[Plans]) -> Match | None:
        """None if the program is not understood."""
        value, plan = self.value_among(values), self.plan_among(plans)
        by_value = any(map(self.is_convincing, values))
        if not (by_value or (plan and self._plans_convince(value, plan))):
            return None
        right_plans = self.optimal_plans(plan) if plan else 0
        right = self.optima(value) if value else right_plans
        score = 2 * right_plans + (self.value_score(value) if value else 0)
        if value and plan:
            score += self._earned(value, plan)
        feasible = sum(sample.best(self.reading) is not None for sample in self.samples)
        is_firm = bool(value and 2 * self._accounted_for(value) >= len(self.samples))
        if value and plan and self._plans_convince(value, plan):
            is_firm = True
        return Match(self.reading, value, plan, score, right == feasible, is_firm)
