"""The problem that a command names."""

from argparse import Namespace
from typing import cast

from attrs import evolve

from dpref.cli.streams import about, note, read
from dpref.errors import InputError
from dpref.files.loading import read_problem
from dpref.files.options import TableOptions
from dpref.models.catalogue import Problem, model_name
from dpref.models.yearly import MultiYear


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
