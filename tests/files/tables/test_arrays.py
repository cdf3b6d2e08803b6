"""Arrays, as code declares them and as programs print them."""

import pytest

import dpref
from dpref.files.loading import read_problem
from tests.files.tables.reading import assert_clean, assert_warned, outcome

BARE = "--amounts none --enterprises-in rows"


@pytest.mark.parametrize(
    "text",
    [
        "[[0, 8, 12], [0, 5, 11]]",
        "((0, 8, 12), (0, 5, 11))",
        "[[ 0.  8. 12.]\n [ 0.  5.\n  11.]]",
        "array([[0, 8, 12],\n       [0, 5, 11]], dtype=int64)",
        "[array([0, 8, 12]), array([0, 5, 11], dtype=int32)]",
        "[[np.int64(0), np.int64(8), np.int64(12)], [0, 5, 11]]",
        "[0, 8, 12]\n[0, 5, 11]\n",
        "import numpy as np\n\ngain = np.array([\n [0, 8, 12],  # mill (1)\n [0, 5, 11],\n])\n",
        "gain: list[list[int]] = [[0, 8, 12], [0, 5, 11]]",
        "gain = {'A': [0, 8, 12], 'B': [0, 5, 11]}",
        "int gain[2][3] = {{0, 8, 12}, /* [old] */ {0, 5, 11}};  // (net)",
        "int gain[2][3] = {0, 8, 12,\n  0, 5, 11};",
        "int main() {\n  float gain[2][3] = {{0, 8.0f, 12}, {0, 5, 11L}};\n  return 0;\n}\n",
        "std::array<std::array<int, 3>, 2> gain = {{{0, 8, 12}, {0, 5, 11}}};",
        "int[][] gain = new int[][] {new int[] {0, 8, 12}, new int[] {0, 5, 11}};",
        "int[,] gain = new int[2, 3] {{0, 8, 12}, {0, 5, 11}};",
        "gain = [[0, 8, 12], [0, 5, 11]]\nfor i in range(1, 3):\n  print(best(i, 2, 2, 1))",
        "let gain = vec![vec![0, 8, 12], vec![0, 5, 11]];",
        "val gain = listOf(listOf(0, 8, 12), listOf(0, 5, 11))",
        "gain <- rbind(c(0, 8, 12), c(0, 5, 11))",
        "gain = [0, 8, 12; 0, 5, 11];",
        "gain = [0 8 12  % the mill's (1)\n        0 5 11];",
        "     [,1] [,2] [,3]\n[1,]    0    8   12\n[2,]    0    5   11\n",
        "gain = [\n [0, 8, 12],\n [0, 5, 11],\n # [0, 90, 99],\n]",
        "gain = {\n {0, 8, 12},\n {0, 5, 11},\n /* {0, 90, 99},\n {0, 1, 2} */\n};",
    ],
)
def test_bare_incomes_in_any_language(text):
    assert_clean(text, BARE)


