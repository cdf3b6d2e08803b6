"""Name the catalogued fault that a solver's answers point to, if one does.

Each fault is played out on the cases. It is named only if it fits every case that passed, and
would have given nearly all the wrong answers; those that lie where the solver plainly never
meant to go, such as among decimals, are set aside first.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, combinations, groupby, islice, product

from attrs import frozen

from dpref.files.answers import claimed_number
from dpref.oracle.diagnose.bounds import Sizes, sizes_in
from dpref.oracle.diagnose.claims import Claim, Hypothesis
from dpref.oracle.diagnose.faults import FAULTS, SMALL, bears_on, value_of
from dpref.oracle.diagnose.faults.mutants import Mutant
from dpref.oracle.judge.near_misses import is_rounded
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run.outcomes import Result

LEAST_JUDGED, LEAST_EXPLAINED = 10, 2
MOST_EFFORT = 150_000  # of a case that is played out at all
SAMPLE_EFFORT = 20_000  # of the few failures on which every hypothesis is tried first
MOST_WEIGHED = 20  # of the combinations of faults that fit those
FIRST_PASSES = 30
# How many explained failures it takes to outweigh one that is not, if its case is plain or odd.
PLAIN_WEIGHT, ODD_WEIGHT = 60, 9
# What many solvers were never meant for. Failing there says little against a hypothesis.
ODD_NUMBERS = frozenset({"decimals", "big", "tiny", "close", "exact", "large"})
UNUSUAL = (
    ODD_NUMBERS
    | {"min", "product", "at-most", "step", "off-grid", "holes", "short"}
    | {"zero-budget", "single", "infeasible", "chain", "staged", "multi-year", "after-effect"}
)
SMALL_TABLE = Sizes(6, 10)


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
    best = _best_explanation(claims[:cheap], only_plans_are_wrong(results, tolerance))
    return _named(best, claims[cheap:]) if best else []


def only_plans_are_wrong(results: Sequence[Result], tolerance: Tolerance) -> bool:
    """Whether each wrong answer has the right value; on usual input, if there are any such."""
    claims = [Claim(result, tolerance) for result in results]
    wrong = [*filter(_is_usual, _wrong(claims))] or _wrong(claims)
    return bool(wrong) and all(claim.has_only_a_wrong_plan for claim in wrong)


def _wrong(claims: Sequence[Claim]) -> list[Claim]:
    return [claim for claim in claims if claim.result.outcome == "wrong"]


def _best_explanation(claims: Sequence[Claim], of_plans_only: bool) -> _Explanation | None:
    """By one fault if any will do, or else by two together, or else by three."""
    wrong = _wrong(claims)
    core = _sample([claim for claim in wrong if _is_plain(claim)] or wrong)
    sample = list(dict.fromkeys([*core, *_sample(wrong)]))
    singles = (one for one in _single_faults() if one.is_about_the_plan or not of_plans_only)
    best = _best_of((one for one in singles if any(claim.fits(one) for claim in sample)), claims)
    for size in () if of_plans_only else (2, 3):
        stacks = (one for one in _stacked_faults(size, sample) if _fits_all(one, core))
        best = best or _best_of(islice(stacks, MOST_WEIGHED), claims)
    return best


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


def _best_of(hypotheses: Iterable[Hypothesis], claims: Sequence[Claim]) -> _Explanation | None:
    """Trying one on every pass takes long, so that is left until it is the best of the rest."""
    some_passes = [claim for claim in claims if claim.passed][:FIRST_PASSES]
    possible = (one for one in hypotheses if not _contradicts_a_pass(one, some_passes))
    found = [_Explanation(one, _explained(one, claims)) for one in possible]
    found.sort(key=lambda one: len(one.failures), reverse=True)
    for count, tied in groupby(found, key=lambda one: len(one.failures)):
        for one in sorted(tied, key=_plans_allowed, reverse=True) if count else ():
            if not _contradicts_a_pass(one.hypothesis, claims):
                return one
    return None


def _contradicts_a_pass(hypothesis: Hypothesis, claims: Sequence[Claim]) -> bool:
    return any(claim.fits(hypothesis) is False for claim in claims if claim.passed)


def _explained(hypothesis: Hypothesis, claims: Sequence[Claim]) -> list[Claim]:
    """The failures that a hypothesis explains; none, unless the evidence suffices to name it."""
    fits = {claim: claim.fits(hypothesis) for claim in claims if not claim.passed}
    explained = [claim for claim in fits if fits[claim]]
    unexplained = [claim for claim in fits if fits[claim] is False]
    if len(explained) >= max(LEAST_EXPLAINED, _weight(unexplained)):
        return explained
    for counts in (_has_usual_numbers, _is_usual, _is_usual_and_small):
        evidence = sum(map(counts, explained))
        if evidence >= max(2 * LEAST_EXPLAINED, _weight([*filter(counts, unexplained)])):
            return explained
    return []


def _weight(unexplained: Sequence[Claim]) -> int:
    return sum(PLAIN_WEIGHT if _is_plain(claim) else ODD_WEIGHT for claim in unexplained)


def _has_usual_numbers(claim: Claim) -> bool:
    """A Markov problem cannot do without decimals."""
    tags = claim.result.vector.tags
    return (ODD_NUMBERS - {"decimals"} if "markov" in tags else ODD_NUMBERS).isdisjoint(tags)


def _is_usual(claim: Claim) -> bool:
    return UNUSUAL.isdisjoint(claim.result.vector.tags)


def _is_usual_and_small(claim: Claim) -> bool:
    return _is_usual(claim) and sizes_in(claim.result).fit(SMALL_TABLE)


def _is_plain(claim: Claim) -> bool:
    return _is_usual(claim) and claim.result.size < 1500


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


def rounding_error(results: Sequence[Result]) -> Fraction | None:
    """An error that covers every failure, if each is the optimum printed to too few digits."""
    errors = []
    for failure in (result for result in results if result.failed):
        is_of_the_value = failure.verdict and failure.verdict.verdict == "wrong-value"
        if not (is_of_the_value and isinstance(failure.answer, dict)):
            return None
        claim, optimum = failure.answer.get("value"), value_of(failure.seen)
        if claim is None or optimum is None or not is_rounded(claimed_number(claim), optimum):
            return None
        errors.append(abs(claimed_number(claim) - optimum))
    halves = (Fraction(1, 2 * 10**digits) for digits in reversed(range(1, 16)))
    return next((half for half in halves if errors and max(errors) <= half), None)
