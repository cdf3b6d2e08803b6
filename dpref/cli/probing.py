"""The command `probe`."""

import json
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter

from dpref.cli.domain_flags import domain_flags, domain_in
from dpref.cli.solver_flags import solver_flags, solver_in
from dpref.cli.streams import status_line
from dpref.errors import InputError
from dpref.oracle.probe import verdict, wording

_EXAMPLES = """\
examples:
  dpref probe -- ./a.out
      a program that reads a table of incomes and prints the best total
  dpref probe -- python lab3.py
      the same in Python
  dpref probe --call invest -- python lab3.py
      the function or class `invest` in that file

No flag is needed. One that you give is kept, and dpref searches for the rest.
The exit status is 0 if the verdict is `right`, and 1 if it is `wrong` or `unknown`."""


def probe_flags(parser: ArgumentParser) -> None:
    """The flags of `probe`."""
    parser.usage = "dpref probe [flags] -- COMMAND..."
    parser.epilog, parser.formatter_class = _EXAMPLES, RawDescriptionHelpFormatter
    solver_flags(parser)
    domain_flags(parser)


def probe(args: Namespace) -> int:
    """Find how to talk to a program, and say whether it is right."""
    solver, given = solver_in(args), domain_in(args)
    if given.models and "allocation" not in given.models:
        raise InputError(
            "probe is for the model allocation; test other models with `dpref conform`"
        )
    with status_line(delay=0) as show:
        report = verdict.probe(solver, given, args.dialect == "json", show)
    print(json.dumps(wording.report_data(report)) if args.json else wording.text_report(report))
    return 0 if report.verdict == "right" else 1
