"""Testing a Python function: the names that `--call` may use, and its result as an answer."""

import ast
import dis
import json
import os
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from types import CodeType
from typing import Any

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.models.catalogue import Problem
from dpref.models.markov import Markov
from dpref.oracle.run import markov_arrays, markov_results
from dpref.oracle.run.child import Reply
from dpref.oracle.run.layouts import Layout
from dpref.oracle.run.names import ARRAY_NAMES, TABLE_NAMES, offered_names

_HOST = os.path.join(os.path.dirname(os.path.abspath(__file__)), "call_host.py")


@frozen(slots=False)
class Call:
    """The expression of --call."""

    expression: str
    left_to_the_file: frozenset[str] = frozenset()  # names for which dpref gives no value

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that it uses, and does not bind itself."""
        return frozenset(_free_names(compile(self.expression, "--call", "eval")))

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
    def arguments(self) -> frozenset[str]:
        """The names that may stand for data. One that is called is the file's own function."""
        calls = (
            node for node in ast.walk(ast.parse(self.expression)) if isinstance(node, ast.Call)
        )
        called = {call.func.id for call in calls if isinstance(call.func, ast.Name)}
        return self.names - self.left_to_the_file - called

    @cached_property
    def wanted(self) -> frozenset[str]:
        """The names to which dpref may give a value. Beside other arrays, `env` is the file's."""
        has_its_own_env = not self.names.isdisjoint(("R", "Q", "P", "problem", *TABLE_NAMES))
        return self.arguments - ({"env"} if has_its_own_env else set())

    def assignments(self, problem: Problem, layout: Layout) -> str:
        """A line of Python that sets the names which it uses."""
        offered = offered_names(problem, layout).items()
        wanted = self.wanted if isinstance(problem, Markov) else self.arguments
        used = {name: ascii(_in_python(make())) for name, make in offered if name in wanted}
        if "env" in used and isinstance(problem, Markov):
            used["env"] = f"Environment({used['env']})"  # the host's stand-in
        return "; ".join(f"{name} = {value}" for name, value in used.items())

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
        return markov_results.numbered_answer(result, self.numbered(problem))

    def numbered(self, problem: Markov) -> Markov:
        """The problem with the states' numbers and the signs that the function's arrays have."""
        return markov_arrays.numbered(problem, padded=self.uses(["P", "env"]))


def _free_names(code: CodeType) -> set[str]:
    steps = list(dis.get_instructions(code))
    loaded = {step.argval for step in steps if step.opname in ("LOAD_NAME", "LOAD_GLOBAL")}
    stored = {step.argval for step in steps if step.opname in ("STORE_NAME", "STORE_GLOBAL")}
    inner = [_free_names(part) for part in code.co_consts if isinstance(part, CodeType)]
    return loaded.union(*inner) - stored


def to_call(text: str) -> Call:
    """The value of --call."""
    try:
        compile(text.strip(), "--call", "eval")
    except (SyntaxError, ValueError, RecursionError):
        example = "invest(table, budget)"
        raise InputError(f"{quoted(text)} is not a Python expression such as {example}") from None
    return Call(text.strip())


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
    return {"status": "infeasible"} if value == worst else _given(value=value, plan=plan)


def _given(**claims: object) -> dict[str, object]:
    return {key: claim for key, claim in claims.items() if claim is not None}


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
