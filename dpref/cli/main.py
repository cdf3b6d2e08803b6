"""The entry point: run one command, and turn whatever ends it into an exit status."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Iterator
from importlib import import_module
from itertools import islice

from dpref import __version__
from dpref.cli.streams import note, survive_any_encoding
from dpref.errors import DprefError

INTERRUPTED, CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE

# For each command, its module and its summary. The module has the functions NAME and NAME_flags.
COMMANDS = {
    "solve": ("solving", "solve a problem"),
    "explain": ("explaining", "solve a problem, and show the working step by step"),
    "convert": ("solving", "write a problem or a table as canonical JSON"),
    "example": ("solving", "list the bundled problems, or print one"),
    "check": ("checking", "judge one answer to a problem"),
    "probe": ("probing", "test a program for an exercise, with no set-up"),
    "conform": ("conformance", "run the test vectors against a solver"),
    "fuzz": ("fuzzing", "search for a problem that a solver gets wrong"),
    "vectors": ("conformance", "write the test vectors as JSON Lines"),
}

_MAY_START_WITH_A_DASH = (
    "--incomes",
    "--final",
    "--find-value",
    "--find-plan",
    "--call",
    "--input",
    "--before",
    "--after",
)


def main(words: list[str] | None = None) -> int:
    gc.set_threshold(300_000, 20)  # a large table is very many objects, and none is garbage
    atexit.register(gc.freeze)  # nor need Python search them for cycles as it exits
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            survive_any_encoding(stream)
    try:
        args = parse(sys.argv[1:] if words is None else words)
        status: int = args.run(args)
        sys.stdout.flush()
    except DprefError as error:
        note(f"dpref: {error}")
        return 2
    except MemoryError:
        note("dpref: the machine ran out of memory; make the problem smaller")
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more as it exits, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        note(f"dpref: {error}")
        return 2
    return status


def parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="dpref",
        description="Solve resource allocation problems exactly, and judge other solvers.",
        epilog="Exit status: 0 for a result or a pass, 1 for a wrong answer or a failed run, "
        "2 for bad input, bad usage or a limit.",
        allow_abbrev=False,
        formatter_class=_help_formatter,
    )
    parser.add_argument("--version", action="version", version=f"dpref {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            allow_abbrev=False,
            formatter_class=_help_formatter,
        )
        if name in words[:1]:  # only the command that is run pays for its imports
            module = import_module(f"dpref.cli.{module_name}")
            getattr(module, f"{name}_flags")(command)
            command.set_defaults(run=getattr(module, name))
    return parser.parse_args(list(_joined(words)))


def _help_formatter(prog: str) -> argparse.HelpFormatter:
    """argparse makes one for every flag, and would import shutil just to learn the width."""
    try:
        columns = int(os.environ.get("COLUMNS", 0)) or os.get_terminal_size().columns
    except (ValueError, OSError):
        columns = 0
    return argparse.HelpFormatter(prog, width=(columns or 80) - 2)


def _joined(words: list[str]) -> Iterator[str]:
    """argparse would take the value in `--incomes -5..5` for a flag, but not after an =."""
    rest = iter(words)
    for word in rest:
        if word in _MAY_START_WITH_A_DASH:
            word = "=".join([word, *islice(rest, 1)])
        yield word
        if word == "--":
            yield from rest
