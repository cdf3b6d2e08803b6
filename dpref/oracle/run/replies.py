"""Reading a reply that is not JSON: bare numbers, or prose in which patterns find the answer.

Each reader gives the data of an answer, for the judge. An InputError means that it found none.
"""

import re
from functools import lru_cache
from typing import TypeAlias

from dpref.errors import InputError, quoted
from dpref.files.answers import parse_answer

Pattern: TypeAlias = re.Pattern[str]

NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
STATUSES = ("unsupported", "infeasible")
_JSON_NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?"
_GROUPED_THOUSANDS = r"-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?"
_DECIMAL_COMMA = r"-?[0-9]+,[0-9]+"
_FIRST_ENTERPRISE = {"k": 1, "i": 0}  # by the name of the group that holds an enterprise's number


def to_pattern(text: str) -> Pattern:
    """The value of --find-value or --find-plan."""
    try:
        pattern = re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"{quoted(text)} is not a regular expression: {error}") from None
    if not pattern.groups:
        raise InputError(f"{quoted(text)} has no group; put ( ) around the part to take")
    return pattern


def bare_answer(reply: str, problems: int = 1) -> dict[str, object]:
    """The value, and then perhaps the amounts. Of replies to several problems, the last is read."""
    words = reply.split()
    if problems > 1:
        words = _last_reply(words, problems)
    value, *amounts = words or [""]
    if value in STATUSES and not amounts:
        return {"status": value}
    return {"value": _number(value)} | ({"plan": [*map(_number, amounts)]} if amounts else {})


def _last_reply(words: list[str], problems: int) -> list[str]:
    """The problems have the same sizes, so their replies have as many words each."""
    if words and words[-1] in STATUSES:
        return words[-1:]
    numbers = [word for word in words if word not in STATUSES]
    answered = problems - (len(words) - len(numbers))
    if answered < 1 or len(numbers) % answered:
        raise InputError(f"its {len(words)} words do not make {problems} replies of one length")
    return numbers[-(len(numbers) // answered) :]


def prose_answer(
    reply: str, value: Pattern | None, plan: Pattern | None, steps: int, problems: int = 1
) -> dict[str, object]:
    """What the patterns find. `steps` is the number of enterprises, if the problem has any."""
    if reply.strip() in STATUSES:
        return {"status": reply.strip()}
    found: dict[str, object] = {}
    if value:
        found["value"] = value_in(reply, value)
    if plan and is_numbered(plan):
        last = _after_earlier_replies(reply, value, plan, problems)
        found["plan"] = numbered_plan_in(last, plan, steps)
    elif plan:
        found["plan"] = _last_plan(amounts_in(reply, plan), steps)
    return found


def value_in(reply: str, pattern: Pattern) -> object:
    """The first group of the last match. It may be spelt as 1,234.5 or as 12,5."""
    word = _groups(pattern, reply, "--find-value")[-1].strip()
    if re.fullmatch(_GROUPED_THOUSANDS, word):
        return _number(word.replace(",", ""))
    if re.fullmatch(_DECIMAL_COMMA, word):
        return _number(word.replace(",", "."))
    return _number(word)


def amounts_in(reply: str, pattern: Pattern) -> list[object]:
    """The numbers in the first group of every match."""
    parts = " ".join(_groups(pattern, reply, "--find-plan"))
    return [*map(_number, re.findall(NUMBER, parts))]


def _last_plan(amounts: list[object], steps: int) -> list[object]:
    """As with the value, if a reply holds several whole plans then the last is its answer."""
    if steps and len(amounts) % steps == 0:
        return amounts[-steps:]
    return amounts


def is_numbered(pattern: Pattern) -> bool:
    """Whether each match of a plan's pattern says which enterprise its amount is for."""
    names = pattern.groupindex.keys()
    return "x" in names and not names.isdisjoint(_FIRST_ENTERPRISE)


def numbered_plan_in(reply: str, pattern: Pattern, steps: int) -> list[object]:
    """The amounts by the enterprises' numbers, in any order. One that is not named gets 0."""
    plan: list[object] = [0] * steps
    for match in pattern.finditer(reply):
        plan[place_named(match, steps)] = _number((match["x"] or "").strip())
    return plan


def place_named(match: re.Match[str], steps: int) -> int:
    """The place, from 0, of the enterprise that a match names by its number or by a letter."""
    name = next(name for name in _FIRST_ENTERPRISE if name in match.re.groupindex)
    label, place = (match[name] or "").strip(), -1
    if re.fullmatch("[0-9]{1,9}", label):
        place = int(label) - _FIRST_ENTERPRISE[name]
    elif re.fullmatch("[A-Z]", label):
        place = ord(label) - ord("A")
    if not 0 <= place < steps:
        raise InputError(f"it gives an amount to enterprise {quoted(label)}, but there are {steps}")
    return place


def _after_earlier_replies(reply: str, value: Pattern | None, plan: Pattern, problems: int) -> str:
    """Numbered plans may differ in length, so the values show where the last reply starts."""
    values = list(value.finditer(reply)) if value else []
    first_entry = plan.search(reply)
    if problems == 1 or len(values) < problems or not first_entry:
        return reply
    *_, earlier_value, last_value = values
    if values[0].start() < first_entry.start():  # each reply gives its value, and then its plan
        return reply[last_value.end() :]
    return reply[earlier_value.end() :]


def _groups(pattern: Pattern, reply: str, flag: str) -> list[str]:
    found = [match[1] or "" for match in pattern.finditer(reply)]
    if not found:
        raise InputError(f"{flag} {quoted(pattern.pattern)} matches nothing in it")
    return found


@lru_cache(maxsize=4096)
def _number(word: str) -> object:
    """As in JSON, a point or an exponent marks a double. Any other word is left to the judge."""
    return parse_answer(word) if re.fullmatch(_JSON_NUMBER, word) else word
