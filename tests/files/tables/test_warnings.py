"""Lines that hold no incomes, tables of another kind, and the remedies that are offered."""

from fractions import Fraction as F

import pytest

from tests.files.tables.reading import assert_clean, assert_warned, outcome, remedies


@pytest.mark.parametrize(
    "text",
    [
        "x,20,40\nA,8,12\nx,20,40\nB,5,11\n",
        "x,20,40\nA,8,12\n\nx,20,40\nB,5,11\n",
        "x,A,x,B\n20,8,20,5\n40,12,40,11\n",
        "x,A,B\n20,8,5\nx,A,B\n40,12,11\n",
    ],
)
def test_a_repeated_header_or_line_of_amounts_is_skipped(text):
    assert_clean(text, stating="which repeats")


@pytest.mark.parametrize(
    "text",
    [
        "20\t40\nA\t8\t12\nB\t5\t11\n",
        "20\t40\t\nA\t8\t12\nB\t5\t11\n",
        "1\t2\nA\t8\t12\nB\t5\t11\n",
        "20 t\t40 t\nPlant 1\t8\t12\nPlant 2\t5\t11\n",
        "20;40\nA;8;12\nB;5;11\n",
    ],
)
def test_a_row_of_amounts_may_lack_its_corner(text):
    assert_clean(text)


def test_column_numbers_are_told_from_the_amount_one():
    among = outcome("x;A;B\n1;2;3\n0.25;4;5\n0.5;6;7\n0.75;8;9\n")
    assert (among.budget, among.said) == (F(3, 4), "")
    assert "skipped row 2, which numbers the columns" in among.reading
    assert "row 4 numbers the columns" in outcome("x;A;B\n2;4;5\n4;6;7\n1;2;3\n6;8;9\n").said
    for real in ("x;A;B\n1;2;3\n2;4;5\n3;6;7\n", "x;A;B\n0.5;1;1\n1;2;3\n1.5;6;7\n"):
        found = outcome(real)
        assert (len(found.incomes[0]), found.said) == (3, "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,A,B,best\n20,8,5,8\n40,12,11,12\n", "only sum up"),
        ("x,A,B,Среднее\n20,8,5,7\n40,12,11,12\n", "only sum up"),
        ("x,20,40\nA,8,12\nB,5,11\nmin,5,11\n", "only sum up"),
        ("x,A,x2,B\n20,8,20,5\n40,12,40,11\n", "only repeat the amounts"),
        ("x,A,B\n20,8,5\n40,12,11\nMean,10,8\n", "--ignore 'row 4'"),
        ("x,A,B\n20,8,5\nPrices of 2020\n40,12,11\n", "--ignore 'row 3'"),
        ("x,A,B,Remarks\n20,8,5,low\n40,12,11,high\n", "--ignore 'column 4'"),
        ("x,A,B\n20,8,5,low\n40,12,11\n", "--ignore 'column 4'"),
        ("x,A,B,,x,F2(x)\n20,8,5,,20,8\n40,12,11,,40,13\n", "working of a solution"),
    ],
)
def test_what_is_shown_to_hold_no_incomes_can_be_ignored(text, cause):
    assert_warned(text, cause)
    assert_clean(text, remedies(outcome(text).said)[0])


def test_a_summary_in_any_language_is_told_by_its_numbers():
    for column, word in (((8, 13, 20), "largest"), ((5, 12, 14), "smallest")):
        rows = zip((20, 40, 60), (8, 12, 20), (5, 13, 14), column, strict=True)
        text = "x,A,B,Paras\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
        assert f"always the {word}" in outcome(text).said
    assert outcome("x,A,B,Max\n20,8,5,2\n40,12,11,30\n").said == ""


