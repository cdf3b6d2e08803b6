"""The commands that judge other solvers: check, conform, fuzz and vectors."""

import json
import os
import random
import signal
from argparse import Namespace
from fractions import Fraction
from pathlib import Path

from dpref.cli.reading import problem_in
from dpref.cli.solving import watched
from dpref.cli.streams import about, note, read, status_line
from dpref.engine.meter import Meter
from dpref.engine.solving import route_for
from dpref.errors import DprefError, InputError
from dpref.files.encoding import decode, read_file
from dpref.oracle import runner, summary
from dpref.oracle.doubles import TOLERANCE
from dpref.oracle.judging import judged
from dpref.oracle.protocol import Solver
from dpref.oracle.vectors import Selection, select, shipped, vector_line
from dpref.oracle.verdicts import verdict_data


def _tolerance(args: Namespace) -> Fraction:
    return TOLERANCE if args.tolerance is None else Fraction(args.tolerance)


def check(args: Namespace) -> int:
    if args.file == args.answer == "-":
        raise InputError("the problem and the answer cannot both come from standard input")
    problem, reading = problem_in(args)
    with about(args.answer):
        data = read(args.answer)
    try:
        text = decode(data)[0]
    except InputError:
        text = data.decode(errors="replace")  # a bad answer is a verdict, not an error
    with watched(args) as progress:
        meter, route = Meter(args.limit, progress), route_for(args.literal)
        verdict = judged(problem, text, _tolerance(args), meter=meter, route=route)
    if reading:
        (note if args.json else print)(summary.safe_lines(reading))
    if args.json:
        print(json.dumps(verdict_data(verdict)))
    else:
        print(summary.safe_lines(f"{verdict.verdict}: {verdict.message}"))
    return 0 if verdict.correct else 1


def _solver(args: Namespace) -> tuple[Solver, Selection]:
    for ending in ("SIGTERM", "SIGHUP"):  # as with Ctrl-C, the solver must not outlive dpref
        if signal.getsignal(number := getattr(signal, ending, signal.SIGTERM)) is signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    tags = args.tag + ["matrix"] * (args.dialect == "matrix")
    return (
        Solver(args.solver, args.persistent, args.dialect, args.timeout, _tolerance(args)),
        Selection(args.model, tags, args.skip, args.exact, getattr(args, "large", False)),
    )


def _write(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def conform(args: Namespace) -> int:
    (solver, selection), every = _solver(args), shipped()
    chosen, known = select(every, selection, args.id), {}
    if not chosen:
        raise InputError("no vector fits this selection")
    if args.known_failures:
        with about(args.known_failures):
            text = decode(read_file(args.known_failures))[0]
            known = runner.read_known_failures(text, {vector.id for vector in every})
    if args.junit:
        _write(args.junit, b"")  # fail now, not after the run
    jobs = min(args.jobs or (1 if args.persistent else os.cpu_count() or 1), 64)
    with status_line(delay=0) as show:
        finished = runner.run(solver, chosen, jobs, lambda n: show(f"{n} of {len(chosen)} cases"))
    finished = runner.allowing(known, finished)
    if args.junit:
        _write(args.junit, summary.junit(finished, solver))
    if args.json and finished.hint:
        note(finished.hint)
    print(
        json.dumps(summary.run_data(finished))
        if args.json
        else summary.text_summary(finished, solver)
    )
    return 0 if finished.succeeded else 1


def fuzz(args: Namespace) -> int:
    try:
        from dpref.oracle import fuzzing
    except ImportError:
        raise DprefError(
            'fuzz needs Hypothesis: run pip install hypothesis, or pip install ".[fuzz]" '
            "in dpref's folder"
        ) from None
    solver, selection = _solver(args)
    seed = random.randrange(10**6) if args.seed is None else args.seed
    with status_line(delay=0) as show:
        failure, passed = fuzzing.fuzz(
            solver, selection, seed, float(args.seconds), lambda n: show(f"{n} problems tried")
        )
    if failure and failure.outcome == "timed-out" and not passed:
        note(runner.SILENT)
    if args.json:
        rest = {"seed": seed, "passed": passed, **(summary.result_data(failure) if failure else {})}
        print(f'{{"problem": {failure.vector.line if failure else "null"}, {json.dumps(rest)[1:]}')
    elif failure:
        print(f"The smallest failing problem found with --seed {seed}; `dpref solve` reads it:")
        print(summary.in_full(failure, solver.dialect))
    else:
        print(f"No failure was found with --seed {seed}; {passed} problems passed.")
    if not failure and not passed:
        note("Nothing passed: no problem fitted the selection, or the solver supported none.")
    return 0 if passed and not failure else 1


def vectors(args: Namespace) -> int:
    for vector in select(shipped(), Selection(args.model, args.tag, args.skip, True, True)):
        print(vector_line(vector))
    return 0
