"""Testing a Python function: the names that `--call` may use, and its result as an answer."""

import ast
import json
import os
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import inf
from typing import Any

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.files.problems import to_data
from dpref.files.syntax import json_text
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.markov import Markov
from dpref.oracle.run import markov_arrays, markov_results
from dpref.oracle.run.child import Reply
from dpref.oracle.run.layouts import Layout, pairs_of, table_of

TABLE_NAMES = ("n", "budget", "table")
ARRAY_NAMES = ("R", "Q", "P", "env")
MARKOV_NAMES = (*ARRAY_NAMES, "discount")
_NAMED_PARTS = ("start", "data", "by_step")  # of a problem that gives its own names
_HOST = os.path.join(os.path.dirname(os.path.abspath(__file__)), "call_host.py")


@frozen(slots=False)
class Call:
    """The expression of --call."""

    expression: str
    left_to_the_file: frozenset[str] = frozenset()  # names for which dpref gives no value

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that it uses, and does not bind itself."""
        nodes = list(ast.walk(ast.parse(self.expression, mode="eval")))
        variables = [node for node in nodes if isinstance(node, ast.Name)]
        bound = {node.arg for node in nodes if isinstance(node, ast.arg)}
        bound |= {node.id for node in variables if isinstance(node.ctx, ast.Store)}
        return frozenset(node.id for node in variables) - bound

    @property
    def is_bare(self) -> bool:
        """Whether it only names a function, as `invest` or `Solution().solve` do."""
        top = ast.parse(self.expression, mode="eval").body
        return isinstance(top, ast.Name) or (
            isinstance(top, ast.Attribute) and not self._passes_arguments(top)
        )

    @staticmethod
    def _passes_arguments(top: ast.AST) -> bool:
        calls = (node for node in ast.walk(top) if isinstance(node, ast.Call))
        return any(call.args or call.keywords for call in calls)

    def uses(self, names: Sequence[str]) -> bool:
        """Whether it uses any of these names."""
        return not self.wanted.isdisjoint(names)

    @cached_property
    def wanted(self) -> frozenset[str]:
        """The names to which dpref may give a value. Beside other arrays, `env` is the file's."""
        has_its_own_env = not self.names.isdisjoint(("R", "Q", "P", "problem", *TABLE_NAMES))
        return self.names - self.left_to_the_file - ({"env"} if has_its_own_env else set())

    def assignments(self, problem: Problem, layout: Layout) -> str:
        """A line of Python that sets the names which it uses."""
        offered = offered_names(problem, layout).items()
        wanted = self.wanted if isinstance(problem, Markov) else self.names - self.left_to_the_file
        used = {name: make() for name, make in offered if name in wanted}
        return "; ".join(f"{name} = {_in_python(item)!a}" for name, item in used.items())

    def read(self, output: bytes, problem: Problem) -> tuple[Problem, object]:
        """The problem as the function saw it, and what it gave as the data of an answer."""
        try:
            result = json.loads(output)
        except ValueError:
            raise InputError("the call gave no result") from None
        if result is None:
            raise InputError("the call gave None; the function must return its answer")
        if not isinstance(problem, Markov):
            return problem, _answer(result, problem)
        if not self.uses(ARRAY_NAMES):
            return problem, markov_results.named_answer(result)
        seen = markov_arrays.numbered(problem, padded=self.uses(["P", "env"]))
        return markov_results.numbered_answer(result, seen)


def to_call(text: str) -> Call:
    """The value of --call."""
    try:
        ast.parse(text.strip(), mode="eval")
    except (SyntaxError, ValueError, RecursionError):
        example = "invest(table, budget)"
        raise InputError(f"{quoted(text)} is not a Python expression such as {example}") from None
    return Call(text.strip())


def offered_names(problem: Problem, layout: Layout = ()) -> dict[str, Callable[[], object]]:
    """The names that an expression may use for this problem, each with the way to its value."""
    data = to_data(problem)
    offered: dict[str, Callable[[], object]] = {"problem": lambda: json.loads(json_text(data))}
    if isinstance(problem, Allocation):
        table = partial(table_of, problem, layout)
        offered["n"] = partial(len, problem.enterprises)
        offered["budget"] = partial(data.get, "budget")
        offered["table"] = partial(pairs_of, problem) if "pairs" in layout else table
    if isinstance(problem, Markov):
        offered["R"] = partial(markov_arrays.rewards, problem)
        offered["Q"] = partial(markov_arrays.probabilities, problem)
        offered["P"] = partial(markov_arrays.gymnasium_table, problem)
        offered["env"] = lambda: _Environment(_in_python(markov_arrays.gymnasium_table(problem)))
        offered["discount"] = partial(data.get, "discount")
    for part in map(data.get, _NAMED_PARTS):
        if isinstance(part, dict):
            offered |= {name: partial(part.get, name) for name in part}
    return offered


@frozen(repr=False)
class _Environment:
    """It is spelt as the call that makes the host's stand-in."""

    table: object

    def __repr__(self) -> str:
        return f"Environment({self.table!a})"


def _in_python(item: object) -> object:
    """Whole numbers become int and others float. Only Gymnasium's outcomes stay tuples."""
    if isinstance(item, Fraction):
        return int(item) if item.denominator == 1 else float(item)
    if isinstance(item, dict):
        return {key: _in_python(part) for key, part in item.items()}
    if isinstance(item, tuple) and item and isinstance(item[-1], bool):
        return tuple(map(_in_python, item))
    if isinstance(item, list | tuple):
        return [*map(_in_python, item)]
    return item


def _answer(result: Any, problem: Problem) -> object:
    """A value, a plan, the two as a pair in either order, or a whole answer."""
    if isinstance(result, dict):
        return result
    value, plan = result, None
    if isinstance(result, list):
        value, plan = _value_and_plan(result)
    worst = -inf if problem.goal == "max" else inf
    return {"status": "infeasible"} if value == worst else {"value": value, "plan": plan}


def _value_and_plan(result: list[Any]) -> tuple[object, object]:
    if len(result) == 2:
        for value, plan in (result, reversed(result)):
            if not isinstance(value, list) and (plan is None or isinstance(plan, list)):
                return value, plan
    return None, result


def host_command(command: Sequence[str]) -> list[str]:
    """`python lab.py` becomes `python call_host.py lab.py`."""
    files = [i for i, word in enumerate(command) if i and word.endswith((".py", ".pyw"))]
    if not files:
        raise InputError("--call needs an interpreter and a file after --, as in: -- python lab.py")
    if not os.path.isfile(command[files[0]]):
        raise InputError(f"there is no file {quoted(command[files[0]])}")
    return [*command[: files[0]], _HOST, *command[files[0] :]]


def host_request(call: Call, problems: Sequence[str], fresh: bool) -> bytes:
    """The line that asks the host to evaluate the expression for each problem in turn."""
    request = {"expression": call.expression, "problems": problems, "fresh": fresh}
    return json.dumps(request).encode() + b"\n"


def from_host(reply: Reply) -> Reply:
    """The host's line, as if the function had replied itself. An exception is a crash."""
    if reply.trouble:
        return reply
    try:
        message = json.loads(reply.output)
    except ValueError:
        return evolve(reply, trouble="unreadable", detail="its result could not be read")
    if "returned" in message:
        output = json.dumps(message["returned"], ensure_ascii=False).encode(errors="replace")
        return evolve(reply, output=output, number_types=message["types"])
    error, _, lines = message["raised"].partition("\n")
    return evolve(reply, output=b"", stderr=reply.stderr + lines, trouble="crashed", detail=error)
