"""A report as GitHub's Markdown."""

import re
from collections.abc import Iterable

from dpref.report.document import Block, Glossary, Heading, Paragraph, Sheet
from dpref.report.printable import printable

# Markup of any kind, and what GitHub would turn into a link, a mention, an emoji or mathematics.
_SPECIAL = re.compile(r"[\\`*_\[\]|~$#@!]|:(?=\S)|(?<=www)\.")
_BULLET = re.compile(r"^(\d*)([-+.)])(?= )")  # which would open a list within the list
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def escaped(text: str) -> str:
    """Text that Markdown shows as it is."""
    return _SPECIAL.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def render(blocks: Iterable[Block]) -> str:
    """Charts are left out, and a long table comes as several, each with the headings."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {escaped(block.text)}")
        elif isinstance(block, Paragraph):
            parts.append(escaped(block.text))
        elif isinstance(block, Glossary):
            parts.append("\n".join(_entry(term, meaning) for term, meaning in block.entries))
        elif isinstance(block, Sheet):
            parts += [_table(block, page) for page in block.pages()]
    return "\n\n".join(parts) + "\n"


def _entry(term: str, meaning: str) -> str:
    return "- " + _BULLET.sub(r"\1\\\2", escaped(f"{term.strip()}: {meaning}"))


def _table(sheet: Sheet, page: range) -> str:
    headings = list(map(escaped, sheet.columns))
    aligns = ["---" if i < sheet.labels else "--:" for i in range(len(headings))]
    if sheet.marked:
        headings.append("optimal")
        aligns.append(":-:")
    if sheet.has_notes:
        headings.append("note")
        aligns.append("---")
    lines = [headings, aligns, *(_row(sheet, i) for i in page)]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines)


def _row(sheet: Sheet, i: int) -> list[str]:
    cells = list(sheet.rows[i])
    if sheet.marked:
        cells.append("*" if i in sheet.marked else "")
    if sheet.has_notes:
        cells.append(sheet.note(i))
    return list(map(escaped, cells))
