"""The probe from end to end: detect a program's format, and then examine the program."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import ceil
from statistics import median
from typing import Literal

from attrs import asdict, evolve, frozen

from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.ranges import named_data, usual_ranges
from dpref.oracle.cases.selection import own_case
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.findings import Findings
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.probe import candidates, causes, exploration, like_candidates
from dpref.oracle.probe.causes import Unknown
from dpref.oracle.probe.detection import Search, detected, program_rounds
from dpref.oracle.probe.examination import Examined, examined_on_tables, examined_on_variations
from dpref.oracle.probe.like_detection import detected_format
from dpref.oracle.probe.like_samples import varied
from dpref.oracle.probe.listening import Listener, listener_for, uses_its_files, with_guessed_files
from dpref.oracle.probe.samples import Reading, rising_samples
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.names import MARKOV_NAMES, TABLE_NAMES, offered_names
from dpref.oracle.run.outline import Outline, checked_outline
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Pool, Run, pool_of

FEWEST_JOBS, MOST_JOBS = 4, 8  # a few more than the cores, since a wrong layout often hangs
SEARCH_SECONDS = 12  # for the format of a program under --like
PATIENCE = 3  # seconds for a case, beyond the time that the program takes to start
MOST_OUTPUT = 10**7  # bytes of a reply, so that a program which floods ends soon

_OUT_OF_TIME = "The search ran out of time, so it may have missed the way to send the problem."
_COUNTS_FROM_1 = (
    "Its lists were sent with an unused entry 0. If they should count from 0, that is a fault."
)
_FELL_BACK = (
    "With wider ranges most problems had no answer, so dpref fell back to the example's own sizes "
    "and ranges. Widen those that you can with --vary NAME=A..B."
)


@frozen
class Report:
    """What the probe found. `conform` with this solver and the examined domain repeats it."""

    solver: Solver
    examined: Examined
    unknown: Unknown | None = None
    reading: Reading | None = None  # of a table
    notes: Sequence[str] = ()
    wrong_answers: int = 0  # on any case that was sent, even beyond a limit

    @property
    def verdict(self) -> Literal["right", "wrong", "unknown"]:
        return "unknown" if self.unknown else "right" if self.examined.run.succeeded else "wrong"


def probe(solver: Solver, given: Domain, json_only: bool, show: Callable[[str], None]) -> Report:
    """Whatever the solver's dialect and the domain already say is kept."""
    outline = None
    if solver.dialect.call:
        offered = offered_names(given.like) if given.like else (*TABLE_NAMES, "problem")
        outline = checked_outline(solver, (*offered, *(() if given.like else MARKOV_NAMES)))
        if not given.like and (markov := causes.markov_function(solver, outline)):
            return _untested(solver, given, markov)
    with pool_of(min(max(os.cpu_count() or 1, FEWEST_JOBS), MOST_JOBS), show) as pool:
        if isinstance(given.like, General):
            report = _for_an_exercise(solver, given, given.like, json_only, outline, pool)
        else:
            report = _for_tables(solver, given, json_only, outline, pool)
    run = report.examined.run
    if not (report.unknown or run.failures or run.succeeded):
        return evolve(report, unknown=causes.ORACLE_FAULT if run.oracle_faults else causes.DECLINED)
    return evolve(report, wrong_answers=sum(r.outcome == "wrong" for r in pool.history))


def _untested(solver: Solver, given: Domain, unknown: Unknown) -> Report:
    return Report(solver, Examined(given, Run([]), Findings(), [], given), unknown)


def _for_tables(
    solver: Solver, given: Domain, json_only: bool, outline: Outline | None, pool: Pool
) -> Report:
    samples, own = rising_samples(given), solver.dialect
    rounds = candidates.call_rounds(own, outline) if outline else []
    first_round = rounds[0] if outline else candidates.usual_round(own, given, json_only)
    if own.call and outline and not any(first_round):
        return _untested(solver, given, causes.no_call_fits(own.call, outline, ["table", "budget"]))
    listener = listener_for(solver, pool.replies, first_round[0], samples[0].vector)
    search = Search(listener, given, samples)
    found = detected(search, rounds or program_rounds(search, solver, json_only))
    if not found:
        return _untested(solver, given, causes.not_understood(listener.heard, own, given))
    dialect, reading = evolve(found.dialect, alone=False), found.match.reading
    exchange = found.dialect.request(samples[0].vector), found.replies[0]
    if all(reply.trouble for reply in found.replies):
        return _never_ending(evolve(solver, dialect=dialect), given, exchange)
    subject = _subject(solver, dialect, _as_it_reads(given, dialect, reading), found.replies, pool)
    small = exploration.plain(subject.domain)
    known = [admitted(reading.problem(sample.rows), small) for sample in samples]
    examined = examined_on_tables(subject, [*filter(None, known)], _start_seconds(found.replies))
    passed, failed, _ = examined.run.counts.values()
    if failed > 3 * passed and not (examined.found.likely or found.match.is_firm):
        return _untested(solver, given, evolve(causes.misread(own, given), exchange=exchange))
    report = _report(solver, subject, examined)
    if found.may_hide_a_plan and examined.run.succeeded:
        report = evolve(report, unknown=evolve(causes.UNREAD_PLAN, exchange=exchange))
    return evolve(report, reading=reading)


