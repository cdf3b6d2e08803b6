"""The command `explain`."""

import sys
from argparse import ArgumentParser, Namespace

from dpref.cli.flags import limit_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.streams import output_is_utf8
from dpref.engine.solving import solve as solved
from dpref.report.explaining import RENDERERS
from dpref.report.working import working


def explain_flags(parser: ArgumentParser) -> None:
    problem_flags(parser)
    limit_flags(parser)
    parser.add_argument("--format", choices=("text", "markdown", "html"), default="text")
    parser.add_argument("--full", action="store_true", help="do not shorten long working")


def explain(args: Namespace) -> int:
    problem, reading = problem_in(args)
    with watched(args) as progress:
        solution = solved(problem, literal=args.literal, limit=args.limit, progress=progress)
        blocks = working(solution, args.full, reading)
    page = RENDERERS[args.format](blocks)
    if args.format != "text" and not output_is_utf8():
        page = page.encode("ascii", "xmlcharrefreplace").decode()
    sys.stdout.write(page)
    return 0
