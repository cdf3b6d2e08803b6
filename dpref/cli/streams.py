"""Standard input, output and error, on whatever terminal there is."""

import codecs
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dpref.errors import InputError
from dpref.files.encoding import read_file, read_stream
from dpref.report.printable import printable

_PLAIN = {"≈": "~", "ξ": "xi", "·": "*", "×": "x", "−": "-", "→": ">", "±": "+-", "…": "..."}


def _respelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_PLAIN.get(c) or ascii(c)[1:-1] for c in missing), error.end


def survive_any_encoding(stream: io.TextIOWrapper) -> None:
    """Spell out the characters that the stream's encoding lacks, instead of failing."""
    codecs.register_error("dpref", _respelt)
    stream.reconfigure(errors="dpref")


def output_is_utf8() -> bool:
    return codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def read(path: str) -> bytes:
    return read_stream(sys.stdin.buffer) if path == "-" else read_file(path)


@contextmanager
def about(path: str) -> Iterator[None]:
    """Name the file in an InputError raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None


@contextmanager
def status_line(delay: int = 1) -> Iterator[Callable[[str], None]]:
    """A line of progress that rewrites itself, on a terminal only, after `delay` seconds."""
    due, used = time.monotonic() + delay, False

    def show(text: str) -> None:
        nonlocal due, used
        if time.monotonic() >= due and sys.stderr.isatty():
            due, used = time.monotonic() + 0.1, True
            print(f"\r{text}\x1b[K", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if used:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
