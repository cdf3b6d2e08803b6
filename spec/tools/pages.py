"""The files that `make spec` writes, and what each should hold."""

import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from spec.tools import console
from spec.tools.equations import ROOT
from spec.tools.parts import PARTS

PAGES = (ROOT / "README.md", *sorted((ROOT / "spec").rglob("*.md")))

_PART = re.compile(r"(?ms)^(<!-- (?!file |end )([^\n]*) -->)\n.*?^<!-- end -->$")


def refreshed(path: Path) -> str:
    def part(match: re.Match[str]) -> str:
        name, *words = match[2].split()
        return f"{match[1]}\n\n{PARTS[name](*words)}\n\n<!-- end -->"

    page = _PART.sub(part, path.read_text("utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        console.lay_out(page, Path(folder))
        return console.rerun(page, Path(folder))


def generated_files() -> dict[Path, Callable[[], str]]:
    return {page: partial(refreshed, page) for page in PAGES}
