"""From a file to bytes, and from bytes to text."""

import codecs
import re
from os import PathLike
from typing import BinaryIO

from dpref import limits
from dpref.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = {"cp1251": "Windows Cyrillic", "cp1252": "Windows Western"}
_SAMPLE = 100_000


def read_stream(stream: BinaryIO, start: bytes = b"") -> bytes:
    """The rest of a stream, after the bytes already taken from it."""
    data = start + stream.read(max(0, limits.FILE_BYTES + 1 - len(start)))
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is over {limits.FILE_BYTES // 10**6} MB")
    return data


def read_file(path: str | PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with Unix line ends, and the assumption made about its encoding, if any."""
    chosen = encoding or _detect(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"--encoding {quoted(chosen)} is not a known text encoding") from None
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(f"this is not {chosen} text{where}; name it with --encoding") from None
    if "\0" in text:
        raise InputError("this is not a text file; if it is, name its encoding with --encoding")
    assumed = _CODE_PAGES.get(chosen) if encoding is None else None
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\x1a"), [f"{assumed} encoding"] if assumed else []


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 0 in data[:_SAMPLE]:  # UTF-16 with no mark: digits and separators have one zero byte each
        odd, even = data[1:_SAMPLE:2].count(0), data[0:_SAMPLE:2].count(0)
        return "utf-16-le" if odd >= even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Cyrillic words are all high bytes; Western words mix a few with ASCII letters."""
    words = [w for w in re.findall(rb"[A-Za-z\xc0-\xff]+", data) if not w.isascii()][:_SAMPLE]
    cyrillic = sum(len(w) for w in words if re.search(rb"[\xc0-\xff]{3}|^[\xc0-\xff]+$", w))
    return "cp1251" if 2 * cyrillic > sum(map(len, words)) else "cp1252"
