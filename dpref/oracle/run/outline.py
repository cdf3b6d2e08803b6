"""What a Python file defines, so that `--call` can be checked before any case is sent."""

import builtins
import json
from collections.abc import Collection, Mapping, Sequence
from contextlib import closing

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.child import supervising
from dpref.oracle.run.names import offered_names
from dpref.oracle.run.protocol import SECONDS, Solver, started_host


@frozen
class Signature:
    """How many positional arguments a function or a class takes, and a class's methods too."""

    counts: range
    methods: Mapping[str, range]
    parameters: Sequence[str]


@frozen
class Outline:
    """The names of a file once it has been run."""

    names: Sequence[str]
    functions: Sequence[str]  # and classes, of its own
    numpy: Sequence[str]  # what it calls numpy, if it imports it
    stopped: str | None  # the exception that ended its top level early
    signature: Signature | None  # of what the expression names, if it is bare


def check_call(solver: Solver, cases: Sequence[Vector]) -> None:
    """Refuse a --call that cannot work on these cases."""
    call = solver.dialect.call
    if not call:
        return
    first, *others = (offered_names(vector.problem) for vector in cases)
    offered = [name for name in first if all(name in names for names in others)]
    checked_outline(solver, offered)
    if not call.is_bare:
        return
    if "table" in offered:
        example, more = "table, budget", "; `dpref probe` takes a bare name, and finds them"
    elif "P" in offered:
        example, more = "P, discount", ""
    else:
        example, more = ", ".join([name for name in offered[1:] if name != "steps"] or offered), ""
    raise InputError(
        f"--call needs the arguments too, as in '{call.expression}({example})'. "
        f"It may use {', '.join(offered)}{more}"
    )


def checked_outline(solver: Solver, offered: Collection[str]) -> Outline:
    """The outline of the solver's file. A name that is neither there nor `offered` is refused."""
    call = solver.dialect.call
    assert call
    with supervising() as stop:
        child, greeting = started_host(solver, stop)
        with closing(child):
            outline = _outline_in(greeting)
            unknown = call.names - {*outline.names, *offered, *dir(builtins)}
            if unknown:
                raise InputError(_no_such_name(min(unknown), outline, offered))
            if not call.is_bare:
                return outline
            request = json.dumps({"describe": call.expression}).encode() + b"\n"
            reply = child.exchange(request, True, SECONDS, stop)
    if reply.trouble:
        raise InputError(f"--call: {call.expression} cannot be called: {reply.detail}")
    message = json.loads(reply.output)
    if "raised" in message:
        cause = message["raised"].replace("\n", "; ")
        raise InputError(f"--call: {call.expression} cannot be called: {cause}")
    described = message["returned"]
    methods = {name: _counts(arity) for name, arity in described["methods"].items()}
    return evolve(
        outline, signature=Signature(_counts(described["arity"]), methods, described["names"])
    )


def _outline_in(greeting: bytes) -> Outline:
    try:
        return Outline(**json.loads(greeting), signature=None)
    except (ValueError, TypeError):
        said = quoted(greeting.decode(errors="replace").strip())
        raise InputError(f"--call needs Python as the command, and this one said {said}") from None


def _counts(arity: Sequence[int]) -> range:
    fewest, most = arity
    return range(fewest, most + 1)


def _no_such_name(name: str, outline: Outline, offered: Collection[str]) -> str:
    defined = ", ".join(outline.functions) or "no function or class"
    message = f"--call: there is no name {quoted(name)}. The file defines {defined}, "
    message += f"and dpref gives {', '.join(offered)}."
    if outline.stopped:
        error, _, lines = outline.stopped.partition("\n")
        place = f" ({lines.splitlines()[0]})" if lines else ""
        message += f" The file stopped early, with {error}{place}, so later names are missing."
    return message
