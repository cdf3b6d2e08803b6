"""HTML tables are read as a browser shows them."""

import pytest

from tests.files.tables.reading import CLEAN, assert_clean, assert_warned, outcome

HEAD = "<tr><th>x</th><th>A</th><th>B</th></tr>"
FIRST = "<tr><td>20</td><td>8</td><td>5</td></tr>"
SECOND = "<tr><td>40</td><td>12</td><td>11</td></tr>"
EXTRA = "<td>60</td><td>90</td><td>70</td>"
MATHML = "<math><mn>12</mn><annotation>12</annotation></math>"


def table(*parts):
    return f"<table>{''.join(parts)}</table>"


def with_cell(twelve):
    return table(HEAD, FIRST, SECOND.replace("<td>12</td>", twelve))


@pytest.mark.parametrize(
    "text",
    [
        table(f"<thead>{HEAD}</thead><tbody>{FIRST}{SECOND}</tbody>"),
        table("<thead><th>x<th>A<th>B</thead>", FIRST, SECOND),
        table(f"<thead>{HEAD}</thead><tfoot>{SECOND}</tfoot><tbody>{FIRST}</tbody>"),
        "<TABLE border=1><TR><TD>x<TD>A<TD>B<TR><TD>20<TD>8<TD>5<TR><TD>40<TD>12<TD>11",
        HEAD + FIRST + SECOND,
        "# Gains\n\nSome *words*.\n\n" + table(HEAD, FIRST, SECOND) + "\nMore words.",
        "<html><head><title>Gains</title><style>td { color: red; width: 40px } .x { display: none }"
        "</style><script>var t = '<td>7</td>';</script></head><body>" + table(HEAD, FIRST, SECOND),
        table("<tr><td>Menu</td><td>", table(HEAD, FIRST, SECOND), "</td></tr>"),
        table("<colgroup><col span=2 width=40><col></colgroup>", HEAD, FIRST, SECOND),
        table(HEAD, FIRST, SECOND, "<![if x]><tr style='display:none'><td></td></tr><![endif]>"),
        table("<tr><td rowspan=2>x<td colspan=2>Gain<tr><td>A<td>B", FIRST, SECOND),
        table("<tr><td colspan=3>Gains", HEAD, FIRST, SECOND, "<tr><td colspan=3>Net of tax"),
        table("<tr><td>x<td colspan=2>A<td>B<tr><td>20<td colspan=2>8<td>5")[:-8]
        + "<tr><td>40<td colspan = '2'>12<td>11",
        table("<tr><th rowspan=2>Plant<th colspan=2>Funds<tr><th>20<th>40")[:-8]
        + "<tr><td>A<td>8<td>12<tr><td>B<td>5<td>11",
        table(HEAD, FIRST, HEAD, SECOND),
        table("<thead><tr><th><th>A<th>B<tr><th>x<th><th></thead>", FIRST, SECOND),
        table("<tr><th><th>20<th>40<tr><th>Funds<th><th><tr><th>A<td>8<td>12<tr><th>B<td>5<td>11"),
        with_cell('<td title="a > b" style="font-weight: bold"><b><i>12</i></b></td>'),
        with_cell("<td><p class=MsoNormal><span>1</span><span>2</span><o:p></o:p></p></td>"),
        with_cell("<td>&nbsp;&#49;2<br></td>"),
        with_cell("<td><a href='/a'>12</a></td>"),
        with_cell("<td><small>12</small></td>"),
        with_cell(r"<td><span class='math inline'>\(12\)</span></td>"),
        with_cell("<td><table><tr><td>12</table></td>"),
        "<style>@media print { .n { display: none } }</style>" + with_cell("<td><b class=n>1</b>2"),
        table("<thead><tr><th rowspan=2>x<th>A<th>B</thead>", FIRST, SECOND),
        table("<tr><td><td><td>A<td>B<tr><td rowspan=2>Funds<td>20<td>8<td>5", SECOND),
    ],
)
def test_what_changes_nothing_is_simply_read(text):
    assert_clean(text)


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        (table("<caption>Table 7. Gains</caption>", HEAD, FIRST, SECOND), "caption 'Table 7"),
        (table(HEAD, FIRST, SECOND, f"<!-- <tr>{EXTRA}</tr> -->"), "comment '60 90 70'"),
        (
            table(HEAD, FIRST, SECOND, f"<template><tr>{EXTRA}</tr></template>"),
            "comment '60 90 70'",
        ),
        (with_cell("<td><del>95</del> 12</td>"), "struck-out text '95'"),
        (with_cell("<td><span style='text-decoration: line-through'>9</span>12</td>"), "'9'"),
        (with_cell("<td><span hidden>007</span>12</td>"), "hidden text '007'"),
        (with_cell("<td>12<sup>a</sup></td>"), "footnote mark 'a'"),
    ],
)
def test_what_the_page_sets_aside_is_stated(text, stated):
    assert_clean(text, stating=stated)


