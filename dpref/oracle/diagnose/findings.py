"""What a run shows beyond its verdicts: likely faults, limits, and what it did not test."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, reduce
from itertools import islice
from math import ceil

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.models.catalogue import MODELS
from dpref.oracle.cases.domains import Domain, sizes_of
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.selection import seeded
from dpref.oracle.diagnose import regions
from dpref.oracle.diagnose.adapting import dialect_hint
from dpref.oracle.diagnose.diagnosis import Likely, likely_faults
from dpref.oracle.diagnose.regions import LEAST_SIZE, Region
from dpref.oracle.run.protocol import FAILURES, Ask, Result, Solver

PROBES = 12  # the cases that try one size
_ABSENT = {
    "negative": "negative incomes",
    "income-at-zero": "income from nothing",
    "falling": "falling incomes",
    "decimals": "decimals",
    "big": "numbers of a million or more",
    "min": "minimum",
    "at-most": "unspent funds",
    "holes": "forbidden amounts",
    "step": "step but 1",
    "product": "products",
    "ties": "ties",
}


@frozen
class Findings:
    likely: Sequence[Likely] = ()
    outside: Sequence[Region] = ()  # in which all the failures lie
    narrower: Domain | None = None  # the domain without those
    hint: str | None = None
    untested: Sequence[str] = ()


def findings(
    results: Sequence[Result], solver: Solver, domain: Domain, ask: Ask | None
) -> Findings:
    passed = [r for r in results if r.outcome == "passed"]
    failed = [r for r in results if r.outcome in FAILURES]
    if not failed:
        return Findings(untested=list(_untested(passed)))
    likely = likely_faults(results, solver.allowance.share)
    if (
        ask
        and not likely
        and len(failed) > len(passed)
        and (hint := dialect_hint(failed, solver, domain, ask))
    ):
        return Findings(hint=hint)
    outside = regions.cover([r.vector for r in failed], [r.vector for r in passed])
    if not likely or len(failed) > likely[0].explains + LEAST_SIZE:
        for i, region in enumerate(outside):
            others = [*outside[:i], *outside[i + 1 :]]
            own = [r for r in failed if [o for o in outside if o.has(r.vector)] == [region]]
            rest = _without(others, domain) if region.bound is not None and own else None
            if rest and (limit := _size_limit(region, own, solver, rest, ask)):
                outside[i], likely = limit, [*likely, _as_a_fault(limit, failed)]
    narrower = _without(outside, domain) if outside else None
    return Findings(likely, outside if narrower else (), narrower)


def _as_a_fault(limit: Region, failed: Sequence[Result]) -> Likely:
    over = [result for result in failed if limit.has(result.vector)]
    flags = " ".join(limit.left_out(Domain()).flags)
    message = (
        f"The solver fails just when it gets {limit.words}. Look for an array of fixed size, or "
        f"work that explodes. If that is its limit, declare it with {flags}."
    )
    return Likely("size-limit", len(over), message, min(over, key=lambda r: len(r.vector.line)))


def _without(outside: Sequence[Region], domain: Domain) -> Domain | None:
    with suppress(InputError):
        return reduce(lambda rest, region: region.left_out(rest), outside, domain)
    return None


def _size_limit(
    region: Region, own: Sequence[Result], solver: Solver, domain: Domain, ask: Ask | None
) -> Region | None:
    """The sizes at hand may be far apart, so the bound is found by bisection with further cases."""
    if not ask or domain.like or any(result.outcome == "timed-out" for result in own):
        return region if len(own) >= LEAST_SIZE else None
    models = [model for model in ("allocation", "chain") if model in own[0].vector.tags]

    @cache
    def failures(size: int) -> int:
        with suppress(InputError):
            pinned = {"enterprises": size} if region.key == "enterprises" else {"budget": size}
            tried = islice(
                seeded(replaced(domain, models=models or domain.models, **pinned)), PROBES
            )
            return sum(result.outcome in FAILURES for result in ask(solver, list(tried)))
        return 0

    first = min(ceil(sizes_of(result.vector.problem)[region.key]) for result in own)
    bound = bisect_left(range(first), True, LEAST_SIZE, key=lambda size: failures(size) > 0) - 1
    sharp = bound >= LEAST_SIZE and 4 * failures(bound + 1) >= PROBES
    return evolve(region, bound=bound) if sharp else None


def _untested(passed: Sequence[Result]) -> Iterator[str]:
    seen = {tag for result in passed for tag in result.vector.tags}
    funded = not seen.isdisjoint(set(MODELS) - {"staged", "markov"})
    for tag, words in _ABSENT.items():
        if (
            passed
            and tag not in seen
            and (funded or tag in ("negative", "decimals", "big", "min", "ties"))
        ):
            yield f"no {words}"
    if sizes := [size for result in passed if (size := sizes_of(result.vector.problem))]:
        for key in sizes[0]:
            yield "nothing with " + Region(key, ceil(max(size[key] for size in sizes))).words
    claims = {
        key for r in passed if isinstance(r.answer, dict) for key in r.answer if r.answer[key]
    }
    if passed and claims.isdisjoint(("plan", "policy")):
        yield "no plans, since the solver gave none"
    if passed and (models := [model for model in MODELS if model not in seen]):
        yield f"no other model ({', '.join(models)})"
