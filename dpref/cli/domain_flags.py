"""The flags that say which problems a solver is sent."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from attrs import evolve, frozen

from dpref.cli.reading import problem_in, reading_flags
from dpref.cli.solver_flags import solver_in
from dpref.cli.streams import about, note, read
from dpref.errors import InputError, quoted, suggestion, within
from dpref.exact import written
from dpref.files.loading import example_names, example_path, is_problem_file
from dpref.files.options import TableOptions
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.oracle.cases import incomes
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.ranges import Range, has_named_steps, named_data, to_range
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.names import ARRAY_NAMES, MARKOV_NAMES, TABLE_NAMES, offered_names
from dpref.oracle.run.outline import checked_outline
from dpref.oracle.run.protocol import Solver

_SHARED = ("budget", "goal", "spend")  # flags of a table, and of a domain too
_BOUNDS = ("enterprises", "incomes", "least", *_SHARED)
_READING = ("method", "encoding", *(k for k in TableOptions.__annotations__ if k not in _SHARED))
_FLAG_OF = {"models": "model", "tags": "tag"}  # where a Domain's field has another name


def domain_flags(parser: ArgumentParser) -> None:
    """The models, tags and bounds."""
    add = parser.add_argument_group("which problems are sent (a bound is N or A..B)").add_argument
    add(
        "--model",
        action="append",
        default=[],
        choices=tuple(MODELS),
        metavar="MODEL",
        help=f"only this model: {', '.join(MODELS)}; may be repeated",
    )
    add("--tag", action="append", default=[], help="only cases with this tag; may be repeated")
    add(
        "--skip",
        action="append",
        default=[],
        metavar="TAG",
        help="no cases with this tag, such as decimals or negative; may be repeated",
    )
    add("--enterprises", metavar="A..B", help="only problems with that many enterprises")
    add("--budget", metavar="A..B", help="only budgets of that many steps")
    add("--incomes", metavar="A..B", help="only incomes in that range, or 0 at the amount 0")
    add("--goal", choices=("max", "min"), help="only this goal")
    add("--spend", choices=("all", "at-most"), help="only this rule for spending the budget")
    add("--least", metavar="N", help="each enterprise must get at least N steps")


def like_flags(parser: ArgumentParser) -> None:
    """--like, and the flags that say how its file is read."""
    group = parser.add_argument_group("problems like your own")
    group.add_argument(
        "--like",
        metavar="FILE",
        help="only problems like the one in this file, or like the example of this name",
    )
    group.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="NAME=A..B",
        help="draw `steps`, or a name of a `general` problem, from this range; NAME=steps keeps "
        "a number equal to the steps; may be repeated",
    )
    reading_flags(parser)


@frozen
class _Like:
    """The problem that --like names."""

    problem: Problem
    table_keys: Sequence[str]  # those of the shared flags that were taken to be about its table
    flags: Sequence[str]


def declared(args: Namespace) -> tuple[Solver, Domain]:
    """The solver and its domain. Each bears on the other, as a dialect cannot say every problem."""
    like = _like_in(args)
    solver = _for_the_problem(solver_in(args), like.problem if like else None)
    models = [model_name(like.problem)] if like else args.model
    call = solver.dialect.call
    if call and call.uses(TABLE_NAMES) and set(models) <= {"allocation"}:
        solver = solver.talking(matrix=True)
    domain = _domain(args, solver.dialect, like)
    _check_the_sizes(solver, domain)
    if call and call.uses(MARKOV_NAMES) and set(models) <= {"markov"}:
        domain = _for_markov_names(domain, call.uses(ARRAY_NAMES))
        if call.uses(["env"]) and not call.uses(["discount"]) and not _is_undiscounted(domain):
            raise InputError(
                "--call: `env` does not hold the discount, so pass that too, as in "
                "'solve(env, gamma=discount)'; or send only cases with none, by --tag undiscounted"
            )
    return solver, domain


def declared_for_the_probe(args: Namespace) -> tuple[Solver, Domain]:
    """The same, with the dialect still open."""
    like = _like_in(args)
    solver = _for_the_problem(solver_in(args), like.problem if like else None)
    domain = _domain(args, Dialect(template=solver.dialect.template), like)
    _check_the_sizes(solver, domain)
    return solver, domain


def _check_the_sizes(solver: Solver, domain: Domain) -> None:
    if "no-sizes" in solver.dialect.layout and not (domain.has_one_size or domain.like):
        raise InputError("--layout no-sizes needs the sizes, as in --enterprises 4 --budget 5")


def _for_the_problem(solver: Solver, own: Problem | None) -> Solver:
    """A template is for the `general` problem that --like names, or else for a table."""
    template, call = solver.dialect.template, solver.dialect.call
    if not isinstance(own, General):
        if template:
            template.check(TABLE_NAMES, "; for others, name a `general` problem with --like")
        return solver.talking(matrix=True) if template else solver
    only_word = "tests" if call else "one-per-line" if template else None
    for word in solver.dialect.layout:
        if word != only_word:
            raise InputError(
                f"--layout {word} is for a table of incomes. For this problem, write the request "
                "with --input, or the call with --call"
            )
    if template or call:
        solver = solver.talking(matrix=False)
    if template:
        template.check(named_data(own))
        template.filled(offered_names(own))  # which refuses lists that cannot go side by side
    if not (call and "steps" in call.names and has_named_steps(own)):
        return solver
    if "steps" not in checked_outline(solver, offered_names(own)).names:
        return solver
    note("dpref: warning: the file defines `steps`, so the call gets that and not dpref's")
    return solver.talking(call=evolve(call, left_to_the_file=frozenset({"steps"})))


def _is_undiscounted(domain: Domain) -> bool:
    if isinstance(domain.like, Markov):
        return domain.like.discount == 1
    return not {"undiscounted", "loops"}.isdisjoint(domain.tags)


def domain_in(args: Namespace) -> Domain:
    """The domain, for a command that runs no solver."""
    return _domain(args, Dialect(), _like_in(args))


def _domain(args: Namespace, dialect: Dialect, like: _Like | None) -> Domain:
    keys = {key: getattr(args, key) for key in _BOUNDS}
    if like:
        keys |= dict.fromkeys(like.table_keys)
        keys["like"] = _in_steps(like.problem) if dialect.matrix else like.problem
        keys["like_flags"] = like.flags
    try:
        chosen = Domain(
            models=args.model,
            tags=args.tag,
            skip=args.skip,
            exact=getattr(args, "exact", False),
            large=getattr(args, "large", False),
            vary=_ranges(args, like),
            **keys,
        )
        return dialect.within(chosen)
    except InputError as error:
        if not error.path:
            raise
        key, *names = map(str, error.path)
        flag = " ".join([f"--{_FLAG_OF.get(key, key)}", *(names[:1] if key == "vary" else ())])
        raise InputError(f"{flag}: {error.cause}") from None


def _ranges(args: Namespace, like: _Like | None) -> tuple[Range, ...]:
    if not args.vary:
        return ()
    with within("vary"):
        if not (like and isinstance(like.problem, General)):
            raise InputError("it needs --like with a `general` problem, such as knapsack-0-1")
        return tuple(to_range(text, like.problem) for text in args.vary)


def _for_markov_names(domain: Domain, as_arrays: bool) -> Domain:
    """Arrays cannot tell a horizon, and their libraries need a discount unless told otherwise."""
    if isinstance(domain.like, Markov):
        if as_arrays and domain.like.horizon != "infinite":
            raise InputError(
                "--call: R, Q, P and env are for an infinite horizon; use `problem` instead"
            )
        return domain
    domain = evolve(domain, models=("markov",))
    if not as_arrays:
        return domain
    tags, skip = [*domain.tags, "infinite"], list(domain.skip)
    if not _is_undiscounted(domain):
        skip.append("undiscounted")
    asks_for_costs = "min" in tags or domain.goal == "min"
    if "negative" in skip and not asks_for_costs:  # a cost is sent as a negative reward
        skip.append("min")
    return evolve(domain, tags=tuple(dict.fromkeys(tags)), skip=tuple(dict.fromkeys(skip)))


def _given(args: Namespace, keys: Sequence[str]) -> dict[str, object]:
    return {key: getattr(args, key) for key in keys if getattr(args, key, None) is not None}


def _like_in(args: Namespace) -> _Like | None:
    reading = _given(args, _READING)
    if getattr(args, "like", None) is None:
        if reading:
            raise InputError(f"{spelt(**reading)[0]} is for the file that --like names")
        return None
    name, data = _source_of(args.like)
    with about(name):
        is_table = not is_problem_file(data, name, args.encoding)
    of_table = _given(args, _SHARED) if is_table else {}
    file_flags = vars(args) | dict.fromkeys(_SHARED) | of_table
    problem, how_read = problem_in(Namespace(**file_flags, file=name), data)
    if how_read:
        note(how_read)
    if args.returned:
        reading["returned"] = ",".join(args.returned)
    if args.step:
        reading["step"] = written(args.step)
    return _Like(problem, tuple(of_table), tuple(spelt(like=args.like, **reading, **of_table)))


def _source_of(like: str) -> tuple[str, bytes]:
    """What to call the problem, and its text: a file, else a bundled example, else JSON itself.

    A program that is named after its exercise, such as ./knapsack, is not taken for the problem.
    """
    path = like
    if like.startswith("{") and not os.path.exists(like):
        return "--like", os.fsencode(like)
    if like in example_names() and (not os.path.isfile(like) or os.access(like, os.X_OK)):
        path = example_path(like)
    if like != "-" and not os.path.exists(path):
        advice = suggestion(like, example_names())
        raise InputError(f"--like: there is no file or example {quoted(like)}; {advice}")
    with about(like):
        return like, read(path)


def _in_steps(problem: Problem) -> Problem:
    """A matrix counts in steps, and ends at the budget."""
    if not isinstance(problem, Allocation) or problem.budget % problem.step:
        return problem
    steps = problem.budget // problem.step
    rows = [Enterprise(row[: steps + 1]) for row in incomes.rows(problem)]
    return evolve(problem, budget=steps, step=1, enterprises=rows)
