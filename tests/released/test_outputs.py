"""What a release gave for its public names, commands and flags, it still gives.

What programs read stays as it was. Text for people may be reworded and laid out anew, but keeps its
exit status, its verdict, the rows of each table in their order, every figure of its sentences, and
whether a figure is called a maximum or a minimum.
"""

import json
import re
from itertools import chain
from pathlib import Path

import pytest

from tests.released import uses, uses_since_0_2, uses_since_0_3

USES = {"0.1.0": uses.USES, "0.2.0": uses_since_0_2.USES, "0.3.0": uses_since_0_3.USES}
OUTPUTS = {
    release: json.loads((Path(__file__).parent / f"outputs-{release}.json").read_text("utf-8"))
    for release in USES
}
RELEASED = OUTPUTS["0.1.0"]
REORDERED = {("0.1.0", "dpref explain chain-of-three.json")}  # the order of 0.3.0 is held instead

FIGURE = re.compile(r"-?\d+(?:[./]\d+)?|max(?=imum[^:.]*:)|min(?=imum[^:.]*:)")
RULE = re.compile(r"-+(  -+)+")  # under the headings of a table in text
# What a row may have gained: a note at its end, and a decimal beside a fraction.
GAINED = re.compile(r"(← plan|not reached|not needed)$| ≈ -?[\d.]+|[()]")


def is_for_people(name):
    return name.startswith(("dpref solve", "dpref explain", "dpref check")) and "--json" not in name


def in_order(wanted, found):
    remaining = iter(found)
    return all(item in remaining for item in wanted)


def tables_and_sentences(lines):
    """The tables of text, Markdown or HTML, each as its rows' cells; and the other paragraphs."""
    if lines[0] == "<!DOCTYPE html>":
        parts = [part.split("\n") for part in "\n".join(lines).split("<table")]
        tables = [[untagged(line) for line in part if line.startswith("<tr")] for part in parts]
        prose = [untagged(line) for line in lines if re.match(r"<(h\d|p)\b", line)]
    else:
        tables, prose = [], []
        for paragraph in "\n".join(lines[:-1]).split("\n\n"):
            _, *below = paragraph.split("\n")
            if below and (RULE.fullmatch(below[0]) or below[0].startswith("| --")):
                tables.append([row.replace("|", " ") for row in below[1:]])
            else:
                prose.append(paragraph)
    return [[GAINED.sub("", row.strip()).split() for row in table] for table in tables], prose


def untagged(line):
    return re.sub("<[^>]*>", " ", line)


def losses(released, lines, any_order=False):
    """The tables and the sentences of a release whose rows or figures these lines lack."""
    old_tables, old_prose = tables_and_sentences(released)
    tables, prose = tables_and_sentences(lines)
    if any_order:
        old_tables, tables = [sorted(chain(*old_tables))], [sorted(chain(*tables))]
    figures = [FIGURE.findall(paragraph.lower()) for paragraph in prose]

    def is_kept(sentence):
        return any(in_order(FIGURE.findall(sentence.lower()), found) for found in figures)

    lost_tables = [old for old in old_tables if not any(in_order(old, new) for new in tables)]
    return [
        *lost_tables,
        *(sentence for sentence in old_prose if sentence and not is_kept(sentence)),
    ]


def recorded():
    """Each release with the name of each of its outputs. Only .ci/run repeats the slow ones."""
    for release, outputs in OUTPUTS.items():
        for name in outputs:
            is_slow = name.startswith(("a run of probe", "seeded cases"))
            yield pytest.param(release, name, marks=[pytest.mark.thorough] * is_slow)


@pytest.mark.parametrize(("release", "name"), list(recorded()))
def test_what_was_released_is_still_there(release, name):
    released, lines = OUTPUTS[release][name], USES[release][name]().split("\n")
    if is_for_people(name):
        assert lines[-1] == released[-1]  # the exit status
        assert losses(released, lines, (release, name) in REORDERED) == []
        if name.startswith("dpref check"):
            assert lines[0].partition(":")[0] == released[0].partition(":")[0]
    elif name.startswith(("dpref convert", "members")) or re.match("dpref .*--json", name):
        assert lines == released
    else:  # a list, which may grow
        assert in_order(released, lines)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("dpref explain three-plants.json", "17.5", "17.6"),
        ("dpref explain three-plants.json", "21 *", "21"),
        ("dpref explain three-plants.json", "Maximum: 24.5", "Maximum: 24"),
        ("dpref explain --format markdown three-plants.json", "17.5", "17.6"),
        ("dpref explain --format html --full after-effect.json", "108.75", "108.7"),
        ("dpref solve tables-three-years.json", "1.92", "1.9"),
        ("dpref solve three-plants.json", "Maximum", "Minimum"),
        ("dpref explain --format html --full after-effect.json", "Maximum", "Minimum"),
    ],
)
def test_a_changed_figure_or_mark_would_be_noticed(name, old, new):
    assert losses(RELEASED[name], [line.replace(old, new) for line in RELEASED[name]])


def test_so_would_a_plan_whose_rows_are_reversed():
    lines = RELEASED["dpref solve three-plants.json"]
    first = next(i for i, line in enumerate(lines) if RULE.fullmatch(line)) + 1
    plan = lines[first : first + 3]
    assert losses(lines, [*lines[:first], *reversed(plan), *lines[first + 3 :]])
