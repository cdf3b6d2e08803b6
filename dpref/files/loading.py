"""Read a problem from any file that dpref understands."""

import os
import re
from typing import Literal, Unpack
from warnings import warn

from attrs import evolve, frozen

from dpref.errors import InputError, adding_warnings, quoted, suggestion
from dpref.exact import written
from dpref.files import decimal_commas
from dpref.files.constants import constant_formulas
from dpref.files.encoding import Decoded, decode, read_file
from dpref.files.functions import roundings
from dpref.files.options import TableOptions
from dpref.files.problems import from_data
from dpref.files.slips import likely_slips
from dpref.files.syntax import keyed, parse_json, parse_toml
from dpref.models.catalogue import Problem

_EXAMPLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "examples")
_BINARY_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")  # of xlsx, xls and PDF
# A line such as `budget = 40` is no sign of TOML, since a table's title or its code may have one.
_TOML_LINE = r"""(?m)^[ \t]*+(["']?model["']?[ \t]*=|\[\[[a-zA-Z]+\]\]|enterprises *= *\[\s*\{)"""


@frozen
class Loaded:
    """A problem, with what the user should be told about its file."""

    problem: Problem
    reading: str | None  # one line on how a table was read, or on what was assumed of a file
    warnings: tuple[str, ...] = ()


def read_problem(data: bytes, name: str, encoding: str | None, options: TableOptions) -> Loaded:
    """A problem from a file's bytes. Its name, or else its content, tells what kind it is."""
    keyed(dict(options), TableOptions.__annotations__)
    if data.startswith(_BINARY_SIGNATURES):
        return _table(data, options)
    decoded = decode(data, encoding)
    if not decoded.text.strip():
        raise InputError("the file is empty")
    kind = _kind_of(decoded.text, name)
    if kind == "table":
        return _table(decoded, options)
    warnings = (*decoded.warnings, *decimal_commas.warnings_about(decoded.text))
    with adding_warnings(warnings):
        return _problem_file(evolve(decoded, warnings=warnings), kind == "json", options)


def is_problem_file(data: bytes, name: str, encoding: str | None) -> bool:
    """Whether `read_problem` takes these bytes for JSON or TOML, and not for a table."""
    if data.startswith(_BINARY_SIGNATURES):
        return False
    return _kind_of(decode(data, encoding).text, name) != "table"


def _kind_of(text: str, name: str) -> Literal["json", "toml", "table"]:
    suffix = os.path.splitext(name)[1].lower()
    if suffix == ".toml":
        return "toml"
    is_array = re.match(r"\s*\[\s*\[", text)
    if (suffix == ".json" and not is_array) or re.match(r'[\s\[]*\{\s*["}]', text):
        return "json"
    if ("=" in text or "[[" in text) and re.search(_TOML_LINE, text):
        return "toml"
    return "table"


def _table(source: bytes | Decoded, options: TableOptions) -> Loaded:
    from dpref.files.tables import read_table  # problem files do not pay for this import

    return Loaded(*read_table(source, options))


def _problem_file(decoded: Decoded, is_json: bool, options: TableOptions) -> Loaded:
    """The problem in a JSON or TOML text. Of the flags for tables, only --step applies."""
    misplaced = sorted(set(options) - {"step"})
    if misplaced:
        flag = misplaced[0].replace("_", "-")
        raise InputError(f"--{flag} is for tables, and this is a problem file")
    data = (parse_json if is_json else parse_toml)(decoded.text)
    if options and isinstance(data, dict):
        if "enterprises" not in data:
            raise InputError("--step is for problems that share funds among enterprises")
        data |= options
    problem, notes = from_data(data, toml=not is_json), list(decoded.notes)
    digits = " or ".join(map(written, sorted(set(roundings(data)))))
    if digits:
        notes.append(f"formulas rounded to {digits} decimals at the multiples of the step")
        notes.append("the answer is exact for the rounded table")
    warnings = (*decoded.warnings, *constant_formulas(data), *likely_slips(problem))
    return Loaded(problem, f"Read as: {'; '.join(notes)}." if notes else None, warnings)


def _with_python_warnings(loaded: Loaded) -> Problem:
    """The problem, after a Python warning for each warning."""
    for warning in loaded.warnings:
        warn(warning, stacklevel=3)
    return loaded.problem


def load(
    path: str | os.PathLike[str], *, encoding: str | None = None, **options: Unpack[TableOptions]
) -> Problem:
    """The problem in a JSON or TOML file, or in an income table.

    The keywords are the flags for tables. A warning about the file is issued as a warning.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "income.csv")
    ...     _ = path.write_text("amount,North,South\\n10,4,5\\n20,9,7\\n")
    ...     problem = load(path, budget=30)
    >>> print(problem.budget, [enterprise.name for enterprise in problem.enterprises])
    30 ['North', 'South']
    """
    name = os.fspath(path)
    try:
        data = read_file(name)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return _with_python_warnings(read_problem(data, name, encoding, options))


def loads(text: str, **options: Unpack[TableOptions]) -> Problem:
    """The problem in a JSON or TOML text, or in the text of an income table.

    >>> problem = loads("amount,North,South\\n10,4,5\\n20,9,7\\n")
    >>> print(problem.budget, problem.step, *problem.enterprises[0].income)
    20 10 0 4 9
    """
    return _with_python_warnings(
        read_problem(text.encode("utf-8", "backslashreplace"), "", "utf-8", options)
    )


def example_names() -> list[str]:
    """The names of the bundled problems."""
    return sorted(name.removesuffix(".json") for name in os.listdir(_EXAMPLES))


def example_path(name: str) -> str:
    """The file of a bundled problem."""
    if name not in example_names():
        raise InputError(f"there is no example {quoted(name)}; {suggestion(name, example_names())}")
    return os.path.join(_EXAMPLES, f"{name}.json")


def example(name: str) -> Problem:
    """A bundled problem, by the name that `dpref example` lists.

    >>> print(example("three-plants").budget)
    60
    """
    return load(example_path(name))