@pytest.mark.parametrize(
    "text",
    [
        '[["x", "A", "B"], [20, 8, 5], [40, 12, 11]]',
        "[('x', 'A (1)', 'B # 2'), (20, '8', 5), (40, 12, 11)]",
        "      x  A  B\n[1,] 20  8  5\n[2,] 40 12 11\n",
        "Gains [see the note\nx,A,B\n20,8,5\n40,12,11\n",
        "Gains [kEUR], x = [20, 40]\nx,A,B\n20,8,5\n40,12,11\n",
    ],
)
def test_an_array_with_a_header_and_a_table_with_brackets(text):
    assert outcome(text).incomes == [[8, 12], [5, 11]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gain = [[8, 12], [5, 11]]\nlevels = [20, 40]", "line 2: there is a second array"),
        ("levels = [20, 40]\ngain = [[8, 12], [5, 11]]", "second array"),
        ("f1 = [8, 12]\nf2 = [5, 11]", "second array"),
        ("int gain[] = {0, 8, 12,\n 0, 5, 11};", "one flat list of 6"),
        ("gain = np.array([0, 8, 12, 0, 5, 11]).reshape(2, 3)", "one flat list"),
        ("gain = [[0, 8, 6 * 2], [0, 5, 11]]", "'6 * 2' is not one number"),
        ("gain = [[0, 8, 12] * 2, [0, 5, 11]]", "cut off from the first"),
        ("gain = [[0, 8 120], [0, 5, 11]]", "'8 120' is not one number"),
        ("gain = 10 * np.array([[0, 8, 12], [0, 5, 11]])", "does not run the code"),
        ("gain = np.array([[0, 0], [8, 5], [12, 11]]).T", "does not run the code"),
        ("gain = [0 0; 8 5; 12 11]';", "does not run the code"),
        ("int gain[2][3] = {{0, 8, 12}, {0, 5}};", "fills a short row"),
        ("gain = [[0, 8,5, 12], [0, 5, 11,5]]", "'8,5' was read as two numbers"),
        ("gain = [[0, 8, 12], [0, 5, 11]", "close its brackets"),
        ("gain = [[0, 8, 12], [0, 5, 11]]\ngain[0][1] = 9", "does not run"),
        ("gain = [[0, 8, 12], [0, 5, 11]]\ngain = gain * 10", "does not run"),
        ("g = {{0, 8, 12},\n#if 0\n{0, 1, 2},\n#endif\n{0, 5, 11}};", "does not run"),
        ("gain = [cumsum([0, 8, 4]), cumsum([0, 5, 6])]", "does not run"),
        ("gain = 10 * np.array(\n[[0, 8, 12], [0, 5, 11]]\n)", "does not run"),
        ("gain <- cbind(c(0, 0), c(8, 5), c(12, 11))", "does not run"),
        ("gain = np.transpose([[0, 0], [8, 5], [12, 11]])", "does not run"),
        ("gain = [[0, 8, 12], [0, 5, 11]]\ngain.reverse()", "does not run"),
        ("int gain[3][3] = {{0}, {0, 8, 12}, {0, 5, 11}};", "remove it if it is a dummy"),
        ("weights = [2, 3, 1]\nvalues = [31, 47, 14]", "knapsack"),
        ("  [,1] [,2]\n[1,] 0 8\n[2,] 0 5\n  [,3]\n[1,] 12\n[2,] 11", "several parts"),
    ],
)
def test_what_is_not_understood_is_named(text, cause):
    assert_warned(text, cause, BARE)


def test_an_array_may_be_a_json_file():
    loaded = read_problem(b"[[20, 8, 5], [40, 12, 11], [60, 15, 14]]", "gains.json", None, {})
    assert loaded.problem.enterprises[1].income == (0, 5, 11, 14)


def test_a_first_row_that_counts_may_be_incomes():
    code = "g = [[0, 1, 2, 3], [0, 3, 5, 6], [0, 2, 4, 7]]"
    with pytest.warns(UserWarning, match="row 1 may hold incomes.*--amounts none"):
        assert len(dpref.loads(code).enterprises) == 2
    assert len(dpref.loads(code, amounts="none", enterprises_in="rows").enterprises) == 3


def test_a_budget_in_the_code_is_pointed_out():
    assert "--budget 3" in outcome("budget = 3\ngain = [[0, 8, 12], [0, 5, 11]]", BARE).said


@pytest.mark.parametrize(
    "text",
    [
        '{"model": "allocation", "budget": 2, "enterprises": [{"income": [0, 8,5, 12]}]}',
        'model = "allocation"\nbudget = 2\n[[enterprises]]\nincome = [\n 0,\n 8,5,\n "-",\n]',
    ],
)
def test_a_decimal_comma_in_a_problem_file_is_warned_of(text):
    with pytest.warns(UserWarning, match="'8,5' was read as two numbers"):
        dpref.loads(text)


@pytest.mark.parametrize("income", ["[0,8,5,12]", "[0,8,5,\n 12,13]", "[0, 8, 5]"])
def test_a_list_with_no_spaces_gets_no_warning(income):
    enterprise = f'{{"name": "[1, 2,3]", "income": {income}}}'
    found = outcome(f'{{"model": "allocation", "budget": 2, "enterprises": [{enterprise}]}}')
    assert (found.incomes[0][:2], found.said) == ([8, 5], "")
