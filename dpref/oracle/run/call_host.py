"""The program that `--call` runs under the user's own Python: `python call_host.py FILE.py`.

It imports nothing of dpref, and keeps to what Python 3.7 has. It runs the file, writes one line of
JSON on what the file defines, and then answers each line of JSON with one line.
"""

from __future__ import annotations

import inspect
import json
import os
import sys
import traceback
from decimal import Decimal
from fractions import Fraction
from types import ModuleType, SimpleNamespace
from typing import Any

FRAMES_SHOWN = 3
NUMBER_TYPES: set[str] = set()  # of the arrays in the result at hand, such as "float32"


class Environment:
    """A stand-in for one of Gymnasium's, with all that dynamic programming asks of it."""

    def __init__(self, table: dict[int, dict[int, Any]]) -> None:
        self.P, self.nS, self.nA = table, len(table), len(table[0])
        self.observation_space = SimpleNamespace(n=self.nS)
        self.action_space = SimpleNamespace(n=self.nA)
        self.unwrapped = self.env = self


def main() -> None:
    """Keep the real input and output for dpref, and give the user's code empty ones."""
    requests, replies = os.fdopen(os.dup(0)), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    del sys.argv[0]
    names, stopped = run_file(sys.argv[0])
    send(replies, outline(names, stopped))
    for line in requests:
        request = json.loads(line)
        if "describe" in request:
            send(replies, attempt(describe, request["describe"], names))
        elif request["fresh"]:
            answer_in_a_copy(replies, request, names)
        else:
            send(replies, attempt(evaluate, request, names))


def send(replies: int, message: dict[str, Any]) -> None:
    """Write one line to dpref."""
    with open(replies, "w", closefd=False) as stream:
        stream.write(json.dumps(message) + "\n")


def run_file(path: str) -> tuple[dict[str, Any], str | None]:
    """Run the file as an import would. Give its names, and why it stopped early if it did."""
    here = os.path.dirname(os.path.realpath(__file__))
    others = [entry for entry in sys.path if os.path.realpath(entry) != here]
    sys.path[:] = [os.path.dirname(os.path.realpath(path)), *others]
    name = os.path.splitext(os.path.basename(path))[0]
    module = ModuleType("_solver" if name in sys.modules else name)
    module.__file__ = path
    sys.modules[module.__name__] = module
    try:
        with open(path, "rb") as source:
            exec(compile(source.read(), path, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        return vars(module), told(error)
    return vars(module), None


def outline(names: dict[str, Any], stopped: str | None) -> dict[str, Any]:
    """What the file defines."""
    own = [
        name
        for name, item in names.items()
        if callable(item) and getattr(item, "__module__", None) == names["__name__"]
    ]
    numpy = [name for name, item in names.items() if item is sys.modules.get("numpy", names)]
    return {"names": list(names), "functions": own, "numpy": numpy, "stopped": stopped}


def told(error: BaseException) -> str:
    """The exception, and below it the last lines of the user's own code that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    libraries = (os.path.dirname(os.__file__) + os.sep, "<", __file__)
    own = [
        frame
        for frame in frames
        if not frame.filename.startswith(libraries) and "site-packages" not in frame.filename
    ]
    lines = [f"{type(error).__name__}: {error}"[:500]]
    for frame in own[-FRAMES_SHOWN:]:
        lines.append(f"{frame.filename}, line {frame.lineno}, in {frame.name}: {frame.line}")
    return "\n".join(lines)


def attempt(work: Any, *arguments: Any) -> dict[str, Any]:
    """What the work returns, or what it raises."""
    try:
        NUMBER_TYPES.clear()
        return {"returned": work(*arguments), "types": sorted(NUMBER_TYPES)}
    except BaseException as error:
        return {"raised": told(error)}


def answer_in_a_copy(replies: int, request: dict[str, Any], names: dict[str, Any]) -> None:
    """A copy of this process leaves no state behind, and need not run the file again."""
    copy = os.fork()
    if copy == 0:
        send(replies, attempt(evaluate, request, names))
        os._exit(0)
    _, status = os.waitpid(copy, 0)
    if os.WIFSIGNALED(status):
        send(replies, {"raised": f"Python was ended by signal {os.WTERMSIG(status)}"})
    elif status:
        send(replies, {"raised": f"Python exited with status {os.WEXITSTATUS(status)}"})


def evaluate(request: dict[str, Any], names: dict[str, Any]) -> Any:
    """The expression's value for the last of the request's problems."""
    result = None
    for assignments in request["problems"]:
        given: dict[str, Any] = {}
        exec(assignments, {"inf": float("inf"), "Environment": Environment}, given)
        result = plain(eval(request["expression"], {**names, **given}))
    return result


def plain(item: Any) -> Any:
    """A result as data that JSON can hold. An exact number becomes a string, to stay exact."""
    if hasattr(item, "tolist"):  # numpy's arrays and numbers
        NUMBER_TYPES.add(str(getattr(item, "dtype", "")).rpartition(".")[2])
        item = item.tolist()
    if item is None or isinstance(item, (int, float, str)):
        return item
    if isinstance(item, (Fraction, Decimal)):
        return str(item)
    if isinstance(item, dict):
        return {str(plain(key)): plain(part) for key, part in item.items()}
    if hasattr(item, "__iter__"):
        return [plain(part) for part in item]
    if hasattr(item, "__dict__") and not callable(item):
        return {"<attributes>": plain(vars(item))}
    return f"<{type(item).__name__}>"


def describe(expression: str, names: dict[str, Any]) -> dict[str, Any]:
    """How the function or class that an expression names can be called."""
    target = eval(expression, dict(names))
    methods = {}
    for name in dir(target) if inspect.isclass(target) else ():
        if not name.startswith("_") and inspect.isroutine(getattr(target, name)):
            is_unbound = inspect.isfunction(inspect.getattr_static(target, name))
            methods[name] = [count - is_unbound for count in arity(getattr(target, name))]
    parameters = list(inspect.signature(target).parameters)
    return {"arity": arity(target), "methods": methods, "names": parameters}


def arity(function: Any) -> list[int]:
    """The fewest and the most positional arguments that it takes."""
    kinds = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    parameters = inspect.signature(function).parameters.values()
    positional = [p for p in parameters if p.kind in kinds]
    takes_any = any(p.kind is p.VAR_POSITIONAL for p in parameters)
    return [sum(p.default is p.empty for p in positional), len(positional) + 4 * takes_any]


if __name__ == "__main__":
    main()
