"""The probe itself: understand a program, find its limits, and run `conform` inside them."""

import os
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from statistics import median
from typing import Literal, TypeAlias

from attrs import evolve, frozen

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain, sizes_of
from dpref.oracle.cases.drafts import admitted
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.selection import LEAST_SEEDED, seeded
from dpref.oracle.cases.shrinking import shrunk
from dpref.oracle.diagnose.asking import left_over_state
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.diagnosis import Likely, likely_faults
from dpref.oracle.diagnose.probe.candidates import call_rounds, program_rounds
from dpref.oracle.diagnose.probe.limits import (
    KINDS,
    Limit,
    Sizes,
    SizeSearch,
    Tester,
    cases_of_kind,
    is_broken,
    size_name,
)
from dpref.oracle.diagnose.probe.samples import Reading
from dpref.oracle.diagnose.probe.understanding import Search, Understanding
from dpref.oracle.run.calling import TABLE_NAMES
from dpref.oracle.run.child import Reply
from dpref.oracle.run.layouts import in_order
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.outline import checked_outline
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run, pool_of

# Why there is no verdict: no dialect made sense; it never ends well; it prints a plan that cannot
# be read; it declined nearly every case; or dpref itself was at fault.
Doubt: TypeAlias = Literal["no-dialect", "no-end", "unread-plan", "declined", "oracle-fault"]

TEXTBOOK = (4, 5)  # up to these sizes, a wrong answer is always a fault and never a limit
ROOMY = (8, 15)  # and up to these, unless a sharp limit was found
PLAIN_INCOMES = (0, 99_999)
TRIED_KINDS = (
    "falling",
    "negative",
    "decimals",
    "income-at-zero",
    "big",
    "holes",
    "single",
    "zero-budget",
)
# To fail the others is to have chosen `int`, or to have left out a trivial case: no fault to name.
DIAGNOSED_KINDS = ("falling", "negative", "income-at-zero", "holes")
KIND_CASES = 16
MOST_RUNS = 5
LEAST_PASSED = 20
SHRINK_SECONDS = 3
SECOND_CALL = "a second call"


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


def probe(solver: Solver, given: Domain, json_only: bool, show: Callable[[str], None]) -> Report:
    """Whatever the solver's dialect and the domain already say is kept."""
    if solver.dialect.call:
        rounds = call_rounds(solver.dialect, checked_outline(solver, (*TABLE_NAMES, "problem")))
    else:
        rounds = program_rounds(solver.dialect, solver.command, json_only)
    with pool_of(min(max(os.cpu_count() or 1, 4), 8)) as pool:
        search = Search(solver, given, pool, show)
        found = search.understood(rounds)
        if not found:
            return Report(
                "unknown", solver, given, doubt="no-dialect", exchange=search.most_telling()
            )
        solver = evolve(solver, dialect=evolve(found.dialect, alone=False))
        exchange = found.dialect.request(search.samples[0].vector), found.replies[0]
        if found.ends_badly:
            return Report("unknown", solver, given, doubt="no-end", exchange=exchange)
        start_seconds = median(reply.seconds for reply in found.replies if not reply.trouble)
        examination = _Examination(Tester(solver, pool, start_seconds, show), found, given)
        report = examination.report()
    doubt = _doubt_about(report, found)
    return evolve(report, verdict="unknown", doubt=doubt, exchange=exchange) if doubt else report


def _doubt_about(report: Report, found: Understanding) -> Doubt | None:
    if report.verdict == "wrong":
        return None
    run = Run(list(report.results))
    if run.oracle_faults:
        return "oracle-fault"
    if run.counts["passed"] < min(LEAST_PASSED, len(run.results)):
        return "declined"
    return "unread-plan" if found.may_hide_a_plan else None


def _sizes(result: Result) -> Sizes:
    n, budget = map(int, sizes_of(result.vector.problem).values())
    return n, budget


