"""The flags of the commands that judge other solvers."""

import argparse
from fractions import Fraction

from dpref.cli.engine_flags import limit_flags
from dpref.cli.flag_types import amount, checked, count
from dpref.cli.problem_flags import problem_flags
from dpref.fields import positive
from dpref.models.catalogue import MODELS


def _seconds(text: str) -> Fraction:
    return min(positive(text), Fraction(10**6))


def _judged(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="write the result as JSON")
    add(
        "--tolerance",
        type=amount,
        metavar="T",
        help="for numbers spelt as doubles (default: 1e-12)",
    )


def selection_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--model",
        action="append",
        default=[],
        choices=tuple(MODELS),
        help="only this model; may be repeated",
    )
    add("--tag", action="append", default=[], help="only cases with this tag; may be repeated")
    add(
        "--skip",
        action="append",
        default=[],
        metavar="TAG",
        help="no cases with this tag; may be repeated",
    )


def _solver(parser: argparse.ArgumentParser) -> None:
    _judged(parser)
    selection_flags(parser)
    add = parser.add_argument
    add("--exact", action="store_true", help="add cases that need more than doubles")
    add("--persistent", action="store_true", help="start the solver once; it answers line by line")
    add(
        "--dialect", choices=("json", "matrix"), default="json", help="matrix needs no JSON library"
    )
    add(
        "--timeout",
        type=checked(_seconds),
        metavar="SECONDS",
        help="for each case (default: 10, and 120 for a large one)",
    )
    add("solver", nargs="+", metavar="COMMAND", help="the solver to run, after --")


def check_flags(parser: argparse.ArgumentParser) -> None:
    problem_flags(parser, "PROBLEM")
    parser.add_argument("answer", metavar="ANSWER", help="a JSON answer; - is standard input")
    limit_flags(parser)
    _judged(parser)


def conform_flags(parser: argparse.ArgumentParser) -> None:
    _solver(parser)
    add = parser.add_argument
    add("--large", action="store_true", help="add cases that need speed or depth")
    add(
        "--id",
        action="append",
        default=[],
        help="only this case (* is a wildcard); may be repeated",
    )
    add(
        "--jobs",
        "-j",
        type=count,
        metavar="N",
        help="solvers at once (default: one per core, or 1 if persistent)",
    )
    add("--known-failures", metavar="FILE", help="ids that are expected to fail, one on each line")
    add("--junit", metavar="FILE", help="also write a JUnit report")


def fuzz_flags(parser: argparse.ArgumentParser) -> None:
    _solver(parser)
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="repeat a search (default: a new one)")
    add(
        "--seconds",
        type=checked(_seconds),
        default=Fraction(25),
        help="how long to search and shrink (default: 25)",
    )
