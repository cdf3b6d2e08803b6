"""The flags of every command that reads a problem."""

import argparse

from dpref.cli.flag_types import checked, count
from dpref.fields import non_negative, positive, to_discount
from dpref.models.yearly import METHODS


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
