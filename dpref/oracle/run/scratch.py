"""A folder of its own for each case of a program that reads or writes files."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory

from attrs import evolve

from dpref.errors import InputError, quoted
from dpref.files.encoding import read_file
from dpref.oracle.run.child import Reply


def to_file_name(text: str) -> str:
    """The value of --input-file or --output-file."""
    path = PurePath(text)
    if path.is_absolute() or ".." in path.parts or not path.parts:
        where = "the file lies in a scratch folder, so give a relative name such as input.txt"
        raise InputError(f"{quoted(text)} cannot be used: {where}")
    return text


@contextmanager
def scratch_folder(command: Sequence[str], files: Sequence[str]) -> Iterator[Path]:
    """A new folder for these files. What the command names is linked into it, to be found there."""
    with TemporaryDirectory(prefix="dpref-") as name:
        folder = Path(name)
        for entry in _named_by(command) - {PurePath(file).parts[0] for file in files}:
            (folder / entry).symlink_to(os.path.abspath(entry))
        for file in files:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
        yield folder


def _named_by(command: Sequence[str]) -> set[str]:
    """The entries of this folder that the command mentions, as `java Main` does Main$1.class."""
    names = {part for word in command for part in word.split("/")}
    names |= set(re.findall(r"""[^\s/=:;<>|&'"]+""", " ".join(command)))
    stems = {entry: re.split(r"[.$]", entry)[0] for entry in os.listdir()}
    return {entry for entry, stem in stems.items() if entry in names or (stem and stem in names)}


def from_anywhere(command: Sequence[str]) -> list[str]:
    """The command, with those of its paths made absolute that a link cannot stand in for."""

    def leads_out(word: str) -> bool:
        return word in (".", "..") or word.startswith(("../", "./../"))

    return [os.path.join(os.getcwd(), word) if leads_out(word) else word for word in command]


def with_output_of(path: Path, name: str, reply: Reply) -> Reply:
    """The reply, with the file's content in place of what was printed."""
    if not path.is_file():
        missing = evolve(reply, trouble="unreadable", detail=f"it did not write the file {name}")
        return evolve(reply if reply.trouble else missing, output=b"")
    try:
        return evolve(reply, output=read_file(path))
    except InputError as error:
        return evolve(reply, trouble="unreadable", detail=f"{name}: {error}")
