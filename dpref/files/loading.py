"""Read a problem from any file that dpref understands."""

import os
import re
from typing import NamedTuple, Unpack

from dpref.errors import InputError, quoted, suggestion
from dpref.exact import written
from dpref.files.encoding import decode, read_file
from dpref.files.functions import roundings
from dpref.files.options import TableOptions
from dpref.files.problems import from_data
from dpref.files.syntax import keyed, parse_json, parse_toml
from dpref.models.catalogue import Problem

_EXAMPLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "examples")
_TOML_KEY = re.compile(r"""(?m)^[ \t]*+(["']?(model|budget)["']?[ \t]*=|\[\[enterprises\]\])""")


class Loaded(NamedTuple):
    problem: Problem
    reading: str | None  # one line on how a table was read, or on an encoding that was assumed


def read_problem(data: bytes, name: str, encoding: str | None, options: TableOptions) -> Loaded:
    """A problem from a file's bytes. Its name, or else its content, tells what kind it is."""
    keyed(dict(options), TableOptions.__annotations__)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or an encrypted Excel file; save it as xlsx or CSV")
    suffix = os.path.splitext(name)[1].lower()
    if not data.startswith(b"PK\x03\x04"):
        text, notes = decode(data, encoding)
        if not text.strip():
            raise InputError("the file is empty")
        is_json = suffix == ".json" or (
            suffix != ".toml" and re.match(r'\s*(\{|\[\s*[\[{"])', text)
        )
        if is_json or suffix == ".toml" or _TOML_KEY.search(text):
            return _problem_file(text, bool(is_json), notes, options)
    from dpref.files.tables import read_table  # problem files do not pay for this import

    return Loaded(*read_table(data, encoding, options))


def _problem_file(text: str, is_json: bool, notes: list[str], options: TableOptions) -> Loaded:
    if misplaced := sorted(set(options) - {"step"}):
        flag = misplaced[0].replace("_", "-")
        raise InputError(f"--{flag} is for tables, and this is a problem file")
    data = parse_json(text) if is_json else parse_toml(text)
    if options and isinstance(data, dict):
        if "enterprises" not in data:
            raise InputError("--step is for problems that share funds among enterprises")
        data |= options
    problem = from_data(data, toml=not is_json)
    if digits := " or ".join(map(written, sorted(set(roundings(data))))):
        notes = [*notes, f"formulas rounded to {digits} decimals at the multiples of the step"]
        notes.append("the answer is exact for the rounded table")
    return Loaded(problem, f"Read as: {'; '.join(notes)}." if notes else None)


def load(
    path: str | os.PathLike[str], *, encoding: str | None = None, **options: Unpack[TableOptions]
) -> Problem:
    """The problem in a JSON or TOML file, or in an income table."""
    name = os.fspath(path)
    try:
        data = read_file(name)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return read_problem(data, name, encoding, options).problem


def loads(text: str, **options: Unpack[TableOptions]) -> Problem:
    """The problem in a JSON or TOML text, or in the text of an income table."""
    return read_problem(text.encode("utf-8", "backslashreplace"), "", "utf-8", options).problem


def example_names() -> list[str]:
    return sorted(name.removesuffix(".json") for name in os.listdir(_EXAMPLES))


def example_path(name: str) -> str:
    if name not in example_names():
        raise InputError(f"there is no example {quoted(name)}; {suggestion(name, example_names())}")
    return os.path.join(_EXAMPLES, f"{name}.json")


def example(name: str) -> Problem:
    """A bundled problem, by the name that `dpref example` lists."""
    return load(example_path(name))
