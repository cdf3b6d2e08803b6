"""Read a problem from any file that dpref understands."""

import os
import re
import warnings
from typing import Unpack

from attrs import frozen

from dpref.errors import InputError, doubting, quoted, suggestion
from dpref.exact import written
from dpref.files.constants import constant_formulas
from dpref.files.encoding import Decoded, decode, read_file
from dpref.files.functions import roundings
from dpref.files.options import TableOptions
from dpref.files.problems import from_data
from dpref.files.syntax import keyed, parse_json, parse_toml
from dpref.models.catalogue import Problem
from dpref.models.markov import Markov

_EXAMPLES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "examples")
_TOML_KEY = re.compile(r"""(?m)^[ \t]*+(["']?(model|budget)["']?[ \t]*=|\[\[enterprises\]\])""")


@frozen
class Loaded:
    problem: Problem
    reading: str | None  # one line on how a table was read, or on what was assumed of a file
    doubts: tuple[str, ...] = ()


def read_problem(data: bytes, name: str, encoding: str | None, options: TableOptions) -> Loaded:
    """A problem from a file's bytes. Its name, or else its content, tells what kind it is."""
    keyed(dict(options), TableOptions.__annotations__)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        return _table(data, options)
    decoded, suffix = decode(data, encoding), os.path.splitext(name)[1].lower()
    if not (text := decoded.text).strip():
        raise InputError("the file is empty")
    is_json = suffix == ".json" or (suffix != ".toml" and bool(re.match(r'[\s\[]*\{\s*["}]', text)))
    if is_json or suffix == ".toml" or _TOML_KEY.search(text):
        with doubting(decoded.doubts):
            return _problem_file(decoded, is_json, options)
    return _table(decoded, options)


def _table(source: bytes | Decoded, options: TableOptions) -> Loaded:
    from dpref.files.tables import read_table  # problem files do not pay for this import

    return Loaded(*read_table(source, options))


def _problem_file(decoded: Decoded, is_json: bool, options: TableOptions) -> Loaded:
    if misplaced := sorted(set(options) - {"step"}):
        flag = misplaced[0].replace("_", "-")
        raise InputError(f"--{flag} is for tables, and this is a problem file")
    data = (parse_json if is_json else parse_toml)(decoded.text)
    if options and isinstance(data, dict):
        if "enterprises" not in data:
            raise InputError("--step is for problems that share funds among enterprises")
        data |= options
    problem, notes = from_data(data, toml=not is_json), list(decoded.notes)
    if digits := " or ".join(map(written, sorted(set(roundings(data))))):
        notes.append(f"formulas rounded to {digits} decimals at the multiples of the step")
        notes.append("the answer is exact for the rounded table")
    doubts = (*decoded.doubts, *constant_formulas(data))
    if isinstance(problem, Markov):
        from dpref.files.misspellings import misspelt

        doubts += tuple(misspelt(problem))
    return Loaded(problem, f"Read as: {'; '.join(notes)}." if notes else None, doubts)


def _warning(loaded: Loaded) -> Problem:
    for doubt in loaded.doubts:
        warnings.warn(doubt, stacklevel=3)
    return loaded.problem


def load(
    path: str | os.PathLike[str], *, encoding: str | None = None, **options: Unpack[TableOptions]
) -> Problem:
    """The problem in a JSON or TOML file, or in an income table."""
    name = os.fspath(path)
    try:
        data = read_file(name)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return _warning(read_problem(data, name, encoding, options))


def loads(text: str, **options: Unpack[TableOptions]) -> Problem:
    """The problem in a JSON or TOML text, or in the text of an income table."""
    return _warning(read_problem(text.encode("utf-8", "backslashreplace"), "", "utf-8", options))


def example_names() -> list[str]:
    return sorted(name.removesuffix(".json") for name in os.listdir(_EXAMPLES))


def example_path(name: str) -> str:
    if name not in example_names():
        raise InputError(f"there is no example {quoted(name)}; {suggestion(name, example_names())}")
    return os.path.join(_EXAMPLES, f"{name}.json")


def example(name: str) -> Problem:
    """A bundled problem, by the name that `dpref example` lists."""
    return load(example_path(name))
