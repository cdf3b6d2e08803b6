"""The command `probe`."""

import json
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter

from dpref.cli.domain_flags import declared_for_the_probe, domain_flags, like_flags
from dpref.cli.solver_flags import solver_flags
from dpref.cli.streams import status_line
from dpref.errors import InputError
from dpref.models.general import General
from dpref.oracle.probe import verdict, wording

_EXAMPLES = """\
examples:
  dpref probe -- ./a.out
      a program that reads a table of incomes and prints the best total
  dpref probe -- python lab3.py
      the same in Python
  dpref probe --call invest -- python lab3.py
      the function or class `invest` in that file
  dpref probe --like knapsack-0-1 -- ./a.out
      a program for another exercise: a bundled example, or a `general` problem in a file

No flag is needed. One that you give is kept, and dpref searches for the rest.
The exit status is 0 if the verdict is `right`, and 1 if it is `wrong` or `unknown`."""


def probe_flags(parser: ArgumentParser) -> None:
    """The flags of `probe`."""
    parser.usage = "dpref probe [flags] -- COMMAND..."
    parser.epilog, parser.formatter_class = _EXAMPLES, RawDescriptionHelpFormatter
    solver_flags(parser)
    domain_flags(parser)
    like_flags(parser)
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 after any wrong answer, even one that is listed as a limit",
    )


def probe(args: Namespace) -> int:
    """Find how to talk to a program, and say whether it is right."""
    solver, given = declared_for_the_probe(args)
    if given.like and not isinstance(given.like, General):
        raise InputError(
            "probe --like is for a `general` problem. For a table of incomes, leave out --like; "
            "for other models, use `dpref conform --like`"
        )
    if not given.like and given.models and "allocation" not in given.models:
        raise InputError(
            "probe is for the model allocation, and with --like for a `general` problem; "
            "test other models with `dpref conform`"
        )
    with status_line(delay=0) as show:
        report = verdict.probe(solver, given, args.dialect == "json", show)
    print(json.dumps(wording.report_data(report)) if args.json else wording.text_report(report))
    has_passed = report.verdict == "right" and not (args.strict and report.wrong_answers)
    return 0 if has_passed else 1
