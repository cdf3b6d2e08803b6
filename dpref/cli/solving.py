"""The commands that read one problem: solve, convert and example."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import partial

from dpref import limits
from dpref.cli.flags import limit_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.streams import about, note, output_is_utf8
from dpref.engine.families.words import plan_line
from dpref.engine.solution import UNCOUNTED, Solution, is_uncounted, model_of
from dpref.engine.solving import solve as solved
from dpref.errors import InputError, LimitError
from dpref.exact import rounded
from dpref.files import loading
from dpref.files.answers import answer_data, plan_data
from dpref.files.encoding import read_file, read_stream
from dpref.files.problems import to_data
from dpref.files.syntax import json_text, parse_json, streamed_json
from dpref.models.catalogue import Problem
from dpref.report.printable import printable


def solve_flags(parser: ArgumentParser) -> None:
    problem_flags(parser)
    limit_flags(parser)
    add = parser.add_argument
    add("--json", action="store_true", help="write the answer as JSON")
    add("--all", action="store_true", help="list every optimal plan, not only the first")
    add("--fast", action="store_true", help="take a shortcut even where the equations are quick")


def solve(args: Namespace) -> int:
    """As a solver, `solve - --json` answers each line that is a whole problem as it arrives."""
    if args.file == "-" and args.json:
        for data in _problems_on_standard_input():
            _solve_one(args, *problem_in(args, data))
    else:
        _solve_one(args, *problem_in(args))
    return 0


def _problems_on_standard_input() -> Iterator[bytes]:
    """Each line, if the first is a whole problem; or else all the input as one."""
    read_line = partial(sys.stdin.buffer.readline, limits.FILE_BYTES + 1)
    first = read_line()
    if _is_a_whole_object(first):
        yield first
        yield from (line for line in iter(read_line, b"") if line.strip())
        return
    with about("-"):
        data = read_stream(sys.stdin.buffer, first)
    yield data


def _is_a_whole_object(line: bytes) -> bool:
    if len(line) > limits.FILE_BYTES or not (line[:1] == b"{" and line.rstrip()[-1:] == b"}"):
        return False
    try:
        return bool(parse_json(line.decode("latin-1"), inexact=len))  # its numbers do not matter
    except InputError:
        return False


def _solve_one(args: Namespace, problem: Problem, reading: str | None) -> None:
    if args.fast:
        _note_if_no_shortcut(problem)
    with watched(args) as progress:
        solution = solved(
            problem, fast=args.fast, literal=args.literal, limit=args.limit, progress=progress
        )
        # A policy's ties are always shown, so --all adds nothing to a Markov problem.
        lists_all = args.all and isinstance(solution, Solution) and solution.value is not None
        parts = (_json if args.json else _text)(solution, reading, lists_all)
        first = next(parts)  # which does the work, and so may be refused before anything is written
        if lists_all and (solution.count or 0) > limits.PLANS * args.limit:
            raise LimitError(
                f"there are about {rounded(solution.count or 0, 3)} optimal plans, too many to "
                "list; leave out --all, or raise the limit with --limit"
            )
    sys.stdout.write(first)
    sys.stdout.writelines(parts)
    sys.stdout.flush()


def _note_if_no_shortcut(problem: Problem) -> None:
    from dpref.engine.shortcuts import why_no_shortcut

    reason = why_no_shortcut(problem)
    if reason:
        note(f"dpref: --fast does not apply ({reason}); using the literal recursion")


def _json(solution: Solution, reading: str | None, lists_all: bool) -> Iterator[str]:
    answer = answer_data(solution)
    if reading:
        note(reading)
    if isinstance(solution, Solution) and is_uncounted(solution):
        note(f"dpref: warning: {UNCOUNTED}")
    if lists_all:
        plans = (plan_data(model_of(solution).words, plan) for plan in solution.plans())
        yield from streamed_json(answer, "plans", plans)
    else:
        yield json.dumps(answer)
    yield "\n"


def _text(solution: Solution, reading: str | None, lists_all: bool) -> Iterator[str]:
    from dpref.report import document, result, text  # JSON does not pay for this import

    titles = [reading, getattr(solution.problem, "name", None)]
    top = [document.Paragraph(line) for line in titles if line]
    yield text.render([*top, *result.result(solution)], wrap=False)
    if lists_all and solution.count:
        yield "\nAll optimal plans:\n"
        for plan in solution.plans():
            yield printable(f"  {plan_line(model_of(solution).words, plan)}") + "\n"


def convert_flags(parser: ArgumentParser) -> None:
    problem_flags(parser)


def convert(args: Namespace) -> int:
    problem, reading = problem_in(args)
    if reading:
        note(reading)
    print(json_text(to_data(problem), ascii=not output_is_utf8(), indent=""))
    return 0


def example_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="the example to print; with none, all are listed"
    )


def example(args: Namespace) -> int:
    if args.name is not None:
        sys.stdout.write(read_file(loading.example_path(args.name)).decode())
        return 0
    for name in loading.example_names():
        print(f"{name:20}{loading.example(name).name}")
    return 0
