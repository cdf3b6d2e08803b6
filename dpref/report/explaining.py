"""`explain`: the working in the format that is asked for."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from dpref.engine.display import Displayed
from dpref.engine.markov.solution import MarkovSolution
from dpref.engine.solution import Solution
from dpref.errors import InputError, described, within
from dpref.fields import one_of
from dpref.report import html, markdown, text
from dpref.report.document import Block
from dpref.report.working import working

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution

RENDERERS: dict[str, Callable[[Sequence[Block]], str]] = {
    "text": text.render,
    "markdown": markdown.render,
    "html": html.render,
}


def explain(
    solution: "Solution | MarkovSolution[Any, Any] | PolicySolution",
    format: str = "text",
    *,
    full: bool = False,
    forward: bool = False,
) -> str:
    """The problem, the answer and the table of each step, as "text", "markdown" or "html".

    Long working is shortened, unless `full` is set. With `forward`, the tables are those of F, the
    recursion that starts from the first step; only `Allocation` and `Staged` problems have one.

    >>> import dpref
    >>> solution = dpref.solve(dpref.example("shortest-route"))
    >>> steps = dpref.explain(solution).partition("Step 1")[2]
    >>> print(steps.partition("Summary")[0].strip())
    state  to  gain  Z*(2)  gain + Z*
    -----  --  ----  -----  ---------
    A      B      1     10         11
    A      C      3      5          8 * ← plan
    >>> "F(2)" in dpref.explain(solution, "html", forward=True)
    True
    """
    if not isinstance(solution, Displayed):
        raise InputError(f"expected what solve gives, found {described(solution)}")
    with within("format"):
        render = RENDERERS[one_of(format, tuple(RENDERERS))]
    return render(working(solution, full, forward))
