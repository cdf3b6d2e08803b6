"""The command `check`."""

import argparse
import json
from argparse import Namespace

from dpref.cli.flags import limit_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.solver_flags import dialect_in, reply_flags, tolerance_in
from dpref.cli.streams import about, note, read
from dpref.engine.forward import require_forward_form
from dpref.engine.meter import Meter
from dpref.engine.solving import strategy_for
from dpref.errors import InputError
from dpref.oracle.diagnose import summary
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.verdicts import malformed, verdict_data
from dpref.oracle.run.replies import text_of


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
    (problem, reading), dialect = problem_in(args), dialect_in(args)
    if args.forward:
        require_forward_form(problem)
    with about(args.answer):
        data = read(args.answer)
    try:
        is_json = not (dialect.matrix or dialect.is_prose)
        answer = text_of(data) if is_json else dialect.read(data, problem)[1]
    except InputError as error:
        verdict = malformed(error)
    else:
        with watched(args) as progress:
            meter, strategy = Meter(args.limit, progress), strategy_for(args.literal)
            verdict = judged(
                problem,
                answer,
                tolerance_in(args),
                meter=meter,
                strategy=strategy,
                forward=args.forward,
            )
    if reading:
        (note if args.json else print)(summary.safe_lines(reading))
    if args.json:
        print(json.dumps(verdict_data(verdict)))
    else:
        print(summary.safe_lines(f"{verdict.verdict}: {verdict.message}"))
    return 0 if verdict.correct else 1
