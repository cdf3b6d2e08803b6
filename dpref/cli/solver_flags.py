"""The flags that say how to talk to a solver."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from dpref.cli.flags import checked, reply_flags
from dpref.errors import InputError, within
from dpref.fields import positive
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run.calling import to_call
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import to_layout
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.replies import to_pattern
from dpref.oracle.run.scratch import to_file_name
from dpref.oracle.run.templates import Template

T = TypeVar("T")

_NOT_FOR_A_CALL = (
    "input",
    "find_value",
    "find_plan",
    "before",
    "after",
    "input_file",
    "output_file",
)


@checked
def seconds(text: str) -> Fraction:
    """A time. More than a few days is as good as for ever, and the system would refuse it."""
    return min(positive(text), Fraction(10**6))


def solver_flags(parser: ArgumentParser) -> None:
    """The command, how it is sent a problem, and how its reply is read."""
    parser.add_argument("solver", nargs="+", metavar="COMMAND", help="the solver to run, after --")
    add = parser.add_argument_group("sending the solver a problem").add_argument
    add(
        "--call",
        metavar="EXPR",
        help="test a function in a Python file, such as 'invest(table, budget)'",
    )
    add(
        "--layout",
        metavar="WORDS",
        help="how the table is written: any of no-zero, columns, amounts, pairs, budget-first, "
        "step, split-sizes, no-sizes, one-per-line and tests, separated by commas",
    )
    add(
        "--input",
        metavar="TEMPLATE",
        help="the request, for the problem of --like, such as '{room} {steps}\\n{weight,value}'",
    )
    for flag in ("before", "after"):
        add(
            f"--{flag}",
            action="append",
            metavar="TEXT",
            help=f"a line to send {flag} each problem, such as a menu's key; may be repeated",
        )
    add("--input-file", metavar="NAME", help="the solver reads the problem from this file")
    add("--output-file", metavar="NAME", help="the solver writes its answer to this file")
    add(
        "--persistent",
        action="store_true",
        help="start the solver once; it must answer each problem with one line",
    )
    add(
        "--timeout",
        type=seconds,
        metavar="SECONDS",
        help="the time allowed for each case (default: 10, and 120 for a large one)",
    )
    reply_flags(parser)


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def dialect_in(args: Namespace) -> Dialect:
    """The dialect that the flags declare. A layout implies the matrix."""

    def read(key: str, convert: Callable[[str], T]) -> T | None:
        text = getattr(args, key, None)
        with within(_flag(key)):
            return None if text is None else convert(text)

    layout = read("layout", to_layout) or ()
    template = read("input", Template)
    if (layout or template) and args.dialect == "json":
        raise InputError(f"{'--layout' if layout else '--input'} is for --dialect matrix")
    return Dialect(
        matrix=args.dialect == "matrix" or bool(layout),
        layout=layout,
        template=template,
        find_value=read("find_value", to_pattern),
        find_plan=read("find_plan", to_pattern),
        before=tuple(getattr(args, "before", None) or ()),
        after=tuple(getattr(args, "after", None) or ()),
        input_file=read("input_file", to_file_name),
        output_file=read("output_file", to_file_name),
        call=read("call", to_call),
    )


def solver_in(args: Namespace) -> Solver:
    """The solver that the flags declare."""
    dialect = dialect_in(args)
    for key in _NOT_FOR_A_CALL:
        if dialect.call and getattr(args, key) is not None:
            raise InputError(f"{_flag(key)} is for a program, and --call tests a function")
    if args.persistent and not dialect.call:
        if dialect.uses_files:
            raise InputError("a solver that uses files is started for each case; drop --persistent")
        if "tests" in dialect.layout:
            raise InputError("--layout tests starts the solver for each case; drop --persistent")
    return Solver(
        args.solver, args.persistent, dialect, args.timeout, Tolerance(args.tolerance, args.epsilon)
    )
