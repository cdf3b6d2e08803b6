"""Detect the format of a program for the allocation problem, and which problem it solves."""

import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from attrs import evolve, frozen

from dpref.oracle.cases.domains import Domain
from dpref.oracle.probe import paths
from dpref.oracle.probe.candidates import Round, rarer_rounds, usual_round
from dpref.oracle.probe.extractors import Plans, Values
from dpref.oracle.probe.listening import (
    Listener,
    numbers_in,
    reply_text,
    returned_json,
    uses_its_files,
    with_a_last_key,
    with_guessed_files,
)
from dpref.oracle.probe.prose import Prose
from dpref.oracle.probe.reading import as_it_stands, as_read, extracting
from dpref.oracle.probe.samples import GOALS, Reading, Sample, peaked_samples
from dpref.oracle.probe.scoring import Match, Scorer
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import in_order
from dpref.oracle.run.protocol import Solver

SEARCH_SECONDS = 15  # after which no further round is begun
SCREENED = 3  # the samples by which dialects are sorted out
MOST_FOLLOWED = 6  # the dialects of a batch that get the other samples too


@frozen
class Detected:
    """How to talk to a program, and what it solves."""

    dialect: Dialect
    match: Match
    replies: Sequence[Reply]  # to the samples
    may_hide_a_plan: bool  # it seems to print a plan, and none was found


@frozen
class Search:
    """What stays the same while one dialect after another is tried."""

    listener: Listener
    domain: Domain  # as the user gave it
    samples: Sequence[Sample]

    def replies(self, dialects: Sequence[Dialect], samples: Sequence[Sample]) -> list[Reply]:
        return self.listener.replies(dialects, [sample.vector for sample in samples])


def program_rounds(search: Search, solver: Solver, json_only: bool) -> Iterator[Round]:
    """Files come first if the program seems to use them, and else last."""
    given, deadline = solver.dialect, time.monotonic() + SEARCH_SECONDS
    is_open = not (json_only or given.layout or given.template)

    def usual(dialect: Dialect) -> Round:
        return without_tests(usual_round(dialect, search.domain, json_only))

    def without_tests(batches: Round) -> Round:
        """A persistent solver cannot be sent a count of tests."""
        if not solver.persistent:
            return batches
        return [[one for one in batch if "tests" not in one.layout] for batch in batches]

    unlikely = []
    for guess in with_guessed_files(solver):
        split = rarer_rounds(guess, search.domain)[0][:1] if is_open else []
        if time.monotonic() > deadline:
            break
        if uses_its_files(search.listener, usual(guess)[0], search.samples[0].vector):
            yield usual(guess) + split
        else:
            unlikely.append(usual(guess) + split)
    yield usual(given)
    for batches in (*(rarer_rounds(given, search.domain) if is_open else ()), *unlikely[:1]):
        if time.monotonic() < deadline:
            yield without_tests(batches)


def detected(search: Search, rounds: Iterable[Round]) -> Detected | None:
    """The dialect that best matches the replies, in the first round in which any does."""
    found = next(filter(None, (_best_of(search, batches) for batches in rounds)), None)
    return found and _with_its_reading(search, _with_its_keys(search, found))


def _best_of(search: Search, batches: Round) -> Detected | None:
    found = []
    for dialect in (dialect for batch in batches for dialect in _screened(search, batch)):
        one = _in_dialect(search, dialect)
        if one and one.match.is_perfect:
            return one
        if one:
            found.append(one)
    return max(found, key=lambda one: one.match.score, default=None)


