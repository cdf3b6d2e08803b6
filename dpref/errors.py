"""The errors that dpref raises on purpose. A problem with no plan is a result, not one of these."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")


class DprefError(ValueError):
    """Any refusal by dpref. The command line prints it and exits with status 2.

    >>> issubclass(InputError, DprefError) and issubclass(DprefError, ValueError)
    True
    """


class LimitError(DprefError):
    """A solve would take more work or memory than is allowed.

    >>> import dpref
    >>> vast = dpref.General(steps=1, start={"s": 0}, controls={"u": "1..10^12"}, gain="u")
    >>> dpref.solve(vast)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    dpref.errors.LimitError: controls.u: there are 1,000,000,000,000 values to try...
    """


class InputError(DprefError):
    """Bad input: `cause` says what is wrong, and `path` holds the keys that lead to the place.

    >>> print(InputError("expected a number", "enterprises", 0, "income"))
    enterprises[0].income: expected a number
    """

    def __init__(self, cause: str, *path: str | int) -> None:
        super().__init__(cause, *path)
        self.cause = cause
        self.path = path

    def __str__(self) -> str:
        keys = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.path)
        return f"{keys.removeprefix('.')}: {self.cause}" if keys else self.cause


class OverLimit(LimitError):
    """A LimitError that has no advice yet. If `--limit` bears on it, the need is at least
    `factor` times what is allowed."""

    def __init__(self, cause: str, factor: int | None = None) -> None:
        super().__init__(cause)
        self.factor = factor


class WrongMethod(InputError):
    """The method does not suit the problem, and there is no advice yet."""


@contextmanager
def within(*path: str | int) -> Iterator[None]:
    """Put these keys in front of the path of an InputError raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, *path, *error.path) from None


def each(convert: Callable[[A], B], items: Iterable[A]) -> tuple[B, ...]:
    """Convert every item; an InputError gains the index of the item at fault."""
    done: list[B] = []
    try:
        for item in items:
            done.append(convert(item))
    except InputError as error:
        raise InputError(error.cause, len(done), *error.path) from None
    return tuple(done)


def quoted(text: str) -> str:
    """A user's text for a message: in quotes, on one line, cut short if long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def described(value: object) -> str:
    """What was found, for a message. A container is named, not printed: it may be vast."""
    match value:
        case None:
            return "null"
        case bool():
            return str(value).lower()
        case str():
            return quoted(value)
        case list() | tuple():
            return "a list"
        case dict():
            return "an object"
    return "a number" if hasattr(value, "as_integer_ratio") else f"the type {type(value).__name__}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the likely spelling, or the choices."""
    from difflib import get_close_matches  # only errors pay for this import

    choices = list(known)
    close = get_close_matches(word[:60].lower(), choices, n=1, cutoff=0.7)
    if close:
        return f"did you mean {close[0]!r}?"
    more = f" and {len(choices) - 50:,} more" if len(choices) > 50 else ""
    return "expected one of " + ", ".join(map(quoted, choices[:50])) + more


@contextmanager
def adding_warnings(warnings: Iterable[str]) -> Iterator[None]:
    """Add these warnings to an InputError raised in the block, since one may be its true cause."""
    try:
        yield
    except InputError as error:
        raise InputError(". Also, ".join([error.cause, *warnings]), *error.path) from None
