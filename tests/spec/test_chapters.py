"""A reader of the chapters meets no function of the specification that the book does not show."""

import ast
import re

from tests.conftest import ROOT

CHAPTERS = sorted((ROOT / "spec").glob("[12]*.md"))
MODULES = [ROOT / "dpref/bellman.py", *(ROOT / "dpref/models").glob("*.py")]
VOCABULARY = [ROOT / f"dpref/{name}.py" for name in ("exact", "functions", "engine/plans")]


def functions_in(nodes):
    return {node.name for node in nodes if isinstance(node, ast.FunctionDef)}


def test_every_function_that_the_code_of_a_chapter_uses_is_shown_or_listed():
    book = "".join(page.read_text("utf-8") for page in CHAPTERS)
    blocks = re.findall(r"(?ms)^```python\n(# dpref/.*?)^```", book)
    shown = [node for block in blocks for node in ast.parse(block).body]
    sources = (ast.parse(path.read_text("utf-8")).body for path in [*MODULES, *VOCABULARY])
    ours = {name for nodes in sources for name in functions_in(nodes)}
    used = set()
    for function in (node for node in shown if isinstance(node, ast.FunctionDef)):
        nodes = list(ast.walk(function))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        local |= {node.arg for node in nodes if isinstance(node, ast.arg)}
        used |= {name.id for name in names} - local
    listed = re.findall(r"`(\w+)\(", (ROOT / "spec/notation.md").read_text("utf-8"))
    assert "best_of" in used & ours
    assert (used & ours) - functions_in(shown) - set(listed) == set()
