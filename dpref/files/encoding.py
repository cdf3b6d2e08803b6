"""From a file to bytes, and from bytes to text."""

import codecs
import re
from os import PathLike
from typing import BinaryIO

from attrs import frozen

from dpref import limits
from dpref.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_META_CHARSET = rb"(?i)<meta\b[^<>]*charset\s*=\s*[\"']?([\w-]+)"
# Browsers take these names for the Windows pages that extend them.
_AS_IN_BROWSERS = {"iso8859-1": "cp1252", "gb2312": "gbk", "shift_jis": "cp932", "euc_kr": "cp949"}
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


@frozen
class Decoded:
    text: str  # with Unix line ends
    notes: tuple[str, ...] = ()  # what was assumed
    warnings: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text of a file. If its encoding is neither given nor evident, it is guessed."""
    chosen = encoding or _evident(data)
    if chosen:
        return Decoded(_text(data, chosen))
    from dpref.files.code_pages import guess  # UTF-8 does not pay for this import

    guessed = guess(data)
    return Decoded(_text(data, guessed.encoding), (guessed.note,), guessed.warnings)


def _text(data: bytes, chosen: str) -> str:
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"--encoding {quoted(chosen)} is not a known text encoding") from None
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(f"this is not {chosen} text{where}; name it with --encoding") from None
    if "\0" in text:
        raise InputError("this is not a text file; if it is, name its encoding with --encoding")
    text = text.removeprefix("\ufeff").removesuffix("\x1a")  # marks of the start and of the end
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _evident(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 0 in data[:_SAMPLE]:  # UTF-16 with no mark: digits and separators have one zero byte each
        odd, even = data[1:_SAMPLE:2].count(0), data[0:_SAMPLE:2].count(0)
        return "utf-16-le" if odd >= even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _declared(data)
    return "utf-8"


def _declared(data: bytes) -> str | None:
    """The encoding that a page names with <meta charset>, if the page is really in it."""
    meta = re.search(_META_CHARSET, data[:_SAMPLE])
    try:
        name = codecs.lookup(meta[1].decode() if meta else "").name
        encoding = _AS_IN_BROWSERS.get(name, name)
        is_right = "charset" in data.decode(encoding).lower()
    except (LookupError, UnicodeError):
        return None
    return encoding if is_right else None
