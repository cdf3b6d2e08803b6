"""JSON and TOML with exact numbers, read into plain data and written from it."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from dpref import limits
from dpref.errors import InputError, described, quoted, suggestion
from dpref.exact import decimal, exact, written

_REPEATED = object()  # stands for the value of a repeated key, until its path is known
_TENS = [10**i for i in range(40)]
_LINE = 80  # characters, of a list or an object that is written on one line
_TOO_DEEP = "the file is nested too deeply; no dpref format needs so many levels"


def exact_literal(text: str) -> Fraction | Decimal:
    """A JSON number. An unusual one stays a Decimal, to be checked where its path is known."""
    if len(text) > 40 or "e" in text or "E" in text:
        return decimal(text)
    whole, _, part = text.partition(".")
    return Fraction(int(whole + part), _TENS[len(part)])


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        found[key] = _REPEATED if key in found else value
    return found


def parse_json(text: str, inexact: Callable[[str], object] = exact_literal) -> Any:
    """`inexact` reads the numbers that have a point or an exponent."""
    try:
        return json.loads(
            text,
            parse_float=inexact,
            parse_int=lru_cache(4096)(exact_literal),
            parse_constant=Decimal,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {_cause(error)}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None


def _cause(error: json.JSONDecodeError) -> str:
    """The parser's own words, or better ones for two usual slips."""
    before = error.doc[: error.pos].rstrip()[-1:]
    after = error.doc[error.pos : error.pos + 5]
    if before == "," and after[:1] in ("]", "}"):
        return f"remove the comma before {after[0]}"
    if before.isdigit() and re.match(r"/ *\d", after):
        return 'a fraction needs quotes, as in "1/3"'
    return error.msg.removesuffix(" at")


def parse_toml(text: str) -> Any:
    """TOML as plain data, in which a number with a point keeps its digits."""
    import tomllib  # JSON users do not pay for this import

    # tomllib takes quadratic time and memory over a key of very many dotted parts.
    part = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\."""
    if re.search(rf"(?m)(?:^|[\[{{,])(?:{part}){{{limits.NESTING}}}", text):
        raise InputError(_TOO_DEEP)
    try:
        return tomllib.loads(text, parse_float=decimal)
    except tomllib.TOMLDecodeError as error:
        hint = '; TOML has no null, so write "-" for not allowed' if "null" in text else ""
        raise InputError(f"not valid TOML: {error}{hint}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:  # int() refuses very long literals
        raise InputError("an integer is too long for TOML; write it as a string") from None


def keyed(value: object, known: Collection[str], required: Collection[str] = ()) -> dict[str, Any]:
    """An object that has the required keys, only known keys, and none of them twice."""
    if not isinstance(value, dict):
        raise InputError(f"expected an object, found {described(value)}")
    for key, item in value.items():
        if key not in known:
            raise InputError(f"unknown key {quoted(str(key))}; {suggestion(str(key), known)}")
        if item is _REPEATED:
            raise InputError(f"the key {quoted(key)} is repeated")
    for key in required:
        if key not in value:
            raise InputError(f"the key {key!r} is missing")
    return dict(value)


class Spelt(str):
    """JSON text that `json_text` puts in its place as it is."""


def json_text(
    value: object, *, strings: bool = False, ascii: bool = True, indent: str | None = None
) -> str:
    """JSON in which a Fraction keeps every digit, which the json module cannot write as a number.

    A fraction with no finite decimal is a string, as all are with `strings`. With `indent`,
    whatever does not fit on a line is spread over several.
    """
    if isinstance(value, Spelt):
        return value
    if isinstance(value, Fraction | Decimal):
        text = written(exact(value))
        return f'"{text}"' if strings or "/" in text else text
    if not isinstance(value, dict | list | tuple):
        return json.dumps(value, ensure_ascii=ascii)
    inner = None if indent is None else indent + "  "
    items = list(value.values() if isinstance(value, dict) else value)
    parts = [json_text(item, strings=strings, ascii=ascii, indent=inner) for item in items]
    opening, closing = "[]"
    if isinstance(value, dict):
        opening, closing = "{}"
        colon = ":" if indent is None else ": "
        keys = [json.dumps(key, ensure_ascii=ascii) for key in value]
        parts = [key + colon + part for key, part in zip(keys, parts, strict=True)]
    return opening + _laid_out(items, parts, indent) + closing


def _laid_out(items: list[object], parts: list[str], indent: str | None) -> str:
    """The texts of a container's items: packed, on one line, or each on a line of its own."""
    if indent is None:
        return ",".join(parts)
    is_flat = not any(isinstance(item, dict | list | tuple) for item in items)
    is_short = sum(map(len, parts)) < _LINE
    if indent and (is_flat or is_short):
        return ", ".join(parts)
    return ",".join(f"\n{indent}  {part}" for part in parts) + f"\n{indent}"


def streamed_json(data: dict[str, Any], key: str, items: Iterable[object]) -> Iterator[str]:
    """The JSON of the data with one more key, whose list is too long to be held in memory."""
    opening, _, closing = json.dumps({**data, key: []}).rpartition("]")
    yield opening
    separator = ""
    for item in items:
        yield separator + json.dumps(item)
        separator = ", "
    yield "]" + closing
