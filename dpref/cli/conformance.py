"""The commands that test a program: conform, fuzz and vectors."""

import argparse
import json
import os
import random
from argparse import Namespace
from collections import Counter
from fractions import Fraction
from pathlib import Path

from attrs import evolve

from dpref.cli.declaring import domain_in, reply_flags, solver_in
from dpref.cli.flags import checked, count
from dpref.cli.reading import reading_flags
from dpref.cli.streams import about, note, status_line
from dpref.errors import DprefError, InputError
from dpref.fields import positive
from dpref.files.encoding import decode, read_file
from dpref.models.catalogue import MODELS
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import shipped, vector_line
from dpref.oracle.diagnose import summary
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import findings
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run import runner
from dpref.oracle.run.known_failures import allowing, read_known_failures

LEAST_JUDGED = 20  # of the problems of a search, for it to pass while it skipped others


def _seconds(text: str) -> Fraction:
    return min(positive(text), Fraction(10**6))


def selection_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--model",
        action="append",
        default=[],
        choices=tuple(MODELS),
        help="only this model; may be repeated",
    )
    add("--tag", action="append", default=[], help="only cases with this tag; may be repeated")
    add(
        "--skip",
        action="append",
        default=[],
        metavar="TAG",
        help="no cases with this tag; may be repeated",
    )
    add = parser.add_argument_group("the solver's domain; each bound is N or A..B").add_argument
    add("--enterprises", metavar="A..B", help="only problems with that many enterprises")
    add("--budget", metavar="A..B", help="only budgets of that many steps")
    add("--incomes", metavar="A..B", help="only incomes in that range, or 0 from nothing")
    add("--goal", choices=("max", "min"), help="only this goal")
    add("--spend", choices=("all", "at-most"), help="only this rule for spending")
    add("--least", metavar="N", help="each enterprise must get at least N steps")
    add("--like", metavar="FILE", help="only problems like this one; the flags below read it")
    reading_flags(parser)


def _solver(parser: argparse.ArgumentParser) -> None:
    reply_flags(parser)
    selection_flags(parser)
    add = parser.add_argument
    add("--exact", action="store_true", help="add cases that need more than doubles")
    add("--persistent", action="store_true", help="start the solver once; it answers line by line")
    add(
        "--layout",
        metavar="WORDS",
        help="of a matrix: any of no-zero, columns, amounts, budget-first, parted by commas",
    )
    add(
        "--timeout",
        type=checked(_seconds),
        metavar="SECONDS",
        help="for each case (default: 10, and 120 for a large one)",
    )
    add("solver", nargs="+", metavar="COMMAND", help="the solver to run, after --")


def conform_flags(parser: argparse.ArgumentParser) -> None:
    _solver(parser)
    add = parser.add_argument
    add("--large", action="store_true", help="add cases that need speed or depth")
    add(
        "--id",
        action="append",
        default=[],
        help="only this case (* is a wildcard); may be repeated",
    )
    add(
        "--jobs",
        "-j",
        type=count,
        metavar="N",
        help="solvers at once (default: one per core, or 1 if persistent)",
    )
    add(
        "--known-failures",
        metavar="FILE",
        help="ids expected to fail, one on each line; * is a wildcard",
    )
    add("--junit", metavar="FILE", help="also write a JUnit report")


def fuzz_flags(parser: argparse.ArgumentParser) -> None:
    _solver(parser)
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="repeat a search (default: a new one)")
    add(
        "--seconds",
        type=checked(_seconds),
        default=Fraction(25),
        help="how long to search and shrink (default: 25)",
    )


def vectors_flags(parser: argparse.ArgumentParser) -> None:
    selection_flags(parser)


