"""The commands `conform` and `vectors`."""

import json
import os
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import evolve

from dpref.cli.domain_flags import declared, domain_flags, domain_in, like_flags
from dpref.cli.flags import count
from dpref.cli.solver_flags import solver_flags
from dpref.cli.streams import about, note, status_line
from dpref.errors import InputError
from dpref.files.encoding import decode, read_file
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.membership import admits, is_listed
from dpref.oracle.cases.vectors import Vector, shipped, vector_line
from dpref.oracle.diagnose import reports, summary
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import Findings, findings
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.known_failures import allowing, read_known_failures
from dpref.oracle.run.outline import check_call
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run, pool_of, whole_run

MOST_JOBS = 64

_EXAMPLES = """\
examples:
  dpref conform -- ./my-solver
      a program that reads a problem as JSON and prints its answer as JSON
  dpref conform --layout no-zero --find-value 'Maximum: (\\S+)' --skip decimals -- ./a.out
      a program that reads a table of whole numbers and prints a sentence
  dpref conform --call 'invest(table, budget)' -- python lab3.py
      a Python function
  dpref conform --like knapsack-0-1 --input '{room} {steps}\\n{weight,value}' \\
                --vary steps=1..12 --vary room=0..40 -- ./a.out
      a program for another exercise

If you do not know which flags your program needs, `dpref probe -- COMMAND` finds them."""


def conform_flags(parser: ArgumentParser) -> None:
    """The flags of `conform`."""
    parser.usage = "dpref conform [flags] -- COMMAND..."
    parser.epilog, parser.formatter_class = _EXAMPLES, RawDescriptionHelpFormatter
    solver_flags(parser)
    domain_flags(parser)
    add = parser.add_argument_group("the run").add_argument
    add("--exact", action="store_true", help="add cases that need more precision than doubles have")
    add("--large", action="store_true", help="add cases that need speed or deep recursion")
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
        help="how many solvers run at once (default: one per core, or 1 if persistent)",
    )
    add(
        "--known-failures",
        metavar="FILE",
        help="the ids of cases that are expected to fail, one on each line; * is a wildcard",
    )
    add("--junit", metavar="FILE", help="also write a JUnit report to this file")
    like_flags(parser)


def conform(args: Namespace) -> int:
    """Send a solver the cases of its domain, and say what came of them."""
    solver, domain = declared(args)
    if args.junit:
        _write(args.junit, b"")  # fail now, not after the run
    chosen = cases(domain, args.id)
    if not chosen and args.id:
        raise InputError("no vector that --id names is in this domain")
    if not chosen:
        raise domain.empty()
    known = _known_failures(args.known_failures, chosen)
    check_call(solver, chosen)
    jobs = args.jobs or (1 if args.persistent else os.cpu_count() or 1)
    with status_line(delay=0) as show, pool_of(min(jobs, MOST_JOBS, len(chosen)), show) as pool:
        run = allowing(known, whole_run(pool.send, solver, chosen, bool(args.id or known)))
        subject = Subject(solver, domain, pool.send)
        found = Findings() if run.early_end else findings(run.results, subject)
    if args.junit:
        _write(args.junit, reports.junit(run, solver))
    if args.json:
        data = reports.run_data(run, found, solver, domain, "conform")
        data["shared_tags"] = summary.shared_tags(run)
        data["cases"] = [reports.case_data(result, solver, domain) for result in run.results]
        print_report(data)
    else:
        print(_text(run, found, solver, domain))
    return 0 if run.succeeded else 1


def _text(run: Run, found: Findings, solver: Solver, domain: Domain) -> str:
    is_listed = run.failures and run.early_end != "not-understood"  # or else the hint shows a case
    return summary.paragraphs(
        summary.failures_text(run, found) if is_listed else "",
        "" if run.failures or run.counts["passed"] else "Nothing passed, so the run fails.",
        summary.run_text(run, found, solver, domain, "conform"),
        summary.counts_text(run),
    )


def print_report(data: Mapping[str, object]) -> None:
    """Print a run's JSON, and its advice on standard error."""
    for line in str(data.get("hint", "")).splitlines():
        note(line)
    print(json.dumps(data))


def _known_failures(path: str | None, chosen: Sequence[Vector]) -> dict[str, str | None]:
    if not path:
        return {}
    with about(path):
        text = decode(read_file(path)).text
        return read_known_failures(text, {vector.id for vector in (*shipped(), *chosen)})


def _write(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def vectors_flags(parser: ArgumentParser) -> None:
    """The flags of `vectors`."""
    domain_flags(parser)
    like_flags(parser)


def vectors(args: Namespace) -> int:
    """Print those that ship; in a narrowed domain, the cases of a run and the exact and large."""
    domain = domain_in(args)
    if not domain.is_narrowed:
        listed = [vector for vector in shipped() if is_listed(domain, vector)]
    elif domain.like:
        listed = cases(domain)
    else:
        listed, wider = cases(domain), evolve(domain, exact=True, large=True)
        listed += [vector for vector in shipped() if admits(wider, vector) and vector not in listed]
    for vector in listed:
        print(vector_line(vector))
    return 0