def _as_it_reads(given: Domain, dialect: Dialect, reading: Reading) -> Domain:
    """What the user gave, within what the dialect can say, as the program reads a table."""
    domain = dialect.within(given)
    if not dialect.matrix:
        return evolve(domain, tags=tuple(dict.fromkeys((*domain.tags, "matrix"))))
    usual = asdict(Reading())
    return replaced(
        domain, **{k: value for k, value in asdict(reading).items() if value != usual[k]}
    )


def _for_an_exercise(
    solver: Solver,
    given: Domain,
    like: General,
    json_only: bool,
    outline: Outline | None,
    pool: Pool,
) -> Report:
    own, vector = solver.dialect, own_case(given, like)
    if own.call and outline:
        rounds = [*filter(None, like_candidates.call_rounds(own, like, outline))]
        if not rounds:
            names = [name for name in named_data(like) if name != "steps"]
            return _untested(solver, given, causes.no_call_fits(own.call, outline, names))
    else:
        rounds = [[own]] if json_only else like_candidates.program_rounds(own, like)
    usual, *rarer = rounds
    listener = listener_for(solver, pool.replies, usual, vector)
    first_round = _in_its_files(solver, listener, usual, vector) + usual
    deadline = time.monotonic() + SEARCH_SECONDS
    found = detected_format(listener, [first_round, *rarer], given, deadline)
    if not found:
        unknown = causes.not_understood(listener.heard, own, given)
        if time.monotonic() > deadline and len(usual) > 1:
            unknown = evolve(unknown, remedy=f"{_OUT_OF_TIME} {unknown.remedy}")
        return _untested(solver, given, unknown)
    if all(reply.trouble for reply in found.replies):
        exchange = found.dialect.request(vector), found.replies[0]
        return _never_ending(evolve(solver, dialect=found.dialect), given, exchange)
    domain = varied(found.dialect.within(given))
    subject = _subject(solver, found.dialect, domain, found.replies, pool)
    report = _report(solver, subject, examined_on_variations(subject))
    return evolve(report, notes=[*_notes(found.dialect, like, domain)])


def _in_its_files(
    solver: Solver, listener: Listener, dialects: Sequence[Dialect], vector: Vector
) -> list[Dialect]:
    """The same requests in the files that the program names; none, if it does not use those."""
    for guess in with_guessed_files(solver):
        in_files = [evolve(guess, template=dialect.template) for dialect in dialects]
        if uses_its_files(listener, in_files[:8], vector):
            return in_files
    return []


def _notes(dialect: Dialect, like: General, domain: Domain) -> Iterator[str]:
    """What the probe assumed, where the user may know better."""
    if len(domain.vary) < len(usual_ranges(like, domain.sent)):
        yield _FELL_BACK
    if dialect.call and like_candidates.PADDING in dialect.call.expression:
        yield _COUNTS_FROM_1


def _never_ending(solver: Solver, given: Domain, exchange: tuple[str, Reply]) -> Report:
    return _untested(solver, given, evolve(causes.NO_END, exchange=exchange))


def _start_seconds(replies: Sequence[Reply]) -> float:
    return median(reply.seconds for reply in replies if not reply.trouble)


def _subject(
    solver: Solver, dialect: Dialect, domain: Domain, replies: Sequence[Reply], pool: Pool
) -> Subject:
    """The program in its dialect, with less time for a case than `conform` gives."""
    timeout = solver.timeout or Fraction(ceil(PATIENCE + 3 * _start_seconds(replies)))
    hurried = evolve(solver, dialect=dialect, timeout=timeout, most_output=MOST_OUTPUT)
    return Subject(hurried, domain, pool.send)


def _report(given: Solver, subject: Subject, examined: Examined) -> Report:
    """If the run has hangs, its command keeps the short timeout, to be bearable to repeat."""
    hangs = any(result.outcome == "timed-out" for result in examined.run.results)
    return Report(
        subject.solver if hangs else evolve(subject.solver, timeout=given.timeout), examined
    )
