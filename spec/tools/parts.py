"""The generated parts of the pages. Each function takes the words of its comment."""

from collections.abc import Callable, Iterable, Sequence

import dpref
from dpref import limits
from dpref.models.catalogue import MODELS
from dpref.models.yearly import METHODS
from dpref.oracle.cases.domains import OPT_IN
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.cases.vectors import shipped
from dpref.oracle.diagnose.faults import FAULTS
from dpref.oracle.testing import vectors as chosen
from dpref.report import markdown
from dpref.report.document import Heading, Sheet
from dpref.report.working import working as whole_working
from spec.tools import equations
from spec.tools.equations import ROOT, Definition


def _table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def code(module: str, *names: str) -> str:
    path = f"dpref/{module}.py"
    functions = "\n\n\n".join(equations.source_of(path, name) for name in names)
    return f"```python\n# {path}\n{functions}\n```"


def include(path: str) -> str:
    language = {".py": "python", ".cpp": "cpp", ".json": "json"}[(ROOT / path).suffix]
    return f"```{language}\n{(ROOT / path).read_text('utf-8')}```"


def working(example: str, *words: str) -> str:
    """The first table under the heading that starts with these words, in an example's working.
    The word --forward may come first."""
    forward = words[0] == "--forward"
    heading = " ".join(words[1:] if forward else words)
    blocks = iter(whole_working(dpref.solve(dpref.example(example)), full=True, forward=forward))
    next(b for b in blocks if isinstance(b, Heading) and b.text.startswith(heading))
    return markdown.render([next(b for b in blocks if isinstance(b, Sheet))]).strip()


def index() -> str:
    def links(definitions: list[Definition], number: str) -> str:
        found = (d for d in definitions if number in d.numbers)
        return "<br>".join(
            f"[`{d.path.rpartition('/')[2]}`](../{d.path}) `{d.name}`" for d in found
        )

    pages, every = equations.chapters(), shipped()
    functions, tests = equations.implementations(), equations.tests()
    rows = (
        (
            f"[{number}]({pages[number].name})",
            links(functions, number),
            links(tests, number),
            sum(number in vector.equations for vector in every),
        )
        for number in equations.NUMBERS
    )
    return _table(("Equation", "Function", "Test", "Vectors"), rows)


def tags() -> str:
    every = shipped()
    rows = ((f"`{t}`", text, sum(t in v.tags for v in every)) for t, text in TAGS.items())
    return _table(("Tag", "It means that", "Vectors"), rows)


def vectors() -> str:
    every, default, on_request = shipped(), chosen(), [tag for tag in TAGS if tag in OPT_IN]
    kinds = [kind for m in MODELS for kind in (METHODS if m == "multi-year" else (m,))]

    def counts(*tags: str) -> list[int]:
        extra = [sum({*tags, opt} <= set(v.tags) for v in every) for opt in on_request]
        return [sum(set(tags) <= set(v.tags) for v in default), *extra]

    rows = [(f"`multi-year`, `{k}`" if k in METHODS else f"`{k}`", *counts(k)) for k in kinds]
    heading = "Model", "Default", *(f"`{tag}`" for tag in on_request)
    return _table(heading, [*rows, ("All", *counts())])


def faults() -> str:
    return _table(("`fault`", "The solver"), ((f"`{fault.id}`", fault.does) for fault in FAULTS))


def limits_table() -> str:
    rows = {
        "A file, or a solver's output for one case": f"{limits.FILE_BYTES // 10**6} MB",
        "A workbook, unpacked": f"{limits.UNPACKED_BYTES // 10**6} MB",
        "Cells of a table or of formulas (a rounded one counts as 10)": f"{limits.CELLS:,}",
        "Depth of a formula of `general`": f"{limits.FORMULA_DEPTH:,}",
        "Names that are chosen or drawn in a step of `general`": f"{limits.NAMES}",
        "Parts of a dotted TOML key": f"{limits.NESTING}",
        "Digits of a number in a problem": f"{limits.INPUT_DIGITS:,}",
        "Exponent of a number in a problem": f"±{limits.EXPONENT:,}",
        "Digits of a number while solving": f"{limits.RESULT_DIGITS:,}",
        "Digits of an exact number in an answer": f"{limits.ANSWER_DIGITS:,}",
        "Steps: years, a horizon, or the enterprises of one budget": f"{limits.STEPS:,}",
        "Degree of a polynomial": f"{limits.DEGREE}",
        "Parts of a formula; its terms when multiplied out": f"{limits.TOKENS:,}; {limits.TERMS}",
        "`digits` of a rounded formula": f"{limits.ROUNDED_DIGITS}",
        "Work of a solve †": f"{limits.WORK:,} units",
        "Memory of a solve's states, as estimated †": f"{limits.MEMORY // 10**6} MB",
        "Plans that `--all` lists †": f"{limits.PLANS:,}",
    }
    return _table(("What", "At most"), rows.items())


PARTS: dict[str, Callable[..., str]] = {
    "code": code,
    "include": include,
    "working": working,
    "index": index,
    "tags": tags,
    "vectors": vectors,
    "faults": faults,
    "limits": limits_table,
}
