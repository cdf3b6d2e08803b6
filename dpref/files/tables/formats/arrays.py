"""The cells of an array, as source code declares it or as a program prints it."""

import re
from functools import partial

from dpref.errors import InputError, quoted, within
from dpref.files.decimal_commas import warnings_about
from dpref.files.tables.cells import has_digit, unplaced
from dpref.files.tables.formats.array_rows import LIST, ROWS, STRING, flat_rows, nested_rows
from dpref.files.tables.formats.candidates import Candidate, blanked, cut_out, line_at
from dpref.files.tables.layout import knapsack
from dpref.files.tables.numbers import grid_of
from dpref.files.tables.records import Sheet, joined, note, skipped, warning

_COMMENT = r"(?<!\S)%\{[ \t]*\n(?s:.*?)(?:%\}|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?:#|//|(?<!\d)%).*"
_STRING_OR_COMMENT = rf"""(?=["'#/%])(?:{STRING}|(?P<comment>{_COMMENT}))"""
# Rows in brackets, or rows that are all of the text, as a loop prints them; or else one list.
_ARRAY = (
    rf"(?P<nested>[\[{{]{ROWS}++\s*[\]}}]|\({ROWS}{{2,}}+\s*\))"
    rf"|\A(?P<printed>(?:\s*{LIST}[,;]?){{2,}}+)\s*\Z|(?P<flat>{LIST})|{STRING}"
)
_R_MATRIX = re.compile(r"(?m)^ *\[1,\] |(^| )\[,1\]")
_CONSTRUCTOR = (
    r"(?i:[\w.]*(?:array|list|of|matrix|tensor|rbind|int\d*|float\d*|decimal|fraction)|c)"
)
# A statement that only declares the array, which stands in it as \0.
_DECLARATION = (
    rf"(?m)(\A|=|<-|[\n:;{{}}>]\n)\s*[\w. \[\]<>,&:!{{]*?({_CONSTRUCTOR}\(\s*)?\0"
    r"([ \t,)\]}]|\s*\)|\s*dtype ?= ?[\w.'\"<]+|as const)*(;|$)"
)


def arrays_in(text: str) -> tuple[list[Candidate], str]:
    """A candidate for the text's arrays, if it has any, and the rest of the text."""
    first_line = line_at(text, len(text) - len(text.lstrip()))
    if _R_MATRIX.search(text):
        return [Candidate("array", first_line, text, partial(_printed_by_r, text))], ""
    code = blanked(_STRING_OR_COMMENT, text)
    arrays = list(filter(_is_a_literal, re.finditer(_ARRAY, code)))
    has_rows = any(re.match(r"(?s)(?>.*?\d\W*[\]})]){2}", each["nested"] or "") for each in arrays)
    counts = (_count_of_numbers(array[0]) for array in arrays)
    if not has_rows and 2 * sum(counts) <= _count_of_numbers(code):
        return [], text  # a plain table, with brackets in its title
    source = "\n".join(text[array.start() : array.end()] for array in arrays)
    line = max(first_line, line_at(text, arrays[0].start()))
    candidate = Candidate("array", line, source, partial(_from_code, arrays, source))
    return [candidate], cut_out(text, [array.span() for array in arrays])


def _count_of_numbers(code: str) -> int:
    return len(re.findall(r"(?<![\w.])\.?\d[\d.]*", code))


def _is_a_literal(match: re.Match[str]) -> bool:
    """Whether it is an array with numbers, and not a string, a call or an index."""
    if not match.lastgroup or _count_of_numbers(match[0][:10_000]) < 2:
        return False
    bracket, before = match[0][0], match.string[max(0, match.start() - 2) : match.start()]
    if re.match(r"\(\s*[^\W\d][\w.]*\[", match[0]):  # as in print(f[2][4])
        return False
    may_be_index = bracket == "[" and re.search(r"\w ?$", before)
    if match["flat"] and (bracket == "(" or may_be_index):
        return _count_of_numbers(match[0]) > 2 and not re.search(r"\b[^\W\d]", match[0])
    return True


