"""Text → tokens → a syntax tree. All formulas share this spelling of numbers, signs and powers."""

import ast
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal, NamedTuple, cast

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.exact import exact
from dpref.formulas.misprints import misprint

Kind = Literal["number", "word", "name", "sign"]

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")
_TOKEN = re.compile(
    rf"""
      (?P<number> (?: [0-9]+ (?: \.(?!\.) [0-9]* )? | \.[0-9]+ ) (?: [eE][-+]?[0-9]+ )? )
    | (?P<word>   '[^']*' | "[^"]*" )
    | (?P<raised> [{_RAISED}]+ )
    | (?P<name>   [^\W\d] [^\W{_RAISED}]* )
    | (?P<sign>   \*\* | // | [<>=!]= | =[<>] | <> | \.{{2,}} | \S )
    """,
    re.VERBOSE,
)
# Other spellings of Python's signs.
_SIGNS = {"^": "**", "−": "-", "–": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="}


class Token(NamedTuple):
    """A part of a formula. A sign's text is as Python spells it, and a word's has its quotes."""

    kind: Kind
    text: str


TIMES, POWER = Token("sign", "*"), Token("sign", "**")
OPEN, CLOSE = Token("sign", "("), Token("sign", ")")


class Formula(NamedTuple):
    """A syntax tree, in which each number and each word is a name such as #3."""

    tree: ast.expr
    numbers: dict[str, Fraction]
    words: dict[str, str]


@contextmanager
def reading(text: str) -> Iterator[None]:
    """An error in the block is the end of a sentence about this formula."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"the formula {quoted(text)} {error.cause}") from None
    except SyntaxError:
        cause = "has a misplaced comma, * or pair of brackets; remove it"
        raise InputError(f"the formula {quoted(text)} {cause}") from None
    except (RecursionError, MemoryError):
        raise InputError(f"the formula {quoted(text)} is nested too deeply") from None


def tokens_of(text: str) -> list[Token]:
    """The parts of a formula. Raised digits are one exponent, so x²³ is x^(23)."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        if match.lastgroup == "raised":
            _check_exponent_ends(text[match.end() :].lstrip())
            tokens += [POWER, OPEN, *tokens_of(match[0].translate(_LOWERED)), CLOSE]
        else:
            tokens.append(Token(cast(Kind, match.lastgroup), _SIGNS.get(match[0], match[0])))
        if len(tokens) > limits.TOKENS:
            raise InputError(f"has over {limits.TOKENS:,} parts")
    return tokens


def _check_exponent_ends(rest: str) -> None:
    if rest.startswith(("^", "**", *_RAISED)):
        raise InputError("has two powers in a row, which could mean two things; add brackets")


def parsed(tokens: Sequence[Token]) -> Formula:
    """The tree of these tokens. Python's parser sees only signs and stand-ins, so any name will
    do, and no number becomes a float."""
    spelt = [token.text if token.kind == "sign" else f"_{i}" for i, token in enumerate(tokens)]
    try:
        formula = Formula(ast.parse(" ".join(spelt), mode="eval").body, {}, {})
    except SyntaxError:
        texts, kinds = [token.text for token in tokens], [token.kind for token in tokens]
        raise InputError(misprint(texts, [kind == "sign" for kind in kinds])) from None
    for node in ast.walk(formula.tree):
        if isinstance(node, ast.Name):
            node.id = _restored(tokens, node.id, formula)
        elif isinstance(node, ast.Attribute):
            node.attr = _restored(tokens, node.attr, formula)
    return formula


def _restored(tokens: Sequence[Token], stand_in: str, formula: Formula) -> str:
    """The name that a stand-in is for. A number or a word is entered in the formula's lists."""
    place = int(stand_in.removeprefix("_"))
    kind, text = tokens[place]
    if kind == "name":
        return text
    name = f"#{place}"
    if kind == "word":
        formula.words[name] = text[1:-1]
        return name
    try:
        formula.numbers[name] = exact(text)
    except InputError as error:
        raise InputError(f"cannot be read: {error.cause}") from None
    return name
