"""Income tables as people type them."""

import json
import re
from fractions import Fraction as F
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.files.loading import read_problem

SAMPLES = Path(__file__).with_name("samples")
ROWS = [(0, F("8.5"), 12), (0, 5, F("11.5"))]
TABLE_1 = (
    "x,50,100,150,200,250,300,350,400\nf1(x),6,10,15,26,28,38,45,49\nf2(x),8,12,20,28,35,40,46,48\n"
)


def read(text, encoding=None, **options):
    return read_problem(
        text.encode() if isinstance(text, str) else text, "t.csv", encoding, options
    )


def incomes(text, **options):
    return [e.income for e in read(text, **options).problem.enterprises]


def names(text, **options):
    return [e.name for e in read(text, **options).problem.enterprises]


@pytest.mark.parametrize(
    "case", json.loads((SAMPLES / "expected.json").read_text("utf-8")), ids=lambda c: c["file"]
)
def test_sample(cli, case):
    done = cli("solve", SAMPLES / case["file"], *case["args"], "--json")
    if "refused" in case:
        assert done.returncode == 2
        assert all(word in done.stderr for word in case["refused"])
    else:
        assert (done.json()["value"], done.json()["plan"]) == (case["value"], case["plan"])
        assert all(name in done.stderr for name in case.get("names", []))


@pytest.mark.parametrize(
    "text",
    [
        "x,A,B\n40,12,11.5\n0,0,0\n20,8.5,5",
        "sep=;\r\nx;A;B\r\n20;8,5;5\r\n40;12;11,5\r\n",
        'x,A,B\n20,"8,5",5\n40,12,"11,5"\n',
        "x, A, B\n20, 8.5, 5\n40, 12, 11.5\n",
        ",A,B\r20,8.5,5\r40,12,11.5\r",
        "Income, 2024\n\n,,,,\n,x,A,,B\n,20,8.5,,5\n,,,,\n,40,12,,11.5\n\nSource: a book, 2020\n",
        "Table 1; in millions\nx,A,B\n20,8.5,5\n40,12,11.5\nAll figures are net\n",
        ",Enterprises,\nx,A,B\n20,8.5,5\n40,12,11.5\n",
        "Title\nx;20;40\nA;8,5;12\nB;5;11,5\nPrices of 2020\n",
        "\t20\t40\nA\t8.5\t12\nB\t5\t11.5\n",
        "## Table 1\n\n| x | **A** | B |\n|:--|--:|---|\n|20|8.5|5|\n|40|12|11.5|\n\nA note.\n",
        "x | A | B\n--|--|--\n20 | 8,5 | 5\n40 | 12 | 11,5\n",
        "+--+--+--+\n|x|A|B|\n+--+--+--+\n|20|8.5|5|\n+--+--+--+\n|40|12|11.5|\n+--+--+--+\n",
        "Table 1\nx A B\n20 8,5 5\n40 12 11,5\nSee page 4\n",
        "      A     B\n20  8.5     5\n40   12  11.5\n",
        "x  20   40\n-----------\nA  8.5  12\nB  5    11.5\n",
        "x,A,B\n$20,8.5 €,5 руб.\n$40,£12,11.5 USD\n",
        "x,A,B\n20,17/2,500%\n40,1.2E+01,11 1/2\n",
        "```csv\nx,20,40\nA,8.5,12\nB,5,11.5\n***\n```\n",
        "x;A;B\n20;8½;+5\n40;12,;11,50\n",
        ",x,A,B\n0,20,8.5,5\n1,40,12,11.5\n",
        "№ п/п;Объем средств, млн;A;B\n1;20;8,5;5\n2;40;12;11,5\n",
        "Nr.;Investition;A;B\n1.;20;8,5;5\n2.;40;12;11,5\n",
        "A B x\n8.5 5 20\n12 11.5 40\n",
        "№;Деньги;A;B\n1;20;8,5;5\n2;40;12;11,5\n",
        "Table 1\nx\t\tA\tB\n20\t8.5\t\t5\n40\t12\t11.5\n",
        "x\xa0 A\xa0 \xa0 B\n20  8.5  5\n40  12   11.5\n",
        "amount,A,B\n,kEUR,kEUR\n20,8.5,5\n40,12,11.5\n",
    ],
)
def test_layouts_and_spellings(text):
    problem = read(text).problem
    assert (incomes(text), names(text), problem.budget, problem.step) == (ROWS, ["A", "B"], 40, 20)


