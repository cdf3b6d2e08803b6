"""The flags of every command that solves a problem."""

import argparse

from dpref.cli.flag_types import count


def limit_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--literal", action="store_true", help="run the printed equations alone, however slow"
    )
    parser.add_argument(
        "--limit",
        type=count,
        default=1,
        metavar="N",
        help="allow N times the usual work and memory",
    )
