"""Reading `general`, and what is said of a bad formula."""

import json
import pickle
from fractions import Fraction

import pytest

import dpref
from tests.helpers import problem

BASE = {
    "model": "general",
    "by_step": {"weight": [4, 1, 2], "value": [70, 20, 40]},
    "data": {"bonus": [0, 1]},
    "start": {"room": 6},
    "controls": {"count": "0..room // weight", "mode": ["keep", "sell"]},
    "next": {"room": "room - weight * count"},
    "gain": "value * count",
}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("0.1 + 0.2", "0.3"),
        ("1/3 + 2^-2", "7/12"),
        ("-2^2 + 2**3**2", 508),
        ("2room + 3(room − 1) · 2²", 72),
        ("-7 // 2 + -7 % 2 + 7.5 % 2", "-1.5"),
        ("floor(-1.5) + ceil(1.25) + abs(-3) + min(4, 2, 3) + max(k, 0.5)", 6),
        ("5 * (room > 0) + (1 < room < 3) + (not room)", 5),
        ("1 if room ≥ 6 or 1/0 > 0 else 1/0", 1),
        ("from + in + lambda + запас", 10),
        ("bonus[4/4] + 1e2", 101),
    ],
)
@pytest.mark.parametrize("strategy", ["literal", "fast"])
def test_the_value_of_a_formula(formula, value, strategy):
    data = {"bonus": [0, 1], "from": 1, "in": 2, "lambda": 3, "запас": 4}
    one = dpref.General(steps=1, data=data, start={"room": 6}, controls={"u": [0]}, gain=formula)
    assert dpref.solve(one, **{strategy: True}).value == Fraction(value)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"gain": "valeu * count"}, r"^gain: .*'valeu'; did you mean 'value'"),
        ({"gain": "Value"}, r"^gain: .*did you mean 'value'"),
        ({"gain": "next.rom"}, r"^gain: .*did you mean 'next.room'"),
        ({"gain": "__import__('os')"}, r"^gain: .*calls '__import__'"),
        ({"gain": "value(count)"}, r"^gain: .*a product needs its \*"),
        ({"gain": "value.real"}, r"^gain: .*attribute 'real'"),
        ({"gain": "value.bit_length()"}, r"^gain: .*attribute 'bit_length'"),
        ({"gain": "lambda: 1"}, r"^gain: .*':'"),
        ({"gain": "[1, 2][count]"}, r"^gain: .*`data`"),
        ({"gain": "0,5 * count"}, r"^gain: .*with a point"),
        ({"gain": "value count"}, r"^gain: .*write value \* count"),
        ({"gain": ""}, r"^gain: .*is empty"),
        ({"gain": "value if count > 0"}, r"no `else`; write A if C else B"),
        ({"gain": "if(count > 0, value, 0)"}, r"write A if C else B"),
        ({"gain": "count mod 2"}, r"write %"),
        ({"gain": "count +"}, r"nothing after '\+'"),
        ({"gain": "count + * 2"}, r"no value between '\+' and '\*'"),
        ({"gain": "bonus[count)"}, r"closes a \[ with a \)"),
        ({"gain": "min(count, 1"}, r"never closed"),
        ({"gain": "sum(bonus[i] for i in 0..1)"}, r"no loops"),
        ({"require": "count => 1"}, r"write >="),
        ({"require": "mode == keep"}, r"without quotes; write 'keep'"),
        ({"controls": {"count": "0.."}}, r"needs both"),
        ({"random": {"w": "0..1"}}, r"^random.w: expected an object"),
        ({"random": {"w": {"values": [0], "p": [1]}}}, r"^random.w: unknown key 'p'"),
        ({"random": {"w": {"values": [0], "probability": [1, 0]}}}, r"1 values, but 2 prob"),
        ({"random": {"w": {"values": [0]}}, "controls": {"count": "0..w"}}, r"is `observed`"),
        ({"random": {"room": {"values": [0]}}}, r"^random: 'room' is defined twice"),
        ({"stop": "k == 2"}, r"^stop: .*'k'"),
        ({"stop": "room == 0", "combine": "product"}, r"^combine: "),
        ({"steps": "infinite"}, r"^by_step: "),
        ({"steps": "infinite", "by_step": {}, "end": "room == 0"}, r"^end: .*`stop`"),
        ({"steps": "infinite", "by_step": {}, "controls": {"u": "0..k"}}, r"not numbered"),
        ({"gain": "min(value)"}, r"^gain: .*two numbers"),
        ({"gain": "bonus"}, r"^gain: .*a list where a number"),
        ({"gain": "value[k]"}, r"^gain: .*already this step's entry"),
        ({"gain": "mode + 1"}, r"^gain: .*a word where a number"),
        ({"gain": "(" * 300 + "1" + ")" * 300}, r"^gain: .*too deeply"),
        ({"gain": "-" * 900 + "1"}, r"^gain: .*too deeply"),
        ({"gain": "1 < (" * 40 + "1" + ") < 2" * 40}, r"^gain: .*too deeply"),
        ({"gain": "1+" * 9999 + "1"}, r"^gain: .*over 1,000 parts"),
        ({"require": "mode == 1"}, r"^require: .*compares a word with a number"),
        ({"require": "mode == 'kep'"}, r"^require: .*'kep'.*did you mean 'keep'"),
        ({"require": "mode < 'sell'"}, r"^require: .*only with =="),
        ({"require": "count = 1"}, r"^require: .*write =="),
        ({"require": "count == 1 or 2"}, r"^require: .*bare number"),
        ({"require": "room - 1"}, r"^require: .*not a condition"),
        ({"next": {"rom": "1"}}, r"^next: .*did you mean 'room'"),
        ({"next": {"room": "next.room"}}, r"^next.room: .*only `require` and `gain`"),
        ({"final": "weight"}, r"^final: .*after the last step"),
        ({"controls": {"count": "5"}}, r"^controls.count: .*not a range"),
        ({"controls": {"count": "0..b", "b": "0..1"}}, r"^controls.count: .*only after"),
        ({"controls": {"count": [1, "a"]}}, r"^controls.count\[1\]: expected a number"),
        ({"controls": {"count": [1, 1.0]}}, r"^controls.count\[1\]: .*twice"),
        ({"controls": {"count": ["0..room"]}}, r"^controls.count\[0\]: .*is a range"),
        ({"data": {"room": 1}}, r"^start: 'room' is defined twice"),
        ({"data": {"k": 1}}, r"^data: 'k' is defined twice"),
        ({"data": {"unit cost": 1}}, r"^data: .*cannot be a name"),
        ({"data": {"a": [1, "1,5"]}}, r"^data.a\[1\]: expected a number"),
        ({"by_step": {"weight": [1, 2], "value": [1]}}, r"^by_step.value: expected 2 entries"),
        ({"steps": 4}, r"^by_step.weight: expected 4 entries"),
        ({"by_step": {}}, "'steps' is missing"),
    ],
)
def test_a_bad_problem_is_refused_as_it_is_read(keys, message):
    with pytest.raises(dpref.InputError, match=message):
        problem(**BASE | keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"gain": "1 / (count - 2 + k - 3)"},
            r"^gain: .*divides by zero at step \d, in state room",
        ),
        (
            {"gain": "bonus[count]"},
            r"^gain: .*index \d.*room = \d, with the control count = \d, mo",
        ),
        ({"gain": "bonus[count - 1]"}, r"^gain: .*index -1"),
        ({"gain": "bonus[0.5]"}, r"^gain: .*index 0.5"),
        ({"gain": "9^9^9^9"}, r"^gain: .*over 10,000 digits"),
        ({"gain": "9^9999 * 9^9999 * 9^9999"}, r"^gain: .*over 10,000 digits"),
        ({"gain": "2^0.5"}, r"^gain: .*not whole"),
        ({"gain": "-1", "combine": "product"}, r"^gain: .*cannot be negative"),
        ({"next": {"room": "room % count"}, "require": "next.room > 0"}, r"^next.room: .*by zero"),
        ({"final": "1 // room"}, r"^final: .*after the last step, in state room = 0"),
        (
            {"controls": {"count": "0..1/(k-1)"}},
            r"^controls.count: .*at step 1, in state room = 6$",
        ),
        (
            {"random": {"w": {"values": "0..1", "probability": "0.5 + count / 4"}}},
            r"^random.w: at step 1, in state room = 6, .*count = 1, .* add up to 1.5, not to 1$",
        ),
        ({"observed": {"w": {"values": "0..1", "probability": [2, -1]}}}, r"cannot be negative"),
        ({"observed": {"w": {"values": "1..k - 1"}}}, r"^observed.w: at step 1.*no values"),
        (
            {"steps": "infinite", "by_step": {}, "data": {"weight": 9, "value": 1}, "gain": "1"},
            r"^steps: in state room = 6, the control count = 0, mode = 'keep' can be repeated",
        ),
        ({"controls": {"count": "0..10^12"}}, r"^controls.count: there are 1,000,000,000,001 "),
        ({"controls": {"count": "0..10^99"}}, r"^controls.count: .*too large"),
    ],
)
@pytest.mark.parametrize("strategy", ["literal", "fast"])
@pytest.mark.filterwarnings("ignore:.*no formula uses")
def test_a_formula_that_fails_while_solving_is_placed(keys, message, strategy):
    with pytest.raises(dpref.DprefError, match=message):
        dpref.solve(problem(**BASE | keys), **{strategy: True})


