"""LaTeX as tokens, and the text that some tokens print."""

import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeAlias

from attrs import Factory, define

from dpref.errors import InputError
from dpref.files.tables.formats import latex_macros as macros
from dpref.files.tables.formats.styled_text import Piece, Style, plain_text, strongest

Tokens: TypeAlias = deque[str]

# A comment, the start or end of an environment, a macro, a run of white space, or one character.
_TOKEN = re.compile(r"%.*|\\(?:begin|end)\s*\{[\w*]+\}|\\[a-zA-Z]+\*?|\\[\s\S]|\s+|[\s\S]")
_CLOSING = {"{": "}", "[": "]", "(": ")"}
_DEEPEST = 50


def tokens_of(text: str) -> Tokens:
    """The tokens. The star of a macro such as \\vspace* changes nothing here, and is dropped.

    >>> list(tokens_of(r"\\textbf{12} % best"))
    ['\\\\textbf', '{', '1', '2', '}', ' ', '% best']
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


@define
class Typeset:
    """What some tokens print. It is filled in as they are read."""

    pieces: list[Piece] = Factory(list)
    footnotes: list[str] = Factory(list)
    unknown: list[str] = Factory(list)  # the macros that are not understood


def typeset(tokens: Iterable[str]) -> Typeset:
    """The text of a cell or a caption. A macro that is not understood stays in it as typed."""
    text = Typeset()
    _set_group(deque(tokens), "plain", text, depth=0)
    return text


def _set_group(tokens: Tokens, style: Style, text: Typeset, depth: int) -> None:
    """Add a group's text. A switch such as \\tiny holds until the group ends."""
    if depth > _DEEPEST:
        raise InputError("the LaTeX is nested too deeply")
    while tokens:
        if tokens[0] == "{":
            _set_group(deque(take_argument(tokens)), style, text, depth + 1)
            continue
        token = tokens.popleft()
        if token in macros.SMALL_SIZES:
            style = strongest(style, "set off")
        elif token == "\\color":
            style = strongest(style, _style_of_colour(tokens))
        elif token in macros.STYLES or token in ("^", "\\textcolor"):
            _set_styled(token, tokens, style, text, depth + 1)
        elif token in ("\\footnote", "\\footnotetext", "\\tablefootnote"):
            _, footnote = take_arguments(tokens, "[{")
            inner = Typeset()
            _set_group(deque(footnote), "plain", inner, depth + 1)
            text.footnotes.append(plain_text(inner.pieces))
        else:
            run = [_printed(token, tokens, text)]
            while tokens and _is_a_character(tokens[0]):
                run.append(_printed(tokens.popleft(), tokens, text))
            text.pieces.append(Piece("".join(run), style))


def _is_a_character(token: str) -> bool:
    """Whether the token only prints a sign, and so goes on with the same piece of text."""
    return token in macros.SIGNS or not token.startswith(("\\", "{", "^"))


def _style_of_colour(tokens: Tokens) -> Style:
    """White digits may be padding, though a cell that is all white has a dark background."""
    _, colour = take_arguments(tokens, "[{")
    return "set off" if "".join(colour) == "white" else "plain"


def _set_styled(macro: str, tokens: Tokens, outer: Style, text: Typeset, depth: int) -> None:
    """Add the argument of a macro that gives it a style."""
    if macro == "^":
        style = strongest(outer, "raised")
        text.pieces.append(Piece("^", style))
    elif macro == "\\textcolor":
        style = strongest(outer, _style_of_colour(tokens))
    else:
        style = strongest(outer, macros.STYLES[macro])
    _set_group(deque(take_argument(tokens)), style, text, depth)


def _printed(token: str, tokens: Tokens, text: Typeset) -> str:
    """What one token prints, with the arguments that it takes from those after it."""
    if token in macros.SIGNS:
        return macros.SIGNS[token]
    if token.isspace():
        return " "
    if not token.startswith("\\"):
        return "" if token == "}" else token
    if token in macros.LOOKS:
        take_arguments(tokens, macros.LOOKS[token])
        return ""
    if token in macros.ACCENTS:
        letter = "".join(take_argument(tokens)).removeprefix("\\")
        return unicodedata.normalize("NFC", letter + macros.ACCENTS[token])
    if token in _WITH_ARGUMENTS:
        return _WITH_ARGUMENTS[token](tokens)
    if token not in macros.SYMBOLS:
        text.unknown.append(token)
    return token


def _fraction(tokens: Tokens) -> str:
    """\\frac{1}{2} as 1/2, after a space that keeps it apart from a whole part."""
    above, below = map("".join, take_arguments(tokens, "{{"))
    if above.isdigit() and below.isdigit():
        return f" {above}/{below}"
    return f"({above})/({below})"


def _split_corner(tokens: Tokens) -> str:
    """A corner cell with a diagonal has two headers, which are read on with a stroke between."""
    _, first, second = take_arguments(tokens, "[{{")
    tokens.extendleft(reversed([*first, " ", "/", " ", *second]))
    return ""


def _passing_over(brackets: str, printed: str) -> Callable[[Tokens], str]:
    def macro(tokens: Tokens) -> str:
        take_arguments(tokens, brackets)
        return printed

    return macro


_WITH_ARGUMENTS = {
    **dict.fromkeys(("\\frac", "\\dfrac", "\\tfrac", "\\nicefrac", "\\sfrac"), _fraction),
    **dict.fromkeys(("\\diagbox", "\\backslashbox", "\\slashbox"), _split_corner),
    "\\hspace": _passing_over("{", "\n"),
    "\\footnotemark": _passing_over("[", ""),
    "\\begin{tabular}": _passing_over("[{", ""),  # within a cell, it stacks the cell's lines
    "\\end{tabular}": _passing_over("", ""),
}