def _write(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def conform(args: Namespace) -> int:
    solver, domain, known = solver_in(args), domain_in(args), {}
    if args.junit:
        _write(args.junit, b"")  # fail now, not after the run
    if not (chosen := cases(domain, args.id)):
        raise (
            InputError("no vector that --id names is in this domain") if args.id else domain.empty()
        )
    if args.known_failures:
        with about(args.known_failures):
            text = decode(read_file(args.known_failures)).text
            known = read_known_failures(text, {vector.id for vector in (*shipped(), *chosen)})
    jobs = min(args.jobs or (1 if args.persistent else os.cpu_count() or 1), 64)
    with status_line(delay=0) as show:
        finished = runner.run(solver, chosen, jobs, lambda n: show(f"{n} of {len(chosen)} cases"))
        finished = allowing(known, finished)
        show("looking for the fault")
        probing = not args.id and finished.hint != runner.SILENT
        found = findings(finished.results, solver, domain, runner.ask if probing else None)
    if args.junit:
        _write(args.junit, summary.junit(finished, solver))
    if not args.json:
        print(summary.text_summary(finished, found, solver, domain))
    else:
        for line in (finished.hint or found.hint or "").splitlines():
            note(line)
        print(json.dumps(summary.run_data(finished, found, solver, domain)))
    return 0 if finished.succeeded else 1


def vectors(args: Namespace) -> int:
    """All that ship; in a narrowed domain, the cases of a run, and the exact and large too."""
    domain = domain_in(args)
    if domain.is_narrowed:
        listed = cases(domain)
        extra = (
            v
            for v in shipped()
            if not domain.like and evolve(domain, exact=True, large=True).admits(v)
        )
        listed += [vector for vector in extra if vector not in listed]
    else:
        listed = [vector for vector in shipped() if domain.admits(vector, by_name=True)]
    for vector in listed:
        print(vector_line(vector))
    return 0


def fuzz(args: Namespace) -> int:
    try:
        from dpref.oracle.run import fuzzing
    except ImportError:
        raise DprefError(
            'fuzz needs Hypothesis: run pip install hypothesis, or pip install ".[fuzz]" '
            "in dpref's folder"
        ) from None
    solver, domain = solver_in(args), domain_in(args)
    if domain.is_narrowed and not (
        cases(domain, ["*/own"]) if domain.like else any(seeded(domain))
    ):
        raise domain.empty()
    seed = random.randrange(10**6) if args.seed is None else args.seed
    with status_line(delay=0) as show:
        results = fuzzing.fuzz(
            solver, domain, seed, float(args.seconds), lambda n: show(f"{n} problems tried")
        )
    failure, outcomes = fuzzing.smallest_failure(results), Counter(r.outcome for r in results)
    passed, skipped = outcomes["passed"], outcomes["unsupported"] + outcomes["untested"]
    wrong = failure and failure.outcome != "timed-out"
    found = findings(results, solver, domain, runner.ask if wrong else None)
    if failure and not wrong and not passed:
        note(runner.SILENT)
    counts = {"passed": passed, "unsupported": outcomes["unsupported"], "skipped": skipped}
    if args.json:
        rest = {"seed": seed, **counts, **summary.findings_data(found, solver, "fuzz")}
        rest |= {"hint": found.hint} if found.hint else {}
        rest |= summary.result_data(failure) if failure else {}
        print(f'{{"problem": {failure.vector.line if failure else "null"}, {json.dumps(rest)[1:]}')
    elif failure:
        lines = [
            *summary.likely_lines(found),
            *([summary.safe_lines(found.hint), ""] if found.hint else []),
        ]
        lines.append(
            f"The smallest failing problem found with --seed {seed}; `dpref solve` reads it:"
        )
        lines += [
            summary.in_full(failure, solver.dialect),
            *summary.outside_lines(found, solver, "fuzz"),
        ]
        print("\n".join(lines))
    else:
        also = f" Skipped: {skipped}, of which unsupported: {outcomes['unsupported']}."
        ending = f"No failure was found with --seed {seed}; {passed} problems passed."
        print(*summary.untested_lines(found), ending + also * bool(skipped), sep="\n")
    thin = not passed or (skipped and passed < LEAST_JUDGED)
    if not failure and thin:
        why = UNTESTED if outcomes["untested"] else "Narrow the search to what the solver supports."
        note(f"Only {passed} of {len(results)} problems were judged, too few for a pass. {why}")
    return 1 if failure or thin else 0
