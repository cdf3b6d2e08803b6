"""Excel workbooks, as openpyxl and XlsxWriter save them."""

import io
import re
import zipfile
from fractions import Fraction as F
from functools import partial

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.formula import ArrayFormula

import dpref
from tests.files.tables.reading import assert_clean, assert_warned, outcome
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
    assert ([e.income for e in loaded.problem.enterprises], loaded.warnings) == (ROWS, ())


@pytest.mark.parametrize(
    ("change", "line", "left"),
    [
        (lambda s: s.set_column("C:C", options={"hidden": True}), "column 3", ROWS[:1]),
        (lambda s: s.set_row(2, options={"hidden": True}), "row 3", [row[:2] for row in ROWS]),
    ],
)
def test_hidden_lines_are_read_and_warned_of(change, line, left):
    data = written(change)
    assert (incomes(data), f"--ignore '{line}'" in read(data).warnings[0]) == (ROWS, True)
    assert (incomes(data, ignore=[line]), read(data, ignore=[line]).warnings) == (left, ())


def test_a_placeholder_is_warned_of_and_a_saved_result_is_not():
    for change in (
        lambda s: s.write("B3", "=B2+3.5"),
        lambda s: s.write_array_formula("C2:C3", "{=B2:B3}"),
        lambda s: (s.write("B3", "=B2+3.5"), s.write_formula("A3", "=2*A2", None, 40)),
    ):
        assert "has the saved result 0" in read(written(change)).warnings[0]
    data = written(lambda s: s.write_formula("B3", "=B2+3.5", None, 12))
    assert (incomes(data), read(data).warnings) == (ROWS, ())


def test_an_array_formula_with_no_results_leaves_no_silent_holes():
    formula = ArrayFormula("B2:B3", "=A2:A3*2")
    with pytest.raises(dpref.InputError, match="no saved result"):
        read(workbook(one=[["x", "A"], [1, formula], [2]]))


def test_an_escaped_line_end_in_a_name():
    assert names(written(lambda s: s.write("B1", "North\r\nmill"))) == ["North mill", "B"]


SMALL = [["x", "A", "B"], [20, 8, 5], [40, 12, 11]]
WITH_EXTRA = [*SMALL, [60, 90, 70]]
PRINT_TITLES = (
    '<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="1">#REF!</definedName>'
    "</definedNames>"
)


def edited(change, rows=SMALL, part="worksheets/"):
    return with_part(workbook(one=rows), part, change)


def with_part(data, part, change):
    """The workbook with the XML of a part changed, as other programs would have written it."""
    source, stream = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            target.writestr(name, change(text) if part in name else text)
    return stream.getvalue()


def styled(rows, cells, **style):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell in (cell for row in book.active[cells] for cell in row):
        for key, value in style.items():
            setattr(cell, key, value)
    book.save(stream)
    return stream.getvalue()


