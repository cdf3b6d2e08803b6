"""What the flags of several commands share: readers of their values, and the limits."""

import argparse
import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dpref import limits
from dpref.cli.streams import about, note, status_line
from dpref.errors import InputError
from dpref.fields import non_negative, whole

LONG_SOLVE = 20  # seconds


def checked(convert: Callable[[str], object]) -> Callable[[str], object]:
    """A reader of a flag's value that turns dpref's refusal into argparse's own."""

    def read(text: str) -> object:
        try:
            return convert(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


count = checked(lambda text: whole(text, 1, 10**9))
amount = checked(non_negative)


def limit_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--literal",
        action="store_true",
        help="run the equations as they are printed, with no shortcut, however slow",
    )
    parser.add_argument(
        "--limit",
        type=count,
        default=1,
        metavar="N",
        help="raise the limits on work and memory to N times the usual",
    )


def reply_flags(parser: argparse.ArgumentParser) -> None:
    """How a reply is read and judged."""
    parser.add_argument("--json", action="store_true", help="write the result as JSON")
    add = parser.add_argument_group("reading the solver's reply").add_argument
    add(
        "--dialect",
        choices=("json", "matrix"),
        help="json (the default), or matrix for a table of plain numbers and a reply of numbers",
    )
    add(
        "--find-value",
        metavar="REGEX",
        help="where the value is in a reply with other text, such as 'Maximum: (\\S+)'",
    )
    add("--find-plan", metavar="REGEX", help="where the amounts are, such as 'gets (\\d+)'")
    add(
        "--tolerance",
        type=amount,
        metavar="T",
        help="the relative error that a floating-point number may have (default: 1e-12)",
    )
    add(
        "--epsilon",
        type=amount,
        metavar="E",
        help="allow an absolute error of E, as an iterative method promises",
    )


@contextmanager
def watched(args: argparse.Namespace) -> Iterator[Callable[[int], None]]:
    """Show a solve's progress on a terminal; and, anywhere, say once that it is a long one."""
    most, due = limits.WORK * args.limit, time.monotonic() + LONG_SOLVE

    def report(work: int) -> None:
        nonlocal due
        progress = f"{work:,} units of work, of at most {most:,}"
        if time.monotonic() > due and not sys.stderr.isatty():
            due = math.inf
            note(f"dpref: still solving, after {progress}. The problem may prove too large.")
        show(f"solving: {progress}")

    with about(args.file), status_line() as show:
        yield report
