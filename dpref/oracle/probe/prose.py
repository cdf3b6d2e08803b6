"""What each pattern finds in a program's replies."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise

from dpref.errors import InputError
from dpref.oracle.probe import patterns
from dpref.oracle.probe.extractors import (
    Extractor,
    Plan,
    Plans,
    Probed,
    Values,
    as_plan,
    as_value,
    distinct,
)
from dpref.oracle.probe.patterns import MOST_IN_A_LINE, line_around, tokens_in
from dpref.oracle.run import replies
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.replies import Pattern

MODELS = (0, 1, 2, 5)  # the replies from whose text the patterns are made


class Prose:
    """The replies to the samples, in one dialect."""

    def __init__(self, dialect: Dialect, samples: Sequence[Probed], texts: Sequence[str]) -> None:
        self.dialect, self.samples, self.texts = dialect, samples, texts
        # Under the layout `tests`, a pattern must skip an earlier reply. A neighbour's stands in.
        self.whole = list(texts)
        if "tests" in dialect.layout:
            self.whole = [texts[i ^ 1] + text for i, text in enumerate(texts)]

    def _candidates(
        self, given: Pattern | None, make: Callable[[str, Probed], Iterator[str]]
    ) -> list[Pattern]:
        if given:
            return [given]
        models = [i for i in MODELS if i < len(self.samples)]
        made = (source for i in models for source in make(self.texts[i], self.samples[i]))
        return [*map(_compiled, dict.fromkeys(made))]

    def values(self) -> list[Values]:
        """The extractors that may hold the value."""
        extractors = []
        for pattern in self._candidates(self.dialect.find_value, patterns.value_patterns):
            found = [as_value(_or_none(replies.value_in, text, pattern)) for text in self.whole]
            extractors.append(Extractor(pattern.pattern, found, self._is_announced(pattern)))
        return distinct(extractors)

    def _is_announced(self, pattern: Pattern) -> bool:
        """Whether the number has a word before it, or no other of its size on its line."""
        text, sample = self.texts[0], self.samples[0]
        for match in list(pattern.finditer(text))[-1:]:
            before, after = line_around(text, *match.span(1))
            others = (token.number for token in tokens_in(f"{before} {after}"))
            has_a_label = re.search(r"([^\W\d]|=)\W*\Z", before)
            return bool(has_a_label) or all(map(sample.could_be_an_amount, others))
        return False

    def plans(self) -> list[Plans]:
        """The extractors that may hold the plan."""
        candidates = self._candidates(self.dialect.find_plan, patterns.plan_patterns)
        if not self.dialect.find_plan:
            candidates = [*filter(self._has_the_count, candidates)]
        extractors = {}
        for pattern in sorted(candidates, key=replies.is_numbered, reverse=True):
            found = [self._plan(pattern, i) for i in range(len(self.samples))]
            has_gaps = replies.is_numbered(pattern) and not self._names_every_enterprise(pattern)
            is_set_apart = self._is_set_apart(pattern, found)
            extractors[pattern] = Extractor(pattern.pattern, found, is_set_apart, has_gaps)
        amounts = {pattern: self._amounts_found(pattern) for pattern in extractors}
        numbered = [
            pattern
            for pattern, extractor in extractors.items()
            if replies.is_numbered(pattern) and extractor.stands_out and None not in extractor.found
        ]

        def is_a_part(pattern: Pattern) -> bool:
            """Entries are read whole and by their numbers, however well a part would do."""
            if replies.is_numbered(pattern):
                return any(amounts[pattern] < amounts[other] for other in numbered)
            return any(amounts[pattern] <= amounts[other] for other in numbered)

        return distinct(
            extractor for pattern, extractor in extractors.items() if not is_a_part(pattern)
        )

    def _amounts_found(self, pattern: Pattern) -> set[tuple[int, int]]:
        """Each number that it takes for an amount: in which reply it is, and where it ends."""
        group = "x" if replies.is_numbered(pattern) else 1
        return {
            (i, match.start(group) + number.end())
            for i, text in enumerate(self.texts)
            for match in pattern.finditer(text)
            for number in re.finditer(replies.NUMBER, match[group] or "")
        }

    def _has_the_count(self, pattern: Pattern) -> bool:
        """A quick test of most candidates: whether they find about one number per enterprise."""
        misses = 0
        for sample, text in zip(self.samples, self.texts, strict=True):
            matches = list(islice(pattern.finditer(text), sample.n + 1))
            if replies.is_numbered(pattern):
                fits = 1 <= len(matches) <= sample.n
            else:
                found = re.findall(replies.NUMBER, " ".join(match[1] for match in matches))
                fits = sample.n - 1 <= len(found) <= sample.n
            if not fits:
                misses += 1
            if 2 * misses > len(self.samples):
                return False
        return True

    def _plan(self, pattern: Pattern, i: int) -> Plan | None:
        text, n = self.texts[i], self.samples[i].n
        if replies.is_numbered(pattern):
            plan = _or_none(replies.numbered_plan_in, text, pattern, n)
            return as_plan(plan) if len(pattern.findall(text)) <= n else None
        plan = as_plan(_or_none(replies.amounts_in, text, pattern))
        if "tests" not in self.dialect.layout or not plan:
            return plan
        after_another = as_plan(_or_none(replies.amounts_in, self.whole[i], pattern)) or ()
        is_last = len(after_another) % len(plan) == 0 and after_another[-len(plan) :] == plan
        return plan if is_last else None

    def _names_every_enterprise(self, pattern: Pattern) -> bool:
        if not replies.is_numbered(pattern):
            return False
        for sample, text in zip(self.samples, self.texts, strict=True):
            named = [_or_none(replies.place_named, m, sample.n) for m in pattern.finditer(text)]
            if len(named) != sample.n or set(named) != set(range(sample.n)):
                return False
        return True

    def _is_a_list_of_the_funded(self, pattern: Pattern) -> bool:
        """Any two small numbers might pass for an entry, so most replies must have a line of it."""
        matches = [pattern.search(text) for text in self.texts]
        on_one_line = [match for match in matches if match and "\n" not in match[0].strip()]
        return 4 * len(on_one_line) >= 3 * len(matches)

    def _is_set_apart(self, pattern: Pattern, found: Sequence[Plan | None]) -> bool:
        """Whether the amounts are no column of a table, and no part of a prompt or an echo."""
        text = next(filter(pattern.search, self.texts), "")
        group = "x" if replies.is_numbered(pattern) else 1
        spans = [match.span(group) for match in pattern.finditer(text)]
        lines = [line_around(text, *span) for span in spans]
        for (start, end), (before, after) in zip(spans, lines, strict=True):
            entries = sum(start - len(before) <= other <= end + len(after) for other, _ in spans)
            if len(tokens_in(f"{before} {after}")) >= MOST_IN_A_LINE * entries:
                return False
        depends_on_incomes = found[::2] != found[1::2]  # as no prompt does
        if replies.is_numbered(pattern) and not self._names_every_enterprise(pattern):
            return depends_on_incomes and self._is_a_list_of_the_funded(pattern)
        if depends_on_incomes:
            return True
        rests = (pattern.sub("", after) for _, after in lines)
        return not any(re.search(r"^[\s,.]*[1-9]\d*[^:]|[:?>]\s*\Z", rest) for rest in rests)

    def may_hide_a_plan(self, budget: int) -> bool:
        """Whether a few small numbers change with the incomes, as those of a plan do."""
        small = [
            [t.number for t in tokens_in(text) if sample.could_be_an_amount(t.number)]
            for sample, text in zip(self.samples, self.texts, strict=True)
        ]
        changes = 0
        for one, other in list(pairwise(small))[::2]:
            differences = sum(map(Fraction.__ne__, one, other)) + 2 * abs(len(one) - len(other))
            if 2 <= differences <= 2 * max(sample.n for sample in self.samples):
                changes += 1
        has_a_table = len(small[0]) > self.samples[0].n * (budget + 1)
        return changes >= 3 and not has_a_table


@lru_cache(maxsize=8192)  # the dialects of one program have the same candidates, more than re keeps
def _compiled(source: str) -> Pattern:
    return re.compile(source)


def _or_none(read: Callable[..., object], *arguments: object) -> object:
    try:
        return read(*arguments)
    except InputError:
        return None
