"""The command `check`."""

import argparse
import json
from argparse import Namespace
from collections.abc import Callable

from dpref.cli.flags import limit_flags, reply_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.streams import about, note, read
from dpref.engine.forward import require_forward_form
from dpref.engine.meter import Meter
from dpref.engine.solving import strategy_for
from dpref.errors import InputError
from dpref.files.output_text import text_of
from dpref.models.catalogue import Problem
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import malformed, verdict_data
from dpref.report.printable import printable_lines


def check_flags(parser: argparse.ArgumentParser) -> None:
    problem_flags(parser, "PROBLEM")
    parser.add_argument("answer", metavar="ANSWER", help="a solver's answer; - is standard input")
    parser.add_argument(
        "--forward",
        action="store_true",
        help="read the answer's tables as those of the recursion that starts from the first step; "
        "for the models allocation and staged",
    )
    limit_flags(parser)
    reply_flags(parser)


def check(args: Namespace) -> int:
    if args.file == args.answer == "-":
        raise InputError("the problem and the answer cannot both come from standard input")
    (problem, reading), answer_in = problem_in(args), _reader(args)
    if args.forward:
        require_forward_form(problem)
    with about(args.answer):
        data = read(args.answer)
    try:
        answer = answer_in(data, problem)
    except InputError as error:
        verdict = malformed(error)
    else:
        with watched(args) as progress:
            meter, strategy = Meter(args.limit, progress), strategy_for(args.literal)
            verdict = judged(
                problem,
                answer,
                Tolerance(args.tolerance, args.epsilon),
                meter=meter,
                strategy=strategy,
                forward=args.forward,
            )
    if reading:
        (note if args.json else print)(printable_lines(reading))
    if args.json:
        print(json.dumps(verdict_data(verdict)))
    else:
        print(printable_lines(f"{verdict.verdict}: {verdict.message}"))
    return 0 if verdict.correct else 1


def _reader(args: Namespace) -> Callable[[bytes, Problem], object]:
    """How the answer's file is read. Only a reply that is not JSON needs the runner's dialects."""
    if args.dialect != "matrix" and args.find_value is None and args.find_plan is None:
        return lambda data, _: text_of(data)
    from dpref.cli.solver_flags import dialect_in

    dialect = dialect_in(args)
    return lambda data, problem: dialect.read(data, problem)[1]
