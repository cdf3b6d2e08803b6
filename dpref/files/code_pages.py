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
_SAMPLE = 100_000
_SIGNS = "№«»—–€£¥°’‘“”„…·×²³½¼¾§\xa0"
_WORD = re.compile(rf"[^\x00-@\[-`{{-\x7f{_SIGNS}]+")
_COMMON = set("оеаинтсрвлкмдпуіїє")  # which make up over four fifths of Russian or Ukrainian text
_FIRST_LEVEL = {"gbk": (b"\xa1\xa1", b"\xd7\xf9"), "cp932": (b"\x81\x40", b"\x98\x72")}


@frozen
class Guess:
    encoding: str
    note: str
    doubts: tuple[str, ...]


def guess(data: bytes) -> Guess:
    """One of the two Windows pages, unless another is clearly better. Any other is a doubt."""
    words = [w for w in re.findall(rb"[A-Za-z\xc0-\xff]+", data) if not w.isascii()][:_SAMPLE]
    cyrillic = sum(len(w) for w in words if re.search(rb"[\xc0-\xff]{3}|^[\xc0-\xff]+$", w))
    usual = "cp1251" if 2 * cyrillic > sum(map(len, words)) else "cp1252"
    scores = {encoding: _score(data, encoding) for encoding in NAMES}
    best = max(scores, key=scores.__getitem__)
    if scores[usual] >= SURE and scores[best] <= scores[usual] + 2 * CLEAR_LEAD:
        return Guess(usual, f"{NAMES[usual]} encoding", ())
    chosen = best if scores[best] > scores[usual] + CLEAR_LEAD else usual
    shown = " ".join(_words(data.decode(chosen, "replace"))[:3])
    doubt = (
        f"the encoding is only a guess, {chosen}, which gives {quoted(shown)}; if that is garbled, "
        "name it with --encoding, such as gbk, shift-jis, euc-kr, cp866, koi8-r or cp1250"
    )
    return Guess(chosen, f"{NAMES[chosen]} encoding", (doubt,))


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text[:_SAMPLE]) if not word.isascii()]


def _score(data: bytes, encoding: str) -> Fraction:
    """From 0 for gibberish to 1."""
    try:
        words = _words(data.decode(encoding))
    except UnicodeError:
        return Fraction(-1)
    letters = [c for word in words for c in word if not c.isascii()]
    if encoding in _FIRST_LEVEL:  # the commonest characters come first in these standards
        low, high = _FIRST_LEVEL[encoding]
        codes = [c.encode(encoding, "replace") for c in letters]
        good = sum(
            len(code) == 2 and low <= code <= high and (encoding != "gbk" or code[1] > 0xA0)
            for code in codes
        )
        return Fraction(good, len(letters) or 1) * Fraction(19, 20)
    weighed = (len(word) * _likeness(word, encoding != "cp1252") for word in words)
    return Fraction(sum(weighed), sum(map(len, words))) if words else Fraction(1)


def _likeness(word: str, cyrillic: bool) -> Fraction:
    if not word.isalpha() or not (word.islower() or word.istitle() or word.isupper()):
        return Fraction(0)
    if not cyrillic:
        return Fraction(not re.search(r"[^\x00-\x7f]{3}|^[^\x00-\x7f]{2}$|[ªºµƒŸþÞðÐ]", word))
    vowels = len(re.findall("(?i)[аеёиоуыэюяіїє]", word))
    if not re.fullmatch(r"(?i)(?![ъыь])[а-яёіїєґў]+", word) or len(word) > 5 * vowels + 3:
        return Fraction(0)
    common = Fraction(sum(c in _COMMON for c in word.lower()), len(word))
    return (
        Fraction(1) if len(word) == 1 or (len(word) == 3 and word.istitle()) else (1 + common) / 2
    )