def with_runs(*runs, cell=None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(SMALL):
            sheet.write_row(r, 0, row)
        parts = [book.add_format(run) if isinstance(run, dict) else run for run in runs]
        sheet.write_rich_string("B3", *parts, book.add_format(cell))
    return stream.getvalue()


def with_built_in_format(number):
    dated = styled(SMALL, "B3:B3", number_format="mm-dd-yy")  # which is the built-in format 14
    return with_part(dated, "styles", lambda xml: xml.replace('"14"', f'"{number}"'))


def budget_above(sheet):
    sheet.write("A1", "Funds")
    sheet.merge_range("B1:C1", 60, None)


def label_beside(sheet):
    sheet.merge_range("A2:A3", "Funds", None)


def reversing(tag):
    def change(xml):
        found = re.findall(rf"<{tag} .*?</{tag}>", xml)
        return re.sub(rf"<{tag} .*?</{tag}>", lambda _: found.pop(), xml)

    return change


def with_formula(result):
    return edited(lambda xml: re.sub(r'<c r="B3".*?</c>', f'<c r="B3" t="str">{result}</c>', xml))


@pytest.mark.parametrize(
    "make",
    [
        lambda: edited(reversing("row")),
        lambda: edited(reversing("c")),
        lambda: edited(lambda xml: re.sub(r' r="\w+"', "", xml)),
        lambda: with_formula("<f>B2+4</f><v>12</v>"),
        lambda: edited(lambda xml: xml.replace("<row ", '<row ht="12,75" ')),
        lambda: edited(lambda xml: xml.replace("</fills>", "<fill/></fills>"), part="styles"),
        lambda: edited(lambda xml: xml.replace("sheets/", "sheets\\"), part="workbook.xml.rels"),
        lambda: edited(lambda xml: re.sub("<definedNames ?/>", PRINT_TITLES, xml), part="workbook"),
        lambda: written(label_beside, [[None, *row] for row in SMALL]),
        lambda: with_runs("95", {"bold": True}, "12", cell={"font_strikeout": True}),
        lambda: written(
            lambda sheet: sheet.merge_range("A1:A3", "Variant B", None),
            [[None, *row] for row in SMALL],
        ),
        lambda: with_runs("1", {"bold": True}, "2"),
        lambda: with_runs({"font_strikeout": True}, "95", " 12"),
        lambda: styled(
            SMALL, "A1:C3", font=Font(color="FFFFFF"), fill=PatternFill("solid", "0000FF")
        ),
        lambda: styled(SMALL, "A2:C3", number_format='#,##0.00 "€";-#,##0.00;;@'),
    ],
)
def test_a_sheet_is_read_as_it_is_shown(make):
    assert_clean(make())


@pytest.mark.parametrize("wide", [0, 1, 2])
@pytest.mark.parametrize("is_turned", [False, True])
def test_a_line_that_is_merged_throughout_is_one_line(wide, is_turned):
    def merging(sheet):
        for r, row in enumerate(SMALL):
            for c, value in enumerate(row):
                first, last = (r, c + (c > wide)), (r, c + (c >= wide))
                if is_turned:
                    first, last = first[::-1], last[::-1]
                if c == wide:
                    sheet.merge_range(*first, *last, value, None)
                else:
                    sheet.write(*first, value)

    assert_clean(written(merging, rows=[]))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: with_runs("12", {"font_script": 1}, "1"), "row 3, column 2: the superscript"),
        (lambda: with_formula("<f>B2+4</f>"), "no saved result"),
        (lambda: with_formula("<f>B2+4</f><v></v>"), "may be only a placeholder"),
        (lambda: edited(lambda xml: xml.replace('r="4"', 'r="4" ht="0"'), WITH_EXTRA), "row 4 is"),
        (lambda: styled(WITH_EXTRA, "A4:C4", number_format=";;;"), "row 4 is hidden"),
        (lambda: styled(WITH_EXTRA, "A4:C4", font=Font(color="FFFFFF")), "row 4 is hidden"),
        (lambda: styled(WITH_EXTRA, "A4:C4", font=Font(strike=True)), "row 4 is struck out"),
        (lambda: styled(SMALL, "B3:B3", number_format="d-mmm"), "is a date"),
        *((partial(with_built_in_format, number), "is a date") for number in (27, 31, 36, 50, 58)),
        (lambda: written(budget_above, [[], [], *SMALL]), "--budget 60"),
        (lambda: workbook(one=[*SMALL[:2], [40, "12\n331", 11]]), "is not a number"),
    ],
)
def test_what_a_reader_of_values_would_miss_is_named(make, cause):
    assert_warned(make(), cause)


def test_a_formula_that_gives_an_empty_text_is_a_blank():
    found = outcome(with_formula('<f>IF(B2&gt;1,"",12)</f><v></v>'))
    assert (found.incomes, found.said) == ([[8, None], [5, 11]], "")
