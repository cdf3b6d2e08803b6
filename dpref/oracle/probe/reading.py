"""What a dialect reads as it stands, and how to make it read what some extractors do."""

import re
from collections.abc import Sequence

from attrs import evolve

from dpref.errors import InputError
from dpref.oracle.probe import paths
from dpref.oracle.probe.extractors import Extractor, Plans, Probed, Values, as_plan, as_value
from dpref.oracle.probe.listening import MOST_READ
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect


def as_it_stands(
    dialect: Dialect, samples: Sequence[Probed], replies: Sequence[Reply]
) -> tuple[Values, Plans]:
    """What the replies say if they are read with no pattern."""
    return as_read(evolve(dialect, find_value=None, find_plan=None), samples, replies)


def as_read(
    dialect: Dialect, samples: Sequence[Probed], replies: Sequence[Reply]
) -> tuple[Values, Plans]:
    """What the dialect finds in the replies; nothing, in one that has words for a plan."""

    def answer(sample: Probed, reply: Reply) -> dict[str, object]:
        try:
            _, found = dialect.read(reply.output[:MOST_READ], sample.vector.problem)
        except InputError:
            return {}
        return (
            found
            if isinstance(found, dict) and as_plan(found.get("plan") or []) is not None
            else {}
        )

    answers = [*map(answer, samples, replies)]
    values = [as_value(one.get("value")) for one in answers]
    return Extractor("", values), Extractor("", [as_plan(one.get("plan")) for one in answers])


def extracting(dialect: Dialect, value: Values | None, plan: Plans | None) -> Dialect:
    """The dialect, with the patterns or the expression of these extractors."""
    if dialect.call:
        expression = paths.picking(dialect.call.expression, value, plan)
        return evolve(dialect, call=evolve(dialect.call, expression=expression))
    of_value, of_plan = (re.compile(one.spelling) if one else None for one in (value, plan))
    return evolve(
        dialect, find_value=dialect.find_value or of_value, find_plan=dialect.find_plan or of_plan
    )
