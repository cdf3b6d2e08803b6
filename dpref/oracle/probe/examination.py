"""Test a program that is understood: find its limits, and run `conform` inside them."""

import time
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import Literal, TypeAlias

from attrs import frozen

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.selection import LEAST_SEEDED, seeded
from dpref.oracle.cases.shrinking import shrunk
from dpref.oracle.diagnose.asking import left_over_state
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.diagnosis import Likely, likely_faults
from dpref.oracle.probe.kinds import TRIED, Scope
from dpref.oracle.probe.limits import Limit, Tester, is_broken
from dpref.oracle.probe.samples import Reading, Sample, within
from dpref.oracle.probe.sizes import (
    ROOMY,
    TEXTBOOK,
    TINY,
    Axis,
    Sizes,
    SizeSearch,
    limit_name,
    sizes_in,
)
from dpref.oracle.run.child import Reply
from dpref.oracle.run.layouts import in_order
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver

# Why there is no verdict. `wording` has a sentence for each.
Doubt: TypeAlias = Literal[
    "no-dialect", "misread", "no-end", "unread-plan", "declined", "oracle-fault"
]

# To fail the other kinds is to have chosen `int`, or to have left out a trivial case: no fault.
DIAGNOSED_KINDS = ("falling", "negative", "income-at-zero", "holes")
SECOND_CALL = "a second call"
KIND_CASES = 16  # and as many again for a diagnosis
MOST_RUNS = 5
SHRINK_SECONDS = 3
_AXES: Sequence[Axis] = ("enterprises", "budget")


@frozen
class Report:
    """What the probe found. `conform` with this solver and this domain repeats it."""

    verdict: Literal["right", "wrong", "unknown"]
    solver: Solver
    domain: Domain
    reading: Reading | None = None  # if it was understood
    results: Sequence[Result] = ()  # of the run inside the limits
    limits: Sequence[Limit] = ()
    likely: Sequence[Likely] = ()
    example: Result | None = None  # the smallest failure that was found
    doubt: Doubt | None = None
    exchange: tuple[str, Reply] | None = None  # a request and its reply, if there is a doubt


def _failures(results: Sequence[Result]) -> list[Result]:
    return [result for result in results if result.failed]


