"""Two faults that no answer gives away, so they are found by sending the solver further cases."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import islice
from math import ceil

from attrs import evolve

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.selection import seeded
from dpref.oracle.diagnose.diagnosis import LEAST_EXPLAINED, Likely
from dpref.oracle.diagnose.input_classes import LEAST_SIZE, InputClass
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Ask, Solver

TRIES = 12  # the cases that try one size, and the failures that are sent again alone

STATE_LEFT_OVER = (
    "The solver is right on a problem that comes alone, and wrong on the same one after another. "
    "Look for a memo, a table or a list that is not cleared between problems."
)


def left_over_state(failed: Sequence[Result], solver: Solver, ask: Ask) -> Likely | None:
    """If a process meets several problems, see whether its failures pass when each comes alone."""
    if not (solver.persistent or solver.dialect.problems_sent > 1):
        return None
    wrong = [result for result in failed if result.outcome == "wrong"]
    if len(wrong) < LEAST_EXPLAINED:
        return None
    afresh = evolve(solver, persistent=False).talking(alone=True)
    some = wrong[:: len(wrong) // TRIES + 1]
    if any(again.outcome != "passed" for again in ask(afresh, [r.vector for r in some])):
        return None
    return Likely("state-left-over", len(wrong), STATE_LEFT_OVER, min(some, key=lambda r: r.size))


def size_limit(
    region: InputClass, own: Sequence[Result], solver: Solver, domain: Domain, ask: Ask | None
) -> InputClass | None:
    """The size beyond which the solver fails, if there is a sharp one.

    `own` are the failures that lie in this region alone. Their sizes may be far apart, so the bound
    is found by bisection.
    """
    if not ask or domain.like or any(result.outcome == "timed-out" for result in own):
        return region if len(own) >= LEAST_SIZE else None
    models = [model for model in ("allocation", "chain") if model in own[0].vector.tags]

    @cache
    def failures(size: int) -> int:
        try:
            pinned = replaced(domain, models=models or domain.models, **{region.key: size})
            tried = list(islice(seeded(pinned), TRIES))
        except InputError:  # the domain has no case of this size
            return 0
        return sum(result.failed for result in ask(solver, tried))

    first = min(ceil(sizes_of(result.vector.problem)[region.key]) for result in own)
    bound = bisect_left(range(first), True, LEAST_SIZE, key=lambda size: failures(size) > 0) - 1
    is_sharp = bound >= LEAST_SIZE and 4 * failures(bound + 1) >= TRIES
    return evolve(region, bound=bound) if is_sharp else None


def as_a_fault(limit: InputClass, failed: Sequence[Result]) -> Likely:
    """A size limit, in the words of a likely fault."""
    over = [result for result in failed if limit.has(result.vector)]
    flags = " ".join(limit.left_out(Domain()).flags)
    message = (
        f"The solver fails just when it gets {limit.words}. Look for an array of fixed size, or "
        f"work that explodes. If that is its limit, declare it with {flags}."
    )
    return Likely("size-limit", len(over), message, min(over, key=lambda result: result.size))
