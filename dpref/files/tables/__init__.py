"""An income table, as typed in a spreadsheet, a document or a program, read as a problem.

Each stage hands a record (see `records`) to the next:

    bytes → `formats` → a Sheet of cells → `layout` → a TableLayout → `problem` → the problem

A stage accepts only what it understands, and adds to its Messages whatever it assumes, suspects or
leaves out. `accounting` and `reading` make of those the warnings and the "Read as" line. All stages
share a vocabulary: `cells`, the `numbers` in them, the `sequences` that those form, and the
`header_words` above them.

If only one reading fits, it is taken and stated. If a second is plausible, the first comes with a
warning that names the flag for the other. If none stands out, the table is refused.
"""

from dpref.errors import adding_warnings, within
from dpref.fields import one_of
from dpref.files.encoding import Decoded
from dpref.files.options import TableOptions
from dpref.files.tables.accounting import accounted
from dpref.files.tables.cells import AXES
from dpref.files.tables.formats import sheet_of
from dpref.files.tables.formats.delimited import DELIMITERS
from dpref.files.tables.layout import layout_of
from dpref.files.tables.numbers import MARKS
from dpref.files.tables.problem import incomes_of, problem_of
from dpref.files.tables.reading import reading_of
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_CHOICES = {
    "amounts": (*AXES, "none"),
    "enterprises_in": ("columns", "rows"),
    "decimal": tuple(MARKS),
    "delimiter": tuple(DELIMITERS),
}


def read_table(
    source: bytes | Decoded, options: TableOptions
) -> tuple[Allocation | MultiYear, str, tuple[str, ...]]:
    """The problem, one line that says how the table was read, and the warnings that remain."""
    _check_choices(options)
    sheet = sheet_of(source, options)
    layout = layout_of(sheet, options)
    with adding_warnings(layout.messages.warnings):
        incomes = incomes_of(layout, sheet.is_comma_separated, options)
        problem = problem_of(layout.names, incomes, options)
    messages = accounted(layout, problem, options)
    reading = reading_of(layout, incomes, problem, messages.notes, "budget" in options)
    return problem, reading, messages.warnings


def _check_choices(options: TableOptions) -> None:
    for key, words in _CHOICES.items():
        if key in options:
            with within("--" + key.replace("_", "-")):
                one_of(options.get(key), words)
