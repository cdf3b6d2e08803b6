"""What a run shows beyond its verdicts: likely faults, limits, and what it did not test."""

from collections.abc import Sequence

from attrs import frozen

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose import asking, input_classes
from dpref.oracle.diagnose.diagnosis import Likely, likely_faults
from dpref.oracle.diagnose.input_classes import LEAST_SIZE, InputClass
from dpref.oracle.diagnose.untested import untested
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Ask, Solver


@frozen
class Findings:
    """After a failure, the first three; after a pass, the last."""

    likely: Sequence[Likely] = ()
    outside: Sequence[InputClass] = ()  # in which all the failures lie
    narrower: Domain | None = None  # the domain without those
    untested: Sequence[str] = ()


def findings(
    results: Sequence[Result], solver: Solver, domain: Domain, ask: Ask | None
) -> Findings:
    """With `ask`, the solver may be sent further cases."""
    passed = [result for result in results if result.outcome == "passed"]
    failed = [result for result in results if result.failed]
    if not failed:
        return Findings(untested=untested(passed))
    left_over = ask and asking.left_over_state(failed, solver, ask)
    if left_over:
        return Findings([left_over])
    likely = likely_faults(results, solver.tolerance)
    outside = input_classes.holding_all(failed, passed)
    if not likely or len(failed) > likely[0].explains + LEAST_SIZE:
        for i, region in enumerate(outside):
            limit = _limit_in(
                region, [*outside[:i], *outside[i + 1 :]], failed, solver, domain, ask
            )
            if limit:
                outside[i] = limit
                likely.append(asking.as_a_fault(limit, failed))
    narrower = _without(outside, domain) if outside else None
    return Findings(likely, outside if narrower else (), narrower)


def _limit_in(
    region: InputClass,
    others: Sequence[InputClass],
    failed: Sequence[Result],
    solver: Solver,
    domain: Domain,
    ask: Ask | None,
) -> InputClass | None:
    """The exact bound of a region of sizes, judged by the failures that no other region holds."""
    own = [r for r in failed if region.has(r.vector) and not any(o.has(r.vector) for o in others)]
    rest = _without(others, domain)
    if region.bound is None or not own or not rest:
        return None
    return asking.size_limit(region, own, solver, rest, ask)


def _without(outside: Sequence[InputClass], domain: Domain) -> Domain | None:
    """None if nothing is left."""
    try:
        for region in outside:
            domain = region.left_out(domain)
    except InputError:
        return None
    return domain
