"""The problem that a command names, and the flags that say how to read it."""

import argparse
from argparse import Namespace
from collections.abc import Callable
from typing import cast

from attrs import evolve

from dpref.cli.flags import checked, count
from dpref.cli.streams import about, note, read
from dpref.errors import InputError
from dpref.fields import non_negative, positive, to_discount
from dpref.files.loading import read_problem
from dpref.files.options import TableOptions
from dpref.models.catalogue import Problem, model_name
from dpref.models.yearly import METHODS, MultiYear


def _spelt_amount(text: str) -> str:
    """Checked, but left as typed: beside some tables, 1.000 has two readings."""
    non_negative(text)
    return text


def problem_flags(parser: argparse.ArgumentParser, name: str = "FILE") -> None:
    """The file of a problem, and every flag that bears on it."""
    parser.add_argument(
        "file",
        metavar=name,
        help="a problem in JSON or TOML, or a table of incomes; - is standard input",
    )
    reading_flags(parser)
    add = parser.add_argument_group("what a table of incomes does not say").add_argument
    add(
        "--budget",
        type=checked(_spelt_amount),
        help="the funds to share out (default: the table's largest amount)",
    )
    add("--goal", choices=("max", "min"), help="seek the maximum (the default) or the minimum")
    add(
        "--spend",
        choices=("all", "at-most"),
        help="spend all of the budget (the default), or allow some to be left",
    )


def reading_flags(parser: argparse.ArgumentParser) -> None:
    """The flags that say how to read a file."""
    add = parser.add_argument_group("reading a problem").add_argument
    add("--method", choices=METHODS, help="solve a multi-year problem by this method")
    add(
        "--step",
        type=checked(positive),
        help="the step between amounts; it replaces the step of a problem file, and gives the "
        "amounts of a table that lists none",
    )
    add("--encoding", help="the file's encoding, such as cp1251 (default: detect it)")
    _problem_from_a_table(parser.add_argument_group("making a problem of a table").add_argument)
    _layout_of_a_table(parser.add_argument_group("the layout of a table").add_argument)


def _problem_from_a_table(add: Callable[..., object]) -> None:
    add("--combine", choices=("sum", "product"), help="add the incomes (the default), or multiply")
    add("--years", type=count, metavar="N", help="share the funds anew in each of N years")
    add(
        "--returned",
        type=lambda text: text.split(","),
        metavar="A,B",
        help="with --years: for each enterprise, the share of its funds that comes back",
    )
    add(
        "--discount",
        type=checked(to_discount),
        help="with --years: how much a year counts against the one before, such as 0.9",
    )
    add(
        "--final",
        metavar="FORMULA",
        help="with --years: what the funds left at the end are worth, such as 0.5x",
    )


def _layout_of_a_table(add: Callable[..., object]) -> None:
    add(
        "--amounts",
        choices=("column", "row", "none"),
        help="whether the amounts are in the first column, in the first row, or not listed",
    )
    add(
        "--enterprises-in",
        choices=("rows", "columns"),
        help="whether each enterprise has a row or a column, if the table does not show that",
    )
    add(
        "--ignore",
        action="append",
        metavar="NAME|N",
        help="leave out a column or a row, given by its header or its place; may be repeated",
    )
    add("--decimal", choices=("point", "comma"), help="whether a half is written 0.5 or 0,5")
    add(
        "--delimiter",
        choices=("comma", "semicolon", "tab", "pipe", "space"),
        help="the character that separates cells",
    )
    add("--sheet", help="the sheet of a workbook to read, given by its name or its number")


def problem_in(args: Namespace, data: bytes | None = None) -> tuple[Problem, str | None]:
    """The problem in the command's file, as its flags modify it, and how it was read."""
    flags = {key: getattr(args, key) for key in TableOptions.__annotations__}
    given = {key: value for key, value in flags.items() if value is not None}
    with about(args.file):
        data = read(args.file) if data is None else data
        loaded = read_problem(data, args.file, args.encoding, cast(TableOptions, given))
        problem = loaded.problem
        if isinstance(problem, MultiYear):
            problem = evolve(problem, method=args.method or problem.method)
        elif args.method not in (None, "discrete"):
            raise InputError(
                f"--method {args.method} is for multi-year problems, not {model_name(problem)}"
            )
    for warning in loaded.warnings:
        note(f"dpref: warning: {warning}")
    return problem, loaded.reading
