"""LaTeX as tokens, and the text that some tokens print."""

import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from dpref.errors import InputError
from dpref.files.tables.formats import latex_macros as macros
from dpref.files.tables.formats.styled_text import Piece, Style, plain_text, strongest
from dpref.files.tables.numbers import is_value

Tokens: TypeAlias = deque[str]

# The start or end of an environment, a macro, a run of white space, or one character.
_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[\w*]+\}|\\[a-zA-Z]+\*?|\\[\s\S]|\s+|[\s\S]")
_CLOSING = {"{": "}", "[": "]", "(": ")"}
_DEEPEST = 50


def tokens_of(text: str) -> Tokens:
    """The tokens. The star of a macro such as \\vspace* changes nothing here, and is dropped.

    >>> list(tokens_of(r"\\textbf{12}"))
    ['\\\\textbf', '{', '1', '2', '}']
    """
    return deque(map(_normal, _TOKEN.findall(text)))


def _normal(token: str) -> str:
    if token.startswith(("\\begin", "\\end")):
        return "".join(token.split())
    if len(token) > 2 and token.startswith("\\"):
        return token.removesuffix("*")
    return token


def next_token(tokens: Tokens) -> str | None:
    """The first token that is not white space."""
    return next((token for token in tokens if not token.isspace()), None)


def take_argument(tokens: Tokens, bracket: str = "{") -> list[str]:
    """Remove a macro's next argument, and give what is in it.

    With [ or ( the argument is optional. With { it is required, and may be one token in no braces.
    """
    ahead = next_token(tokens)
    if ahead is None or (ahead != bracket and bracket != "{"):
        return []
    while tokens.popleft().isspace():
        pass
    if ahead != bracket:
        return [ahead]
    inside, depth = [], 0
    while tokens:
        token = tokens.popleft()
        if token == _CLOSING[bracket] and depth == 0:
            break
        depth += {"{": 1, "}": -1}.get(token, 0)
        inside.append(token)
    return inside


def take_arguments(tokens: Tokens, brackets: str) -> list[list[str]]:
    """Remove an argument for each of these opening brackets."""
    return [take_argument(tokens, bracket) for bracket in brackets]


def typeset(tokens: Iterable[str], style: Style = "plain", depth: int = 0) -> Iterator[Piece]:
    """The text that a group prints. A macro that is not understood stays in it as typed."""
    if depth > _DEEPEST:
        raise InputError("the LaTeX is nested too deeply")
    rest = deque(tokens)
    while rest:
        if rest[0] == "{":
            yield from typeset(take_argument(rest), style, depth + 1)
            continue
        token = rest.popleft()
        if token in macros.SMALL_SIZES or token == "\\color":  # these hold until the group ends
            style = strongest(style, _style_of(token, rest))
        elif token in macros.STYLES or token in ("^", "\\textcolor"):
            inner = strongest(style, _style_of(token, rest))
            yield Piece("^" if token == "^" else "", inner)
            yield from typeset(take_argument(rest), inner, depth + 1)
        else:
            run = [_printed(token, rest)]
            while rest and (rest[0] in macros.SIGNS or not rest[0].startswith(("\\", "{", "^"))):
                run.append(_printed(rest.popleft(), rest))
            yield Piece("".join(run), style)


def unknown_macros(text: str) -> list[str]:
    """The macros that `typeset` left in a text, but for the symbols of names."""
    return [macro for macro in re.findall(r"\\[a-zA-Z]+", text) if macro not in macros.SYMBOLS]


def formula_pieces(formula: str) -> list[Piece] | None:
    """The text of a formula in HTML or Markdown, if it is a number. A name stays as typed."""
    pieces = list(typeset(tokens_of(formula)))
    number = plain_text(piece for piece in pieces if piece.style == "plain")
    return pieces if number and is_value(number) else None


def _style_of(macro: str, rest: Tokens) -> Style:
    """The style that a macro gives. White digits may be padding, as small ones may be a mark."""
    if macro in ("\\color", "\\textcolor"):
        _, colour = take_arguments(rest, "[{")
        return "set off" if "".join(colour) == "white" else "plain"
    return "set off" if macro in macros.SMALL_SIZES else macros.STYLES.get(macro, "raised")


def _printed(token: str, rest: Tokens) -> str:
    """What one token prints, with the arguments that it takes from those after it."""
    if token in macros.SIGNS or token in macros.LOOKS:
        take_arguments(rest, macros.LOOKS.get(token, ""))
        return macros.SIGNS.get(token, "")
    if token in macros.ACCENTS:
        letter = "".join(take_argument(rest)).removeprefix("\\")
        return unicodedata.normalize("NFC", letter + macros.ACCENTS[token])
    if token in macros.FRACTIONS:
        numerator, denominator = map("".join, take_arguments(rest, "{{"))
        if numerator.isdigit() and denominator.isdigit():
            return f" {numerator}/{denominator}"  # the space keeps it apart from a whole part
        return f"({numerator})/({denominator})"
    if token in macros.SPLIT_CORNERS:
        _, first, second = take_arguments(rest, "[{{")
        rest.extendleft(reversed([*first, " ", "/", " ", *second]))
        return ""
    is_a_font = token.startswith(("\\text", "\\math")) and next_token(rest) == "{"
    if is_a_font or token.endswith("rule"):
        return ""
    return " " if token.isspace() else token
