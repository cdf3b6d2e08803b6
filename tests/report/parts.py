"""Finding things among the blocks of a working."""

from itertools import dropwhile, takewhile

import dpref
from dpref.report.document import Glossary, Heading, Sheet
from dpref.report.working import working


def blocks_of(problem, **options):
    return working(dpref.solve(problem), **options)


def under(blocks, heading, kind=Sheet):
    """The blocks of a kind between the heading that starts with these words and the next one."""
    _, *rest = dropwhile(
        lambda b: not (isinstance(b, Heading) and b.text.startswith(heading)), blocks
    )
    return [b for b in takewhile(lambda b: not isinstance(b, Heading), rest) if isinstance(b, kind)]


def entries(blocks, heading):
    return dict(entry for block in under(blocks, heading, Glossary) for entry in block.entries)


def rows_in(sheet, indices):
    return [list(sheet.rows[i]) for i in sorted(indices)]
