"""Guess the encoding of text that is not Unicode, by how well its words come out."""

import re
from fractions import Fraction

from attrs import frozen

from dpref.errors import quoted

NAMES = {
    "cp1251": "Windows Cyrillic",
    "cp1252": "Windows Western",
    "cp866": "DOS Cyrillic",
    "koi8-r": "KOI8-R",
    "gbk": "Chinese GBK",
    "cp932": "Japanese Shift-JIS",
}
SURE, CLEAR_LEAD = Fraction(3, 4), Fraction(1, 10)
_ASIAN_HANDICAP = Fraction(19, 20)  # so that a tie goes to an alphabet
_SAMPLE = 100_000
_SIGNS = "№«»—–€£¥°’‘“”„…·×²³½¼¾§\xa0"
_WORD = re.compile(rf"[^\x00-@\[-`{{-\x7f{_SIGNS}]+")
_COMMON = set("оеаинтсрвлкмдпуіїє")  # which make up over four fifths of Russian or Ukrainian text
_FIRST_LEVEL = {"gbk": (b"\xa1\xa1", b"\xd7\xf9"), "cp932": (b"\x81\x40", b"\x98\x72")}


@frozen
class Guess:
    """The name of an encoding for `bytes.decode`, and what to tell the user about the choice."""

    encoding: str
    note: str
    warnings: tuple[str, ...]


def guess(data: bytes) -> Guess:
    """One of the two Windows pages, unless another is clearly better. Any other is a warning.

    >>> guess("Завод".encode("cp1251")).encoding
    'cp1251'
    """
    usual = _windows_page(data)
    scores = {encoding: _score(data, encoding) for encoding in NAMES}
    best = max(scores, key=scores.__getitem__)
    lead = scores[best] - scores[usual]
    if scores[usual] >= SURE and lead <= 2 * CLEAR_LEAD:
        return Guess(usual, f"{NAMES[usual]} encoding", ())
    chosen = best if lead > CLEAR_LEAD else usual
    shown = " ".join(_words(data.decode(chosen, "replace"))[:3])
    warning = (
        f"the encoding is only a guess, {chosen}, which gives {quoted(shown)}; if that is garbled, "
        "name it with --encoding, such as gbk, shift-jis, euc-kr, cp866, koi8-r or cp1250"
    )
    return Guess(chosen, f"{NAMES[chosen]} encoding", (warning,))


def _windows_page(data: bytes) -> str:
    """A Cyrillic word is all bytes beyond ASCII, where a Western one has an accent or two."""
    every_word = re.findall(rb"[A-Za-z\xc0-\xff]+", data)
    words = [word for word in every_word if not word.isascii()][:_SAMPLE]
    cyrillic = [word for word in words if re.search(rb"[\xc0-\xff]{3}|^[\xc0-\xff]+$", word)]
    is_mostly_cyrillic = 2 * sum(map(len, cyrillic)) > sum(map(len, words))
    return "cp1251" if is_mostly_cyrillic else "cp1252"


def _words(text: str) -> list[str]:
    """The words that tell encodings apart: those with a letter beyond ASCII."""
    return [word for word in _WORD.findall(text[:_SAMPLE]) if not word.isascii()]


def _score(data: bytes, encoding: str) -> Fraction:
    """From 0 for gibberish to 1; or -1 if the bytes are not in this encoding at all."""
    try:
        words = _words(data.decode(encoding))
    except UnicodeError:
        return Fraction(-1)
    if encoding in _FIRST_LEVEL:
        letters = [letter for word in words for letter in word if not letter.isascii()]
        common = sum(_is_common(letter, encoding) for letter in letters)
        return Fraction(common, len(letters) or 1) * _ASIAN_HANDICAP
    if not words:
        return Fraction(1)
    likeness = _western_likeness if encoding == "cp1252" else _cyrillic_likeness
    weighed = sum(len(word) * likeness(word) for word in words if _is_cased_as_a_word(word))
    return Fraction(weighed, sum(map(len, words)))


def _is_common(letter: str, encoding: str) -> bool:
    """The commonest characters come first in the Chinese and Japanese standards."""
    low, high = _FIRST_LEVEL[encoding]
    code = letter.encode(encoding, "replace")
    if len(code) != 2 or (encoding == "gbk" and code[1] <= 0xA0):
        return False
    return low <= code <= high


def _is_cased_as_a_word(word: str) -> bool:
    return word.isalpha() and (word.islower() or word.istitle() or word.isupper())


def _western_likeness(word: str) -> Fraction:
    """0 for a run of accents or a rare letter, and otherwise 1."""
    is_odd = re.search(r"[^\x00-\x7f]{3}|^[^\x00-\x7f]{2}$|[ªºµƒŸþÞðÐ]", word)
    return Fraction(0 if is_odd else 1)


def _cyrillic_likeness(word: str) -> Fraction:
    """0 for what cannot be a word, and otherwise from 1/2 to 1, by how common its letters are."""
    vowels = len(re.findall("(?i)[аеёиоуыэюяіїє]", word))
    if not re.fullmatch(r"(?i)(?![ъыь])[а-яёіїєґў]+", word) or len(word) > 5 * vowels + 3:
        return Fraction(0)
    if len(word) == 1 or (len(word) == 3 and word.istitle()):  # too short for its letters to tell
        return Fraction(1)
    common = Fraction(sum(letter in _COMMON for letter in word.lower()), len(word))
    return (1 + common) / 2
