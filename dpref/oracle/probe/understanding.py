"""Find how to talk to a program, and which problem it solves."""

import re
import time
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.probe import paths
from dpref.oracle.probe.candidates import LAST_KEYS
from dpref.oracle.probe.patterns import tokens_in
from dpref.oracle.probe.places import (
    Evidence,
    Place,
    Plans,
    Sense,
    Values,
    as_plan,
    as_value,
)
from dpref.oracle.probe.prose import Prose
from dpref.oracle.probe.samples import (
    GOALS,
    Reading,
    Sample,
    peaked_samples,
    rising_samples,
)
from dpref.oracle.run.calling import Call
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import in_order
from dpref.oracle.run.protocol import SECONDS, Solver
from dpref.oracle.run.replies import text_of
from dpref.oracle.run.runner import Pool

QUICK_SECONDS = Fraction(3, 2)  # for a sample, unless the program is slow to start
SEARCH_SECONDS = 15  # after which no round of guesses is begun
MOST_OUTPUT, MOST_READ = 100_000, 10_000  # bytes of a reply to a sample
SCREENED = 3  # the samples by which dialects are sorted out
MOST_FOLLOWED = 6  # the dialects of a batch that get the other samples too


@frozen
class Understanding:
    """How to talk to a program, and what it solves."""

    dialect: Dialect
    sense: Sense
    replies: Sequence[Reply]  # to the samples
    may_hide_a_plan: bool  # it seems to print a plan, and none was found

    @property
    def ends_badly(self) -> bool:
        """Whether it crashes or hangs after every answer, as one does that waits for a key."""
        return all(reply.trouble for reply in self.replies)


