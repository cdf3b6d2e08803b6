"""Source code as words and bracketed groups, which is all that an array of numbers needs.

Python, C, Java, JavaScript, MATLAB and printed numpy arrays differ in their brackets, separators
and comments, so no one language's parser reads them all.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias, cast

from attrs import Factory, define, frozen

from dpref import limits
from dpref.errors import InputError

Kind: TypeAlias = Literal["string", "word", "separator", "newline"]

_CLOSING = {"[": "]", "{": "}", "(": ")", "": ""}
_NAME = re.compile(r"&|[^\W\d][\w.<>!]*")
_NUMBER = re.compile(r"""["']?[-+−$]?\.?\d""")
_TOKEN = re.compile(
    r"""(?P<comment>(?m:^[ \t]*%\{[ \t]*$)(?s:.*?)(?:%\}|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?:\#|//|%).*)
    |(?P<string>"(?:[^"\\\n]|\\.)*+"|(?<![\w\])}])'(?:[^'\\\n]|\\.)*+')
    |(?P<open>[\[{(])
    |(?P<close>[\]})])
    |(?P<separator>[,;])
    |(?P<newline>\n)
    |(?P<word>[:=]|(?:[^\s\[\]{}(),;:="\#%/]|/(?![/*])|(?<=\d)%)++|\S)
    """,
    re.VERBOSE,
)


@frozen
class Token:
    """A word, such as a number or a name; a string with its quotes; or what separates them."""

    kind: Kind
    text: str
    line: int


@define(eq=False)
class Group:
    """What lies between a pair of brackets. It is filled in as the text is read."""

    bracket: str
    line: int
    items: list["Token | Group"] = Factory(list)
    is_closed: bool = False

    @property
    def groups(self) -> list["Group"]:
        return [item for item in self.items if isinstance(item, Group)]

    def tokens(self) -> Iterator[Token]:
        """The tokens in it, at any depth."""
        for item in self.items:
            if isinstance(item, Group):
                yield from item.tokens()
            else:
                yield item

    def count_of_numbers(self) -> int:
        """How many numbers it holds, quoted or not."""
        return sum(bool(_NUMBER.match(token.text)) for token in self.tokens())


Item: TypeAlias = Token | Group


def is_name(item: Item) -> bool:
    """Whether it names a variable, a type or a function, as np.array and vec! do."""
    return isinstance(item, Token) and item.kind == "word" and bool(_NAME.fullmatch(item.text))


def text_of(items: Sequence[Item], without: Sequence[Group] = ()) -> str:
    """Some items roughly as they were written, less certain groups."""
    parts = []
    for item in items:
        if isinstance(item, Token):
            parts.append(item.text if item.kind == "separator" else " " + item.text)
        elif item not in without:
            inside = text_of(item.items, without)
            parts.append(item.bracket + inside + _CLOSING[item.bracket])
    return "".join(parts).strip(" ")


@frozen
class Code:
    """A whole text, as a group with no brackets, and its comments."""

    top: Group
    comments: list[str]


def parse_code(text: str) -> Code:
    """A bracket that closes nothing is an ordinary word, as in the prose around some code."""
    open_groups, comments, line = [Group("", 1)], [], 1
    for match in _TOKEN.finditer(text):
        kind, current = match.lastgroup, open_groups[-1]
        if kind == "comment":
            comments.append(match[0])
        elif kind == "open":
            open_groups.append(Group(match[0], line))
            current.items.append(open_groups[-1])
        elif kind == "close" and current.bracket:
            open_groups.pop().is_closed = True
        else:
            kind = "word" if kind == "close" else kind
            current.items.append(Token(cast(Kind, kind), match[0], line))
        line += match[0].count("\n")
        if len(open_groups) > 5 * limits.NESTING:
            raise InputError(f"line {line}: the brackets are nested too deeply")
    return Code(open_groups[0], comments)
