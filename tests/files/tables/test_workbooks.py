"""Excel workbooks, as openpyxl and XlsxWriter save them."""

import io
from fractions import Fraction as F

import openpyxl
import pytest
import xlsxwriter
from openpyxl.worksheet.formula import ArrayFormula

import dpref
from tests.files.tables.test_tables import ROWS, incomes, names, read

TABLE = [["x", "A", "B"], [20, 8.5, 5], [40, 12, 11.5]]


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_xlsx():
    table = [["Title"], [], [None, "x", "A", "B"], [None, 20, 8.5, 5], [None, 40, 12, "11,5"]]
    assert incomes(workbook(notes=[["hello"]], data=table)) == ROWS
    assert incomes(workbook(one=[["x", "A"], [1, 0.1 + 0.2], [2, 1.234]])) == [
        (0, F("0.3"), F("1.234"))
    ]
    two = workbook(first=[["x", "A"], [1, 2]], second=table)
    assert incomes(two, sheet="second") == ROWS
    for data, options, cause in [
        (two, {}, "--sheet"),
        (two, {"sheet": "secnod"}, "did you mean 'second'"),
        (two[:300], {}, "not a readable xlsx"),
        (workbook(one=[["x", "A"], [1, 2], [2, "=B2*2"]]), {}, "row 3, column 2.*no saved result"),
    ]:
        with pytest.raises(dpref.InputError, match=cause):
            read(data, **options)


def written(change, rows=TABLE):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(rows):
            sheet.write_row(r, 0, row)
        change(sheet)
    return stream.getvalue()


def test_merged_cells():
    rows = [["x", "A", "B"], [20], [40, 12, 11.5]]
    assert incomes(written(lambda s: s.merge_range("B2:C2", 7, None), rows)) == [
        (0, 7, 12),
        (0, 7, 11.5),
    ]

    def headers(sheet):
        sheet.merge_range("A1:A2", "Funds", None)
        sheet.merge_range("B1:C1", "Plant", None)

    loaded = read(written(headers, [[], [None, 1, 2], *TABLE[1:]]))
    assert ([e.income for e in loaded.problem.enterprises], loaded.doubts) == (ROWS, ())


@pytest.mark.parametrize(
    ("change", "line", "left"),
    [
        (lambda s: s.set_column("C:C", options={"hidden": True}), "column 3", ROWS[:1]),
        (lambda s: s.set_row(2, options={"hidden": True}), "row 3", [row[:2] for row in ROWS]),
    ],
)
def test_hidden_lines_are_read_and_warned_of(change, line, left):
    data = written(change)
    assert (incomes(data), f"--ignore '{line}'" in read(data).doubts[0]) == (ROWS, True)
    assert (incomes(data, ignore=[line]), read(data, ignore=[line]).doubts) == (left, ())


def test_a_placeholder_is_warned_of_and_a_saved_result_is_not():
    for change in (
        lambda s: s.write("B3", "=B2+3.5"),
        lambda s: s.write_array_formula("C2:C3", "{=B2:B3}"),
    ):
        assert "every formula has the saved result 0" in read(written(change)).doubts[0]
    data = written(lambda s: s.write_formula("B3", "=B2+3.5", None, 12))
    assert (incomes(data), read(data).doubts) == (ROWS, ())


def test_an_array_formula_with_no_results_leaves_no_silent_holes():
    formula = ArrayFormula("B2:B3", "=A2:A3*2")
    with pytest.raises(dpref.InputError, match="no saved result"):
        read(workbook(one=[["x", "A"], [1, formula], [2]]))


def test_an_escaped_line_end_in_a_name():
    assert names(written(lambda s: s.write("B1", "North\r\nmill"))) == ["North mill", "B"]
