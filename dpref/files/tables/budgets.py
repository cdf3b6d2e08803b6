"""Find a number that may be the budget, in a title, a caption or other text around the table."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from dpref.files.tables.cells import unplaced
from dpref.files.tables.header_words import hints_at_amounts
from dpref.files.tables.records import Omitted
from dpref.files.tables.sequences import number
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_MOST_TEXTS = 500
_NUMBER = r"(?<![a-zA-Z\d.,])(?:\d{1,3}(?:[ ,']\d{3})+(?!\d)|\d+(?:[.,]\d+)?)"
# Three numbers or more, as in (5, 0, 5) or x = 5, 0, 5.
VECTOR = r"[(\[] ?(?:-?[\d.]+[,; ]+){2,}-?[\d.]+ ?[)\]]|[:=∈](?: -?[\d.]+[,;]){2,} -?[\d.]+"
# A link, a tag, a file's name, an index, a vector, a date, a length, and the 2 of "Table 2".
_NO_QUANTITY = (
    r"(?i)\]\([^()]*\)|\w+://\S+|<\w[^<>]*>|\S+\.(png|jpe?g|gif|svg|pdf|csv|xlsx?)\b|[_^] ?\d+"
    rf"|{VECTOR}|\d{{4}}-\d\d-\d\d|\d\d\.\d\d\.\d{{4}}|[\d.]+(pt|px|[cm]m|e[mx])\b"
    r"|^#* ?\d\. |(tab(le|elle|la|leau|ela)?|sheet|page|variant|problem|task|example|exercise|lab"
    r"|aufgabe|fig(ure)?|step|табл\w*|лист|вариант|задача|пример|задание|рис\w*|шаг|表|例|№|no)"
    r"\.? ?[\d.-]+"
)
_NEIGHBOURS = r"\d \d\d?\b"  # two numbers side by side, and not one such as 10 000
_BUDGET_WORDS = r"(?i)(budget|funds|capital|бюджет\w*|средств\w*|预算|予算)"
_CALLED_THE_BUDGET = _BUDGET_WORDS + r"( \w)?( is| of)? ?[:=：—]? ?[$€£¥]?$"


class Mention(NamedTuple):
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
        return spendable and mention.value != 1 and (mention.is_stressed or mention.value != count)

    def unlikeliness(mention: Mention) -> tuple[bool, bool, Mention]:
        return mention.value == count, not mention.is_stressed, mention

    return min(filter(is_plausible, mentions), key=unlikeliness, default=None)


def _mentions(part: Omitted) -> Iterator[Mention]:
    """The quantities in prose. In a comment or a row of numbers, only one called a budget."""
    text = re.sub(_NO_QUANTITY, "_", part.text[:10_000])
    speaks_of_funds = hints_at_amounts(unplaced(text))
    is_a_table = len(re.findall(_NEIGHBOURS, text)) > 1
    speaks_of_budget = bool(re.search(_BUDGET_WORDS, text)) and not is_a_table
    for match in re.finditer(_NUMBER, text):
        value = number(unplaced(match[0]))
        before, after = text[: match.start()][-40:], text[match.end() :]
        follows_a_sign = bool(re.search(r"[:=：] ?\D{0,2}$", before))
        is_a_year = bool(re.fullmatch(r"(19|20)\d\d", match[0])) and not follows_a_sign
        is_called_budget = bool(re.search(_CALLED_THE_BUDGET, before)) and not is_a_year
        is_in_a_row = re.search(r"\d $", before) or re.match(r" \d", after)
        is_prose = part.is_prose and (speaks_of_budget or not is_in_a_row)
        if value and (is_prose or is_called_budget):
            yield Mention(part.text, value, is_called_budget, follows_a_sign or speaks_of_funds)