@pytest.mark.parametrize(
    "text",
    [
        "x,A,B\n20,8,5\nforty,12,11\n",
        "x,A,B\n20,8,5\nup to 40,12,11\n",
        "x,A,B\n20,8,5\nforty;12;11\n60,14,15\n",
        "x,A,B\n20,8,5 tons\n40,12,11 tons\n",
        "x,A\n20,8,5\n40,12,11\n",
        "x,A,B\n20,8,5\ny,C,D\n40,12,11\n",
        "A,B,amount\n0,0,0\n8,5,20\n",
        "Year,amount,A,B\n2001,20,8,5\n2005,40,12,11\n",
        "x,A,B,,C\n20,8,5,,1\n40,12,11,,2\n",
        "x,A,B,,x,C\n20,8,5,,20,1\n40,12,11,,40,2\n",
        "x\t\tA\t\tB\n20\t\t8\t5\n40\t\t12\n",
        "NaN,7,9,4\n20,15,13,17\n30,19,24,21\n40,26,27,29\n",
        "x,A,x,B\n20,8,30,5\n40,12,60,11\n",
        "who,x,y\nA,1,5\nA,2,6\nb,1,3\nB,2,9\n",
    ],
)
def test_a_line_that_may_hold_incomes_is_never_to_be_ignored(text):
    said = outcome(text).said
    assert said
    assert "--ignore" not in said


@pytest.mark.parametrize(
    "text",
    [
        "item,weight,value\n1,4,30\n2,1,10\n3,2,25\n",
        "Name;Value ($);Weight (kg)\nlamp;30;4\nbook;10;1\n",
        "weight,value\n1,10\n2,25\n3,30\n",
        "weight,profit,item\n4,30,lamp\n1,10,book\n",
        "Предмет\t1\t2\t3\nВес\t4\t1\t2\nСтоимость\t30\t10\t25\n",
        "Gewicht 4 1 2\nWert 30 10 25\n",
        "i,w_i,v_i\n1,4,30\n2,1,10\n",
        "project,cost,profit\nA,4,30\nB,1,10\n",
    ],
)
def test_a_list_of_items_is_called_a_knapsack_problem(text):
    assert_warned(text, "run `dpref example knapsack`")


@pytest.mark.parametrize(
    "text",
    [
        "weight,tea,rice\n0,0,0\n3,20,-\n5,-,45\n6,40,-\n",
        "Weight (t),Value of tea,Value of rice\n1,20,15\n2,35,40\n",
        "Масса;Груз 1;Груз 2\n2;20;-\n3;-;45\n4;40;-\n",
        "weight,tea,rice\n2,20,\n3,,45\n4,40,\n",
        "weight,value\n0,0\n1,20\n2,35\n",
        "cargo,weight,value\ntea,1,20\ntea,2,35\nrice,1,15\nrice,2,40\n",
        "x,v,w\n1,20,15\n2,35,40\n",
    ],
)
def test_income_by_weight_of_cargo_gets_no_warning(text):
    assert outcome(text).said == ""


@pytest.mark.parametrize(
    ("text", "budget"),
    [
        ("Budget: 50\nx,A,B\n20,8,5\n40,12,11\n", 50),
        ("Amounts up to 40, and a budget of 500\nx,A,B\n20,8,5\n40,12,11\n", 500),
        ("x (budget 60),A,B\n20,8,5\n40,12,11\n", 60),
    ],
)
def test_a_number_that_is_called_the_budget_is_pointed_out(text, budget):
    assert outcome(text).said.endswith(f"pass --budget {budget}")


def test_only_an_edge_that_could_be_the_amounts_is_offered():
    assert remedies(outcome("Plant,Cost,Staff\nA,20,8\nB,20,5\n").said) == []
    assert "--amounts column" in remedies(outcome("x,1,2\n1,5,6\n2,7,8\n").said)


def test_a_long_title_loses_none_of_its_numbers():
    title = "A title that runs on for so long that it has to be cut short in 1987"
    assert_clean(f"{title}\nx,A,B\n20,8,5\n40,12,11\n", stating="goes on with 1987")
