"""What a solver wrote, as text."""

import re
from collections.abc import Iterator
from contextlib import suppress

from dpref.errors import InputError
from dpref.files.encoding import decode

_COLOUR = r"\x1b\[[0-9;]*m"


def decodings(output: bytes) -> Iterator[str]:
    """A reply as text: in the encoding that it seems to have, and then as UTF-8 whatever it is."""
    with suppress(InputError):
        yield re.sub(_COLOUR, "", decode(output).text)
    yield output.decode(errors="replace").replace("\r\n", "\n")


def text_of(output: bytes) -> str:
    """A reply as it was most likely meant to be read."""
    return next(decodings(output))
