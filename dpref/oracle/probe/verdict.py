"""The probe from end to end: understand a program, and then examine it."""

import os
from collections.abc import Callable
from statistics import median

from attrs import evolve

from dpref.oracle.cases.domains import Domain
from dpref.oracle.probe.candidates import call_rounds, program_rounds
from dpref.oracle.probe.examination import Doubt, Examination, Report
from dpref.oracle.probe.kinds import scope_of
from dpref.oracle.probe.limits import Tester
from dpref.oracle.probe.understanding import Search, Understanding
from dpref.oracle.run.calling import TABLE_NAMES
from dpref.oracle.run.outline import checked_outline
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run, pool_of

FEWEST_JOBS, MOST_JOBS = 4, 8  # a few more than the cores, since a wrong layout often hangs
LEAST_PASSED = 20


def probe(solver: Solver, given: Domain, json_only: bool, show: Callable[[str], None]) -> Report:
    """Whatever the solver's dialect and the domain already say is kept."""
    if solver.dialect.call:
        rounds = call_rounds(solver.dialect, checked_outline(solver, (*TABLE_NAMES, "problem")))
    else:
        rounds = program_rounds(solver, json_only)
    with pool_of(min(max(os.cpu_count() or 1, FEWEST_JOBS), MOST_JOBS)) as pool:
        search = Search(solver, given, pool, show)
        found = search.understood(rounds)
        if not found:
            exchange = search.most_telling()
            return Report("unknown", solver, given, doubt="no-dialect", exchange=exchange)
        given_solver, solver = solver, evolve(solver, dialect=evolve(found.dialect, alone=False))
        exchange = found.dialect.request(search.samples[0].vector), found.replies[0]
        if found.ends_badly:
            return Report("unknown", solver, given, doubt="no-end", exchange=exchange)
        start_seconds = median(reply.seconds for reply in found.replies if not reply.trouble)
        tester, reading = Tester(solver, pool, start_seconds, show), found.sense.reading
        scope = scope_of(given, solver.dialect, reading)
        report = Examination(tester, scope, reading).report(search.samples)
    doubt = _doubt_about(report, found)
    if doubt == "misread":  # so nothing that was found can be believed
        return Report("unknown", given_solver, given, doubt=doubt, exchange=exchange)
    return evolve(report, verdict="unknown", doubt=doubt, exchange=exchange) if doubt else report


def _doubt_about(report: Report, found: Understanding) -> Doubt | None:
    """What stands in the way of the verdict, if anything does."""
    run = Run(list(report.results))
    if report.verdict == "wrong":
        fails_nearly_all = run.counts["failed"] > 3 * run.counts["passed"]
        return (
            "misread" if fails_nearly_all and not (report.likely or found.sense.is_firm) else None
        )
    if run.oracle_faults:
        return "oracle-fault"
    if run.counts["passed"] < min(LEAST_PASSED, len(run.results)):
        return "declined"
    return "unread-plan" if found.may_hide_a_plan else None
