"""The ways in which a failure can be laid to the size of its case."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from attrs import evolve

from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.general_variations import unit_of
from dpref.oracle.cases.ranges import greatest, named_data, numbers_of
from dpref.oracle.diagnose import bounds
from dpref.oracle.diagnose.bounds import AXES, TEXTBOOK, TINY, USUAL, Axis, sizes_in
from dpref.oracle.diagnose.input_classes import InputClass, measures
from dpref.oracle.diagnose.limits import Limit, Limits
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.outcomes import Result


def on_one_size(
    axis: Axis, failures: Sequence[Result], subject: Subject, known: Limits
) -> Limit | None:
    """A sharp bound on one size, if plain tables fail beyond it though the other size is small."""
    sizes = [sizes_in(r).along(axis) for r in failures if r.outcome != "timed-out"]
    inside = known.left_out(subject.domain)
    if not sizes or not inside or any(one.key == axis for one in known.classes):
        return None
    found = bounds.largest_size(axis, max(sizes), evolve(subject, domain=inside), not known.fault)
    if not found:
        return None
    bound, example = found
    return evolve(_over(axis, bound, example, inside), sharp_at=bound)


def lowered(failure: Result, known: Limits, domain: Domain) -> Limit | None:
    """A sharp bound, moved below a failure that is more than half as large.

    An array may be overrun unnoticed for a while, so the bound that was first found may be high.
    """
    for limit, axis in product(known.found, AXES):
        if not limit.sharp_at or limit.classes[0].key != axis:
            continue
        size = sizes_in(failure).along(axis)
        if 2 * size > limit.sharp_at and size > TEXTBOOK.along(axis):
            return evolve(_over(axis, size - 1, failure, domain), sharp_at=limit.sharp_at)
    return None


def on_both_sizes(failure: Result, passed: Sequence[Result], subject: Subject) -> Limit | None:
    """A bound on the two sizes together, as where the solver has one array for the whole table."""
    own = sizes_in(failure)
    if not failure.is_broken and own.fit(USUAL):
        return None
    if any(own.fit(sizes_in(result)) for result in passed):
        return None
    limit = _beyond_the_quick_passes(failure, passed, subject.domain)
    if limit and len(limit.classes) == len(AXES) and bounds.always_fails(own, subject):
        return limit
    return None


def too_slow(hang: Result, passed: Sequence[Result], domain: Domain) -> Limit | None:
    """The sizes beyond which the solver is slow; None, if it was quick on a table as large.

    A slow pass of that size says nothing against the limit, since it may only just have been in
    time.
    """
    if any(sizes_in(hang).fit(sizes_in(result)) for result in bounds.quick(passed)):
        return None
    return _beyond_the_quick_passes(hang, passed, domain)


def _beyond_the_quick_passes(
    failure: Result, passed: Sequence[Result], domain: Domain
) -> Limit | None:
    """The sizes of the largest table that passed quickly, where the failure has greater ones."""
    own = sizes_in(failure)
    quick = map(sizes_in, bounds.quick(passed))
    smaller = [sizes for sizes in quick if sizes.fit(own) and TINY.capped(own).fit(sizes)]
    if not smaller:
        return None
    good = max(smaller, key=lambda sizes: sizes.enterprises * sizes.budget)
    axes = [axis for axis in AXES if own.along(axis) > good.along(axis)]
    # The budget may have grown only because each enterprise must get something.
    if len(axes) == 1 or own == bounds.narrow("enterprises", own.enterprises, domain):
        return _over(axes[0], good.along(axes[0]), failure, domain)
    name = f"{own.enterprises} enterprises with a budget of {own.budget}"
    return Limit(name, name, [InputClass(axis, good.along(axis)) for axis in axes], failure)


def beyond_the_example(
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
        return _over(name, max(below, usual[name]), failure, domain)
    name = "steps" if "steps" in over else max(over, key=lambda name: found[name] - usual[name])
    quick = [measures(result.vector)[name] for result in bounds.quick(passed)]
    largest = max([usual[name], *(size for size in quick if size < found[name])])
    return _over(name, largest, failure, domain)


def _over(key: str, bound: Fraction | int, example: Result, domain: Domain) -> Limit:
    over = InputClass(key, bound)
    return Limit(over.words(domain), over.words(domain), [over], example)
