"""Name the catalogued fault that a solver's answers point to, if one does.

Each fault is played out on the cases. It is named only if it fits every case that passed, and
would have given nearly all the wrong answers; those that lie where the solver plainly never
meant to go, such as among decimals, are set aside first.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, combinations, islice, product

from attrs import frozen

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose import input_classes
from dpref.oracle.diagnose.claims import Claim, Hypothesis
from dpref.oracle.diagnose.faults import FAULTS, SMALL, bears_on
from dpref.oracle.diagnose.faults.mutants import Mutant
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run.outcomes import Result

LEAST_JUDGED, LEAST_EXPLAINED = 10, 2
MOST_EFFORT = 150_000  # of a case that is played out at all
SAMPLE_EFFORT = 20_000  # of the few failures on which every hypothesis is tried first
MOST_WEIGHED, MOST_KEPT = 40, 4  # of the combinations of faults that fit those
# How many explained failures it takes to outweigh one that is not, if its case is plain or odd.
PLAIN_DOUBT, ODD_DOUBT = 60, 9


@frozen
class Likely:
    """A fault that is named, with the number of failures that it explains and the smallest."""

    fault: str
    explains: int
    message: str
    example: Result


@frozen
class _Explanation:
    hypothesis: Hypothesis
    failures: Sequence[Claim]


def likely_faults(results: Sequence[Result], tolerance: Tolerance) -> list[Likely]:
    """The faults of the hypothesis that explains the most failures.

    Of hypotheses that explain as many, the one that also gives the most of the solver's plans wins,
    and then the first in the catalogue.
    """
    claims = [Claim(r, tolerance) for r in results if r.outcome == "passed" or r.failed]
    if len(claims) < LEAST_JUDGED or len(_wrong(claims)) < LEAST_EXPLAINED:
        return []
    claims = sorted((c for c in claims if c.effort <= MOST_EFFORT), key=lambda c: c.effort)
    cheap = max(2 * LEAST_JUDGED, sum(claim.effort <= SMALL for claim in claims))
    explanations = _explanations(claims[:cheap])
    if not explanations:
        return []
    most = max(len(one.failures) for one in explanations)
    best = [one for one in explanations if len(one.failures) == most]
    return _named(max(best, key=_plans_allowed), claims[cheap:])


def _wrong(claims: Sequence[Claim]) -> list[Claim]:
    return [claim for claim in claims if claim.result.outcome == "wrong"]


def _explanations(claims: Sequence[Claim]) -> list[_Explanation]:
    """By one fault if any will do, or else by two together, or else by three."""
    wrong = _wrong(claims)
    core = _sample([claim for claim in wrong if _is_plain(claim.result.seen)] or wrong)
    sample = dict.fromkeys([*core, *_sample(wrong)])
    singles = (
        hypothesis for hypothesis in _single_faults() if any(c.fits(hypothesis) for c in sample)
    )
    found = list(_weighed(singles, claims))
    for size in (2, 3):
        if not found:
            stacks = (
                hypothesis
                for hypothesis in _stacked_faults(size, list(sample))
                if _fits_all(hypothesis, core)
            )
            found = list(islice(_weighed(islice(stacks, MOST_WEIGHED), claims), MOST_KEPT))
    return found


def _sample(wrong: Sequence[Claim]) -> list[Claim]:
    """A few failures of all sizes; fewer if they are large."""
    spread = wrong[:: len(wrong) // 8 + 1]
    affordable = sum(total < SAMPLE_EFFORT for total in accumulate(c.effort for c in spread))
    return list(spread[: max(2, affordable)])


def _single_faults() -> Iterator[Hypothesis]:
    for fault in FAULTS:
        for variant, backwards in product((*fault.variants, *fault.rare), (False, True)):
            yield Hypothesis([(fault, variant)], backwards)


def _stacked_faults(size: int, failures: Sequence[Claim]) -> Iterator[Hypothesis]:
    """A variant that bears on none of these failures, as ignoring `min` on maxima, is left out."""
    mutants = [Mutant(claim.result.seen.problem) for claim in failures]
    bearing = [
        [
            (fault, variant)
            for variant in fault.variants
            if any(bears_on(variant, one) for one in mutants)
        ]
        for fault in FAULTS
        if fault.stacks
    ]
    for each in combinations(bearing, size):
        for faults, backwards in product(product(*each), (False, True)):
            yield Hypothesis(faults, backwards)


def _fits_all(hypothesis: Hypothesis, claims: list[Claim]) -> bool:
    """Whether no claim speaks against the hypothesis, and some speak for it.

    A claim that refutes one hypothesis is likely to refute the next, so it moves to the front.
    """
    supported = False
    for i, claim in enumerate(claims):
        fits = claim.fits(hypothesis)
        if fits is False:
            claims.insert(0, claims.pop(i))
            return False
        supported = supported or bool(fits)
    return supported


def _weighed(hypotheses: Iterable[Hypothesis], claims: Sequence[Claim]) -> Iterator[_Explanation]:
    for hypothesis in hypotheses:
        explained = _explained(hypothesis, claims)
        if explained:
            yield _Explanation(hypothesis, explained)


def _contradicts_a_pass(hypothesis: Hypothesis, claims: Sequence[Claim]) -> bool:
    return any(claim.fits(hypothesis) is False for claim in claims if claim.passed)


def _explained(hypothesis: Hypothesis, claims: Sequence[Claim]) -> list[Claim]:
    """The failures that a hypothesis explains; none, unless the evidence suffices to name it."""
    if _contradicts_a_pass(hypothesis, claims):
        return []
    fits = {claim: claim.fits(hypothesis) for claim in claims if not claim.passed}
    explained = [claim for claim in fits if fits[claim]]
    unexplained = [claim.result.seen for claim in fits if fits[claim] is False]
    if len(explained) >= max(LEAST_EXPLAINED, _doubt(unexplained)):
        return explained
    fitting = [claim.result.seen for claim in claims if claim.passed or fits[claim]]
    aside = input_classes.unclaimed_cover(unexplained, fitting)

    def counts(vector: Vector) -> bool:
        return not any(region.has(vector) for region in aside)

    evidence = sum(counts(claim.result.seen) for claim in explained)
    doubt = _doubt([*filter(counts, unexplained)])
    return explained if evidence >= max(2 * LEAST_EXPLAINED, doubt) else []


def _doubt(unexplained: Sequence[Vector]) -> int:
    return sum(PLAIN_DOUBT if _is_plain(vector) else ODD_DOUBT for vector in unexplained)


def _is_plain(vector: Vector) -> bool:
    return input_classes.UNCLAIMED.isdisjoint(vector.tags) and len(vector.line) < 1500


def _plans_allowed(explanation: _Explanation) -> int:
    """Where values cannot tell two faults apart, plans may."""
    allowed = 0
    for claim in explanation.failures[:40]:
        prediction = explanation.hypothesis.prediction(claim.result) if claim.plan else None
        if prediction and prediction.allows(claim.plan):
            allowed += 1
    return allowed


def _named(explanation: _Explanation, larger: Sequence[Claim]) -> list[Likely]:
    """Of several faults, each is credited with the failures that the others cannot explain."""
    hypothesis = explanation.hypothesis
    if _contradicts_a_pass(hypothesis, larger):
        return []
    explained = [*explanation.failures, *(c for c in larger if not c.passed and c.fits(hypothesis))]
    found = []
    for fault, _ in hypothesis.faults:
        others = hypothesis.without(fault)
        own = [claim.result for claim in explained if not (others.faults and claim.fits(others))]
        if own:
            found.append(Likely(fault.id, len(own), fault.message, min(own, key=lambda r: r.size)))
    return sorted(found, key=lambda likely: -likely.explains)
