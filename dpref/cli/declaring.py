"""The solver, its dialect and its domain, as the flags declare them."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from attrs import evolve

from dpref.cli.flags import amount
from dpref.cli.reading import problem_in
from dpref.cli.streams import about, note, read
from dpref.errors import InputError, within
from dpref.exact import written
from dpref.files.options import TableOptions
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import Problem
from dpref.oracle.cases import incomes
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.judge.allowance import Allowance
from dpref.oracle.run.dialect import Dialect, to_layout, to_pattern
from dpref.oracle.run.protocol import Solver

_SHARED = ("budget", "goal", "spend")  # flags of a table, and of a domain too
_READING = (
    "method",
    "encoding",
    *(key for key in TableOptions.__annotations__ if key not in _SHARED),
)


def reply_flags(parser: ArgumentParser) -> None:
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
    add(
        "--epsilon",
        type=amount,
        metavar="E",
        help="allow an absolute error of E, as an iterative method promises",
    )


def allowance_in(args: Namespace) -> Allowance:
    return Allowance(args.tolerance, args.epsilon)


def dialect_in(args: Namespace) -> Dialect:
    """A layout implies the matrix."""
    given = {
        key: getattr(args, key, None) for key in ("dialect", "layout", "find_value", "find_plan")
    }
    if given["layout"] is not None and given["dialect"] == "json":
        raise InputError("--layout is for --dialect matrix")
    with within("--layout"):
        layout = () if given["layout"] is None else to_layout(given["layout"])
    patterns = []
    for key in ("find_value", "find_plan"):
        with within("--" + key.replace("_", "-")):
            patterns.append(None if (text := given[key]) is None else to_pattern(text))
    return Dialect(given["dialect"] == "matrix" or bool(layout), layout, *patterns)


def solver_in(args: Namespace) -> Solver:
    return Solver(args.solver, args.persistent, dialect_in(args), args.timeout, allowance_in(args))


@contextmanager
def _as_flags() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        name = (
            f"--{error.path[0]}".replace("--models", "--model").replace("--tags", "--tag")
            if error.path
            else ""
        )
        raise InputError(f"{name}: {error.cause}" if name else error.cause) from None


def domain_in(args: Namespace) -> Domain:
    dialect = dialect_in(args)
    keys = {key: getattr(args, key) for key in ("enterprises", "incomes", "least", *_SHARED)}
    reading = {key: value for key in _READING if (value := getattr(args, key)) is not None}
    if args.like is not None:
        like, used = _like(args)
        keys |= dict.fromkeys(used) | {"like": _in_steps(like) if dialect.matrix else like}
        reading |= {"returned": ",".join(args.returned)} if args.returned else {}
        reading |= {"step": written(args.step)} if args.step else {}
        keys["like_flags"] = spelt(
            like=args.like, **reading, **{key: getattr(args, key) for key in used}
        )
    elif reading:
        raise InputError(f"{spelt(**reading)[0]} is for the file that --like names")
    with _as_flags():
        return Domain(
            models=args.model,
            tags=args.tag + ["matrix"] * dialect.matrix,
            skip=args.skip + ["income-at-zero"] * ("no-zero" in dialect.layout),
            exact=getattr(args, "exact", False),
            large=getattr(args, "large", False),
            **keys,
        )


def _like(args: Namespace) -> tuple[Problem, tuple[str, ...]]:
    """The problem, and which of the shared flags were taken to be about its table."""
    with about(args.like):
        data = read(args.like)
    used = tuple(key for key in _SHARED if getattr(args, key) is not None)
    try:
        problem, reading = problem_in(Namespace(**vars(args), file=args.like), data)
    except InputError as error:
        if "is for tables" not in str(error):
            raise
        bare = vars(args) | dict.fromkeys(_SHARED)
        (problem, reading), used = problem_in(Namespace(**bare, file=args.like), data), ()
    if reading:
        note(reading)
    return problem, used


def _in_steps(problem: Problem) -> Problem:
    """A matrix counts in steps, and ends at the budget."""
    if not isinstance(problem, Allocation) or problem.budget % problem.step:
        return problem
    steps = problem.budget // problem.step
    rows = [Enterprise(row[: steps + 1]) for row in incomes.rows(problem)]
    return evolve(problem, budget=steps, step=1, enterprises=rows)
