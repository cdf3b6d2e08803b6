"""Find a solver's limits: the classes of input that it fails on, though it is right on plain ones.

A limit is shown, and not inferred. A tag is blamed only if a shrunk failure still has it, and a
size only if plain tables of that size fail. A failure that neither explains is the solver's fault.
"""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.general_variations import unit_of
from dpref.oracle.cases.ranges import greatest, named_data, numbers_of
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose import bounds
from dpref.oracle.diagnose.bounds import AXES, TEXTBOOK, USUAL, Axis, sizes_in
from dpref.oracle.diagnose.input_classes import WORDS, InputClass, classes_of, measures
from dpref.oracle.diagnose.shrinker import Subject, shrunk
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.outcomes import Result

MOST_EXAMINED = 12  # failures; a solver with more limits than that is better called faulty


@frozen
class Limit:
    """Some input that the solver fails on, and the case that shows it."""

    name: str  # a tag, or words such as "over 12 enterprises"
    words: str
    classes: Sequence[InputClass]  # which hold those cases
    example: Result
    sharp_at: int | None = None  # the size or the number up to which it was first found right
    dialect: Dialect | None = None  # if the example fails only when it is sent in another way

    def flags(self, domain: Domain) -> str:
        """The flags that leave out those cases."""
        return " ".join(one.flag(domain) for one in self.classes)


@frozen
class Limits:
    """What is known of a solver's failures."""

    found: Sequence[Limit] = ()
    fault: Result | None = None  # a plain case that it fails

    @property
    def classes(self) -> list[InputClass]:
        return [one for limit in self.found for one in limit.classes]

    def hold(self, vector: Vector, domain: Domain) -> bool:
        """Whether the case lies beyond some limit."""
        return any(one.has(vector, domain) for one in self.classes)

    def left_out(self, domain: Domain) -> Domain | None:
        """The domain inside the limits; None if nothing is left."""
        try:
            for one in self.classes:
                domain = one.left_out(domain)
        except InputError:
            return None
        return domain

    def with_limit(self, limit: Limit) -> "Limits":
        """A tighter bound replaces an earlier one on the same sizes."""
        keys = [one.key for one in limit.classes]
        others = [old for old in self.found if [one.key for one in old.classes] != keys]
        return evolve(self, found=(*others, limit))

    def with_fault(self, fault: Result) -> "Limits":
        """The wrong answers of a faulty solver show no limit, so only crashes and hangs stay."""
        return Limits(
            [limit for limit in self.found if limit.example.is_broken], self.fault or fault
        )


def limits_in(results: Sequence[Result], subject: Subject, known: Limits) -> Limits:
    """What was known, and whatever explains the failures among these results."""
    domain, limits = subject.domain, known
    judged = [result for result in results if result.failed or result.outcome == "passed"]
    common = frozenset(WORDS).intersection(*(classes_of(r.vector, domain) for r in judged))

    def classes(result: Result) -> frozenset[str]:
        """A Markov solver has no input that it may answer wrongly."""
        if "markov" in result.vector.tags and not result.is_broken:
            return frozenset()
        return classes_of(result.vector, domain) - common

    def is_open(result: Result) -> bool:
        counts = result.is_broken or not limits.fault
        return counts and not limits.hold(result.vector, domain)

    failures = [result for result in results if result.failed]
    failures.sort(key=lambda result: (len(classes(result)), result.is_broken, result.size))
    for failure in failures:
        if not (classes(failure) or failure.is_broken) and sizes_in(failure).fit(TEXTBOOK):
            limits = limits.with_fault(failure)
    for axis in reversed(AXES):
        limits = _with_a_size_limit(axis, [*filter(is_open, failures)], subject, limits)
    for _, failure in zip(range(MOST_EXAMINED), filter(is_open, failures), strict=False):
        needs_shrinking = classes(failure) or (domain.vary and failure.is_broken)
        small = shrunk(failure, subject, bool(domain.vary)) if needs_shrinking else failure
        limit = _beyond_a_size(small, judged, subject, limits, is_plain=not classes(small))
        if not limit and classes(small):
            limit = _of_a_tag(classes(small), small, judged, subject)
        limits = limits.with_limit(limit) if limit else limits.with_fault(small)
    return limits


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