@pytest.mark.parametrize("strategy", ["literal", "fast"])
def test_a_gain_is_not_needed_where_the_rule_forbids_or_no_plan_leads_on(strategy):
    for guard in ({"require": "count < 2"}, {"end": "room >= 5"}):
        guarded = problem(**BASE | {"gain": "bonus[count]"} | guard)
        assert dpref.solve(guarded, **{strategy: True}).value == (2 if "require" in guard else 1)


@pytest.mark.parametrize(
    ("key", "formula", "meant"),
    [("end", "room", "room != 0"), ("final", "room == 0", "1 if room == 0 else 0")],
)
def test_end_and_final_the_wrong_way_round_get_a_warning(key, formula, meant, recwarn):
    clear = problem(**BASE | {key: meant})
    assert not recwarn
    with pytest.warns(UserWarning, match=f"^{key}: "):
        swapped = problem(**BASE | {key: formula})
    assert dpref.solve(swapped).value == dpref.solve(clear).value


@pytest.mark.parametrize("strategy", ["literal", "fast"])
def test_the_rule_guards_a_probability(strategy):
    random = {"w": {"values": [0, 1], "probability": ["1 - count / 2", "count / 2"]}}
    keys = {"random": random, "require": "count < 3 and w <= count", "gain": "w"}
    assert dpref.solve(problem(**BASE | keys), **{strategy: True}).value == 2


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('[controls]\nu = [0]\ngain = "u"', r"^the key 'gain' stands below \[controls\]"),
        ('gain = "u"\n[controls]\nu = [0]\ngoal = "min"', r"Also, 'goal' stands below"),
    ],
)
def test_a_key_that_a_toml_section_has_swallowed(lines, message):
    with pytest.raises(dpref.InputError, match=message):
        dpref.loads(f'model = "general"\nsteps = 1\nstart = {{ s = 0 }}\n{lines}')


