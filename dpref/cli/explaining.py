"""The command `explain`."""

import sys
from argparse import ArgumentParser, Namespace

from dpref.cli.flags import limit_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.streams import output_is_utf8
from dpref.engine.forward import require_forward_form
from dpref.engine.solving import solve as solved
from dpref.report.explaining import RENDERERS
from dpref.report.working import working


def explain_flags(parser: ArgumentParser) -> None:
    """Declare the command's flags."""
    problem_flags(parser)
    limit_flags(parser)
    add = parser.add_argument
    add(
        "--format",
        choices=tuple(RENDERERS),
        default="text",
        help="how to write the working (default: text)",
    )
    add(
        "--full", action="store_true", help="show every step, row and digit, however many there are"
    )
    add(
        "--forward",
        action="store_true",
        help="fill the tables from the first step, as many textbooks do, and not from the last; "
        "for the models allocation and staged",
    )


def explain(args: Namespace) -> int:
    """Solve the problem, and write its working."""
    problem, reading = problem_in(args)
    if args.forward:
        require_forward_form(problem)
    with watched(args) as progress:
        solution = solved(problem, literal=args.literal, limit=args.limit, progress=progress)
        blocks = working(solution, args.full, args.forward, reading)
    page = RENDERERS[args.format](blocks)
    if args.format != "text" and not output_is_utf8():
        page = page.encode("ascii", "xmlcharrefreplace").decode()
    sys.stdout.write(page)
    return 0
