"""LaTeX tables are read as they are typeset."""

import pytest

from tests.files.tables.reading import CLEAN, assert_clean, assert_warned, outcome

BODY = r"x & A & B \\ 20 & 8 & 5 \\ 40 & 12 & 11"


def tabular(body=BODY, columns="rrr"):
    return f"\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}\n"


def with_cell(twelve):
    return tabular(BODY.replace("12", twelve))


def between_rows(text):
    return tabular(BODY.replace("\\\\", f"\\\\{text}\n"))


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        BODY.replace("\\\\", "\\\\\n") + "\\\\ \\hline\n",
        rf"\[ A = \left( \begin{{array}}{{c|cc}} {BODY} \end{{array}} \right) \]",
        rf"$$\begin{{bmatrix}} {BODY} \end{{bmatrix}}$$",
        rf"\begin{{tabularx}}{{0.8\textwidth}}{{XXX}} {BODY} \end{{tabularx}}",
        rf"\begin{{table}}\begin{{NiceTabular}}{{ccc}}[hvlines] {BODY} \end{{NiceTabular}}",
        rf"\begin{{array}} {BODY} \end{{array}}",
        tabular(columns=r"@{}>{\centering\arraybackslash}p{2cm}*{2}{|>{$}r<{$}}@{\hspace{2pt}}"),
        tabular(columns=r"c!{\vrule width 1pt}>{\columncolor[gray]{.9}}cc"),
        *map(with_cell, (r"\textcircled{12}", r"\mathbb{12}")),
        tabular(rf"\toprule[1pt] {BODY} \\ \bottomrule"),
        tabular(BODY.replace("\\\\", "\\tabularnewline")),
        "\\documentclass[12pt]{article}\\usepackage[margin=2cm]{geometry}\n"
        "\\begin{document}\\begin{table}[h!]\\centering\\renewcommand{\\arraystretch}{1.2}\n"
        "\\setlength{\\tabcolsep}{20pt}\\resizebox{0.8\\textwidth}{!}{%\n"
        + tabular()
        + "}\\caption{Gains}\\label{tab:20}\\end{table}\\end{document}",
        r"\begin{longtable}{rrr} \caption{Gains} \\ x & A & B \\ \endfirsthead x & A & B \\"
        r"\endhead \multicolumn{3}{r}{Continued} \\ \endfoot \bottomrule \endlastfoot"
        r" 20 & 8 & 5 \\ 40 & 12 & 11 \\ \end{longtable}",
        tabular(r"\multirow{2}{*}{x} & \multicolumn{2}{c}{Gain} \\ \cline{2-3}" + BODY[1:]),
        tabular(r" & \multicolumn{2}{c}{Gain} \\ \multirow{-2}{*}{x}" + BODY[1:]),
        tabular(BODY.replace("A", r"\begin{tabular}[c]{@{}c@{}}Plant\\ A\end{tabular}")),
        tabular(BODY.replace("x", r"\diagbox{Funds}{Plant}")),
        *map(between_rows, ("[0.5ex]", " [-2pt]", "*", r"\hline\hline", r"\cmidrule(lr){2-3}")),
        *map(between_rows, (r"\rowcolor[gray]{.9}", r"\addlinespace[3pt]", r"\hhline{=|==}")),
        *map(between_rows, (r"\noalign{\vskip 2mm}", r"\rule{0pt}{3ex}", " % a remark")),
        *map(with_cell, (r"\textbf{12}", r"{\bf 12}", r"$\mathbf{12}$", r"\cellcolor{red!20}12")),
        *map(with_cell, (r"\textcolor{red}{12}", r"{\color[HTML]{FE0000} 12}", r"\num{12}")),
        *map(with_cell, (r"\multicolumn{1}{c|}{12}", r"\$12", r"12{,}0", r"\frac{24}{2}")),
        *map(with_cell, (r"\small 12", r"12\footnotemark[1]", r"\underline{1}2")),
    ],
)
def test_what_changes_nothing_is_simply_read(text):
    assert_clean(text)


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        (tabular(BODY + "\\\\\n% 60 & 90 & 70 \\\\"), "comment '% 60 & 90"),
        (tabular(BODY + r"\\ \iffalse 60 & 90 & 70 \\ \fi"), "comment '60 & 90"),
        (tabular(BODY + r"\\ \begin{comment} 60 & 90 & 70 \end{comment}"), "comment '60 & 90"),
        (with_cell(r"\sout{95} 12"), "struck-out text '95'"),
        (with_cell(r"12\phantom{0}"), "hidden text '0'"),
        (with_cell(r"12\footnote{In 1999}"), "note 'In 1999'"),
        (with_cell(r"$12^{*}$"), "footnote mark '*'"),
    ],
)
def test_what_the_source_sets_aside_is_stated(text, stated):
    assert_clean(text, stating=stated)


