"""The problem that a command names."""

from argparse import Namespace
from typing import cast

from attrs import evolve

from dpref.cli.streams import about, read
from dpref.errors import InputError
from dpref.files.loading import Loaded, read_problem
from dpref.files.options import TableOptions
from dpref.models.catalogue import model_name
from dpref.models.yearly import MultiYear


def problem_in(args: Namespace, data: bytes | None = None) -> Loaded:
    """The problem in the command's file, as its flags modify it."""
    given = {k: v for k in TableOptions.__annotations__ if (v := getattr(args, k)) is not None}
    with about(args.file):
        data = read(args.file) if data is None else data
        problem, reading = read_problem(data, args.file, args.encoding, cast(TableOptions, given))
        if isinstance(problem, MultiYear):
            problem = evolve(problem, method=args.method or problem.method)
        elif args.method not in (None, "discrete"):
            raise InputError(
                f"--method {args.method} is for multi-year problems, not {model_name(problem)}"
            )
    return Loaded(problem, reading)
