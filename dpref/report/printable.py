"""Users' text, made safe to show."""

import unicodedata

_UNSAFE = ("Cc", "Cs", "Cn", "Zl", "Zp")  # controls, surrogates, unassigned, and line breaks
_OVERRIDES = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"  # these reorder what follows


def printable(text: str) -> str:
    """Text in which control characters, which could move or recolour a terminal, are spelt out."""
    if text.isprintable():
        return text
    return "".join(map(_safe, text))


def _safe(character: str) -> str:
    if unicodedata.category(character) in _UNSAFE or character in _OVERRIDES:
        return ascii(character)[1:-1]
    return character


def printable_lines(text: str) -> str:
    """The same for text whose lines are to be kept."""
    return "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))