@pytest.mark.parametrize(
    "cell", [r"12\textsuperscript{1}", "$12^1$", r"12\tnote{1}", r"12{\tiny 1}"]
)
def test_a_footnote_mark_is_no_digit(cell):
    found = outcome(with_cell(cell))
    assert found.incomes == CLEAN
    assert "row 3, column 2: the superscript" in found.said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_cell(r"\best{12}"), r"row 3, column 2: dpref does not know the LaTeX macro \best"),
        (with_cell(r"12\textonehalf{}"), r"macro \textonehalf"),
        (between_rows(r"\shade "), r"macro \shade"),
        (tabular(BODY + r"\\ \input{more}"), r"macro \input"),
        (with_cell(r"\makecell{12\\331}"), "is not a number"),
        (with_cell(r"12\quad 331"), "is not a number"),
        (with_cell(r"\textbf{12"), "never closed"),
        (with_cell(r"\textcolor{gray}{12} 331"), "marked up separately"),
        (with_cell("12%"), r"write \%"),
        (tabular(BODY + r"\\ \sout{60} & \sout{90} & \sout{70}"), "row 4 is struck out"),
        (tabular(r"x & A & B \\ 20 & 8 & 5 \\ 40 & 1 & 2", "rr@{.}l"), "@{.}"),
        (tabular(columns="cell{Z}{2}={c=2}{c}").replace("tabular", "tblr"), "cell{Z}"),
        (with_cell(r"\SetCell[c=2]{c} 12"), "'11' is hidden"),
        (tabular() + tabular(), "several tables"),
        (with_cell(r"\SetCell{12}"), "its markup holds '12'"),
        (with_cell(r"\multicolumn{two}{c}{12}"), "whole number"),
    ],
)
def test_what_is_not_understood_is_named(text, cause):
    assert_warned(text, cause)


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{table}\caption[Gains]{Gains from a budget of \$60}" + tabular() + r"\end{table}",
        tabular() + "\n\\caption*{Gains,\n where $B = 60$}",
        "The firm has 60 to share.\n" + tabular(),
        "% budget: 60\n" + tabular(),
    ],
)
def test_a_budget_around_the_table_is_pointed_out(text):
    assert "pass --budget 60" in outcome(text).said


@pytest.mark.parametrize("cell", [r"1\,200", "1~200", "1 200", r"\textbf{1\,200}"])
def test_a_space_may_separate_thousands(cell):
    found = outcome(with_cell(cell))
    assert (found.incomes, found.said) == ([[8, 1200], [5, 11]], "")


@pytest.mark.parametrize(
    ("settings", "cell"),
    [
        ("ccc", r"\SetCell[c=2]{c} 12"),
        ("cell{3}{2} = {c=2}{c}", "12"),
        ("cell{3-3}{2}={c=2}{c}", "12"),
    ],
)
def test_a_number_that_spans_cells_of_a_tblr_stands_for_each(settings, cell):
    body = BODY.replace("12 & 11", f"{cell} &")
    assert outcome(rf"\begin{{tblr}}{{{settings}}} {body} \end{{tblr}}").incomes == [
        [8, 12],
        [5, 12],
    ]


@pytest.mark.parametrize("cell", [r"\textminus{}12", r"\textminus{12}", "$-12$"])
def test_a_minus_sign_is_no_font(cell):
    assert outcome(with_cell(cell)).incomes == [[8, -12], [5, 11]]


@pytest.mark.parametrize("cell", [r"\cellcolor[gray]{0.9}", r"\rule{0}{0}", r"\footnotemark[1]"])
def test_a_setting_is_no_number(cell):
    found = outcome(with_cell(cell))
    assert (found.incomes, found.said) == ([[8, None], [5, 11]], "")


def test_names_keep_their_symbols():
    body = BODY.replace("A", r"$\varphi_1(x)$").replace("B", r"M\"uller \& Co")
    assert outcome(tabular(body)).names == (r"\varphi_1(x)", "Müller & Co")
