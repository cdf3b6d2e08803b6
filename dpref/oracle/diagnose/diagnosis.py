"""Name the catalogued fault that a solver's answers point to, if one does.

Each fault is played out on the cases. It is named only if it fits every case that passed, and
would have given nearly all the wrong answers; those that lie where the solver plainly never
meant to go, such as among decimals, are set aside first.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations, islice, product, takewhile
from typing import TypeAlias

from attrs import frozen

from dpref.exact import written
from dpref.files.answers import Double, claimed_number
from dpref.models.markov import Markov
from dpref.oracle.cases import incomes
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose import regions
from dpref.oracle.diagnose.faults import FAULTS, SMALL, effort, guessed, value_of
from dpref.oracle.diagnose.faults.fault import Fault, Variant
from dpref.oracle.run.protocol import FAILURES, Result

Ways: TypeAlias = tuple[tuple[Fault, Variant], ...]

LEAST_JUDGED, LEAST_EXPLAINED = 10, 2
MOST_EFFORT = 150_000  # of a case that is played out at all
MOST_WEIGHED = 40  # of the combinations of faults that fit a sample


@frozen
class Likely:
    fault: str
    explains: int
    message: str
    example: Result


@frozen(slots=False, eq=False)
class _Seen:
    """What a solver claimed in one case."""

    result: Result
    tolerance: Fraction

    @cached_property
    def claims(self) -> dict[str, object]:
        readable = self.result.outcome in ("passed", "wrong")
        return self.result.answer if readable and isinstance(self.result.answer, dict) else {}

    @cached_property
    def value(self) -> Fraction | None:
        problem, values = self.result.vector.problem, self.claims.get("values")
        given = self.claims.get("value")
        if given is None and isinstance(problem, Markov) and isinstance(values, dict):
            given = values.get(problem.start)
        return None if given is None else claimed_number(given)

    @cached_property
    def _slack(self) -> Fraction:
        cells = [c for row in incomes.rows(self.result.vector.problem) for c in incomes.cells(row)]
        return 10 * self.tolerance * max(map(abs, (self.value or Fraction(0), *cells)))

    def says(self, value: Fraction | None) -> bool:
        """Whether the claim is this value, perhaps printed to as few as six digits."""
        if self.value is None or value is None or self.value == value:
            return self.value == value
        whole, _, part = written(self.value).partition(".")
        zeros = len(whole) - len(whole.rstrip("0")) if isinstance(self.value, Double) else 0
        last_place = Fraction(10) ** (-len(part) or zeros)
        return abs(self.value - value) <= max(self._slack, min(last_place, abs(value) / 10**5) / 2)

    def fits(self, ways: Ways, backwards: bool) -> bool | None:
        """Whether a solver with these faults would have answered so; None if that is unknown."""
        vector, passed = self.result.vector, self.result.outcome == "passed"
        guess, right = (
            guessed([variant for _, variant in ways], vector, backwards),
            value_of(vector),
        )
        if guess is None:
            return None
        if self.claims.get("status") == "infeasible":
            return guess.value is None
        if guess.value is None:  # a solver that finds no plan may print anything
            return False if right is None else None
        if self.value is not None and not (
            self.says(guess.value) or guess.also(self.value, guess.value)
        ):
            return False
        if self.value is not None and (not guess.by_plan if passed else not self.says(right)):
            return True
        plan, verdict = self.claims.get("plan") or self.claims.get("policy"), self.result.verdict
        if passed or (verdict and verdict.verdict in ("inadmissible", "suboptimal")):
            return plan is None or guess.allows(plan)
        return None if verdict and verdict.verdict == "wrong-value" else False


@frozen
class _Theory:
    ways: Ways
    backwards: bool
    explained: Sequence[_Seen]


def likely_faults(results: Sequence[Result], tolerance: Fraction) -> list[Likely]:
    """The best explanation first. Of equal ones, the commonest is named; of stacked faults, all."""
    judged = [_Seen(r, tolerance) for r in results if r.outcome in ("passed", *FAILURES)]
    failed = [seen for seen in judged if seen.result.outcome == "wrong"]
    if len(judged) < LEAST_JUDGED or len(failed) < LEAST_EXPLAINED:
        return []
    cost = {seen: effort(seen.result.vector) for seen in judged}
    judged = sorted((seen for seen in judged if cost[seen] <= MOST_EFFORT), key=cost.__getitem__)
    few = [seen for i, seen in enumerate(judged) if cost[seen] <= SMALL or i < 2 * LEAST_JUDGED]
    wrong = [seen for seen in few if seen.result.outcome == "wrong"]
    plain = [seen for seen in wrong if _is_plain(seen.result.vector)]
    core, sample = _sample(plain or wrong, cost), _sample(wrong, cost)

    def fits_the_core(ways: Ways, backwards: bool) -> bool:
        fits = list(
            takewhile(lambda fit: fit is not False, (s.fits(ways, backwards) for s in core))
        )
        return len(fits) == len(core) and any(fits)

    def weighed(pairs: Iterable[tuple[Ways, bool]]) -> Iterator[_Theory]:
        return (_Theory(*pair, found) for pair in pairs if (found := _explained(few, *pair)))

    theories = list(weighed(p for p in _ways(1) if any(s.fits(*p) for s in (*core, *sample))))
    for size in (2, 3):
        stacks = islice((pair for pair in _ways(size) if fits_the_core(*pair)), MOST_WEIGHED)
        theories = theories or list(islice(weighed(stacks), 4))
    if not theories:
        return []
    most = max(len(theory.explained) for theory in theories)
    best = [theory for theory in theories if len(theory.explained) == most]
    return _named(max(best, key=_plans_allowed), judged[len(few) :])


def _sample(wrong: Sequence[_Seen], cost: Mapping[_Seen, int]) -> list[_Seen]:
    """A few failures of all sizes; fewer if they are large."""
    spread = wrong[:: len(wrong) // 8 + 1]
    totals = accumulate(cost[seen] for seen in spread)
    return [*spread[: max(2, sum(total < 20_000 for total in totals))]]


def _ways(size: int) -> Iterator[tuple[Ways, bool]]:
    for faults in combinations([fault for fault in FAULTS if size == 1 or fault.stacks], size):
        each = [[(fault, variant) for variant in fault.variants] for fault in faults]
        yield from product(product(*each), (False, True))


def _spares_the_passes(judged: Sequence[_Seen], ways: Ways, backwards: bool) -> bool:
    passes = (seen for seen in judged if seen.result.outcome == "passed")
    return all(seen.fits(ways, backwards) is not False for seen in passes)


def _explained(judged: Sequence[_Seen], ways: Ways, backwards: bool) -> list[_Seen]:
    """The failures that these faults explain; none, unless the evidence suffices to name them."""
    if not _spares_the_passes(judged, ways, backwards):
        return []
    fits = {seen: seen.result.outcome == "passed" or seen.fits(ways, backwards) for seen in judged}
    explained = [seen for seen in judged if fits[seen] and seen.result.outcome != "passed"]
    good, bad = ([s.result.vector for s in judged if fits[s] is fit] for fit in (True, False))
    if len(explained) >= max(LEAST_EXPLAINED, _doubt(bad)):
        return explained
    aside = regions.cover(bad, good, unclaimed=True)
    inside = [seen for seen in explained if not any(r.has(seen.result.vector) for r in aside)]
    left = [vector for vector in bad if not any(r.has(vector) for r in aside)]
    return explained if len(inside) >= max(2 * LEAST_EXPLAINED, _doubt(left)) else []


def _doubt(unexplained: Sequence[Vector]) -> int:
    """How many explained failures it takes to outweigh these. A plain case weighs the more."""
    return sum(60 if _is_plain(vector) else 9 for vector in unexplained)


def _is_plain(vector: Vector) -> bool:
    odd = regions.UNCLAIMED.intersection(vector.tags)
    return not odd and len(vector.line) < 1500


def _plans_allowed(theory: _Theory) -> int:
    """Where values cannot tell two faults apart, plans may."""
    variants = [variant for _, variant in theory.ways]
    some = [seen for seen in theory.explained[:40] if seen.claims.get("plan")]
    guesses = ((guessed(variants, seen.result.vector, theory.backwards), seen) for seen in some)
    return sum(bool(guess and guess.allows(seen.claims["plan"])) for guess, seen in guesses)


def _named(theory: _Theory, larger: Sequence[_Seen]) -> list[Likely]:
    """Of several faults, each is credited with the failures that the others cannot explain."""
    ways, backwards, found = theory.ways, theory.backwards, []
    fits = {seen: seen.fits(ways, backwards) for seen in larger}
    if any(fits[seen] is False and seen.result.outcome == "passed" for seen in larger):
        return []
    explained = [
        *theory.explained,
        *(s for s in larger if fits[s] and s.result.outcome != "passed"),
    ]
    for way in ways:
        others, fault = tuple(other for other in ways if other is not way), way[0]
        if own := [seen for seen in explained if not (others and seen.fits(others, backwards))]:
            message = f"The solver {fault.does}. Look for {fault.look}."
            reading = f" {fault.reading}." if fault.reading else ""
            smallest = min(
                (seen.result for seen in own), key=lambda result: len(result.vector.line)
            )
            found.append(Likely(fault.id, len(own), message + reading, smallest))
    return sorted(found, key=lambda likely: -likely.explains)
