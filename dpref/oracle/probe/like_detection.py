"""Detect the format of a program for a `general` problem."""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.ranges import named_data
from dpref.oracle.cases.selection import own_case
from dpref.oracle.probe import paths
from dpref.oracle.probe.like_samples import Variation, variations
from dpref.oracle.probe.like_scoring import announced, reading_of, share_right
from dpref.oracle.probe.listening import (
    Listener,
    numbers_in,
    reply_text,
    returned_json,
    with_a_last_key,
)
from dpref.oracle.probe.prose import Prose
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect

FIRST_TURN_SECONDS = 18  # by which the first turn may pass the deadline
SCREENED = 5  # the samples on which a dialect gets the chance to give the optimum
SCORED = 8  # the samples by which it is then ranked
BATCH, MOST_FOLLOWED = 24, 4
FEWEST_SAMPLES = 3


@frozen
class Format:
    """How to talk to a program, and how well its replies then match the optima."""

    dialect: Dialect
    replies: Sequence[Reply]  # to the samples
    share: Fraction  # in which some part of the reply is the optimum


def detected_format(
    listener: Listener, rounds: Sequence[Sequence[Dialect]], given: Domain, deadline: float
) -> Format | None:
    """The dialect in which the program is right most often, if that is often enough.

    Each round of dialects is tried on the problem itself, and then on a few more samples. If time
    runs out before the first round has had the problem itself, the program's dialect may have been
    missed, so the best must then be right mostly.
    """
    found: list[Format] = []
    has_tried_all = False
    for number, dialects in enumerate(rounds):
        waiting = [dialect for dialect in dialects if _sends_what_is_varied(dialect, given)]
        for turn in range(SCREENED):
            is_the_first = number == turn == 0
            end = deadline + FIRST_TURN_SECONDS if is_the_first else deadline
            best_scoring, waiting = _screened(listener, waiting, given, turn, end)
            has_tried_all = has_tried_all or (is_the_first and time.monotonic() <= end)
            found += filter(None, (_in_dialect(listener, one, given) for one in best_scoring))
            best = max(found, key=lambda one: one.share, default=None)
            if best and 2 * best.share >= 1:
                return _with_its_key(listener, best, given)
        if found and listener.solver.dialect.call:  # a rarer call might only hide its fault
            break
    return _with_its_key(listener, best, given) if best and has_tried_all else None


def _screened(
    listener: Listener, dialects: Sequence[Dialect], given: Domain, turn: int, deadline: float
) -> tuple[list[Dialect], list[Dialect]]:
    """The dialects that are worth following after one more sample, and those worth another.

    A program that reads line by line crashes in most dialects, which are then not tried again;
    unless it always ends badly, as it does if it waits for a key.
    """
    scores, missed = {}, {}
    for dialect, sample, reply in _heard(listener, dialects, given, turn, deadline):
        if not _holds_the_optimum(reply, sample):
            missed[dialect] = reply
            continue
        scores[dialect] = _score(listener, dialect, given)
        one = _in_dialect(listener, dialect, given) if scores[dialect] == 1 else None
        if one and one.share == 1:
            return [dialect], []
    answered = [dialect for dialect, reply in missed.items() if not reply.trouble]
    may_have_answered = [dialect for dialect, reply in missed.items() if numbers_in(reply)]
    best_scoring = sorted(scores, key=scores.__getitem__, reverse=True)[:MOST_FOLLOWED]
    return best_scoring, answered or may_have_answered


def _samples(listener: Listener, dialect: Dialect, given: Domain) -> list[Variation]:
    epsilon = listener.solver.tolerance.epsilon
    return [evolve(sample, epsilon=epsilon) for sample in variations(dialect.within(given))]


def _holds_the_optimum(reply: Reply, sample: Variation) -> bool:
    """Or misses it by 1."""
    return any(sample.is_right(x) or abs(x - sample.value) == 1 for x in numbers_in(reply))


def _score(listener: Listener, dialect: Dialect, given: Domain) -> Fraction:
    """The share of the first few replies that hold the optimum."""
    samples = _samples(listener, dialect, given)[:SCORED]
    replies = listener.replies([dialect], [sample.vector for sample in samples])
    return Fraction(sum(map(_holds_the_optimum, replies, samples)), len(samples))


def _sends_what_is_varied(dialect: Dialect, given: Domain) -> bool:
    try:
        return not given.vary or bool(dialect.within(given))
    except InputError:
        return False


def _heard(
    listener: Listener, dialects: Sequence[Dialect], given: Domain, turn: int, deadline: float
) -> Iterator[tuple[Dialect, Variation, Reply]]:
    """Each dialect with one sample and the reply to it, for as long as there is time.

    The first sample is the problem itself, which is the same whatever is sent.
    """
    assert given.like
    own = Variation(own_case(given, given.like), listener.solver.tolerance.epsilon)

    def sample(dialect: Dialect) -> Variation:
        samples = _samples(listener, dialect, given) if turn else [own]
        return samples[turn % len(samples)]

    for first in range(0, len(dialects), BATCH):
        if time.monotonic() > deadline:
            return
        batch = {dialect: sample(dialect) for dialect in dialects[first : first + BATCH]}
        replies = listener.answers([(dialect, one.vector) for dialect, one in batch.items()])
        yield from zip(batch, batch.values(), replies, strict=True)


def _in_dialect(listener: Listener, dialect: Dialect, given: Domain) -> Format | None:
    samples = _samples(listener, dialect, given)
    if len(samples) < FEWEST_SAMPLES:  # too little of the problem is sent to test anything
        return None
    replies = listener.replies([dialect], [sample.vector for sample in samples])
    if dialect.call:
        values, lists = paths.extractors_in(samples, [*map(returned_json, replies)])
    else:
        values, lists = Prose(dialect, samples, [*map(reply_text, replies)]).values(), []
    shares = [(one, share_right(samples, one)) for one in values]
    share = max((share for _, share in shares), default=Fraction(0))
    if share < _least_share(dialect.within(given), len(samples)):
        return None
    value = announced(samples, shares)
    return Format(reading_of(dialect, samples, replies, value, lists), replies, share)


def _least_share(domain: Domain, sample_count: int) -> Fraction:
    """The share of the samples that even a faulty program must get right.

    A program that misreads its input may still hit the optimum by chance. That is likelier among
    few samples, and where a list is held fixed, since the same few plans are then always best.
    """
    assert isinstance(domain.like, General)
    if sample_count < SCORED:
        return Fraction(1)
    lists = {name for name, datum in named_data(domain.like).items() if isinstance(datum, tuple)}
    sends_every_list = domain.sent is None or lists <= domain.sent
    return Fraction(1, 4) if sends_every_list else Fraction(3, 4)


def _with_its_key(listener: Listener, found: Format, given: Domain) -> Format:
    """A program that never ends properly may be waiting for a key."""
    if found.dialect.call or not all(reply.trouble for reply in found.replies):
        return found
    own = listener.solver.dialect
    bare = evolve(found.dialect, find_value=own.find_value, find_plan=own.find_plan)
    ending = with_a_last_key(listener, bare, variations(bare.within(given))[0].vector)
    return (ending and _in_dialect(listener, ending, given)) or found