class _Examination:
    """Tests a program that is understood."""

    def __init__(self, tester: Tester, found: Understanding, given: Domain) -> None:
        self.tester, self.solver, self.reading = tester, tester.solver, found.sense.reading
        self.given = self._as_read(given)
        self.limits: dict[str | int, Limit] = {}  # by tag, or as SizeSearch has them
        small = self._plain(TEXTBOOK)
        self.first = tester.send(list(islice(seeded(small), LEAST_SEEDED)), "plain tables")
        if not self.first:
            raise small.empty()
        self.passes = [result for result in self.first if result.outcome == "passed"]

    def _as_read(self, given: Domain) -> Domain:
        """What was given, with what the dialect can say and how the program reads a table."""
        domain = self.solver.dialect.within(given)
        if not self.solver.dialect.matrix:
            return evolve(domain, tags=tuple(dict.fromkeys((*domain.tags, "matrix"))))
        found = {
            "goal": given.goal or (None if self.reading.goal == "max" else "min"),
            "spend": given.spend or (None if self.reading.spend == "all" else "at-most"),
            "least": self.reading.least or given.least,
        }
        return replaced(domain, **found)

    def _domain(self, sizes: Sizes, skipped: Sequence[str]) -> Domain:
        """Up to these sizes, without these kinds. Below a million, incomes get a wide range."""
        given = self.given
        fewest, least = (2 if "single" in skipped else 1), (1 if "zero-budget" in skipped else 0)
        incomes = given.incomes
        if "big" in skipped and not incomes:
            low, high = map(Fraction, PLAIN_INCOMES)
            incomes = (low if "negative" in skipped else -high), high
        by_tag = [tag for tag in skipped if tag not in ("single", "zero-budget")]
        enterprises = given.enterprises or (min(fewest, sizes[0]), sizes[0])
        needed = enterprises[0] * (given.least or 0)
        return replaced(
            given,
            skip=tuple(dict.fromkeys((*given.skip, *by_tag, *self._unbounded(skipped)))),
            enterprises=enterprises,
            budget=given.budget or (least, max(sizes[1], needed)),
            incomes=incomes,
        )

    def _unbounded(self, skipped: Sequence[str]) -> list[str]:
        """The kinds that a bound would leave out, had the user not given that bound."""
        bounds = {"single": (self.given.enterprises, 1), "zero-budget": (self.given.budget, 0)}
        return [
            tag
            for tag, (given, size) in bounds.items()
            if tag in skipped and given and given[0] == size < given[1]
        ]

    def _plain(self, sizes: Sizes) -> Domain:
        gaps = ("holes", "short") if self.given.gaps else ()
        kinds = ("falling", "negative", "decimals", "income-at-zero", "big", *gaps)
        return self._domain(sizes, (*kinds, "single", "zero-budget"))

    def report(self) -> Report:
        """Limits come first, so that the full run stays inside them."""
        failures = [result for result in self.first if result.failed]
        is_faulty = any(not is_broken(r) or max(_sizes(r)) <= 3 for r in failures)
        sizes = TEXTBOOK
        if not any(is_broken(result) and max(_sizes(result)) <= 3 for result in failures):
            search = SizeSearch(self.tester, self.reading, self.given, is_faulty)
            sizes = search.largest()
            self.limits.update(sorted(search.limits.items()))
            self._try_kinds(_smaller(sizes, TEXTBOOK), is_faulty)
        if is_faulty:
            domain = self._plain(_smaller(sizes, TEXTBOOK))
            results = self.tester.send(cases(domain), "plain tables")
            return self._wrong(domain, results if any(r.failed for r in results) else self.first)
        return self._full_run(sizes)

    def _try_kinds(self, sizes: Sizes, is_faulty: bool) -> None:
        """The wrong answers of a faulty program say nothing about a kind."""
        for tag in TRIED_KINDS:
            vectors = cases_of_kind(tag, self._plain(sizes), self.given, 2 * KIND_CASES)
            results = self.tester.send(vectors[:KIND_CASES], KINDS[tag])
            if any(is_broken(r) if is_faulty else r.failed for r in results):
                if tag in DIAGNOSED_KINDS and not any(map(is_broken, results)):
                    results += self.tester.send(vectors[KIND_CASES:], KINDS[tag])
                self.limits[tag] = Limit(tag, results)
        layout = self.solver.dialect.layout
        if self.solver.dialect.call and self.solver.dialect.matrix and not is_faulty:
            twice = evolve(self.solver, timeout=self.tester.timeout)
            twice = twice.talking(layout=in_order(*layout, "tests"))
            vectors = [result.vector for result in self.passes[:KIND_CASES]]
            results = self.tester.send(vectors, SECOND_CALL, twice)
            if any(result.failed for result in results):
                self.limits[SECOND_CALL] = Limit(SECOND_CALL, results)

    def _full_run(self, sizes: Sizes) -> Report:
        """It may show further limits, such as a kind that fails only with another."""
        for _ in range(MOST_RUNS):
            domain = self._domain(sizes, [tag for tag in KINDS if tag in self.limits])
            results = self.tester.send(cases(domain), "the full run", self.solver)
            failures = [result for result in results if result.failed]
            plain = [result for result in failures if self._is_plain(result)]
            if not failures:
                return self._right(domain, results)
            if any(self._is_small(result, sizes) for result in plain):
                return self._wrong(domain, results)
            if plain:
                sizes = self._below(plain, sizes)
            else:
                self._add_kinds(failures, results)
        domain = self._plain(_smaller(sizes, TEXTBOOK))
        results = self.tester.send(cases(domain), "plain tables", self.solver)
        conclude = self._wrong if any(result.failed for result in results) else self._right
        return conclude(domain, results)

    def _kinds_of(self, result: Result) -> list[str]:
        """Under --least every table has forbidden amounts, so there they are no kind."""
        kinds = [tag for tag in KINDS if tag in result.vector.tags]
        return [tag for tag in kinds if self.given.gaps or tag != "holes"]

    def _is_plain(self, result: Result) -> bool:
        return not self._kinds_of(result)

    def _safe_sizes(self, sizes: Sizes) -> Sizes:
        """An array may be overrun unseen a little below the size at which that always shows."""
        given = (self.given.enterprises, self.given.budget)

        def safe(axis: int) -> int:
            if given[axis]:
                return sizes[axis]
            is_limited = axis in self.limits or 2 in self.limits
            return max(TEXTBOOK[axis], sizes[axis] * 3 // 4) if is_limited else ROOMY[axis]

        return safe(0), safe(1)

    def _is_small(self, result: Result, sizes: Sizes) -> bool:
        return _smaller(_sizes(result), self._safe_sizes(sizes)) == _sizes(result)

    def _below(self, failures: Sequence[Result], sizes: Sizes) -> Sizes:
        """Lower the sizes until these failures lie beyond them, and note that as a limit."""
        bounds, safe = list(sizes), self._safe_sizes(sizes)
        for result in sorted(failures, key=lambda result: result.size):
            own = _sizes(result)
            if own[0] <= bounds[0] and own[1] <= bounds[1]:
                axis = max((0, 1), key=lambda axis: Fraction(own[axis], safe[axis]))
                bounds[axis] = own[axis] - 1
                self.limits[axis] = Limit(size_name(axis, bounds[axis]), [result])
        return bounds[0], bounds[1]

    def _add_kinds(self, failures: Sequence[Result], results: Sequence[Result]) -> None:
        """Lay the failures to the kinds in which the largest share of cases fails."""

        def share_failing(tag: str) -> Fraction:
            inside = [result for result in results if tag in result.vector.tags]
            return Fraction(sum(result in failures for result in inside), len(inside))

        while failures:
            tag = max((t for result in failures for t in self._kinds_of(result)), key=share_failing)
            self.limits[tag] = Limit(tag, [r for r in results if tag in r.vector.tags])
            failures = [result for result in failures if tag not in result.vector.tags]

    def _likely(self, results: Sequence[Result], solver: Solver) -> list[Likely]:
        self.tester.show("looking for the fault")
        failures = [result for result in results if result.failed]
        left_over = left_over_state(failures, solver, self.tester.pool.results)
        return [left_over] if left_over else likely_faults(results, solver.allowance.share)

    def _right(self, domain: Domain, results: Sequence[Result]) -> Report:
        likely: dict[str, Likely] = {}
        for name, limit in self.limits.items():
            if name == SECOND_CALL:
                found = self._likely(
                    limit.results,
                    self.solver.talking(layout=in_order(*self.solver.dialect.layout, "tests")),
                )
            elif name in DIAGNOSED_KINDS:
                found = self._likely([*self.passes, *limit.results], self.solver)
            else:
                found = []
            likely = {one.fault: one for one in found} | likely
        named = sorted(likely.values(), key=lambda one: -one.explains)
        example = named[0].example if named else None
        limits = list(self.limits.values())
        return Report("right", self.solver, domain, self.reading, results, limits, named, example)

    def _wrong(self, domain: Domain, results: Sequence[Result]) -> Report:
        likely = self._likely(results, self.solver)
        plain = [result for result in results if result.failed and self._is_plain(result)]
        example = min(plain or [r for r in results if r.failed], key=lambda result: result.size)
        solver = self.solver
        if any(result.outcome == "timed-out" for result in results):
            solver = evolve(solver, timeout=self.tester.timeout)  # so that repeating it is bearable
        else:
            example = self._shrunk(example, self._plain(_sizes(example)))
        limits = list(self.limits.values())
        return Report("wrong", solver, domain, self.reading, results, limits, likely, example)

    def _shrunk(self, example: Result, domain: Domain) -> Result:
        """A simpler case that fails in the same way, as far as time allows."""
        deadline = time.monotonic() + SHRINK_SECONDS
        smallest = example

        def fails(problem: Problem) -> bool:
            nonlocal smallest
            vector = admitted(problem, domain) if time.monotonic() < deadline else None
            for result in self.tester.send([vector] if vector else [], "shrinking the failure"):
                if result.outcome == example.outcome:
                    smallest = result
                    return True
            return False

        shrunk(example.vector.problem, fails)
        return smallest


def _smaller(a: Sizes, b: Sizes) -> Sizes:
    return min(a[0], b[0]), min(a[1], b[1])
