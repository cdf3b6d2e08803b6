"""The command lines that a report suggests."""

import shlex
from fractions import Fraction

from attrs import evolve

from dpref.files.problems import to_data
from dpref.files.syntax import json_text
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.shrinking import DEFAULTS
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver
from dpref.report.printable import printable

_LEFT_OUT = DEFAULTS | {
    "format": 1,
    "step": 1,
    "discount": 1,
    "data": {},
}  # of a problem on a command line


def flags_of(solver: Solver, domain: Domain) -> list[str]:
    """The flags that declare this solver and this domain, but for what the dialect implies."""
    tags = tuple(tag for tag in domain.tags if tag not in solver.dialect.needed_tags)
    skip = tuple(tag for tag in domain.skip if tag not in solver.dialect.barred_tags)
    return [*solver.flags, *evolve(domain, tags=tags, skip=skip).flags]


def command(solver: Solver, domain: Domain, *words: str) -> str:
    """The command line that starts with these words, for this solver and this domain."""
    words = ("dpref", *words, *flags_of(solver, domain), "--", *solver.command)
    return printable(shlex.join(words))


def like_one_case(result: Result, domain: Domain) -> Domain:
    """The domain whose own problem is that of this case, spelt out on the command line."""
    problem = result.vector.problem
    data = to_data(problem)
    kept = {
        key: item
        for key, item in data.items()
        if key != "name" and (key, item) not in _LEFT_OUT.items()
    }
    return Domain(least=domain.least, like=problem, like_flags=("--like", json_text(kept)))


def repeating(result: Result, solver: Solver, domain: Domain) -> str:
    """The command that sends this case alone.

    Unless the user has set the time, a hang gets a third of what it had. The case may have only
    just run out of time, among others that ran at once, and it must fail when it is alone too.
    """
    if result.outcome == "timed-out" and not solver.timeout:
        solver = evolve(solver, timeout=Fraction(max(1, round(result.seconds / 3))))
    if result.vector.id:
        return command(solver, domain, "conform", "--id", result.vector.id)
    own = f"{result.vector.tags[0]}/own"
    return command(solver, like_one_case(result, domain), "conform", "--id", own)