@pytest.mark.parametrize(
    "mark",
    [
        "<sup>1</sup>",
        "<sub>1</sub>",
        "<sup><a href='#n'>[1]</a></sup>",
        "<a href='#n'>1</a>",
        "<span style='vertical-align: super'>1</span>",
        "<span class='footnote'>1</span>",
    ],
)
def test_a_footnote_mark_is_no_digit(mark):
    found = outcome(with_cell(f"<td>12{mark}</td>"))
    assert found.incomes == CLEAN
    assert "row 3, column 2: the superscript" in found.said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table(HEAD, FIRST, SECOND, f"<tr hidden>{EXTRA}"), "row 4 is hidden"),
        (table(HEAD, FIRST, SECOND, f"<tr style='DISPLAY : none'>{EXTRA}"), "row 4 is hidden"),
        (table(HEAD, FIRST, SECOND, f"<tbody class='d-none'><tr>{EXTRA}"), "row 4 is hidden"),
        (
            "<style>.old { text-decoration: line-through }</style>"
            + table(HEAD, FIRST, SECOND, f"<tr class='a old'>{EXTRA}"),
            "row 4 is struck out",
        ),
        (
            "<style>tr:last-child { display: none }</style>"
            + table(HEAD, FIRST, SECOND, f"<tr>{EXTRA}"),
            "style may hide",
        ),
        (
            table("<col span=3><col style='visibility: collapse'>")[:-8]
            + "<tr><td>x<td>A<td>B<td>C<tr><td>20<td>8<td>5<td>1<tr><td>40<td>12<td>11<td>99",
            "style may hide",
        ),
        (with_cell("<td><s>12</s></td>"), "row 3, column 2: '12' is struck out"),
        (with_cell("<td>12<br>331</td>"), "'12 ↵ 331' is not a number"),
        (with_cell("<td><p>12</p><p>331</p></td>"), "is not a number"),
        (with_cell("<td><span class=old>12</span> 331</td>"), "marked up separately"),
        (with_cell("<td><input value=12></td>"), "row 3, column 2 shows no text"),
        (with_cell("<td><img src='12.png'></td>"), "its markup holds '12.png'"),
        (with_cell("<td><span data-value=12></span></td>"), "its markup holds '12'"),
        (with_cell("<td><script>show(12)</script></td>"), "'show(12)' is not a number"),
        (with_cell("<td><table><tr><td>12<td>13</table></td>"), "holds another table"),
        (
            with_cell(f"<td><span class=katex>{MATHML}<span>12</span></span></td>"),
            "repeats a number",
        ),
        (with_cell("<td>NaN</td>"), "write a dash"),
        (with_cell("<td>12</br>331</td>"), "is not a number"),
        (
            table("<tr><td>x<td colspan=2>A<tr><td>20<td>1<td>8<tr><td>40<td>3<td>12"),
            "column 3 was read as an enterprise",
        ),
        (table(HEAD, FIRST) + "\n" + table(HEAD, SECOND), "several tables"),
        (table(HEAD, FIRST, SECOND, "60 90 70"), "looks like a row"),
        (
            table("<tr><td rowspan=2>x<td colspan=2>A<td colspan=2>B<tr><td>c1<td>r1<td>c2<td>r2")[
                :-8
            ]
            + "<tr><td>20<td>1<td>8<td>2<td>5<tr><td>40<td>3<td>12<td>3<td>11",
            "part of another enterprise",
        ),
    ],
)
def test_what_is_not_understood_is_named(text, cause):
    assert_warned(text, cause)


@pytest.mark.parametrize(
    "text",
    [
        table("<caption>Gains from a budget of 60</caption>", HEAD, FIRST, SECOND),
        "<h2>Budget: <b>60</b></h2>" + table(HEAD, FIRST, SECOND),
        table("<tr><td>Budget<td>60") + table(HEAD, FIRST, SECOND),
        table(HEAD, FIRST, SECOND) + "<p>The firm has 60 to share.</p>",
    ],
)
def test_a_budget_around_the_table_is_pointed_out(text):
    assert "pass --budget 60" in outcome(text).said


@pytest.mark.parametrize("tag", ["script type='math/tex'", "template"])
def test_a_number_that_a_script_would_show_is_no_blank(tag):
    assert outcome(with_cell(f"<td><{tag}>12</{tag.split()[0]}></td>")).incomes == CLEAN


@pytest.mark.parametrize(
    ("meta", "encoding", "name"),
    [
        ("charset=windows-1250", "cp1250", "Łódź"),
        ("http-equiv='Content-Type' content='text/html; charset=euc-kr'", "euc-kr", "공장"),
        ("charset='windows-1251'", "utf-8", "Цех"),  # saved anew, with the old tag
    ],
)
def test_a_page_may_name_its_encoding(meta, encoding, name):
    found = outcome((f"<meta {meta}>" + table(HEAD.replace("A", name), FIRST)).encode(encoding))
    assert (found.names, found.said) == ((name, "B"), "")


def test_a_spanning_number_stands_for_each_cell():
    across = table(HEAD, "<tr><td>20<td colspan=2>8", SECOND)
    down = table(HEAD, "<tr><td>20<td rowspan=2>8<td>5<tr><td>40<td>11")
    assert outcome(across).incomes == [[8, 12], [8, 11]]
    assert outcome(down).incomes == [[8, 8], [5, 11]]


def test_enterprises_may_be_grouped_under_headers():
    groups = "<tr><td rowspan=2>x<td colspan=2>North<td colspan=2>South<tr><td>f1<td>f2<td>f3<td>f4"
    found = outcome(table(groups, "<tr><td>20<td>1<td>8<td>2<td>5<tr><td>40<td>3<td>9<td>4<td>7"))
    assert (found.names, found.said) == (("f1", "f2", "f3", "f4"), "")


def test_a_subscript_or_an_ordinal_stays_in_a_name():
    head = "<tr><th>x<th>f<sub>1</sub>(x)<th>2<sup>nd</sup>"
    assert outcome(table(head, FIRST, SECOND)).names == ("f1(x)", "2nd")