@pytest.mark.parametrize(
    ("text", "called"),
    [
        (
            "Amount  Plant 1  Plant 2\n20      8.5      5\n40      12       11.5\n",
            ["Plant 1", "Plant 2"],
        ),
        ("Amount   20   40\nPlant 1  8.5  12\nPlant 2  5    11.5\n", ["Plant 1", "Plant 2"]),
        ('x,"A, Inc.","B\nand C"\n20,8.5,5\n40,12,11.5\n', ["A, Inc.", "B and C"]),
        ("0 20 40\n0 8.5 12\n0 5 11.5\n", [None, None]),
        ("x,1st,2nd\n20,8.5,5\n40,12,11.5\n", ["1st", "2nd"]),
        ("k$,Funds (A),Funds (B)\n20,8.5,5\n40,12,11.5\n", ["Funds (A)", "Funds (B)"]),
        ("money,x,y\n20,8.5,5\n40,12,11.5\n", ["x", "y"]),
        ("x,A,\n20,8.5,5\n40,12,11.5\n", ["A", None]),
    ],
)
def test_names(text, called):
    assert (incomes(text), names(text)) == (ROWS, called)


@pytest.mark.parametrize(
    ("called", "encoding"),
    [
        (n, e)
        for n in (["Завод", "Б"], ["Gießen", "Café"])
        for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
    ]
    + [
        (["А", "Б"], "cp1251"),
        (["Цех №1", "Plant B"], "cp1251"),
        (["Köln", "Größe à Évry"], "cp1252"),
    ],
)
def test_encodings(called, encoding):
    assert names(f"x;{';'.join(called)}\n20;8,5;5\n40;12;11,5\n".encode(encoding)) == called


@pytest.mark.parametrize(
    ("called", "encoding"),
    [
        (["一厂", "二厂"], "gbk"),
        (["甲", "乙", "丙"], "gbk"),
        (["工場ア", "表示部門"], "shift-jis"),
        (["Фабрика", "Склад"], "cp866"),
        (["Фабрика", "Склад"], "koi8-r"),
        (["фабрика", "цех"], "koi8-r"),
    ],
)
def test_other_code_pages_are_guessed_with_a_warning(called, encoding):
    table = f"x;{';'.join(called)}\n20{';1' * len(called)}\n"
    rows = [{"name": name, "income": [1]} for name in called]
    file = json.dumps({"model": "allocation", "budget": 0, "enterprises": rows}, ensure_ascii=False)
    for text in (table, file):
        assert names(text.encode(encoding)) == called
        assert "--encoding" in read(text.encode(encoding)).warnings[0]


@pytest.mark.parametrize("name", ["ЗАВОД", "Цех №1", "Підприємство", "Фирма Б"])
def test_windows_cyrillic_gets_no_warning(name):
    loaded = read(f"x;{name}\n1;2\n".encode("cp1251"))
    assert (loaded.problem.enterprises[0].name, loaded.warnings) == (name, ())


def test_a_warning_is_one_line_and_changes_nothing(cli, tmp_path):
    (tmp_path / "t.txt").write_text("Распределить 20 млн\nx A B\n10 1 2\n20 3 3\n30 9 4\n", "utf-8")
    done = cli("solve", "t.txt")
    assert (done.returncode, "Maximum: 9" in done.stdout) == (0, True)
    assert re.fullmatch(r"dpref: warning: .* pass --budget 20\n", done.stderr)
    assert cli("solve", "t.txt", "--budget", 20).stderr == ""
    with pytest.warns(UserWarning, match="--budget 20"):
        dpref.load(tmp_path / "t.txt")


def test_steps_and_places():
    problem = dpref.loads("9,8.5,12\n9,5,11.5", amounts="none", enterprises_in="rows", step=20)
    assert (problem.budget, problem.enterprises[0].income) == (60, (0, 9, F("8.5"), 12))
    assert incomes("x,A,B\n10,1,1\n20,8.5,5\n30,1,1\n40,12,11.5\n", step=20) == ROWS
    assert incomes("x,20,40\nC,1,1\nA,8.5,12\nB,5,11.5\n", ignore=[2]) == ROWS
    with pytest.raises(dpref.InputError, match="did you mean 'mill'"):
        read("x,mill,B\n1,2,3\n", ignore="mil")


