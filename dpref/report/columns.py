"""States and controls as the columns of a table, under a model's own words."""

from dpref.coordinates import coordinates
from dpref.engine.families.words import Words, labels


def step_heading(words: Words) -> str:
    """What stands above the names of the steps."""
    return "enterprise" if words.step_names else words.step


def step_name(words: Words, k: int) -> str:
    """The name of step k, or else its number."""
    return words.step_names[k - 1] if words.step_names else str(k)


def parts(words: Words, value: object) -> tuple[object, ...]:
    """A state or a control, with an entry for each of its columns."""
    return coordinates(value) if words.numeric else (value,)


def next_headings(words: Words) -> list[str]:
    """The columns of the next state. Of funds and past totals, only the funds need showing."""
    if not words.numeric:
        return []
    names = labels(words.state)
    if words.funded:
        names = names[:1]
    return [f"next {name}" for name in names]


def next_parts(words: Words, state: object) -> tuple[object, ...]:
    """The entries under `next_headings`."""
    return parts(words, state)[: len(next_headings(words))]
