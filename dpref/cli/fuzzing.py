"""The command `fuzz`."""

import json
import os
import random
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, islice

from attrs import evolve

from dpref.cli.conformance import print_report
from dpref.cli.domain_flags import declared, domain_flags, like_flags
from dpref.cli.solver_flags import seconds, solver_flags
from dpref.cli.streams import status_line
from dpref.oracle.cases.selection import ENOUGH, own_case, seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose import reports, summary
from dpref.oracle.diagnose.findings import Findings, findings
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.outline import check_call
from dpref.oracle.run.runner import SEARCH_EVIDENCE, EarlyEnd, Run, keeps_hanging, pool_of

MOST_CASES = 2000
CASE_SECONDS = Fraction(3)
SEARCH, SHRINK = 0.6, 0.3  # the shares of the time that these get


def fuzz_flags(parser: ArgumentParser) -> None:
    """The flags of `fuzz`."""
    parser.usage = "dpref fuzz [flags] -- COMMAND..."
    solver_flags(parser)
    domain_flags(parser)
    add = parser.add_argument_group("the search").add_argument
    add("--exact", action="store_true", help="add cases that need more precision than doubles have")
    add("--seed", type=int, metavar="N", help="repeat an earlier search (default: a new one)")
    add(
        "--seconds",
        type=seconds,
        default=Fraction(25),
        help="how long to search for a failure and shrink it (default: 25)",
    )
    like_flags(parser)


def fuzz(args: Namespace) -> int:
    """Search for a problem that a solver gets wrong."""
    solver, domain = declared(args)
    seed = random.randrange(10**6) if args.seed is None else args.seed
    drawn = islice(seeded(domain, seed=f"fuzz-{seed}"), MOST_CASES)
    first = [own_case(domain, domain.like)] if domain.like else list(islice(drawn, 10))
    if not first:
        raise domain.empty()
    check_call(solver, first)
    hurried = evolve(solver, timeout=solver.timeout or CASE_SECONDS)
    jobs = 1 if solver.persistent else os.cpu_count() or 1
    with status_line(delay=0) as show, pool_of(jobs, show) as pool:
        subject = Subject(hurried, domain, pool.send)
        run = _search(subject, chain(first, drawn), SEARCH * args.seconds)
        found = findings(run.results, subject, SHRINK * args.seconds)
    if args.json:
        print_report(reports.run_data(run, found, solver, domain, "fuzz") | _data(run, found, seed))
    else:
        print(
            summary.paragraphs(
                summary.run_text(run, found, solver, domain, "fuzz"), _ending(run, seed)
            )
        )
    return 0 if run.succeeded else 1


def _search(subject: Subject, cases: Iterable[Vector], most_seconds: float) -> Run:
    """After a failure it goes on for a while, since the diagnosis needs many cases."""
    deadline = time.monotonic() + most_seconds

    def is_over(results: Sequence[Result]) -> bool:
        has_failed = len(results) >= ENOUGH and any(result.failed for result in results)
        return has_failed or keeps_hanging(results) or time.monotonic() > deadline

    results = subject.send(subject.solver, cases, is_over)
    early_end: EarlyEnd | None = None
    if all(result.is_broken for result in results):
        early_end = "silent" if results[0].outcome == "timed-out" else "not-understood"
    return Run(results, early_end, SEARCH_EVIDENCE)


def _data(run: Run, found: Findings, seed: int) -> dict[str, object]:
    unsupported = sum(result.outcome == "unsupported" for result in run.results)
    data: dict[str, object] = {"problem": None, "seed": seed, "unsupported": unsupported}
    if found.example:
        problem = json.loads(found.example.vector.line)
        return data | {"problem": problem} | reports.result_data(found.example)
    return data | {"outcome": "oracle-fault"} if run.oracle_faults else data


def _ending(run: Run, seed: int) -> str:
    passed, _, skipped = run.counts.values()
    if not run.succeeded:
        return f"To repeat the search, add --seed {seed}."
    ending = f"No failure was found with --seed {seed}; {passed} problems passed."
    return f"{ending} Skipped: {skipped}." if skipped else ending
