"""Find the limits that explain a solver's failures.

A limit is shown, and not inferred. A tag is blamed only if a shrunk failure still has it, and a
size only if plain tables of that size fail. A failure that neither explains is the solver's fault.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from attrs import evolve

from dpref.models.general import General
from dpref.oracle.diagnose import bounds, size_limits
from dpref.oracle.diagnose.bounds import AXES, TEXTBOOK, sizes_in
from dpref.oracle.diagnose.input_classes import WORDS, InputClass, classes_of
from dpref.oracle.diagnose.limits import Limit, Limits
from dpref.oracle.diagnose.shrinker import Subject, shrunk
from dpref.oracle.run.outcomes import Result

MOST_EXAMINED = 12  # failures; a solver with more limits than that is better called faulty


def limits_in(results: Sequence[Result], subject: Subject, known: Limits) -> Limits:
    """What was known, and whatever explains the failures among these results."""
    domain, limits = subject.domain, known
    judged = [result for result in results if result.failed or result.outcome == "passed"]
    failures = [result for result in results if result.failed]
    common = frozenset(WORDS).intersection(*(classes_of(r.vector, domain) for r in judged))

    def suspects(failure: Result) -> frozenset[str]:
        """The tags that may be to blame. None excuses a wrong answer to a Markov problem."""
        if "markov" in failure.vector.tags and not failure.is_broken:
            return frozenset()
        return classes_of(failure.vector, domain) - common

    def is_unexplained(failure: Result) -> bool:
        """Once a solver is known to be faulty, only its crashes and hangs need a cause."""
        needs_a_cause = failure.is_broken or not limits.fault
        return needs_a_cause and not limits.hold(failure.vector, domain)

    failures.sort(key=lambda failure: (len(suspects(failure)), failure.is_broken, failure.size))
    for failure in failures:
        is_plainly_wrong = not failure.is_broken and not suspects(failure)
        if is_plainly_wrong and sizes_in(failure).fit(TEXTBOOK):
            limits = limits.with_fault(failure)

    for axis in reversed(AXES):
        unexplained = [*filter(is_unexplained, failures)]
        if limit := size_limits.on_one_size(axis, unexplained, subject, limits):
            limits = limits.with_limit(limit)

    for failure in islice(filter(is_unexplained, failures), MOST_EXAMINED):
        if suspects(failure) or (domain.vary and failure.is_broken):
            failure = shrunk(failure, subject, numbers_too=bool(domain.vary))
        limit = _limit_shown_by(failure, suspects(failure), judged, subject, limits)
        limits = limits.with_limit(limit) if limit else limits.with_fault(failure)
    return limits


def _limit_shown_by(
    failure: Result, tags: frozenset[str], judged: Sequence[Result], subject: Subject, known: Limits
) -> Limit | None:
    """The size or the tag that is to blame for a shrunk failure; None, if it shows a fault."""
    domain = subject.domain
    passed = [result for result in judged if result.outcome == "passed"]
    if isinstance(domain.like, General):
        return size_limits.beyond_the_example(failure, domain.like, passed, domain)
    if not domain.like and not sizes_in(failure).fit(TEXTBOOK):
        if not tags and (limit := size_limits.lowered(failure, known, domain)):
            return limit
        if failure.outcome == "timed-out":
            if limit := size_limits.too_slow(failure, passed, domain):
                return limit
        elif not tags:
            return size_limits.on_both_sizes(failure, passed, subject)
    return _of_a_tag(tags, failure, judged, subject) if tags else None


def _of_a_tag(
    tags: frozenset[str], example: Result, judged: Sequence[Result], subject: Subject
) -> Limit:
    """Of the tags that a shrunk failure still has, that with the highest failure rate is blamed."""

    def having(tag: str) -> list[Result]:
        return [result for result in (*judged, example) if tag in result.vector.tags]

    def failure_rate(tag: str) -> Fraction:
        return Fraction(sum(result.failed for result in having(tag)), len(having(tag)))

    if "negative" in tags:  # a loss must fall from 0, or else be there at the amount 0
        tags -= {"falling", "income-at-zero"}
    tag = max(filter(tags.__contains__, WORDS), key=failure_rate)
    limit = Limit(tag, WORDS[tag], [InputClass(tag)], example)
    if tag != "big" or example.outcome == "timed-out":
        return limit
    alike = [r for r in having(tag) if r.failed and set(r.vector.tags) <= set(example.vector.tags)]
    found = bounds.largest_number([example, *alike], subject)
    if not found:
        return limit
    right_up_to, example = found
    if right_up_to not in bounds.TOPS:  # it fails somewhere between two of the usual bounds
        words = f"numbers as large as {int(bounds.magnitude_of(example.vector)):,}"
        return evolve(limit, words=words, example=example)
    return evolve(
        limit, words=f"numbers over {right_up_to:,}", example=example, sharp_at=right_up_to
    )