class Examination:
    """Gathers the limits of one program, and comes to its verdict."""

    def __init__(self, tester: Tester, scope: Scope, reading: Reading) -> None:
        self.tester, self.solver, self.scope, self.reading = tester, tester.solver, scope, reading
        self.size_limits: dict[Axis | Literal["both"], Limit] = {}
        self.kind_limits: dict[str, Limit] = {}  # by tag
        self.first: list[Result] = []  # of some small plain tables

    def report(self, samples: Sequence[Sample]) -> Report:
        """Small plain tables come first, to tell a fault from a limit."""
        small = self.scope.plain(TEXTBOOK)
        drawn = list(islice(seeded(small), LEAST_SEEDED))
        if not drawn:
            raise small.empty()
        known = (admitted(self.reading.problem(sample.rows), small) for sample in samples)
        self.first = self.tester.send([*drawn, *filter(None, known)], "plain tables")
        if any(is_broken(result) and sizes_in(result).fit(TINY) for result in self.first):
            return self._on_plain_tables(TEXTBOOK)  # nothing more could be laid to a limit
        is_faulty = any(result.outcome == "wrong" for result in self.first)
        search = SizeSearch(self.tester, self.reading, self.scope.given, is_faulty)
        sizes, self.size_limits = search.largest(), search.limits
        self._try_kinds(sizes.capped(TEXTBOOK), is_faulty)
        if is_faulty:
            return self._on_plain_tables(sizes.capped(TEXTBOOK))
        self._try_a_second_call()
        return self._full_run(sizes, [r for results in search.tried.values() for r in results])

    def _try_kinds(self, sizes: Sizes, is_faulty: bool) -> None:
        """The wrong answers of a faulty program say nothing about a kind."""
        for tag, words in TRIED.items():
            is_diagnosed = tag in DIAGNOSED_KINDS and not is_faulty
            vectors = self.scope.cases_of(tag, sizes, KIND_CASES * (2 if is_diagnosed else 1))
            results = self.tester.send(vectors[:KIND_CASES], words)
            if any(map(is_broken, results)):
                self.kind_limits[tag] = Limit(tag, results)
            elif _failures(results) and not is_faulty:
                results += self.tester.send(vectors[KIND_CASES:], words)
                self.kind_limits[tag] = Limit(tag, results)

    @property
    def _passes(self) -> list[Result]:
        return [result for result in self.first if result.outcome == "passed"]

    @property
    def _called_twice(self) -> Solver:
        return self.tester.hurried.talking(layout=in_order(*self.solver.dialect.layout, "tests"))

    def _try_a_second_call(self) -> None:
        """A function is tested in a fresh process, but its user may well call it again."""
        if self.solver.dialect.call and self.solver.dialect.matrix:
            vectors = [result.vector for result in self._passes[:KIND_CASES]]
            results = self.tester.send(vectors, SECOND_CALL, self._called_twice)
            if _failures(results):
                self.kind_limits[SECOND_CALL] = Limit(SECOND_CALL, results)

    def _on_plain_tables(self, sizes: Sizes) -> Report:
        domain = self.scope.plain(sizes)
        results = self.tester.send(cases(domain), "plain tables")
        if not _failures(results):
            results += [result for result in _failures(self.first) if sizes_in(result).fit(sizes)]
        return self._wrong(domain, results) if _failures(results) else self._right(domain, results)

    def _full_run(self, sizes: Sizes, sized: Sequence[Result]) -> Report:
        """It may show further limits, such as a kind that fails only together with another.

        No failure inside its sizes is forgotten, though it be of the cases sent before.
        """
        for _ in range(MOST_RUNS):
            skipped = [tag for tag in self.scope.kinds if tag in self.kind_limits]
            domain = self.scope.without(skipped, sizes)
            results = self.tester.send(cases(domain), "all that it takes", self.solver)
            results += [r for r in _failures([*self.first, *sized]) if sizes_in(r).fit(sizes)]
            failures = _failures(results)
            plain = [result for result in failures if not self.scope.kinds_of(result.vector)]
            if not failures:
                return self._right(domain, results)
            if any(sizes_in(result).fit(self._safe(sizes)) for result in plain):
                return self._wrong(domain, results)
            if plain:
                sizes = self._below(plain, sizes)
            else:
                self._add_kinds(failures, results)
        return self._on_plain_tables(sizes.capped(TEXTBOOK))

    def _safe(self, sizes: Sizes) -> Sizes:
        """Within these, a failure is a fault. Near a limit it may be an array that is overrun."""

        def safe(axis: Axis) -> int:
            if getattr(self.scope.given, axis):
                return sizes.along(axis)
            if axis in self.size_limits or "both" in self.size_limits:
                return within((TEXTBOOK.along(axis), ROOMY.along(axis)), sizes.along(axis) * 3 // 4)
            return ROOMY.along(axis)

        return Sizes(*map(safe, _AXES))

    def _below(self, failures: Sequence[Result], sizes: Sizes) -> Sizes:
        """Lower the sizes until these failures lie beyond them, and note that as a limit."""
        safe = self._safe(sizes)
        for result in sorted(failures, key=lambda result: result.size):
            own = sizes_in(result)
            if own.fit(sizes):
                excess = {axis: Fraction(own.along(axis), safe.along(axis) or 1) for axis in _AXES}
                axis = max(excess, key=excess.__getitem__)
                sizes = sizes._replace(**{axis: own.along(axis) - 1})
                self.size_limits[axis] = Limit(limit_name(axis, sizes.along(axis)), [result])
        return sizes

    def _add_kinds(self, failures: Sequence[Result], results: Sequence[Result]) -> None:
        """Lay the failures to the kinds in which the largest share of cases fails."""

        def share_failing(tag: str) -> Fraction:
            inside = sum(tag in result.vector.tags for result in results)
            return Fraction(sum(tag in result.vector.tags for result in failures), inside)

        while failures:
            tags = (tag for result in failures for tag in self.scope.kinds_of(result.vector))
            tag = max(tags, key=share_failing)
            self.kind_limits[tag] = Limit(tag, [r for r in results if tag in r.vector.tags])
            failures = [result for result in failures if tag not in result.vector.tags]

    @property
    def _limits(self) -> list[Limit]:
        return [*self.kind_limits.values(), *reversed(self.size_limits.values())]

    def _likely(self, results: Sequence[Result], solver: Solver) -> list[Likely]:
        self.tester.show("looking for the fault")
        left_over = left_over_state(_failures(results), solver, self.tester.pool.results)
        return [left_over] if left_over else likely_faults(results, solver.tolerance)

    def _right(self, domain: Domain, results: Sequence[Result]) -> Report:
        """With the faults that show only in its limits."""
        found: list[Likely] = []
        for name, limit in self.kind_limits.items():
            if name == SECOND_CALL:
                found += self._likely(limit.results, self._called_twice)
            elif name in DIAGNOSED_KINDS:
                found += self._likely([*self._passes, *limit.results], self.solver)
        best: dict[str, Likely] = {}
        for one in sorted(found, key=lambda one: -one.explains):
            best.setdefault(one.fault, one)
        likely = list(best.values())
        example = likely[0].example if likely else None
        if example and likely[0].fault == "state-left-over":
            example = None  # which passes as the report's own command sends it
        return Report(
            "right", self.solver, domain, self.reading, results, self._limits, likely, example
        )

    def _wrong(self, domain: Domain, results: Sequence[Result]) -> Report:
        likely, failures = self._likely(results, self.solver), _failures(results)
        plain = [result for result in failures if not self.scope.kinds_of(result.vector)]
        example = min(plain, key=lambda result: result.size)
        if any(result.outcome == "timed-out" for result in failures):
            solver = self.tester.hurried  # so that it is bearable to repeat the run
        else:
            solver, example = self.solver, self._shrunk(example)
        return Report("wrong", solver, domain, self.reading, results, self._limits, likely, example)

    def _shrunk(self, example: Result) -> Result:
        """A simpler plain table that fails in the same way, as far as time allows."""
        domain, deadline = self.scope.plain(sizes_in(example)), time.monotonic() + SHRINK_SECONDS
        found = [example]

        def fails(problem: Problem) -> bool:
            vector = admitted(problem, domain) if time.monotonic() < deadline else None
            if not vector:
                return False
            (result,) = self.tester.send([vector], "a smaller failure")
            if result.outcome == example.outcome:
                found.append(result)
            return result.outcome == example.outcome

        shrunk(example.vector.problem, fails)
        return found[-1]