def test_discount_and_final_as_flags():
    problem = dpref.loads("x,A\n2,6\n", years=1, returned=["0.5"], discount="0.5", final="4x")
    assert dpref.solve(problem).value == 6 + F(4, 2)


def test_the_encoding_flag_overrides():
    assert names("x;Цех\n1;2\n".encode("koi8-r"), encoding="koi8-r") == ["Цех"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1 234,5", "1234.5"),
        ("1\u00a0234", 1234),
        ("1'234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", 1234567),
        ("0,125", "1/8"),
        ("−3", -3),
        ("–$3", -3),
        ("(3)", -3),
        ("12,5 %", "1/8"),
        ("-1 1/2", "-3/2"),
    ],
)
def test_numbers(cell, value):
    assert incomes(f"x;A\n1;{cell}\n") == [(0, F(value))]


def test_blanks_dashes_and_uneven_amounts():
    expected = [
        (0, None, 1, None, None, 3),
        (0, None, None, None, None, None),
        (0, None, 2, None, None, 4),
    ]
    assert incomes("x,A,B,C\n0.5,3,—,4\n0.2,1,,2\n") == expected
    assert incomes("x    A  B  C\n0.5  3  -  4\n0.2  1     2\n") == expected


def test_a_missing_zero_is_not_allowed_in_a_product():
    assert incomes("x,A\n1,50%\n", combine="product") == [(None, F(1, 2))]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,1,2\n1,5,6\n2,7,8\n", ["--amounts"]),
        ("1,2,4\n4,5,6\n7,8,9\n", ["--amounts none"]),
        ('x,A\n1,"1,234"\n', ["row 2, column 2", "'1,234'", "--decimal"]),
        ("x;A\n1;1.234\n", ["--decimal"]),
        ("x,A,B\n20,8,5,5\n40,12,11\n", ["row 2, column 4", "quotes"]),
        ("x,A,B\n20,8,5\n4O,12,11\n", ["row 3, column 1", "'4O'"]),
        ("x,A,B\n20,8,5\n4O,,\n", ["'4O'"]),
        ("x,A,B\n20,8,5\n40,n/a,n/a\n", ["row 3, column 2", "'n/a'"]),
        ("x,A,B\n20,8,5\nforty,ten,six\n", ["'forty'"]),
        ("x,A,B\n20,8,5\n40,9,6\nTotal,17,12\n", ["'Total'", "--ignore 'row 4'"]),
        ("x,20,40\nA,8,5\nB,1O,1l\n", ["row 3, column 2", "'B'"]),
        ("x A B\n20 8 5\n40 1O 6\n", ["row 3, column 2", "'1O'"]),
        ("x A B\n20 8 5\n40 9 6\n60 abc def\n", ["row 4", "'abc'"]),
        ("x A B\n20 abc def\n40 9 6\n60 10 7\n", ["row 2", "'abc'"]),
        ("x A B\n20 8 5\n40 9 6\nsixty 10 7\n", ["'sixty'"]),
        ("x 20 40\nA 8 5\nBee 1O 1l\n", ["'1O'"]),
        ("x A B C\n20 8 5 1\n40 100 6\n", ["line up"]),
        ("0,0,abc\n20,8,5\n40,9,6\n", ["'abc'"]),
        ("O,0,0\n20,8,5\n40,9,6\n", ["--amounts"]),
        ("x,A\n-1,5\n", ["negative"]),
        ("x,A\n1,1e999999999\n", ["row 2", "exponent"]),
        ("x,A\n1,1\n0.000000001,2\n", ["coarser step"]),
        ('x,A\n1,"5\n2,6\n', ["row 2", "quotes"]),
        ("A,B,amount\n0,0,0\n8,5,20\n", ["row 1, column 3", "move it"]),
        ("x,20,40\nA,8,9\nB,1,2\nTotal,9,11\n", ["'Total'", "--ignore"]),
        ("x,0,,40\nA,0,8,9\nB,0,1,2\n", ["row 1, column 3"]),
        ("3,4\n6,11,13\n4,12,17\n", ["may be the size"]),
        ("x,A\n1,2\n#N/A,#N/A\n", ["row 3", "spreadsheet's error"]),
        ("[[1, 2], ..., [3, 4]]", ["cut short"]),
        ("<html><p>Nothing here</p></html>", ["HTML", "CSV"]),
        ("x;A;B;Summe\n20;8;5;13\n40;12;11;23\n", ["'Summe'", "--ignore"]),
        ("x,A,B\n0,$ -,$ -\n20,$8,$1\n", ["row 2, column 2", "0 or not allowed"]),
        ("x A B\n1 000 120 150\n2 000 250 280\n", ["'1 000'", "two spaces"]),
        ("x A B\n20 8 5\n40 12 11\n\n17\n", ["row 5", "stands alone"]),
        ("just words\n", ["no table"]),
    ],
)
def test_refusals(text, words):
    with pytest.raises(dpref.InputError) as caught:
        read(text)
    assert all(word in str(caught.value) for word in words)


