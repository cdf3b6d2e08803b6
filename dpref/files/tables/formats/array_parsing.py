"""Source code as words and bracketed groups, which is all that an array of numbers needs.

Python, C, Java, JavaScript, MATLAB and printed numpy arrays differ in their brackets, separators
and comments, so no one language's parser reads them all.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

from attrs import frozen

from dpref import limits
from dpref.errors import InputError

_NAME = re.compile(r"&|[^\W\d][\w.<>!]*")
_NUMBER = re.compile(r"""["']?[-+−$]?\.?\d""")
_TOKEN = re.compile(
    r"""(?P<comment>(?m:^[ \t]*%\{[ \t]*$)(?s:.*?)(?:%\}|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?:\#|//|%).*)
    |"(?:[^"\\\n]|\\.)*+"|(?<![\w\])}])'(?:[^'\\\n]|\\.)*+'
    |(?P<open>[\[{(])
    |(?P<close>[\]})])
    |[,;:=\n]|(?:[^\s\[\]{}(),;:="\#%/]|/(?![/*])|(?<=\d)%)++|\S
    """,
    re.VERBOSE,
)


@frozen
class Token:
    """A number, a name, a string with its quotes, a sign or a line end; and where it starts."""

    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@frozen
class Group:
    """What lies between a pair of brackets, or a whole text, which has none."""

    bracket: str
    items: tuple["Token | Group", ...]
    start: int
    end: int
    is_closed: bool

    @property
    def groups(self) -> list["Group"]:
        return [item for item in self.items if isinstance(item, Group)]

    def tokens(self) -> Iterator[Token]:
        """The tokens in it, at any depth."""
        for item in self.items:
            yield from item.tokens() if isinstance(item, Group) else [item]

    def count_of_numbers(self) -> int:
        """How many numbers it holds, quoted or not."""
        return sum(bool(_NUMBER.match(token.text)) for token in self.tokens())


Item: TypeAlias = Token | Group


def is_sign(item: Item, *signs: str) -> bool:
    """Whether it is one of these tokens."""
    return isinstance(item, Token) and item.text in signs


def is_name(item: Item) -> bool:
    """Whether it names a variable, a type or a function, as np.array and vec! do."""
    return isinstance(item, Token) and bool(_NAME.fullmatch(item.text))


def holds_only_groups(group: Group) -> bool:
    """Whether it has nothing but separators beside its inner groups."""
    return all(isinstance(item, Group) or item.text in ",;\n" for item in group.items)


def comments_in(code: str) -> list[str]:
    """The comments, each with its sign."""
    return [match[0] for match in _TOKEN.finditer(code) if match["comment"]]


def without_comments(code: str) -> str:
    """The code less its comments."""
    return _TOKEN.sub(lambda match: "" if match["comment"] else match[0], code)


def parse_code(code: str) -> Group:
    """The code as a group. A bracket that closes nothing is a word, as in the prose around code."""

    def group(bracket: str, start: int, depth: int) -> Group:
        if depth > 5 * limits.NESTING:
            raise InputError("the brackets are nested too deeply")
        items: list[Item] = []
        for match in matches:
            if match["open"]:
                items.append(group(match[0], match.start(), depth + 1))
            elif match["close"] and bracket:
                return Group(bracket, tuple(items), start, match.end(), is_closed=True)
            elif not match["comment"]:
                items.append(Token(match[0], match.start()))
        return Group(bracket, tuple(items), start, len(code), is_closed=not bracket)

    matches = _TOKEN.finditer(code)
    return group("", 0, 0)