def _screened(search: Search, batch: Sequence[Dialect]) -> list[Dialect]:
    """Those in which the first replies hold the most numbers that a right reading gives."""
    scores = dict.fromkeys(batch, 0)
    for i, sample in enumerate(search.samples[:SCREENED]):
        heard = dict(zip(scores, search.replies(list(scores), [sample]), strict=True))
        scores = {d: scores[d] + sample.score_of(numbers_in(reply)) for d, reply in heard.items()}
        silent = {
            d for d, reply in heard.items() if reply.trouble == "timed-out" and not reply.output
        }
        scores = {d: score for d, score in scores.items() if score or (i == 0 and d not in silent)}
    needed = max(SCREENED, max(scores.values(), default=0) // 2)
    best = [dialect for dialect, score in scores.items() if score >= needed]
    return sorted(best, key=scores.__getitem__, reverse=True)[:MOST_FOLLOWED]


def _in_dialect(search: Search, dialect: Dialect) -> Detected | None:
    """What can be made of the replies in this dialect."""
    samples, replies = search.samples, search.replies([dialect], search.samples)
    texts = [*map(reply_text, replies)]
    if len(set(texts)) == 1:
        return None
    own_values, own_plans = as_it_stands(dialect, samples, replies)
    prose = Prose(dialect, samples, texts)
    is_given = dialect.call is not None and dialect.call == search.listener.solver.dialect.call
    if is_given:  # the user's own expression is read as it stands
        values, plans = [own_values], [own_plans]
    elif dialect.call:
        values, plans = paths.extractors_in(samples, [*map(returned_json, replies)])
    else:
        values, plans = prose.values(), prose.plans()
    match = _best_match(search, dialect, values, plans)
    if not match:
        return None
    if dialect.find_plan:  # what the user has named is judged, however odd it looks
        match = evolve(match, plan=plans[0] if plans else own_plans)
    if is_given or _needs_no_pattern(match, own_values, own_plans, samples):
        plan = own_plans if any(own_plans.found) else None
        return Detected(dialect, evolve(match, plan=plan), replies, False)
    may_hide_a_plan = not match.plan and prose.may_hide_a_plan(samples[0].budget)
    return Detected(extracting(dialect, match.value, match.plan), match, replies, may_hide_a_plan)


def _best_match(
    search: Search, dialect: Dialect, values: Sequence[Values], plans: Sequence[Plans]
) -> Match | None:
    """A least amount is believed only if it accounts for every answer, and most tables allow it."""
    samples, given_least, matches = search.samples, search.domain.least or 0, []
    if not dialect.matrix:  # the request itself says which problem it is
        return Scorer(samples, Reading()).match_of(values, plans)
    for least, goal in product(dict.fromkeys((given_least, 0, 1, 2)), GOALS):
        allowing = sum(sample.n * least <= sample.budget for sample in samples)
        if 3 * allowing < len(samples):
            continue
        match = Scorer(samples, Reading(goal, "all", least)).match_of(values, plans)
        if match and match.is_perfect:
            return match
        if match and least == given_least:
            matches.append(match)
    return max(matches, key=lambda match: match.score, default=None)


def _with_its_keys(search: Search, found: Detected) -> Detected:
    """Tell a menu's key from a count of tests, and find the key that ends the program."""
    given = search.listener.solver.dialect
    bare = evolve(found.dialect, find_value=given.find_value, find_plan=given.find_plan)
    if "tests" in bare.layout and not given.layout and not _answers_twice(search, bare):
        layout = in_order(*(word for word in bare.layout if word != "tests"))
        bare = evolve(bare, layout=layout, before=(*given.before, "1"))
        found = _in_dialect(search, bare) or found
    if given.call or not all(reply.trouble for reply in found.replies):
        return found
    ending = with_a_last_key(search.listener, bare, search.samples[0].vector)
    return (ending and _in_dialect(search, ending)) or found


def _answers_twice(search: Search, dialect: Dialect) -> bool:
    """Whether a count of 2 gets a longer answer than a count of 1, or begins to."""
    sample = search.samples[0]
    once, twice = search.replies([dialect, evolve(dialect, alone=False)], [sample])
    values = [[*filter(sample.could_be_a_value, numbers_in(reply))] for reply in (once, twice)]
    if twice.trouble and not once.trouble:
        return twice.trouble == "crashed" and bool(numbers_in(twice))
    if values[0]:
        return len(values[1]) > len(values[0])
    return len(numbers_in(twice)) >= len(numbers_in(once)) + sample.n


def _with_its_reading(search: Search, found: Detected) -> Detected:
    """What the user says of the problem holds, whatever the program makes of it."""
    given, own = search.domain, found.match.reading
    least = own.least if given.least is None else given.least
    reading = Reading(given.goal or own.goal, given.spend or "all", least)
    if found.dialect.matrix and not given.spend and "falling" not in given.skip:
        reading = _with_its_spending(search, found.dialect, reading)
    return evolve(found, match=evolve(found.match, reading=reading))


def _with_its_spending(search: Search, dialect: Dialect, all_spent: Reading) -> Reading:
    """Whether it may leave funds unspent is decided by its values, or else by its plans."""
    samples = peaked_samples(search.domain)
    values, plans = as_read(dialect, samples, search.replies([dialect], samples))

    def support(reading: Reading) -> tuple[int, int]:
        scorer = Scorer(samples, reading)
        return scorer.optima(values), scorer.optimal_plans(plans)

    return max((all_spent, evolve(all_spent, spend="at-most")), key=support)


def _needs_no_pattern(
    match: Match, values: Values, plans: Plans, samples: Sequence[Sample]
) -> bool:
    """If so, a list as long as a plan is judged, whatever it holds."""
    if values.found != (match.value.found if match.value else [None] * len(samples)):
        return False
    pairs = list(zip(samples, plans.found, strict=True))
    if all(plan and len(plan) == sample.n for sample, plan in pairs):
        return True
    if match.plan:
        return plans.found == match.plan.found
    return all(plan is None or len(plan) == sample.n for sample, plan in pairs)