def _of_a_size(key: str, bound: Fraction | int, example: Result, domain: Domain) -> Limit:
    over = InputClass(key, bound)
    return Limit(over.words(domain), over.words(domain), [over], example)


def _with_a_size_limit(
    axis: Axis, failures: Sequence[Result], subject: Subject, limits: Limits
) -> Limits:
    """A sharp bound on one size, if plain tables fail beyond it though the other size is small."""
    sizes = [sizes_in(r).along(axis) for r in failures if r.outcome != "timed-out"]
    inside = limits.left_out(subject.domain)
    if not sizes or not inside or any(one.key == axis for one in limits.classes):
        return limits
    found = bounds.largest_size(axis, max(sizes), evolve(subject, domain=inside), not limits.fault)
    if not found:
        return limits
    return limits.with_limit(evolve(_of_a_size(axis, *found, inside), sharp_at=found[0]))


def _beyond_a_size(
    failure: Result, judged: Sequence[Result], subject: Subject, limits: Limits, is_plain: bool
) -> Limit | None:
    """The limit that lays a failure to its size, where no sharp bound on one size does."""
    domain, own = subject.domain, sizes_in(failure)
    passed = [result for result in judged if result.outcome == "passed"]
    if isinstance(domain.like, General):
        return _beyond_the_example(failure, domain.like, passed, domain)
    if own.fit(TEXTBOOK) or domain.like:
        return None
    for limit in limits.found if is_plain else ():  # an array may be overrun unnoticed for a while
        for axis in AXES:
            is_near = limit.sharp_at and 2 * own.along(axis) > limit.sharp_at
            if is_near and limit.classes[0].key == axis and own.along(axis) > TEXTBOOK.along(axis):
                lower = _of_a_size(axis, own.along(axis) - 1, failure, domain)
                return evolve(lower, sharp_at=limit.sharp_at)
    good = bounds.largest_quick_pass(passed, below=own)
    if good is None or any(own.fit(sizes_in(result)) for result in passed):
        return None
    over = [
        InputClass(axis, good.along(axis)) for axis in AXES if own.along(axis) > good.along(axis)
    ]
    if len(over) == 2 and own == bounds.narrow("enterprises", own.enterprises, domain):
        over = over[:1]  # the budget has grown only because each enterprise must get something
    if failure.outcome != "timed-out":
        may_be_a_limit = is_plain and len(over) == 2 and (failure.is_broken or not own.fit(USUAL))
        if not (may_be_a_limit and bounds.always_fails(own, subject)):
            return None
    both = f"{own.enterprises} enterprises with a budget of {own.budget}"
    name = both if len(over) == 2 else over[0].words(domain)
    return Limit(name, name, over, failure)


def _beyond_the_example(
    failure: Result, own: General, passed: Sequence[Result], domain: Domain
) -> Limit | None:
    """A crash or a hang is a limit if some number is greater than the example has it."""
    usual, found = greatest(own), measures(failure.vector)
    over = [one.name for one in domain.vary if one.bounds and found[one.name] > usual[one.name]]
    if not (failure.is_broken and over):
        return None
    if failure.outcome != "timed-out":  # it was shrunk, so it needs each number as large as it is
        name = over[0]
        below = found[name] - unit_of([found[name], *numbers_of(named_data(own)[name])])
        return _of_a_size(name, max(below, usual[name]), failure, domain)
    name = "steps" if "steps" in over else max(over, key=lambda name: found[name] - usual[name])
    quick = [measures(result.vector)[name] for result in passed if result.seconds < bounds.QUICK]
    largest = max([usual[name], *(size for size in quick if size < found[name])])
    return _of_a_size(name, largest, failure, domain)
