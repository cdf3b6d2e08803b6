"""The table of incomes is found among the formulas and the other tables of a report."""

from itertools import product

import pytest

from tests.files.tables.layouts import joined, padded
from tests.files.tables.reading import CLEAN, assert_clean, outcome

INCOMES = [["x", "A", "B"], [20, 8, 5], [40, 12, 11]]
WORKING = [["s", "F2(s)", "x*"], [20, 8, 0], [40, 13, 20], [60, 19, 40]]


def markdown(rows):
    return joined([rows[0], ["---"] * len(rows[0]), *rows[1:]], " | ")


def html(rows):
    return (
        "<table>\n<tr><td>" + joined(rows, "<td>").strip().replace("\n", "\n<tr><td>") + "</table>"
    )


def latex(rows, name="tabular", columns="{rrr}"):
    body = joined(rows, " & ").replace("\n", " \\\\\n")
    return f"\\begin{{{name}}}{columns}\n{body}\\end{{{name}}}"


def fenced(rows):
    return f"```text\n{padded(rows)}```"


def code(rows):
    return f"```python\ntable = {rows}\n```"


SYNTAXES = [markdown, html, latex, fenced, code]
NO_TABLES = [
    r"$$F(s) = \begin{cases} f(s), & k = 1 \\ 0, & k > 1 \end{cases}$$",
    "\\begin{align*}\nF_1(20) &= 8 \\\\\nF_1(40) &= 12\n\\end{align*}",
    r"\[\begin{array}{l} x_1 + x_2 = 40 \\ x_i \ge 0 \end{array}\]",
    r"$x = \begin{pmatrix} 20 & 20 \end{pmatrix}$",
    html([["Student", "Ann Lee"], ["Group", "B7"]]),
    markdown([["Plant", "Amount", "Income"], ["A", 20, 8], ["B", 20, 5]]),
    "```python\nbest = [[0] * 3 for _ in range(2 + 1)]\n```",
    f"<!--\n{html(WORKING)}\n-->",
    "```{r}\nplot(x, 2)\n```",
    "Write it as a `<table>` with `<td>`, or as a `\\begin{tabular}`.",
]


def report(*parts):
    return "# Report\n\n" + "\n\nAnd then:\n\n".join(parts) + "\n"


@pytest.mark.parametrize("write", [*SYNTAXES, joined])
def test_what_cannot_be_a_table_of_incomes_is_passed_over(write):
    for other, order in product(NO_TABLES, (1, -1)):
        found = outcome(report(*[write(INCOMES), other][::order]))
        assert (found.incomes, found.said) == (CLEAN, ""), other


@pytest.mark.parametrize(
    "other",
    [
        r"$$x^* = (20, 60, 0, 20, 0)$$",
        r"$x \in \{0, 20, 60, 80\}$",
        "Plan: 20, 20, 0",
        "Plan: 20 20 0",
        "$$8 + 11 = 19, 12 + 5 = 17, 11 + 8 = 19$$",
        "Written on 2024-05-20, with a margin of 20pt.",
    ],
)
def test_a_vector_a_sum_or_a_date_is_no_row_and_no_budget(other):
    for write in SYNTAXES:
        found = outcome(report(write(INCOMES), other))
        assert (found.incomes, found.said) == (CLEAN, "")


@pytest.mark.parametrize(("write", "other"), list(product(SYNTAXES, repeat=2)))
def test_the_incomes_are_taken_before_the_working_and_a_warning_says_so(write, other):
    for order in (1, -1):
        found = outcome(report(*[write(INCOMES), other(WORKING)][::order]))
        assert found.incomes == CLEAN
        assert "several tables" in found.said


def test_the_warning_names_the_table_that_was_taken_and_the_others():
    matrix = latex([[1, 2, 3], [2, 5, 7], [3, 6, 9]], "bmatrix", "")
    said = outcome(f"{matrix}\n\n{markdown(INCOMES)}").said
    assert "the Markdown table on line 7 was taken, not the LaTeX table on line 1;" in said


@pytest.mark.parametrize("write", SYNTAXES)
def test_a_typo_does_not_make_dpref_solve_another_table(write):
    mistyped = [*INCOMES[:2], [40, "1Z", 11]]
    found = outcome(report(write(mistyped), html(WORKING)))
    assert found.incomes is None
    assert "'1Z' is not a number" in found.said


def test_nor_does_a_table_whose_cells_cannot_be_told_apart():
    ragged = "x A B C\n20 8 5 1\n40 100 6\n60 7 8 9"
    assert "do not line up" in outcome(report(ragged, html(WORKING))).said


