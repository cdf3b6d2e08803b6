"""What a run shows beyond its verdicts: limits, likely faults, a small failure, and its gaps."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose import shrinker
from dpref.oracle.diagnose.diagnosis import (
    LEAST_EXPLAINED,
    Likely,
    likely_faults,
    only_plans_are_wrong,
    rounding_error,
)
from dpref.oracle.diagnose.faults import FAULTS
from dpref.oracle.diagnose.faults.arithmetic import INT_RANGE
from dpref.oracle.diagnose.limit_search import limits_in
from dpref.oracle.diagnose.limits import Limit, Limits
from dpref.oracle.diagnose.shrinker import Subject, shrunk
from dpref.oracle.diagnose.untested import untested
from dpref.oracle.run.outcomes import Result

LEAST_PASSED = 5  # cases, for the failures to be worth laying to limits
SENT_ALONE = 12  # failures that are sent again, each to a new process

STATE_LEFT_OVER = (
    "The solver is right on a problem that comes alone, and wrong on the same one after another. "
    "Look for a memo, a table or a list that is not cleared between problems."
)


@frozen
class Findings:
    """What is reported of a run, whichever command made it."""

    likely: Sequence[Likely] = ()
    limits: Sequence[Limit] = ()
    example: Result | None = None  # the failure that is shown in full
    narrower: Domain | None = None  # the domain inside the limits, if they hold every failure
    untested: Sequence[str] = ()
    only_plans_are_wrong: bool = False
    rounded_within: Fraction | None = None  # if the only fault is that it prints too few digits


def findings(
    results: Sequence[Result], subject: Subject, seconds: float = shrinker.SECONDS
) -> Findings:
    """The findings of a run whose limits are yet to be found. A bound on a size is a fault too."""
    domain, failed = subject.domain, [result for result in results if result.failed]
    passed = [result for result in results if result.outcome == "passed"]
    if not failed:
        return Findings(untested=untested(passed, domain))
    if left_over := left_over_state(failed, subject):
        return Findings([left_over], example=left_over.example)
    limits = limits_in(results, subject, Limits()) if len(passed) >= LEAST_PASSED else Limits()
    found = diagnosed(results, subject, limits, seconds)
    sizes = [_as_a_fault(limit, failed, domain) for limit in limits.found if _is_a_size(limit)]
    holds_all = all(limits.hold(result.vector, domain) for result in failed)
    return evolve(
        found,
        likely=[*found.likely, *sizes],
        example=found.example
        or _shrunk(min(failed, key=lambda r: r.size), results, subject, seconds),
        narrower=limits.left_out(domain) if holds_all and not limits.fault else None,
    )


def diagnosed(
    results: Sequence[Result], subject: Subject, limits: Limits, seconds: float = shrinker.SECONDS
) -> Findings:
    """The likely faults of a solver with these limits, and the failure that shows the first."""
    too_large = Limits([*filter(_is_a_size, limits.found)])
    inside = [result for result in results if not too_large.hold(result.vector, subject.domain)]
    likely = likely_faults(inside, subject.solver.tolerance)
    example = limits.fault or (likely[0].example if likely else None)
    if example:
        example = _shrunk(example, results, subject, seconds)
    for limit in limits.found:
        overflow = next(fault for fault in FAULTS if fault.id == "overflows-32-bits")
        is_named = any(one.fault == overflow.id for one in likely)
        if limit.sharp_at == INT_RANGE - 1 and not (limit.example.is_broken or is_named):
            count = sum(r.failed and "big" in r.vector.tags for r in results)
            likely.append(Likely(overflow.id, count, overflow.message, limit.example))
    wrong_first = sorted(limits.found, key=lambda limit: limit.example.is_broken)
    of_plans = only_plans_are_wrong(inside, subject.solver.tolerance)
    found = Findings(likely, wrong_first, example, only_plans_are_wrong=of_plans)
    return evolve(found, rounded_within=rounding_error(inside)) if limits.fault else found


def _shrunk(failure: Result, results: Sequence[Result], subject: Subject, seconds: float) -> Result:
    """A case that was sent alone is shown as it is. So is that of a solver that never answers."""
    if len(results) == 1 or all(result.is_broken for result in results):
        return failure
    return shrunk(failure, subject, seconds=seconds)


def left_over_state(failed: Sequence[Result], subject: Subject) -> Likely | None:
    """If a process meets several problems, see whether its failures pass when each comes alone."""
    solver = subject.solver
    wrong = [result for result in failed if result.outcome == "wrong"]
    if not (solver.persistent or solver.dialect.problems_sent > 1) or len(wrong) < LEAST_EXPLAINED:
        return None
    afresh = evolve(solver, persistent=False).talking(alone=True)
    some = wrong[:: len(wrong) // SENT_ALONE + 1]
    if any(again.outcome != "passed" for again in subject.send(afresh, [r.vector for r in some])):
        return None
    return Likely("state-left-over", len(wrong), STATE_LEFT_OVER, min(some, key=lambda r: r.size))


def _is_a_size(limit: Limit) -> bool:
    return any(one.bound is not None for one in limit.classes)


def _as_a_fault(limit: Limit, failed: Sequence[Result], domain: Domain) -> Likely:
    """A bound on a size, in the words of a likely fault."""
    alone = Limits([limit])
    message = (
        f"The solver fails just when it gets {limit.words}. Look for an array of fixed size, or "
        f"work that explodes. If that is its limit, declare it with {limit.flags(domain)}."
    )
    count = sum(alone.hold(result.vector, domain) for result in failed)
    return Likely("size-limit", count, message, limit.example)
