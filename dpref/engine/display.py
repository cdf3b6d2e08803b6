"""The base of every solution."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """`dpref` supplies the display in notebooks, from the reports."""

    _repr_html_: ClassVar[Callable[..., str]]