@pytest.mark.parametrize("rows", [INCOMES, list(zip(*INCOMES, strict=True))])
@pytest.mark.parametrize("gap", [",", " ", "  ", " | "])
@pytest.mark.parametrize(
    "form",
    [
        "{0}\n```\n{1}\n{2}\n```",
        "```\n{0}\n{1}\n```\n\n```\n{2}\n```",
        "{0}\n{1}\n```\n{0}\n{2}\n```",
    ],
)
def test_a_table_goes_on_across_a_fence(rows, gap, form):
    assert outcome(form.format(*joined(rows, gap).splitlines())).incomes == CLEAN


@pytest.mark.parametrize(
    "block", ["s 20 40\nF1 8 12\nF2 8 13", "F2 8 13", "best 8 13", "2. Step 1"]
)
def test_but_not_into_a_block_of_working(block):
    assert outcome(f"```\nx 20 40\nA 8 12\nB 5 11\n```\n```\n{block}\n```").incomes == CLEAN


def test_a_very_small_table_is_still_found():
    text = report(markdown([["x", "A"], [20, 8]]), "It took 3 days and 5 pages in 2020.")
    assert outcome(text).incomes == [[8]]


def test_rows_keep_the_numbers_of_their_lines():
    text = report(latex(WORKING), markdown([*INCOMES, [60, "?", 1]]))
    assert text.split("\n")[15].startswith("60 | ?")
    assert "row 16, column 2" in outcome(text).said


def test_a_budget_in_another_table_is_pointed_out():
    assert "--budget 60" in outcome(report(html([["Budget", 60]]), markdown(INCOMES))).said


TIMINGS = [["n", "DP, ms", "Brute force, ms"], [10, 1, 5], [20, 2, 90], [30, 3, 2000]]
STEP = [["s", 0, 20, 40], [20, 8, 5, "-"], [40, 12, 13, 11]]


@pytest.mark.parametrize("other", [TIMINGS, STEP])
@pytest.mark.parametrize("amounts", [(20, 40), ("USD 20", "USD 40")])
def test_a_name_like_best_and_a_currency_do_not_hide_the_incomes(other, amounts):
    rows = [["x", "Best Buy", "B", "C"], [amounts[0], 8, 5, 1], [amounts[1], 12, 11, 2]]
    assert outcome(report(markdown(rows), markdown(other))).incomes == [*CLEAN, [1, 2]]


@pytest.mark.parametrize("order", [1, -1])
def test_with_no_amounts_a_bare_array_is_taken_before_a_table_that_has_some(order):
    listing = code([[0, 8, 12], [0, 5, 11]]).replace("]]", "]]\nprint(table[1][2])")
    text = report(*[listing, markdown(TIMINGS)][::order])
    assert outcome(text, "--amounts none").incomes == CLEAN


@pytest.mark.parametrize(
    "form",
    [
        "Each number goes in a <td> tag.\n\n{}",
        '```python\nprint("<table><tr><td>", r"\\begin{{tabular}}")\n```\n\n{}',
        "<table><tr><td>\n\n{}\n</td><td>\n\n![plot](a.png)\n\n</td></tr></table>",
        "{}## Result\nFirm | Funds | Income\n--- | --- | ---\nA | 20 | 8\nB | 20 | 5",
    ],
)
def test_other_markup_does_not_swallow_a_markdown_table(form):
    found = outcome(form.format(markdown(INCOMES)))
    assert (found.incomes, found.said) == (CLEAN, "")


def test_a_line_some_paragraphs_later_is_no_row():
    assert outcome(report(markdown(INCOMES), "60 | 19 | 40")).incomes == CLEAN


def test_a_block_that_is_joined_to_the_table_may_be_output():
    said = outcome(f"{fenced(INCOMES)}\n\n```\n60  20  20\n```").said
    assert "the block on line 8 was read as further rows" in said
    assert outcome(f"{fenced(INCOMES)}\n\nIt prints:\n```\n60  20  20\n```").incomes == CLEAN


def test_a_number_that_is_merged_across_an_enterprise_may_be_the_budget():
    rows = [["x", 0, 20, 40], ["A", 0, 8, 12], ["B", 0, 5, 11]]
    page = html(rows).replace("</table>", "<tr><td>Budget<td colspan=3>40</table>")
    assert "is one merged cell" in outcome(page).said
    assert_clean(page, "--ignore Budget")


def test_a_year_that_is_merged_down_beside_the_amounts_is_a_label():
    page = html(INCOMES).replace("<td>x", "<td>Year<td>x")
    assert_clean(page.replace("<td>20", "<td rowspan=2>2024<td>20"))


def test_a_root_is_refused_and_a_phantom_is_blank():
    root = "<math><msqrt><mn>144</mn></msqrt></math>"
    assert outcome(html([*INCOMES[:2], [40, root, 11]])).incomes is None
    found = outcome(latex([INCOMES[0], [20, 8, r"\phantom{00}"], INCOMES[2]]))
    assert (found.incomes, "phantom" in found.said) == ([[8, 12], [None, 11]], True)
