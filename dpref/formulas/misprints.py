"""Why some tokens are no formula, and what to write instead. Each text follows "the formula …"."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dpref.errors import quoted

CHOICE = "write A if C else B"
_CLOSING = {"(": ")", "[": "]"}
_MAY_BEGIN = {"+", "-", "not", "~", *_CLOSING}
_WORDS = {"mod": "%", "div": "//", "is": "==", "AND": "and", "OR": "or", "NOT": "not"}
_DEEPEST = 200  # brackets, that Python's parser takes


def misprint(texts: Sequence[str], is_sign: Sequence[bool]) -> str:
    """The first fault among the texts of a formula's tokens, which could not be parsed."""
    if not texts:
        return "is empty; write a number, a name, or more of them with signs between"
    tokens = list(zip(texts, is_sign, strict=True))
    faults = (
        *_of_brackets(texts),
        *_of_phrases(texts),
        *_of_choices(tokens),
        *_of_neighbours(tokens),
    )
    return next(iter(faults), "cannot be read; put each inner A if C else B in brackets")


def _of_brackets(texts: Sequence[str]) -> Iterator[str]:
    opened: list[str] = []
    for text in texts:
        if text in _CLOSING:
            opened.append(text)
        elif text in _CLOSING.values() and not opened:
            yield f"has a {text} that closes nothing; remove it, or open the bracket"
        elif text in _CLOSING.values() and _CLOSING[last := opened.pop()] != text:
            yield f"closes a {last} with a {text}; write {_CLOSING[last]}"
        if len(opened) >= _DEEPEST:
            yield f"is nested too deeply; use fewer than {_DEEPEST} brackets inside one another"
    if opened:
        yield f"has a {opened[-1]} that is never closed; add a {_CLOSING[opened[-1]]}"


def _of_phrases(texts: Sequence[str]) -> Iterator[str]:
    for left, right in pairwise([*texts, ")"]):
        if (left, right) == ("is", "not"):
            yield "uses `is not`, which is not a sign; write !="
        if left == "in" and right in _CLOSING:
            yield "uses `in`, which is not a sign; write each case out, as in x == 0 or x == 2"
        if left == "%" and right in (")", ",", "*"):
            yield "has a % with nothing after it; for a percentage write 0.4, and not 40%"


def _of_choices(tokens: Sequence[tuple[str, bool]]) -> Iterator[str]:
    texts = [text for text, _ in tokens]
    for before, (text, _) in pairwise([("(", True), *tokens]):
        if text == "if" and not _ends_a_value(*before):
            yield f"has an `if` with no value before it; {CHOICE}, and not if(C, A, B)"
    if "elif" in texts:
        yield "has an `elif`; write A if C else B if D else E"
    if texts.count("if") > texts.count("else"):
        yield f"has an `if` with no `else`; {CHOICE}"
    if texts.count("if") < texts.count("else"):
        yield f"has an `else` with no `if`; {CHOICE}"


def _of_neighbours(tokens: Sequence[tuple[str, bool]]) -> Iterator[str]:
    if tokens[0][1] and tokens[0][0] not in _MAY_BEGIN:
        yield f"has nothing before {quoted(tokens[0][0])}; put a value there, or remove the sign"
    for (left, left_is_sign), (right, right_is_sign) in pairwise(tokens):
        between = f"between {quoted(left)} and {quoted(right)}"
        if not _ends_a_value(left, left_is_sign):
            if right_is_sign and right not in _MAY_BEGIN:
                yield f"has no value {between}; put one there, or remove a sign"
            elif right == "not" and left not in ("and", "or", "not", "if", "else", "(", "[", ","):
                yield f"has a `not` after {quoted(left)}; put it in brackets, as in (not x)"
        elif right == "not":
            yield f"has a `not` after {quoted(left)}; write != for an inequality, or `and not`"
        elif not right_is_sign:
            word = next((text for text in (left, right) if text in _WORDS), None)
            if word:
                yield f"uses {quoted(word)}, which is not a sign; write {_WORDS[word]}"
            yield f"has no sign {between}; for a product, write {left[:20]} * {right[:20]}"
    if not _ends_a_value(*tokens[-1]):
        yield f"has nothing after {quoted(tokens[-1][0])}; put a value there, or remove the sign"


def _ends_a_value(text: str, is_sign: bool) -> bool:
    return not is_sign or text in _CLOSING.values()
