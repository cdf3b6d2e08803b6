"""The commands and their flags. Each command names the module and function that run it."""

import argparse
from collections.abc import Iterator
from itertools import islice

from dpref import __version__
from dpref.cli.engine_flags import limit_flags
from dpref.cli.problem_flags import problem_flags
from dpref.cli.solver_flags import check_flags, conform_flags, fuzz_flags, selection_flags


def _solve(parser: argparse.ArgumentParser) -> None:
    problem_flags(parser)
    limit_flags(parser)
    parser.add_argument("--json", action="store_true", help="write the answer as JSON")
    parser.add_argument("--all", action="store_true", help="list every optimal plan")
    parser.add_argument(
        "--fast", action="store_true", help="take a shortcut even where the equations are quick"
    )


def _explain(parser: argparse.ArgumentParser) -> None:
    problem_flags(parser)
    limit_flags(parser)
    parser.add_argument("--format", choices=("text", "markdown", "html"), default="text")
    parser.add_argument("--full", action="store_true", help="do not shorten long working")


def _example(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to print")


COMMANDS = {
    "solve": ("solving", _solve, "solve a problem"),
    "explain": ("solving", _explain, "show the working of both passes"),
    "convert": ("solving", problem_flags, "write any readable input as a canonical JSON problem"),
    "example": ("solving", _example, "list the bundled problems, or print one"),
    "check": ("checking", check_flags, "judge one answer"),
    "conform": ("checking", conform_flags, "run the test vectors against a solver"),
    "fuzz": ("fuzzing", fuzz_flags, "search for a problem that a solver gets wrong"),
    "vectors": ("checking", selection_flags, "write the test vectors as JSON Lines"),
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
    return parser.parse_args(list(_joined(words)))


def _joined(words: list[str]) -> Iterator[str]:
    """argparse would take the value in `--incomes -5..5` for a flag, but not after an =."""
    rest = iter(words)
    for word in rest:
        if word in ("--incomes", "--final", "--find-value", "--find-plan"):
            word = "=".join([word, *islice(rest, 1)])
        yield word
        yield from rest if word == "--" else ()
