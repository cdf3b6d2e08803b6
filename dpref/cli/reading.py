"""The problem that a command names, and the flags that say how to read it."""

import argparse
from argparse import Namespace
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
    add = parser.add_argument
    add("file", metavar=name, help="a JSON or TOML problem or an income table; - is standard input")
    reading_flags(parser)
    add = parser.add_argument_group("the problem around an income table").add_argument
    add("--budget", type=checked(_spelt_amount), help="default: the largest amount")
    add("--goal", choices=("max", "min"), help="default: max")
    add("--spend", choices=("all", "at-most"), help="default: all")


def reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a problem").add_argument
    add("--method", choices=METHODS, help="the method for a multi-year problem")
    add(
        "--step",
        type=checked(positive),
        help="in place of the file's; or that of a table with no amounts",
    )
    add("--encoding", help="the file's encoding, such as cp1251 (default: detect it)")
    add = parser.add_argument_group("for an income table").add_argument
    add("--combine", choices=("sum", "product"), help="default: sum")
    add("--years", type=count, metavar="N", help="make it a multi-year problem, with --returned")
    add(
        "--returned",
        type=lambda text: text.split(","),
        metavar="A,B",
        help="the share of its funds that each enterprise returns",
    )
    add("--discount", type=checked(to_discount), help="with --years: a factor such as 0.9")
    add("--final", metavar="FORMULA", help="with --years: what the funds left are worth, as 0.5x")
    add("--amounts", choices=("column", "row", "none"), help="the first column or row, or none")
    add("--enterprises-in", choices=("rows", "columns"), help="where the table does not show it")
    add(
        "--ignore",
        action="append",
        metavar="NAME|N",
        help="leave out a column or row, by its header or its place; may be repeated",
    )
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add(
        "--delimiter",
        choices=("comma", "semicolon", "tab", "pipe", "space"),
        help="what parts the cells",
    )
    add("--sheet", help="the name or the number of a workbook's sheet")


def problem_in(args: Namespace, data: bytes | None = None) -> tuple[Problem, str | None]:
    """The problem in the command's file, as its flags modify it, and how it was read."""
    given = {k: v for k in TableOptions.__annotations__ if (v := getattr(args, k)) is not None}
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
    for doubt in loaded.doubts:
        note(f"dpref: warning: {doubt}")
    return problem, loaded.reading
