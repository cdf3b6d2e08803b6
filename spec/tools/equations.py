"""Where each equation of the source is: in the book, in the package and in the tests."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from attrs import frozen

ROOT = Path(__file__).parents[2]
NUMBERS = (
    *(f"1.{i}" for i in range(1, 6)),
    *(f"2.{i}" for i in range(1, 22)),
    *(f"3.{i}" for i in range(1, 7)),
)


@frozen
class Definition:
    """A function, its file from the repository's root, and the equations that it names."""

    path: str
    name: str
    numbers: tuple[str, ...]


def _functions(folder: str) -> Iterator[tuple[str, ast.FunctionDef]]:
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.FunctionDef):
                yield path.relative_to(ROOT).as_posix(), node


def _numbers_in(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d\.\d+", text))


def implementations() -> list[Definition]:
    """The functions whose docstrings start as in "Equations 2.2, 2.6 and 2.8"."""
    return [
        Definition(path, node.name, _numbers_in(cited[0]))
        for path, node in _functions("dpref")
        if (cited := re.match(r"Equations? ([\d.]+(, | and )?)+", ast.get_docstring(node) or ""))
    ]


def tests() -> list[Definition]:
    """The tests that are marked with `pytest.mark.equation`."""
    return [
        Definition(path, node.name, _numbers_in(mark))
        for path, node in _functions("tests")
        for mark in map(ast.unparse, node.decorator_list)
        if mark.startswith("pytest.mark.equation")
    ]


def chapters() -> dict[str, Path]:
    """The page on which each equation stands, by the number at the end of its formula."""
    return {
        number: page
        for page in sorted((ROOT / "spec").glob("*.md"))
        for number in re.findall(r"\\qquad \((\d\.\d+)\)", page.read_text("utf-8"))
    }


def source_of(path: str, name: str) -> str:
    """The lines of a function or a class, with its decorators."""
    text = (ROOT / path).read_text("utf-8")
    definitions = (n for n in ast.parse(text).body if isinstance(n, ast.FunctionDef | ast.ClassDef))
    (node,) = (n for n in definitions if n.name == name)
    first = min(part.lineno for part in (node, *node.decorator_list))
    return "\n".join(text.split("\n")[first - 1 : node.end_lineno])
