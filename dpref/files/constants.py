"""A warning about a formula with no x in it. "returned": "0.8" is nearly always meant as 0.8x."""

from collections.abc import Iterator
from typing import Any

from dpref.errors import InputError, quoted
from dpref.files.functions import spelt_functions

_MEANINGS = {
    "income": "so the same is earned whatever the amount",
    "returned": "so the same comes back whatever the amount",
    "final": "so the funds left are worth the same however large they are",
}


def constant_formulas(problem: dict[str, Any]) -> Iterator[str]:
    """A warning for the first such formula under each key, in the data of a problem that was read.

    Zero is an ordinary constant. Any other gets none if it has + 0x.
    """
    warned = set()
    for key, path, entry in spelt_functions(problem):
        text = entry.get("formula") if isinstance(entry, dict) else entry
        if key not in warned and isinstance(text, str) and _is_constant(text):
            warned.add(key)
            cause = f"the formula {quoted(text)} has no x, {_MEANINGS[key]}"
            yield f"{InputError(cause, *path)}. {_remedy(text)}"


def _is_constant(text: str) -> bool:
    from dpref.files.function_syntax import function_formula, function_tokens

    if any(token.text in ("x", "past") for token in function_tokens(text)):
        return False
    return any(function_formula(text, ()).numbers.values())


def _remedy(text: str) -> str:
    is_a_number = text.strip().lstrip("-").replace(".", "", 1).isdigit()
    share = f"{text.strip()}x" if is_a_number else f"({text})x"
    return f"For that multiple of the amount, write {quoted(share)}; for the constant, add + 0x"
