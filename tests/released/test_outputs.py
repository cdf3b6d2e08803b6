"""What a release gave for its public names, commands and flags, it still gives.

What programs read stays as it was. Text for people may be reworded and laid out anew, but keeps its
exit status, its verdict, every row of its tables and every figure of its sentences.
"""

import json
import re
from collections import Counter
from pathlib import Path

import pytest

from tests.released import uses, uses_since_0_2

USES = {"0.1.0": uses.USES, "0.2.0": uses_since_0_2.USES}
OUTPUTS = {
    release: json.loads((Path(__file__).parent / f"outputs-{release}.json").read_text("utf-8"))
    for release in USES
}
RELEASED = OUTPUTS["0.1.0"]

FIGURE = re.compile(r"-?\d+(?:[./]\d+)?")
RULE = re.compile(r"-+(  -+)+")  # under the headings of a table in text
# What a row may have gained: a note at its end, and a decimal beside a fraction.
GAINED = re.compile(r"(← plan|not reached|not needed)$| ≈ -?[\d.]+|[()]")


def is_for_people(name):
    return name.startswith(("dpref solve", "dpref explain", "dpref check")) and "--json" not in name


def in_order(wanted, found):
    remaining = iter(found)
    return all(item in remaining for item in wanted)


def rows_and_sentences(lines):
    """The table rows of text, Markdown or HTML, each as its cells; and the other paragraphs."""
    if lines[0] == "<!DOCTYPE html>":
        rows = [line for line in lines if line.startswith("<tr")]
        prose = [line for line in lines if re.match(r"<(h\d|p)\b", line)]
        rows, prose = ([re.sub("<[^>]*>", " ", line) for line in kind] for kind in (rows, prose))
    else:
        rows, prose = [], []
        for paragraph in "\n".join(lines[:-1]).split("\n\n"):
            _, *below = paragraph.split("\n")
            if below and (RULE.fullmatch(below[0]) or below[0].startswith("| --")):
                rows += [row.replace("|", " ") for row in below[1:]]
            else:
                prose.append(paragraph)
    return Counter(tuple(GAINED.sub("", row.strip()).split()) for row in rows), prose


def losses(released, lines):
    """The rows and the sentences of a release whose figures are missing from these lines."""
    old_rows, old_prose = rows_and_sentences(released)
    rows, prose = rows_and_sentences(lines)
    figures = [FIGURE.findall(paragraph) for paragraph in prose]
    sentences = [s for s in old_prose if not any(in_order(FIGURE.findall(s), f) for f in figures)]
    return [*(old_rows - rows), *(s for s in sentences if s)]


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in OUTPUTS for name in OUTPUTS[r]])
def test_what_was_released_is_still_there(release, name):
    released, lines = OUTPUTS[release][name], USES[release][name]().split("\n")
    if is_for_people(name):
        assert lines[-1] == released[-1]  # the exit status
        assert losses(released, lines) == []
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
    ],
)
def test_a_changed_figure_or_mark_would_be_noticed(name, old, new):
    assert losses(RELEASED[name], [line.replace(old, new) for line in RELEASED[name]])
