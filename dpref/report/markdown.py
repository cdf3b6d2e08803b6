"""A report as GitHub's Markdown."""

import re
from collections.abc import Iterable

from dpref.report.document import Block, Heading, Paragraph, Sheet, printable

# Markup of any kind, and what GitHub would turn into a link, a mention, an emoji or mathematics.
_SPECIAL = re.compile(r"[\\`*_\[\]|~$#@!]|:(?=\S)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def render(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {escaped(block.text)}")
        elif isinstance(block, Paragraph):
            parts.append(escaped(block.text))
        elif isinstance(block, Sheet):
            parts.append(_table(block))
    return "\n\n".join(parts) + "\n"


def _table(sheet: Sheet) -> str:
    headings = list(map(escaped, sheet.columns))
    aligns = ["---" if i < sheet.labels else "--:" for i in range(len(headings))]
    rows = [list(map(escaped, row)) for row in sheet.rows]
    if sheet.marked:
        headings.append("optimal")
        aligns.append(":-:")
        for i, row in enumerate(rows):
            row.append(r"\*" if i in sheet.marked else "")
    return "\n".join("| " + " | ".join(cells) + " |" for cells in (headings, aligns, *rows))
