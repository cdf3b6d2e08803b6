"""The commands that read one problem: solve, convert and example."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from dpref import limits
from dpref.cli.flags import limit_flags, watched
from dpref.cli.reading import problem_flags, problem_in
from dpref.cli.streams import about, note, output_is_utf8
from dpref.engine.solution import Solution, model_of
from dpref.engine.solving import solve as solved
from dpref.errors import InputError, LimitError
from dpref.exact import rounded
from dpref.files import loading
from dpref.files.answers import answer_data, plan_data
from dpref.files.encoding import read_file, read_stream
from dpref.files.problems import to_data
from dpref.files.syntax import json_text, parse_json
from dpref.report.document import Paragraph, printable


def solve_flags(parser: ArgumentParser) -> None:
    problem_flags(parser)
    limit_flags(parser)
    parser.add_argument("--json", action="store_true", help="write the answer as JSON")
    parser.add_argument("--all", action="store_true", help="list every optimal plan")
    parser.add_argument(
        "--fast", action="store_true", help="take a shortcut even where the equations are quick"
    )


def _inputs(args: Namespace) -> Iterator[bytes | None]:
    """As a solver, `solve - --json` answers each line that is a whole problem as it arrives."""
    if args.file != "-" or not args.json:
        yield None
        return
    line = sys.stdin.buffer.readline(limits.FILE_BYTES + 1)
    try:
        whole = line.startswith(b"{") and len(line) <= limits.FILE_BYTES and _is_json(line)
    except InputError:
        whole = False
    while line and whole:
        yield from [line] if line.strip() else []
        line = sys.stdin.buffer.readline(limits.FILE_BYTES + 1)
    if not whole:
        with about("-"):
            data = read_stream(sys.stdin.buffer, line)
        yield data


def _is_json(line: bytes) -> bool:
    return line.rstrip().endswith(b"}") and bool(parse_json(line.decode("latin-1"), inexact=len))


def solve(args: Namespace) -> int:
    for data in _inputs(args):
        problem, reading = problem_in(args, data)
        if args.fast:
            from dpref.engine.shortcuts import why_no_shortcut

            if reason := why_no_shortcut(problem):
                note(f"dpref: --fast does not apply ({reason}); using the literal recursion")
        with watched(args) as progress:
            solution = solved(
                problem, fast=args.fast, literal=args.literal, limit=args.limit, progress=progress
            )
            every = args.all and isinstance(solution, Solution)  # a policy's ties are always shown
            lines = (_json if args.json else _text)(solution, reading, every)
            first = next(lines)
            if every and (solution.count or 0) > limits.PLANS * args.limit:
                raise LimitError(
                    f"there are about {rounded(solution.count or 0, 3)} optimal plans, too many to "
                    "list; leave out --all, or raise the limit with --limit"
                )
        sys.stdout.write(first)
        sys.stdout.writelines(lines)
        sys.stdout.flush()
    return 0


def _json(solution: Solution, reading: str | None, every: bool) -> Iterator[str]:
    answer = json.dumps(answer_data(solution))
    if reading:
        note(reading)
    if not every or solution.value is None:
        yield answer + "\n"
        return
    yield answer.removesuffix("}") + ', "plans": ['
    for i, plan in enumerate(solution.plans()):
        yield ", " * bool(i) + json.dumps(plan_data(model_of(solution).words, plan))
    yield "]}\n"


def _text(solution: Solution, reading: str | None, every: bool) -> Iterator[str]:
    from dpref.report import result, text  # JSON does not pay for this import

    top = [Paragraph(line) for line in (reading, getattr(solution.problem, "name", None)) if line]
    yield text.render([*top, *result.result(solution)], wrap=False)
    if every and solution.count:
        yield "\nAll optimal plans:\n"
        for plan in solution.plans():
            yield printable(f"  {result.plan_line(model_of(solution).words, plan)}") + "\n"


def convert_flags(parser: ArgumentParser) -> None:
    problem_flags(parser)


def convert(args: Namespace) -> int:
    problem, reading = problem_in(args)
    if reading:
        note(reading)
    print(json_text(to_data(problem), ascii=not output_is_utf8(), indent=""))
    return 0


def example_flags(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to print")


def example(args: Namespace) -> int:
    if args.name is not None:
        sys.stdout.write(read_file(loading.example_path(args.name)).decode())
        return 0
    for name in loading.example_names():
        print(f"{name:20}{loading.example(name).name}")
    return 0
