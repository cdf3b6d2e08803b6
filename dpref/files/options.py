"""What a table alone cannot say. Each key is also a flag of the command line."""

from collections.abc import Sequence
from typing import TypedDict


class TableOptions(TypedDict, total=False):
    """The problem around a table, and the answers to its ambiguities.

    >>> import dpref
    >>> print(dpref.loads("4,9\\n5,7", amounts="none", enterprises_in="rows", step=10).budget)
    20
    """

    budget: object
    goal: str
    combine: str
    spend: str
    years: object
    returned: Sequence[object]
    discount: object
    final: object
    step: object
    amounts: str
    enterprises_in: str
    ignore: Sequence[str | int] | str | int
    decimal: str
    delimiter: str
    sheet: str