class Search:
    """Sends the samples in one dialect after another."""

    def __init__(
        self, solver: Solver, domain: Domain, pool: Pool, show: Callable[[str], None]
    ) -> None:
        timeout = solver.timeout or QUICK_SECONDS
        self.solver = evolve(solver, persistent=False, timeout=timeout, most_output=MOST_OUTPUT)
        self.may_wait_longer = solver.timeout is None
        self.domain, self.pool, self.show = domain, pool, show
        self.samples = rising_samples(domain)
        self.heard: dict[tuple[Dialect, Sample], Reply] = {}

    def replies(self, dialects: Sequence[Dialect], samples: Sequence[Sample]) -> list[Reply]:
        """The reply to each sample in each dialect. None is sent twice."""
        wanted = [(dialect, sample) for dialect in dialects for sample in samples]
        new = [key for key in wanted if key not in self.heard]
        questions = [(evolve(self.solver, dialect=d), sample.vector) for d, sample in new]
        self.heard.update(zip(new, self.pool.replies(questions), strict=True))
        self.show(f"finding how to talk to the program: {len(self.heard)} requests")
        return [self.heard[key] for key in wanted]

    def understood(self, rounds: Iterable[Sequence[Sequence[Dialect]]]) -> Understanding | None:
        """The dialect that makes the most sense of the replies, if any does."""
        deadline, given = time.monotonic() + SEARCH_SECONDS, self.solver.dialect
        has_tried_the_usual = False
        for batches in rounds:
            files = {(d.input_file, d.output_file) for batch in batches for d in batch}
            is_the_usual = (
                not has_tried_the_usual and (given.input_file, given.output_file) in files
            )
            if is_the_usual or time.monotonic() < deadline:
                found = self._best_of(batches)
                if found:
                    return self._with_its_reading(self._with_its_keys(found))
            has_tried_the_usual = has_tried_the_usual or is_the_usual
        return None

    def _best_of(self, batches: Sequence[Sequence[Dialect]]) -> Understanding | None:
        found = []
        for batch in batches:
            for dialect in self._promising(batch):
                understanding = self._in(dialect)
                if understanding and understanding.sense.is_perfect:
                    return understanding
                if understanding:
                    found.append(understanding)
        return max(found, key=lambda one: one.sense.score, default=None)

    def _promising(self, batch: Sequence[Dialect]) -> list[Dialect]:
        """Those in which the first replies hold the most numbers that a right reading gives."""
        first, *others = self.samples[:SCREENED]
        self._wait_for_a_slow_start(batch)
        pairs = zip(batch, self.replies(batch, [first]), strict=True)
        alive = [
            dialect for dialect, reply in pairs if reply.output or reply.trouble != "timed-out"
        ]
        for sample in others:
            self.replies(alive, [sample])
            alive = [dialect for dialect in alive if self._promise(dialect)]
        promises = {dialect: self._promise(dialect) for dialect in alive}
        needed = max(SCREENED, max(promises.values(), default=0) // 2)
        best = [dialect for dialect in alive if promises[dialect] >= needed]
        return sorted(best, key=promises.__getitem__, reverse=True)[:MOST_FOLLOWED]

    def _wait_for_a_slow_start(self, batch: Sequence[Dialect]) -> None:
        """If the very first requests all time out, see whether more time is all that it needs."""
        if not (self.may_wait_longer and batch):
            return
        self.may_wait_longer = False
        first = self.replies(batch[:4], self.samples[:1])
        if all(reply.trouble == "timed-out" and not reply.output for reply in first):
            patient = evolve(self.solver, dialect=batch[0], timeout=Fraction(SECONDS, 2))
            (reply,) = self.pool.replies([(patient, self.samples[0].vector)])
            if reply.trouble != "timed-out":
                self.solver = evolve(self.solver, timeout=Fraction(SECONDS))
                self.heard.clear()

    def _promise(self, dialect: Dialect) -> int:
        heard = (sample for sample in self.samples[:SCREENED] if (dialect, sample) in self.heard)
        return sum(sample.promise_of(_numbers(self.heard[dialect, sample])) for sample in heard)

    def _in(self, dialect: Dialect) -> Understanding | None:
        """What can be made of the replies in this dialect."""
        replies = self.replies([dialect], self.samples)
        texts = [_text(reply) for reply in replies]
        if len(set(texts)) == 1:
            return None
        own_values, own_plans = _as_it_stands(dialect, self.samples, replies)
        prose = Prose(dialect, self.samples, texts)
        is_given = dialect.call is not None and dialect.call == self.solver.dialect.call
        if is_given:  # the user's own expression is read as it stands
            values, plans = [own_values], [own_plans]
        elif not dialect.call:
            values, plans = prose.values(), prose.plans()
        else:
            values, plans = paths.places_in(self.samples, [_result(reply) for reply in replies])
        sense = self._sense_of(dialect, values, plans)
        if not sense:
            return None
        if dialect.find_plan:  # what the user has named is judged, however odd it looks
            sense = evolve(sense, plan=plans[0] if plans else own_plans)
        if is_given or _reads_the_same(sense, own_values, own_plans, self.samples):
            plan = own_plans if any(own_plans.found) else None
            return Understanding(dialect, evolve(sense, plan=plan), replies, False)
        may_hide_a_plan = not sense.plan and prose.may_hide_a_plan()
        return Understanding(_finding(dialect, sense), sense, replies, may_hide_a_plan)

    def _sense_of(
        self, dialect: Dialect, values: Sequence[Values], plans: Sequence[Plans]
    ) -> Sense | None:
        """A least amount is believed only if it accounts for every answer."""
        if not dialect.matrix:  # the request itself says which problem it is
            return Evidence(self.samples, Reading()).sense_of(values, plans)
        given, senses = self.domain, []
        for least, goal in product(dict.fromkeys((given.least or 0, 0, 1, 2)), GOALS):
            sense = Evidence(self.samples, Reading(goal, "all", least)).sense_of(values, plans)
            if sense and sense.is_perfect:
                return sense
            if sense and least == (given.least or 0):
                senses.append(sense)
        return max(senses, key=lambda sense: sense.score, default=None)

    def _with_its_keys(self, found: Understanding) -> Understanding:
        """Tell a menu's key from a count of tests, and find the key that ends the program."""
        given = self.solver.dialect
        bare = evolve(found.dialect, find_value=given.find_value, find_plan=given.find_plan)
        if "tests" in bare.layout and not given.layout and not self._answers_twice(bare):
            layout = in_order(*(word for word in bare.layout if word != "tests"))
            bare = evolve(bare, layout=layout, before=(*given.before, "1"))
            found = self._in(bare) or found
        if found.ends_badly and not given.call:
            endings = [evolve(bare, after=(*bare.after, key)) for key in LAST_KEYS]
            for dialect, reply in zip(
                endings, self.replies(endings, self.samples[:1]), strict=True
            ):
                if not reply.trouble:
                    return self._in(dialect) or found
        return found

    def _answers_twice(self, dialect: Dialect) -> bool:
        """Whether a count of 2 gets a longer answer than a count of 1, or begins to."""
        sample = self.samples[0]
        once, twice = self.replies([dialect, evolve(dialect, alone=False)], [sample])
        values = [[*filter(sample.could_be_a_value, _numbers(reply))] for reply in (once, twice)]
        if twice.trouble and not once.trouble:
            return twice.trouble == "crashed" and bool(_numbers(twice))
        if values[0]:
            return len(values[1]) > len(values[0])
        return len(_numbers(twice)) >= len(_numbers(once)) + sample.n

    def _with_its_reading(self, found: Understanding) -> Understanding:
        """What the user says of the problem holds, whatever the program makes of it."""
        given, own = self.domain, found.sense.reading
        least = own.least if given.least is None else given.least
        reading = Reading(given.goal or own.goal, given.spend or "all", least)
        if found.dialect.matrix and not given.spend and "falling" not in given.skip:
            reading = self._with_its_spending(found.dialect, reading)
        return evolve(found, sense=evolve(found.sense, reading=reading))

    def _with_its_spending(self, dialect: Dialect, all_spent: Reading) -> Reading:
        """Whether it may leave funds unspent is decided by its values, or else by its plans."""
        samples = peaked_samples(self.domain)
        values, plans = _as_read(dialect, samples, self.replies([dialect], samples))

        def support(reading: Reading) -> tuple[int, int]:
            evidence = Evidence(samples, reading)
            return evidence.optima(values), evidence.optimal_plans(plans)

        return max((all_spent, evolve(all_spent, spend="at-most")), key=support)

    def most_telling(self) -> tuple[str, Reply]:
        """A request and its reply, to show a user whose program was not understood."""
        asked = [dialect for dialect, sample in self.heard if sample is self.samples[0]]
        asked.sort(key=lambda dialect: dialect.uses_files)  # those with guessed files come last
        answered = [one for one in asked if not self.heard[one, self.samples[0]].trouble]
        dialect = (answered or asked)[0]
        request = dialect.request(self.samples[0].vector)
        if dialect.call:
            request += dialect.call.expression
        return request, self.heard[dialect, self.samples[0]]


def _text(reply: Reply) -> str:
    """A flood is a menu that goes round and round, so any answer is near its start."""
    is_a_flood = reply.trouble is not None and len(reply.output) > MOST_READ
    return text_of(reply.output[: MOST_READ // 10 if is_a_flood else MOST_READ])


def _result(reply: Reply) -> str:
    """What a function returned, as JSON."""
    return "null" if reply.trouble else reply.output.decode()


def _numbers(reply: Reply) -> list[Fraction]:
    return _numbers_in(_text(reply))


@lru_cache(maxsize=256)
def _numbers_in(text: str) -> list[Fraction]:
    return [token.number for token in tokens_in(text)]


def _as_it_stands(
    dialect: Dialect, samples: Sequence[Sample], replies: Sequence[Reply]
) -> tuple[Values, Plans]:
    """What the replies say if they are read with no pattern."""
    return _as_read(evolve(dialect, find_value=None, find_plan=None), samples, replies)


def _as_read(
    dialect: Dialect, samples: Sequence[Sample], replies: Sequence[Reply]
) -> tuple[Values, Plans]:
    answers = []
    for sample, reply in zip(samples, replies, strict=True):
        try:
            _, answer = dialect.read(reply.output[:MOST_READ], sample.vector.problem)
        except InputError:
            answer = None
        is_read = isinstance(answer, dict) and (as_plan(answer.get("plan") or []) is not None)
        answers.append(answer if is_read and isinstance(answer, dict) else {})
    values = [as_value(answer.get("value")) for answer in answers]
    return Place("", values), Place("", [as_plan(answer.get("plan")) for answer in answers])


def _reads_the_same(sense: Sense, values: Values, plans: Plans, samples: Sequence[Sample]) -> bool:
    """Whether no pattern is needed. A list as long as a plan is then judged, whatever it holds."""
    if values.found != (sense.value.found if sense.value else [None] * len(samples)):
        return False
    if all(plan and len(plan) == s.n for s, plan in zip(samples, plans.found, strict=True)):
        return True
    if sense.plan:
        return plans.found == sense.plan.found
    pairs = zip(samples, plans.found, strict=True)
    return all(plan is None or len(plan) == sample.n for sample, plan in pairs)


def _finding(dialect: Dialect, sense: Sense) -> Dialect:
    """The dialect, with the patterns or the expression that find these places."""
    if dialect.call:
        return evolve(
            dialect, call=Call(paths.picking(dialect.call.expression, sense.value, sense.plan))
        )
    value, plan = (re.compile(p.spelling) if p else None for p in (sense.value, sense.plan))
    return evolve(
        dialect, find_value=dialect.find_value or value, find_plan=dialect.find_plan or plan
    )
