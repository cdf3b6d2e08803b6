"""The syntax of a function of x, such as "3x - 2 sqrt(x)", in which a * may be left out."""

import ast
from collections.abc import Sequence

from dpref.errors import InputError, quoted
from dpref.formulas.syntax import CLOSE, OPEN, TIMES, Formula, Token, parsed, tokens_of

FUNCTIONS = ("sqrt", "exp", "ln", "min", "max")
_OF_SEVERAL = ("min", "max")
_INSTEAD = {"e": "exp(...)", "log": "ln(...)", "lg": "ln(...)/ln(10)"}
_SIGNS = ("+", "-", "*", "/", "**", "(", ")", ",", "√")
_ROOT = Token("sign", "~")  # Python has no √, so its tree holds this sign instead


def function_tokens(text: str) -> list[Token]:
    """The Cyrillic х looks the same as x, and is read as x."""
    return tokens_of(text.replace("х", "x"))


def function_formula(text: str, variables: tuple[str, ...]) -> Formula:
    """The tree of a function of these variables, in which every product is written out."""
    given = function_tokens(text)
    has_lists = any(token.text in _OF_SEVERAL for token in given)
    tokens: list[Token] = []
    for token in given:
        _check_known(token, variables, has_lists)
        if tokens and _is_a_factor(tokens, token):
            tokens.append(TIMES)
        tokens.append(_ROOT if token.text == "√" else token)
    if tokens and tokens[-1].text in FUNCTIONS:
        raise _without_brackets(tokens[-1].text)
    formula = parsed(tokens)
    for node in ast.walk(formula.tree):
        _check_node(node)
    return formula


def _check_known(token: Token, variables: tuple[str, ...], has_lists: bool) -> None:
    kind, text = token
    if kind == "name" and text not in (*variables, *FUNCTIONS):
        hint = f"; write {_INSTEAD[text]}" if text in _INSTEAD else ""
        raise InputError(f"is not in {' and '.join(variables)}: it uses {quoted(text)}{hint}")
    if text == "," and not has_lists:
        raise InputError("uses ','; write decimals with a point")
    if kind in ("sign", "word") and text not in _SIGNS:
        raise InputError(f"uses {quoted(text)}, which is not a sign of arithmetic")


def _is_a_factor(before: Sequence[Token], token: Token) -> bool:
    """Whether the token starts a factor that follows another with no sign between them."""
    last = before[-1]
    if last.text in FUNCTIONS:
        if token != OPEN:
            raise _without_brackets(last.text)
        return False
    ends_a_factor = last.kind != "sign" or last == CLOSE
    starts_a_factor = token.kind != "sign" or token.text in ("(", "√")
    if not (ends_a_factor and starts_a_factor):
        return False
    if token.kind == "number":
        raise InputError(f"has no sign before the number {quoted(token.text)}")
    if len(before) > 1 and before[-2] == _ROOT:
        raise InputError("does not show where its √ ends; write sqrt(...)")
    return True


def _without_brackets(function: str) -> InputError:
    return InputError(f"needs brackets after {function}, as in {function}(x)")


def _check_node(node: ast.AST) -> None:
    match node:
        case ast.Call(func=ast.Name(id=name), args=args):
            fits = len(args) > 1 if name in _OF_SEVERAL else len(args) == 1
            if not fits:
                raise InputError(f"gives {name} the wrong number of arguments")
        case ast.Tuple() | ast.Starred() | ast.keyword():
            raise SyntaxError
