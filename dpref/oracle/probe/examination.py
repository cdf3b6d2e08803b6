"""Test a program whose format is known: find its limits, and run `conform` inside them."""

import re
import time
from collections.abc import Callable, Sequence
from itertools import chain, islice

from attrs import evolve, frozen

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.selection import ENOUGH, LEAST_SEEDED, own_case, seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.bounds import AXES, TEXTBOOK, TINY, Sizes, sizes_in
from dpref.oracle.diagnose.commands import like_one_case
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import Findings, diagnosed, left_over_state
from dpref.oracle.diagnose.input_classes import InputClass, classes_of
from dpref.oracle.diagnose.limit_search import limits_in
from dpref.oracle.diagnose.limits import Limit, Limits
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.diagnose.untested import untested
from dpref.oracle.probe import exploration
from dpref.oracle.run.layouts import in_order
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.runner import SEARCH_EVIDENCE, Run, keeps_hanging

MOST_RUNS = 6
FOR_A_DIAGNOSIS = 190  # of the first results, which are the small tables of each input class
LIKE_SECONDS = 10  # for one run of variations, which may be slow to solve
SECOND_CALL = "a second call"


@frozen
class Examined:
    """The outcome of a test. `conform` in this domain repeats the run."""

    domain: Domain
    run: Run
    found: Findings
    tried: Sequence[Result]  # the run, and all that went before it
    explored: Domain  # which has those too


@frozen
class _Evidence:
    """What is known so far."""

    results: Sequence[Result]
    limits: Limits

    def including(self, more: Sequence[Result], subject: Subject) -> "_Evidence":
        """A size that the user has declared is no limit, so a failure within it is a fault."""
        results = [*self.results, *more]
        limits = limits_in(results, subject, self.limits)
        for limit in limits.found:
            if any(one.key in AXES and getattr(subject.domain, one.key) for one in limit.classes):
                others = Limits(
                    [other for other in limits.found if other is not limit], limits.fault
                )
                limits = others.with_fault(limit.example)
        return _Evidence(results, limits)


# Given the domain inside the limits so far, it narrows that as it needs to, and runs its cases.
FullRun = Callable[[Subject], tuple[Domain, list[Result]]]


def examined_on_tables(subject: Subject, known: Sequence[Vector], start_seconds: float) -> Examined:
    """Small plain tables come first, to tell a fault from a limit. `known` are more of those."""
    small = exploration.plain(subject.domain)
    drawn = list(islice(seeded(small, seed="plain"), LEAST_SEEDED))
    if not drawn:
        raise small.empty()
    first = subject.send(subject.solver, [*drawn, *known])
    evidence = _Evidence([], Limits()).including([*first, *_explored(subject, first)], subject)

    def full_run(inside: Subject) -> tuple[Domain, list[Result]]:
        sizes, results = exploration.along_the_diagonal(inside, start_seconds)
        domain = exploration.up_to(_capped(inside.domain, subject.domain, sizes), sizes)
        if any(result.failed for result in results):
            return domain, results
        return domain, inside.send(inside.solver, cases(domain)) + results

    domain, results, evidence = _inside_its_limits(subject, evidence, full_run)
    fault = evidence.limits.fault
    if fault and (not results or "/plain-" in fault.vector.id):  # it showed before any full run
        sizes = sizes_in(fault)
        domain = small if sizes.fit(TEXTBOOK) else exploration.plain(subject.domain, sizes=sizes)
        results = [*map(_standing_alone, subject.send(subject.solver, cases(domain)))]
    examined = _concluded(subject, domain, results, evidence)
    return _with_a_second_call(examined, subject, first) if examined.run.succeeded else examined


def _capped(inside: Domain, given: Domain, sizes: Sizes) -> Domain:
    """A limit may lie beyond the sizes at which a whole run is quick."""
    for axis in AXES:
        if not getattr(given, axis):
            inside = InputClass(axis, sizes.along(axis)).left_out(inside)
    return inside


def _explored(subject: Subject, first: Sequence[Result]) -> list[Result]:
    """The results of each input class, and of each size; none, if even tiny tables break it."""
    if any(result.is_broken and sizes_in(result).fit(TINY) for result in first):
        return []
    is_faulty = any(result.outcome == "wrong" for result in first)
    results = []
    for tag in exploration.TRIED:
        results += subject.send(subject.solver, exploration.cases_of_class(tag, subject.domain))
    for axis in AXES:
        if not getattr(subject.domain, axis):
            results += exploration.climbed(axis, subject, wrong_counts=not is_faulty)
    return results


