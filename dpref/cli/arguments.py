"""The commands and their flags. Each command names the module and function that run it."""

import argparse
from collections.abc import Callable
from fractions import Fraction

from dpref import __version__
from dpref.errors import InputError
from dpref.fields import non_negative, positive, whole
from dpref.models.catalogue import MODELS
from dpref.models.yearly import METHODS


def _checked(convert: Callable[[str], object]) -> Callable[[str], object]:
    def read(text: str) -> object:
        try:
            return convert(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _seconds(text: str) -> Fraction:
    return min(positive(text), Fraction(10**6))


def _spelt_amount(text: str) -> str:
    """Checked, but left as typed: beside some tables, 1.000 has two readings."""
    non_negative(text)
    return text


_count = _checked(lambda text: whole(text, 1, 10**9))
_amount = _checked(non_negative)


def _problem(parser: argparse.ArgumentParser, name: str = "FILE") -> None:
    add = parser.add_argument
    add("file", metavar=name, help="a JSON or TOML problem or an income table; - is standard input")
    add("--method", choices=METHODS, help="the method for a multi-year problem")
    add("--encoding", help="the file's encoding, such as cp1251 (default: detect it)")
    add = parser.add_argument_group("for an income table").add_argument
    add("--budget", type=_checked(_spelt_amount), help="default: the largest amount")
    add("--goal", choices=("max", "min"), help="default: max")
    add("--combine", choices=("sum", "product"), help="default: sum")
    add("--spend", choices=("all", "at-most"), help="default: all")
    add("--years", type=_count, metavar="N", help="make it a multi-year problem, with --returned")
    add(
        "--returned",
        type=lambda text: text.split(","),
        metavar="A,B",
        help="the share of its funds that each enterprise returns",
    )
    add("--amounts", choices=("column", "row"), help="the amounts are in the first column, or row")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add(
        "--delimiter",
        choices=("comma", "semicolon", "tab", "pipe", "space"),
        help="what parts the cells",
    )
    add("--sheet", help="the name or the number of a workbook's sheet")


def _limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limit",
        type=_count,
        default=1,
        metavar="N",
        help="allow N times the usual work and memory",
    )


def _judged(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="write the result as JSON")
    add(
        "--tolerance",
        type=_amount,
        metavar="T",
        help="for numbers spelt as doubles (default: 1e-12)",
    )


def _selection(parser: argparse.ArgumentParser) -> None:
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
    _selection(parser)
    add = parser.add_argument
    add("--exact", action="store_true", help="add cases that need more than doubles")
    add("--persistent", action="store_true", help="start the solver once; it answers line by line")
    add(
        "--dialect", choices=("json", "matrix"), default="json", help="matrix needs no JSON library"
    )
    add(
        "--timeout",
        type=_checked(_seconds),
        metavar="SECONDS",
        help="for each case (default: 10, and 120 for a large one)",
    )
    add("solver", nargs="+", metavar="COMMAND", help="the solver to run, after --")


def _solve(parser: argparse.ArgumentParser) -> None:
    _problem(parser)
    _limit(parser)
    parser.add_argument("--json", action="store_true", help="write the answer as JSON")
    parser.add_argument("--all", action="store_true", help="list every optimal plan")
    parser.add_argument(
        "--fast", action="store_true", help="the same answer sooner, for allocation with sums"
    )


def _explain(parser: argparse.ArgumentParser) -> None:
    _problem(parser)
    _limit(parser)
    parser.add_argument("--format", choices=("text", "markdown", "html"), default="text")
    parser.add_argument("--full", action="store_true", help="do not shorten long working")


def _check(parser: argparse.ArgumentParser) -> None:
    _problem(parser, "PROBLEM")
    parser.add_argument("answer", metavar="ANSWER", help="a JSON answer; - is standard input")
    _limit(parser)
    _judged(parser)


def _conform(parser: argparse.ArgumentParser) -> None:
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
        type=_count,
        metavar="N",
        help="solvers at once (default: one per core, or 1 if persistent)",
    )
    add("--known-failures", metavar="FILE", help="ids that are expected to fail, one on each line")
    add("--junit", metavar="FILE", help="also write a JUnit report")


def _fuzz(parser: argparse.ArgumentParser) -> None:
    _solver(parser)
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="repeat a search (default: a new one)")
    add(
        "--seconds",
        type=_checked(_seconds),
        default=Fraction(25),
        help="how long to search and shrink (default: 25)",
    )


def _example(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to print")


COMMANDS = {
    "solve": ("solving", _solve, "solve a problem"),
    "explain": ("solving", _explain, "show the working of both passes"),
    "convert": ("solving", _problem, "write any readable input as a canonical JSON problem"),
    "example": ("solving", _example, "list the bundled problems, or print one"),
    "check": ("checking", _check, "judge one answer"),
    "conform": ("checking", _conform, "run the test vectors against a solver"),
    "fuzz": ("checking", _fuzz, "search for a problem that a solver gets wrong"),
    "vectors": ("checking", _selection, "write the test vectors as JSON Lines"),
}


def parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="dpref",
        description="Solve resource allocation problems exactly, and judge other solvers.",
        epilog="Exit status: 0 for a result or a pass, 1 for a wrong answer or a failed run, "
        "2 for bad input, bad usage or a limit.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"dpref {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module, add_flags, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(module=module)
        if name in words[:1]:
            add_flags(command)
    return parser.parse_args(words)
