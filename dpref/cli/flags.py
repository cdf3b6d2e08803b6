"""What the flags of several commands share: readers of their values, and the limits."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dpref import limits
from dpref.cli.streams import about, status_line
from dpref.errors import InputError
from dpref.fields import non_negative, whole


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


@contextmanager
def watched(args: argparse.Namespace) -> Iterator[Callable[[int], None]]:
    """Show a solve's progress."""
    most = limits.WORK * args.limit
    with about(args.file), status_line() as show:
        yield lambda work: show(f"solving: {work:,} units of work, of at most {most:,}")
