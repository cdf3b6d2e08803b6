"""Find a number that may be the budget, in a title, a caption or other text around the table."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import frozen

from dpref.files.tables.cells import unplaced
from dpref.files.tables.header_words import hints_at_amounts
from dpref.files.tables.records import Omitted
from dpref.files.tables.sequences import number
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_MOST_TEXTS = 500
_NUMBER = r"(?<![a-zA-Z\d.,])(?:\d{1,3}(?:[ ,']\d{3})+(?!\d)|\d+(?:[.,]\d+)?)"
_SERIAL_NUMBER = (
    r"(?i)(tab(le|elle|la|leau|ela)?|sheet|page|variant|problem|task|example|exercise|aufgabe"
    r"|табл\w*|лист|вариант|задача|пример|задание|表|例|№|no)\.? ?[\d.-]+"
)
_BUDGET_WORDS = r"(?i)(budget|funds|capital|бюджет\w*|средств\w*|预算|予算)"
_CALLED_THE_BUDGET = _BUDGET_WORDS + r"( \w)?( is| of)? ?[:=：—]? ?[$€£¥]?$"


@frozen
class Mention:
    """A number in a text."""

    text: str
    value: Fraction
    is_called_budget: bool  # as in "a budget of 40"
    is_stressed: bool  # as in "Stock: 40", or anywhere in a text that speaks of funds


def stated_budget(omitted: Sequence[Omitted], problem: Allocation | MultiYear) -> Mention | None:
    """The likeliest other budget, unless the text seems to state the one that was taken."""
    mentions = [mention for part in omitted[:_MOST_TEXTS] for mention in _mentions(part)]
    called = [mention for mention in mentions if mention.is_called_budget]
    if any(mention.value == problem.budget for mention in called or mentions):
        return None
    if called:
        return called[0]
    count = len(problem.enterprises)

    def is_plausible(mention: Mention) -> bool:
        spendable = mention.value % problem.step == 0 and mention.value <= count * problem.budget
        return spendable and (mention.is_stressed or mention.value != count)

    def unlikeliness(mention: Mention) -> tuple[bool, bool, str, Fraction]:
        return mention.value == count, not mention.is_stressed, mention.text, mention.value

    return min(filter(is_plausible, mentions), key=unlikeliness, default=None)


def _mentions(part: Omitted) -> Iterator[Mention]:
    """The numbers of prose, but for the 2 of "Table 2". Of a comment, only one called a budget."""
    text = re.sub(_SERIAL_NUMBER, lambda serial: " " * len(serial[0]), part.text)
    speaks_of_funds = hints_at_amounts(unplaced(part.text))
    for match in re.finditer(_NUMBER, text):
        value = number(unplaced(match[0]))
        before = part.text[max(0, match.start() - 40) : match.start()]
        follows_a_sign = bool(re.search(r"[:=：] ?\D{0,2}$", before))
        is_a_year = bool(re.fullmatch(r"(19|20)\d\d", match[0])) and not follows_a_sign
        is_called_budget = bool(re.search(_CALLED_THE_BUDGET, before)) and not is_a_year
        if value and (part.is_prose or is_called_budget):
            yield Mention(part.text, value, is_called_budget, follows_a_sign or speaks_of_funds)
