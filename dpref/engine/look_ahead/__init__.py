"""Lower bounds on the work and the memory of the years to come, to refuse exploding states early.

Nothing here guesses: a problem is refused only if solving it would pass a limit. `samples` runs
ahead of the solve, and finds many of the states of later years at a small part of its cost.
`intervals` shows that the years after those have as many states again. Both read the enterprises'
functions through `returns`.
"""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache, partial

from dpref.engine.look_ahead.intervals import Interval, carried, intervals_of
from dpref.engine.look_ahead.returns import added_to_funds
from dpref.engine.look_ahead.samples import EMPTY, Sample, growing, sample_of
from dpref.engine.meter import SPLIT, Meter, kept_bytes
from dpref.engine.split_counts import least_splits
from dpref.engine.whole_numbers import Whole, whole
from dpref.functions import Table
from dpref.models.yearly import Yearly, bounds, first_alike

FEW = 200  # states in a year, which are not worth a look ahead
DENSE = 8  # states for each whole number of steps, below which running ahead is no quicker
FIRST_YEARS = 12  # that a run from the start follows, however few their states are
SAMPLE_BYTES = 150_000_000  # bytes for a sample


class LookAhead:
    """What the states of a problem are sure to cost."""

    def __init__(self, problem: Yearly, meter: Meter) -> None:
        self._problem, self._meter = problem, meter
        self._step = problem.step.as_integer_ratio()
        self._alike = first_alike(problem)
        self._spans = lru_cache(4)(partial(bounds, problem))
        self._returns = lru_cache(4)(partial(added_to_funds, problem))
        self._work = lru_cache(10_000)(self._work_at)
        self._due = FEW  # the number of states at which to look again
        self._has_run_ahead = False

    def least_work(self, k: int, state: Whole) -> int:
        """A lower bound on the work of trying the splits of one state of year k."""
        numerator, denominator = self._step
        steps, odd = divmod(state[0] * denominator, state[-1] * numerator)
        return self._work(self._alike(k), steps, odd > 0)

    def look(self, k: int, states: Collection[Whole]) -> None:
        """Refuse if year k, of which these states are found so far, would pass a limit."""
        if len(states) <= self._due:
            return
        self._due = len(states) * 5 // 4
        memory = len(states) * kept_bytes(next(iter(states)))
        if k > self._problem.years:
            self._meter.expect(0, memory)
        else:
            self._meter.expect(sum(self.least_work(k, state) for state in states), memory)

    def run_ahead(self, k: int, states: Collection[Whole]) -> None:
        """Refuse if the years after these states of year k would pass a limit. It runs once."""
        if self._has_run_ahead or len(states) <= FEW or k >= self._problem.years:
            return
        sample = sample_of(states, self._problem.step)
        if self._is_worth_following(k, sample):
            self._has_run_ahead = True
            self._follow(k, sample, kept_bytes(next(iter(states))) + kept_bytes(None))

    def run_from(self, start: object) -> None:
        """Refuse if the equations, which keep their states as fractions, would pass a limit."""
        sample = sample_of([whole(start)], self._problem.step)
        self._follow(1, sample, kept_bytes(Fraction(0)) + kept_bytes(0), FIRST_YEARS)

    def _is_worth_following(self, k: int, sample: Sample) -> bool:
        """Whether its states are so many that setting up a year is a small part of the work."""
        returns = self._returns(self._alike(k))
        if returns is None:
            return False
        points = sum(len(f.points) for own in returns for _, f in own if isinstance(f, Table))
        whole_steps = {state[0] // sample.step for state in sample.states}
        return len(sample.states) > max(FEW, points, DENSE * len(whole_steps))

    def _follow(self, first: int, sample: Sample, state_bytes: int, anyway: int = 0) -> None:
        """Refuse if the years from `first` on are too much, as the descendants of a sample show.

        It is followed for as long as that pays, and in any case up to the year `anyway`.
        """
        work, states = 0, -len(sample.states)  # so far; the meter holds the first sample already
        due = FEW
        for k in range(first, self._problem.years):
            work += self._sample_work(k, sample)
            states += len(sample.states)
            self._meter.expect(work, states * state_bytes)
            returns = self._returns(self._alike(k))
            if returns is None or not (k <= anyway or self._is_worth_following(k, sample)):
                return
            later = EMPTY
            for later in growing(sample, returns, self._spans(self._alike(k))):
                if len(later.states) > due:
                    due = len(later.states) * 3 // 2
                    self._expect_from(k + 1, later, work, states, state_bytes)
                if later.size > SAMPLE_BYTES:
                    return
            sample = later.in_lowest_terms()
        self._expect_from(self._problem.years, sample, work, states, state_bytes)

    def _expect_from(
        self, k: int, sample: Sample, work: int, states: int, state_bytes: int
    ) -> None:
        """Refuse if a sample of year k and its descendants, added to these totals, are too much."""
        work += self._sample_work(k, sample)
        states += len(sample.states)
        self._meter.expect(work, states * state_bytes)
        each, intervals = intervals_of([state[0] for state in sample.states], sample.unit)
        for year in range(k, self._problem.years):
            alike = self._alike(year)
            intervals = carried(self._problem, self._returns(alike), self._spans(alike), intervals)
            if not intervals:
                return
            work += each * sum(self._interval_work(year + 1, interval) for interval in intervals)
            states += each * len(intervals)
            self._meter.expect(work, states * state_bytes)

    def _work_at(self, k: int, steps: int, odd: bool) -> int:
        problem, idle = self._problem, self._problem.spend == "at-most"
        splits = least_splits(problem.step, self._spans(k), idle, steps, odd)
        return SPLIT * len(problem.enterprises) * splits

    def _sample_work(self, k: int, sample: Sample) -> int:
        step, k = sample.step, self._alike(k)
        tally = Counter([(state[0] // step, state[0] % step > 0) for state in sample.states])
        return sum(count * self._work(k, *place) for place, count in tally.items())

    def _interval_work(self, k: int, interval: Interval) -> int:
        """A lower bound on the work of any state in the interval.

        As the funds grow, the number of splits rises and then, under tables, falls. So it is least
        at one end.
        """
        ends = [funds // self._problem.step for funds in interval]
        return min(self._work(self._alike(k), j, odd) for j in ends for odd in (False, True))