def _printed_by_r(text: str) -> Sheet:
    """The sheet of a matrix whose rows R labels [1,] and its columns [,1], if they lack names."""
    column_labels = re.compile(r"\s*(\[,\d+\]\s*)+")
    lines = text.split("\n")
    if sum(bool(column_labels.fullmatch(line)) for line in lines) > 1 or text.count("[1,]") > 1:
        raise InputError(
            "R has printed several matrices, or one in several parts; save one with write.csv"
        )
    if any(map(column_labels.fullmatch, lines)):
        rows = [re.sub(r"\[(\d+,|,\d+)\]", "", line).split() for line in lines]
    else:
        rows = [re.sub(r"^ *\[(\d+),\]", r"\1", line).split() for line in lines]
        first = next(i for i, line in enumerate(lines) if "[1,]" in line or "[,1]" in line)
        if first > 0:
            rows[first - 1].insert(0, "")  # the names have no corner before them
    return Sheet(grid_of(enumerate(rows, 1)), note("a printed array"))


def _from_code(arrays: list[re.Match[str]], source: str) -> Sheet:
    """The sheet of the only array, whose rows are numbered from its first."""
    array, code = _only_one(arrays), arrays[0].string
    line, before = line_at(code, array.start()), code[: array.start()].rpartition("\n")[2]
    shape = [int(size) for size in re.findall(r"\[(\d{1,9})\]", before)]
    with within(f"line {line}"):
        if array["flat"]:
            rows = flat_rows(array[0], shape)
        else:
            rows = nested_rows(array["printed"] or array[0][1:-1])
    comments = list(filter(None, re.findall(_STRING_OR_COMMENT, source)))
    messages = [note("an array"), warning(*warnings_about(source))]
    messages += [skipped("the comment", comment) for comment in comments if has_digit(comment)]
    is_padded_by_c = bool(shape) and len(set(map(len, rows))) > 1
    has_condition = any(comment.startswith("#if") for comment in comments)
    if is_padded_by_c or has_condition or not _is_only_declared(array):
        messages.append(
            warning(
                f"line {line}: the array was read as it is written, and dpref does not run the "
                "code; if that changes the numbers or fills a short row, write out the result"
            )
        )
    grid = grid_of(enumerate(rows, 1))
    return Sheet(grid, joined(messages), is_comma_separated=True, is_code=True)


def _only_one(arrays: list[re.Match[str]]) -> re.Match[str]:
    """The array. A second may hold the amounts or more incomes, so it cannot be passed over."""
    first, *others = arrays
    names = list(map(_name, arrays[:6]))
    items = knapsack.weight_and_value(list(map(unplaced, names)))
    if items:
        raise InputError(knapsack.explanation(names[items[0]], names[items[1]]))
    if re.search(r"\.\.\.|…", re.sub(STRING, "", first.string[first.start() : arrays[-1].end()])):
        raise InputError("this printed array is cut short by '...'; save all of it as CSV")
    if others:
        raise InputError(
            f"line {line_at(first.string, others[0].start())}: there is a second array, "
            f"{quoted(others[0][0])}, or a row that is cut off from the first; write one array "
            "of plain numbers, with the amounts as its first row, and close its brackets"
        )
    return first


def _name(array: re.Match[str]) -> str:
    """The variable that the array is assigned to, if any."""
    before = array.string[: array.start()][-1000:]
    statement = re.search(r"(?m)^([^\n=]*)(=|<-)[^\n]*\s*\Z", before)
    target = re.sub(r"\[[^\[\]]*\]|(?<!:):(?!:).*", "", statement[1] if statement else "")
    names: list[str] = re.findall(r"[^\W\d]\w*", target)
    return names[-1] if names else ""


def _is_only_declared(array: re.Match[str]) -> bool:
    """Whether the code does nothing with the array but give it a name."""
    before, name = array.string[: array.start()], _name(array)
    around = f"{before}\0{array.string[array.end() :]}"
    is_used = bool(name) and len(re.findall(rf"\b{name}\b", around)) > 1
    calls = re.findall(
        r"([^\W\d][\w.]*)\(", re.sub(STRING, "", before.rpartition("\n")[2] + array[0])
    )
    computes = not all(re.fullmatch(_CONSTRUCTOR, call) for call in calls)
    return not (is_used or computes) and bool(re.search(_DECLARATION, around))
