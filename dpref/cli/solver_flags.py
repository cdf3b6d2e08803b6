"""The flags of the commands that judge other solvers."""

import argparse
from fractions import Fraction

from dpref.cli.engine_flags import limit_flags
from dpref.cli.flag_types import amount, checked, count
from dpref.cli.problem_flags import problem_flags, reading_flags
from dpref.fields import positive
from dpref.models.catalogue import MODELS


def _seconds(text: str) -> Fraction:
    return min(positive(text), Fraction(10**6))


def _judged(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="write the result as JSON")
    add("--dialect", choices=("json", "matrix"), help="matrix needs no JSON library")
    add("--find-value", metavar="REGEX", help="the value is the first group of its last match")
    add("--find-plan", metavar="REGEX", help="the plan is the numbers in its matches' first group")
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
    add = parser.add_argument_group("the solver's domain; each bound is N or A..B").add_argument
    add("--enterprises", metavar="A..B", help="only problems with that many enterprises")
    add("--budget", metavar="A..B", help="only budgets of that many steps")
    add("--incomes", metavar="A..B", help="only incomes in that range, or 0 from nothing")
    add("--goal", choices=("max", "min"), help="only this goal")
    add("--spend", choices=("all", "at-most"), help="only this rule for spending")
    add("--least", metavar="N", help="each enterprise must get at least N steps")
    add("--like", metavar="FILE", help="only problems like this one; the flags below read it")
    reading_flags(parser)


def _solver(parser: argparse.ArgumentParser) -> None:
    _judged(parser)
    selection_flags(parser)
    add = parser.add_argument
    add("--exact", action="store_true", help="add cases that need more than doubles")
    add("--persistent", action="store_true", help="start the solver once; it answers line by line")
    add(
        "--layout",
        metavar="WORDS",
        help="of a matrix: any of no-zero, columns, amounts, budget-first, parted by commas",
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
    parser.add_argument("answer", metavar="ANSWER", help="a solver's answer; - is standard input")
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
    add(
        "--known-failures",
        metavar="FILE",
        help="ids expected to fail, one on each line; * is a wildcard",
    )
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
