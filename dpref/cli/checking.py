"""The commands that judge other solvers: check, conform and vectors."""

import json
import os
from argparse import Namespace
from pathlib import Path

from attrs import evolve

from dpref.cli.declaring import dialect_in, domain_in, solver_in, tolerance_in
from dpref.cli.reading import problem_in
from dpref.cli.solving import watched
from dpref.cli.streams import about, note, read, status_line
from dpref.engine.meter import Meter
from dpref.engine.solving import route_for
from dpref.errors import InputError
from dpref.files.encoding import decode, read_file
from dpref.oracle.cases.vectors import shipped, vector_line
from dpref.oracle.diagnose import summary
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import findings
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.verdicts import Verdict, verdict_data
from dpref.oracle.run import runner
from dpref.oracle.run.known_failures import allowing, read_known_failures


def check(args: Namespace) -> int:
    if args.file == args.answer == "-":
        raise InputError("the problem and the answer cannot both come from standard input")
    (problem, reading), dialect = problem_in(args), dialect_in(args)
    with about(args.answer):
        data = read(args.answer)
    try:
        text = decode(data).text
    except InputError:
        text = data.decode(errors="replace")  # a bad answer is a verdict, not an error
    try:
        answer = dialect.answer(text) if dialect.matrix or dialect.is_prose else text
    except InputError as error:
        verdict = Verdict("malformed", f"The answer is malformed: {error}.")
    else:
        with watched(args) as progress:
            meter, route = Meter(args.limit, progress), route_for(args.literal)
            verdict = judged(problem, answer, tolerance_in(args), meter=meter, route=route)
    if reading:
        (note if args.json else print)(summary.safe_lines(reading))
    if args.json:
        print(json.dumps(verdict_data(verdict)))
    else:
        print(summary.safe_lines(f"{verdict.verdict}: {verdict.message}"))
    return 0 if verdict.correct else 1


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