def test_flags_and_evidence_settle_ambiguities():
    assert incomes("x,1,2\n10,5,6\n20,7,8\n", amounts="column") == [(0, 5, 7), (0, 6, 8)]
    assert incomes("x,1,2\n10,5,6\n20,7,8\n", amounts="row") == [(0, 5, 6), (0, 7, 8)]
    assert incomes("x;A\n1;1,234\n", decimal="point") == [(0, 1234)]
    assert incomes("x;A\n1;1,234\n", decimal="comma") == [(0, F("1.234"))]
    assert incomes("x,A\n1,1.234\n2,1.234.567\n") == [(0, 1234, 1234567)]
    assert incomes("x;A\n1;1,234\n2;2,5\n") == [(0, F("1.234"), F("2.5"))]


def test_the_first_line_says_how_the_table_was_read(cli):
    line = cli("solve", SAMPLES / "russian-excel.csv").stdout.partition("\n")[0]
    for words in (
        "3 enterprises in columns",
        "20, 40, 60",
        "budget 60",
        "Cyrillic",
        "title",
        "earns 0",
    ):
        assert words in line


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("x,A,B\n0,-,0\n20,8,1\n", {}, "so A must get more than 0"),
        ("x;A;B\n20;8,5;5.5\n", {}, "both the point and the comma"),
        ("x;A;B\n20;8.5;1,125\n", {}, "decimal point, so '1,125' is 1125"),
        ("#,x,A\n1,20,8\n2,40,9\n", {}, "skipped the rows' numbers"),
        ("x,A,B\n20,8,1\n", {"years": 2, "returned": ["60%", "250%"]}, "returned 0.6, 2.5"),
    ],
)
def test_every_assumption_is_stated(text, options, words):
    assert words in read(text, **options).reading


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--budget", "1.000"], "two readings"), (["--years", 2, "--returned", "0,6"], "0.6 or 60%")],
)
def test_flags_typed_with_a_decimal_comma_in_mind_are_refused(cli, flags, cause):
    assert cause in cli("solve", "-", *flags, stdin="x;A;B\n500;8,5;5\n1000;12;11\n").stderr


@pytest.mark.parametrize(
    ("flags", "value"),
    [([], "98.12"), (["--method", "interpolated"], "99.08"), (["--method", "continuous"], "98.12")],
)
def test_the_sources_table_1_gives_its_problem_4(cli, flags, value):
    done = cli("solve", "-", "--years", 3, "--returned", "0.6,0.2", "--json", *flags, stdin=TABLE_1)
    assert done.json()["value"] == value


def test_a_hole_is_refused_over_years():
    with pytest.raises(dpref.InputError, match="no income at 1"):
        read("x,A\n1,-\n2,5\n", years=2, returned=[1])


@given(
    st.lists(
        st.lists(st.none() | st.decimals(-999, 999, places=2), min_size=3, max_size=3),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([",", ";", "\t", " | ", "   "]),
    st.booleans(),
    st.booleans(),
    st.sampled_from(["utf-8", "utf-16", "cp1251"]),
)
def test_what_is_typed_reads_back_equal(rows, delimiter, turned, comma, encoding):
    def cell(value):
        return (
            "-"
            if value is None
            else str(value).replace(".", "," if comma and delimiter != "," else ".")
        )

    grid = [
        ["x", "0", "5", "10", "15"],
        *([f"Цех {i}", "1", *map(cell, row)] for i, row in enumerate(rows)),
    ]
    text = "\n".join(map(delimiter.join, zip(*grid, strict=True) if turned else grid)).encode(
        encoding
    )
    assert incomes(text) == [(1, *row) for row in rows]
    assert names(text) == [row[0] for row in grid[1:]]