def test_toml_and_a_repeated_name():
    toml = """model = "general"
        gain = "value * count"
        by_step = { weight = [4, 1, 2], value = [70, 20, 40] }
        data = { bonus = [0, 1] }
        start = { room = 6 }
        next = { room = "room - weight * count" }
        [controls]
        count = "0..room // weight"
        mode = ["keep", "sell"]
        """
    assert dpref.loads(toml) == problem(**BASE)
    with pytest.raises(dpref.InputError, match="start: the key 'room' is repeated"):
        dpref.loads(json.dumps(BASE).replace('"room": 6', '"room": 6, "room": 7'))


def test_a_solution_can_be_pickled_and_keeps_whole_numbers_whole():
    solution = pickle.loads(pickle.dumps(dpref.solve(dpref.example("knapsack-0-1"))))
    assert (solution.value, solution.optimum(2, 7), solution.optimum(2, {"room": 2})) == (33, 33, 7)
    moves = solution.evaluate(["1", 0, 0.0, 1]).moves
    assert {type(x) for m in moves for x in (m.control, m.gain, *m.next_state)} == {int}


@pytest.mark.parametrize(
    ("name", "plan", "verdict", "words"),
    [
        ("inventory", [2, 2, 3, 3], "inadmissible", "made = 2 breaks the rule '0 <= next.stock"),
        ("inventory", [7, 0, 0, 3], "inadmissible", "made = 7 is not a whole number from 0 to 6"),
        ("inventory", [2, 3, 2, 3], "suboptimal", "step 1, in state stock = 0: choosing made = 2"),
        ("inventory", [5.0, 0.0, 5.000000000000001, 0], "correct", "optimal"),
        ("inventory", [5.1, 0, 5, 0], "inadmissible", "5.1 is not a whole"),
        ("inventory", [[5], 0, 5, 0], "malformed", "plan[0]"),
        ("replacement", ["keep", "sell", *["keep"] * 3], "inadmissible", "'keep', 'replace'"),
        ("replacement", [1.0] * 5, "inadmissible", "not one of the choices"),
        ("fixed-charge", [5, 0, 0], "inadmissible", "order = 3, breaks the rule 'order == 0'"),
    ],
)
def test_the_judge_uses_the_problems_own_words(name, plan, verdict, words):
    found = dpref.judge(dpref.example(name), {"plan": plan})
    assert (found.verdict, words in found.message) == (verdict, True), found.message
