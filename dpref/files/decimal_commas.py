"""Notice decimal commas in a list, where [0, 20,3] is valid JSON or TOML for three numbers."""

import re
from collections.abc import Iterator

from dpref.errors import quoted

_BARE_COMMA = re.compile(r",(?<=[0-9],)[0-9]")
_STRING_OR_LIST = r""""(?:[^"\\\n]|\\.)*+"|#.*|[\[{(]((?:[^\[\]{}()"]|"[^"\n]{0,20}")*+)[\]})]"""


def warnings_about(text: str) -> Iterator[str]:
    """A warning for the first list that has a space after some commas, and none within pairs.

    >>> len(list(warnings_about("[0, 20,3, 36,6]"))), len(list(warnings_about("[0,20,3,36,6]")))
    (1, 0)
    """
    if not _BARE_COMMA.search(text):
        return
    for match in re.finditer(_STRING_OR_LIST, text):
        pair = _decimal_pair(match[1] or "")
        if pair:
            line = text.count("\n", 0, match.start()) + 1
            yield (
                f"line {line}: {quoted(pair)} was read as two numbers; if it is one, write it "
                "with a decimal point and no thousands separator, and if not, add a space"
            )
            return


def _decimal_pair(items: str) -> str | None:
    """The first item like 20,3 among those that a comma and a space separate."""
    spaced = [item.strip() for item in re.split(r",\s+", items.strip())]
    if len(spaced) < 2:
        return None
    pairs = [item for item in spaced if re.fullmatch(r"-?[0-9]+,[0-9]+(\.[0-9]+)?", item)]
    longer_runs = [item for item in spaced if item.rstrip(",").count(",") > 1]
    if len(pairs) <= len(longer_runs):  # a list with no spaces that goes on over several lines
        return None
    return pairs[0]