def examined_on_variations(subject: Subject) -> Examined:
    """The problem that --like names, and as many variations on it as time allows."""

    def full_run(inside: Subject) -> tuple[Domain, list[Result]]:
        domain, deadline = inside.domain, time.monotonic() + LIKE_SECONDS
        assert domain.like

        def is_over(results: Sequence[Result]) -> bool:
            is_late = time.monotonic() > deadline and len(results) >= 2 * SEARCH_EVIDENCE
            return is_late or keeps_hanging(results)

        own = own_case(domain, domain.like)
        chosen = chain([own], islice(seeded(domain, [own]), ENOUGH - 1))
        return domain, inside.send(inside.solver, chosen, is_over)

    domain, results, evidence = _inside_its_limits(subject, _Evidence([], Limits()), full_run)
    examined = _concluded(subject, domain, results, evidence)
    return _with_a_second_call(examined, subject, results) if examined.run.succeeded else examined


def _inside_its_limits(
    subject: Subject, evidence: _Evidence, full_run: FullRun
) -> tuple[Domain, list[Result], _Evidence]:
    """Run the cases inside the limits, and again if they show more limits, but no fault."""
    domain, results = subject.domain, list[Result]()
    for _ in range(MOST_RUNS):
        inside = evidence.limits.left_out(subject.domain)
        if evidence.limits.fault or not inside:
            break
        domain, results = full_run(evolve(subject, domain=inside))
        results = [*map(_standing_alone, results)]
        evidence = evidence.including(results, subject)
        if not any(result.failed for result in results):
            break
    return domain, results, evidence


def _standing_alone(result: Result) -> Result:
    """A seeded case's id names it only in the domain of its run, so a failure does without."""
    if result.failed and re.search("/(seeded|largest)-", result.vector.id):
        return evolve(result, vector=evolve(result.vector, id=""))
    return result


def _concluded(
    subject: Subject, domain: Domain, results: Sequence[Result], evidence: _Evidence
) -> Examined:
    """The findings of the last run, whose `results` are of the cases in this domain."""
    failures = [result for result in results if result.failed]
    limits = _with_its_plainest_fault(evidence.limits, failures, domain)
    missed_fault = None if failures else limits.fault
    if missed_fault:
        results = [*results, missed_fault]
    tried = [*evidence.results, *results] if limits.fault else evidence.results

    if left_over := left_over_state(failures, subject):
        found = Findings([left_over], limits.found, left_over.example)
    else:
        found = diagnosed(results if limits.fault else _telling(tried), subject, limits)
    if missed_fault and found.example:  # so that the command which repeats the test fails
        domain = like_one_case(found.example, domain)

    run = Run(results, evidence=SEARCH_EVIDENCE)
    if run.succeeded:
        passed = [result for result in tried if result.outcome == "passed"]
        gaps = untested(passed, domain, besides=[limit.name for limit in limits.found])
        found = evolve(found, untested=gaps)
    return Examined(domain, run, found, tried, subject.domain)


def _with_its_plainest_fault(limits: Limits, failures: Sequence[Result], domain: Domain) -> Limits:
    """Any failure of the last run shows a fault. The smallest is shown, a plain one if possible."""
    if not failures:
        return limits
    plain = [failure for failure in failures if not classes_of(failure.vector, domain)]
    candidates = [limits.fault, *plain] if limits.fault else plain or failures
    return evolve(limits, fault=min(candidates, key=lambda result: result.size))


def _telling(tried: Sequence[Result]) -> list[Result]:
    """The failures, and the first passes on small tables, which are quick to diagnose."""
    return [
        result
        for i, result in enumerate(tried)
        if result.failed or (i < FOR_A_DIAGNOSIS and sizes_in(result).fit(TEXTBOOK))
    ]


def _with_a_second_call(examined: Examined, subject: Subject, first: Sequence[Result]) -> Examined:
    """A function is tested in a fresh process, but its user may well call it again."""
    dialect, found = subject.solver.dialect, examined.found
    if not (dialect.call and (dialect.matrix or subject.domain.like)):
        return examined
    twice = subject.solver.talking(layout=in_order(*dialect.layout, "tests"))
    passed = [result.vector for result in first if result.outcome == "passed"]
    results = subject.send(twice, passed[: exploration.CLASS_CASES])
    failures = [_standing_alone(result) for result in results if result.failed]
    if not failures:
        return examined
    left_over = left_over_state(failures, evolve(subject, solver=twice))
    example = min(failures, key=lambda result: (result.is_broken, result.size))
    limit = Limit(SECOND_CALL, SECOND_CALL, (), example, dialect=twice.dialect)
    likely = [*found.likely, *filter(None, [left_over])]
    found = evolve(
        found, likely=likely, limits=[limit, *found.limits], example=found.example or example
    )
    return evolve(examined, found=found)
