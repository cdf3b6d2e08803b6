"""`explain`: the working in the format that is asked for."""

from collections.abc import Callable, Sequence
from typing import Any

from dpref.engine.markov.solving import MarkovSolution
from dpref.engine.solution import Solution
from dpref.errors import InputError, described, within
from dpref.fields import one_of
from dpref.report import html, markdown, text
from dpref.report.document import Block
from dpref.report.working import working

RENDERERS: dict[str, Callable[[Sequence[Block]], str]] = {
    "text": text.render,
    "markdown": markdown.render,
    "html": html.render,
}


def explain(
    solution: Solution | MarkovSolution[Any, Any], format: str = "text", *, full: bool = False
) -> str:
    """The working of both passes, as "text", "markdown" or "html". `full` shortens nothing."""
    if not isinstance(solution, Solution | MarkovSolution):
        raise InputError(f"expected what solve gives, found {described(solution)}")
    with within("format"):
        render = RENDERERS[one_of(format, tuple(RENDERERS))]
    return render(working(solution, full))
