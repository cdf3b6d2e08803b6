"""Tables with pipes, drawn boxes, and the comments and prefixes of plain text."""

import pytest

from tests.files.tables.reading import CLEAN, assert_clean, assert_warned, outcome

TABLE = "| x | A | B |\n|---|---|---|\n| 20 | 8 | 5 |\n| 40 | 12 | 11 |\n"
CSV = "x,A,B\n20,8,5\n40,12,11\n"


def prefixed(sign, text):
    return "".join(sign + line for line in text.splitlines(keepends=True))


@pytest.mark.parametrize(
    "text",
    [
        "  | 20 | 40\n--|--|--\nA | 8 | 12\nB | 5 | 11\n",
        "| x | A | B |\n--|--|--\n20 | 8 | 5\n40 | 12 | 11\n",
        "┌──┬──┬──┐\n│x │A │B │\n├──┼──┼──┤\n│20│8 │5 │\n│40│12│11│\n└──┴──┴──┘\n",
        "╔══╦══╦══╗\n║x ║20║40║\n╠══╬══╬══╣\n║A ║8 ║12║\n╟──╫──╫──╢\n║B ║5 ║11║\n╚══╩══╩══╝\n",
        " x    A    B\n────────────\n 20   8    5\n 40   12   11\n",
        *(
            prefixed(sign, TABLE)
            for sign in ("> ", "> > ", "# ", "// ", " * ", "-- ", "; ", "    ")
        ),
        *(prefixed(sign, CSV) for sign in ("> ", "# ", "/// ", "% ")),
        "Table 1 of 2\n\n" + prefixed("## ", CSV.replace(",", "  ")),
        "# " + CSV.replace(",", " "),
        "Table 2. Gains in 2020\nx\tA\tB\t\t\n20\t8\t5\n40\t12\t11\n",
        TABLE.replace("| x", "\x1b[1;32m| x").replace("12", "\x1b[1m12\x1b[0m"),
        TABLE + "\n![plot](figures/20.png)\n",
        TABLE.replace("| 40", "\n| 40"),
        TABLE.replace("| 40", "\n| x | A | B |\n|---|---|---|\n| 40"),
        "/*\n2 2\n0 8 12\n0 5 11\n*/\n",
        TABLE.replace("| 40", "\n| | | |\n|---|---|---|\n| 40"),
        "2 2\n\n| A | B |\n|---|---|\n| 8 | 5 |\n| 12 | 11 |\n",
        "$,1,2\n20,8,5\n40,12,11\n",
        "/*\n" + prefixed(" * ", TABLE) + " */\n",
        *(TABLE.replace("12", cell) for cell in ("**12**", "_12_", "***12***", "**`12`**")),
        *(TABLE.replace("12", cell) for cell in ("<b>12</b>", "[12](a.md)", r"$\mathbf{12}$")),
        *(TABLE.replace("12", cell) for cell in ("~~95~~ 12", "12[^a]", r"\$12", "&nbsp;12")),
        TABLE.replace("8", "**8**").replace("5", "**5**").replace("12", "**12**"),
    ],
)
def test_what_changes_nothing_is_read(text):
    assert_clean(text)


@pytest.mark.parametrize(
    "text",
    [
        TABLE + "<!-- | 60 | 90 | 70 | -->\n",
        TABLE.replace("| 40", "<!--\n| 60 | 90 | 70 |\n-->\n| 40"),
        CSV + "#60,90,70\n",
        CSV.replace("40", "// 60,90,70\n40"),
        (CSV + "#,60,90,70\n").replace(",", " "),
    ],
)
def test_a_commented_row_is_skipped_and_stated(text):
    assert_clean(text, stating="skipped the comment")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,20,40\nA,8,12\n#C,90,99\nB,5,11\n", "row 3 ('#C') may be a comment"),
        (TABLE + "| ~~60~~ | ~~90~~ | ~~70~~ |\n", "row 5 is struck out"),
        (TABLE.replace("12", "12[^1]"), "superscript"),
        (TABLE.replace("12", "12<sup>1</sup>"), "superscript"),
        (TABLE.replace("12", "12<br>331"), "is not a number"),
        (TABLE.replace("12", "**12** 331"), "marked up separately"),
        (TABLE.replace("12", "-<br>100"), "is not a number"),
        ("x,20,40\nThe old north mill,8,12\n# C,1,2\n# D,3,4\n# E,5,6\n", "may be a comment"),
        (TABLE.replace("12", "3*2*2"), "'3*2*2' is not a number"),
        ("x  A  B\n20  800  5\n40    11\n", "row 3 has an empty cell"),
        ("x  A  B  C\n10  132  41  165\n20  60  1  194\n30  5    1", "dash in each empty cell"),
        ("x A B C\n10 3 163\n20 1 102\n30 6 31 186", "dash in each empty cell"),
        (CSV.replace("12", '"12\n331"'), "is not a number"),
    ],
)
def test_what_is_not_understood_is_named(text, cause):
    assert_warned(text, cause)


def test_names_that_only_look_like_markup_stay():
    found = outcome(TABLE.replace("A", "$f_1(x)$").replace("B", "R&D <north>"))
    assert (found.incomes, found.names) == (CLEAN, ("$f_1(x)$", "R&D <north>"))
    assert outcome("x,20,40\n#1,8,12\n#2,5,11\n").names == ("#1", "#2")
