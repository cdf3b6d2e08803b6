"""`--ignore`: leaving lines out, and saying how to."""

import re
import shlex
from collections.abc import Sequence

from dpref.errors import InputError, quoted, suggestion
from dpref.files.tables.cells import Cell, Grid, is_numeric, turned
from dpref.files.tables.layout.orientation import Layout

BY_NUMBER = re.compile(r"(row|column) ?([0-9]{1,9})")


def without_lines(grid: Grid, ignored: Sequence[str]) -> Grid:
    """Less the lines that are named as messages name them: "row 3", "column 5"."""
    gone = {(m[1], int(m[2])) for word in ignored if (m := BY_NUMBER.fullmatch(word))}
    if not gone:
        return grid
    kept = (row for row in grid if row and ("row", row[0].row) not in gone)
    return [
        [Cell(c.row, c.column, "") if ("column", c.column) in gone else c for c in row]
        for row in kept
    ]


def without_named(rows: Grid, axis: str, ignored: Sequence[str]) -> Grid:
    """Less the enterprises named by a header or a place; or the amounts named by their label."""
    rows = turned(rows) if axis == "row" else rows
    header, labels = [cell.text for cell in rows[0]], [row[0].text for row in rows]
    places, dropped = set[int](), set[int]()
    for word in (word for word in ignored if not BY_NUMBER.fullmatch(word)):
        named = [i for i, text in enumerate(header) if text == word and not is_numeric(rows[0][0])]
        if len(named) > 1:
            raise InputError(
                f"--ignore: {quoted(word)} occurs twice; give a place, such as {named[-1] + 1}"
            )
        if named or word in map(str, range(1, len(header) + 1)):
            places.add(named[0] if named else int(word) - 1)
        elif word in labels:
            dropped |= {i for i, text in enumerate(labels) if text == word}
        else:
            advice = suggestion(word, filter(None, header))
            raise InputError(f"--ignore: no header or place is {quoted(word)}; {advice}")
    rows = [
        [c for j, c in enumerate(row) if j not in places]
        for i, row in enumerate(rows)
        if i not in dropped
    ]
    if not (rows and rows[0]):
        raise InputError("--ignore leaves nothing of the table")
    return turned(rows) if axis == "row" else rows


def flags(*lines: str) -> str:
    return " ".join(f"--ignore {shlex.quote(line)}" for line in lines)


def called(layout: Layout, name: Cell) -> str:
    """What `--ignore` takes for an enterprise: its name, if that is safe to type."""
    unique = sum(other.text == name.text for other in layout.header) == 1
    simple = re.fullmatch(r"[^-'\d][^']{0,40}", name.text) and name.text.isprintable()
    return (
        name.text
        if unique and simple and not BY_NUMBER.fullmatch(name.text)
        else layout.along(name)
    )
