"""Incomes and returns as a file spells them: formulas, polynomials and tables."""

import json
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from attrs import define

from dpref import limits
from dpref.errors import InputError, described, within
from dpref.exact import exact, written
from dpref.fields import Sampled, non_negative, positive, to_text, whole
from dpref.files.syntax import keyed
from dpref.functions import Function, PastPolynomial, Polynomial, Table

Path: TypeAlias = tuple[str | int, ...]

_FORMS = 'a formula such as "0.6x", {"polynomial": [...]}, {"table": [...]} or {"formula": ...}'
_ROUNDED = ("formula", "digits", "upto")
_ADVISED_STEPS = 1000  # at most so many make up the budget, in the advice of a refusal
_ROUNDING_COST = 10  # a rounded value takes as long as this many of a polynomial's


@define
class Functions:
    """Reads the functions of one problem, and counts the values that its formulas are given."""

    budget: Fraction
    step: Fraction
    toml: bool
    cells: int = 0

    @staticmethod
    def of(problem: dict[str, object], toml: bool) -> "Functions":
        with within("budget"):
            budget = non_negative(problem.get("budget", 0))
        with within("step"):
            return Functions(budget, positive(problem.get("step", 1)), toml)

    def row(self, value: object) -> Sampled:
        """An allocation's formula stands for its values at every step up to the budget."""
        if isinstance(value, dict):
            keyed(value, _ROUNDED, ["formula"])
        f = self.function(value)
        if isinstance(f, Table):
            return Sampled(y for _, y in f.points)
        assert isinstance(f, Polynomial)
        return Sampled(f(j * self.step) for j in range(self._count(self.budget, 1)))

    def function(self, value: object, with_past: bool = False) -> Function:
        if isinstance(value, str):
            return self._polynomial(value, with_past)
        if isinstance(value, dict) and "formula" in value:
            return self._formula(keyed(value, _ROUNDED), with_past)
        if isinstance(value, Fraction | Decimal | int) and not isinstance(value, bool):
            advice = f'for that share of the funds, write "{written(exact(value))}x"'
            raise InputError(f"expected {_FORMS}, found a number; {advice}")
        if not isinstance(value, dict) or len(keyed(value, ("polynomial", "table"))) != 1:
            raise InputError(f"expected {_FORMS}, found {described(value)}")
        ((key, content),) = value.items()
        with within(key):
            if key == "table":
                return Table(content)
            return PastPolynomial(content) if with_past else Polynomial(content)

    def _polynomial(self, text: str, with_past: bool) -> Function:
        from dpref.files.polynomials import NotPolynomial, coefficients  # only formulas pay for it

        try:
            rows = coefficients(text, with_past)
        except NotPolynomial as error:
            if "past" in text:
                raise
            quoted = json.dumps(text, ensure_ascii=False)
            form = "{formula = %s, digits = 6}" if self.toml else '{"formula": %s, "digits": 6}'
            raise InputError(f"{error}. To round its values, write {form % quoted}") from None
        return PastPolynomial(rows) if with_past else Polynomial([row[0] for row in rows])

    def _formula(self, given: dict[str, Any], with_past: bool) -> Function:
        from dpref.files.rounded import rounded_values

        with within("formula"):
            text = to_text(given["formula"])
        if "digits" not in given:
            f = self._polynomial(text, with_past)
            if "upto" in given:
                raise InputError("the key 'digits' is missing")
            return f
        with within("digits"):
            digits = whole(given["digits"], 0, limits.ROUNDED_DIGITS)
        with within("upto"):
            count = self._count(non_negative(given.get("upto", self.budget)), _ROUNDING_COST)
        values = list(rounded_values(text, digits, self.step, count))
        return Table([(j * self.step, y) for j, y in enumerate(values)])

    def _count(self, upto: Fraction, cost: int) -> int:
        """How many values a formula has from 0 to `upto`. They count against the limit."""
        count = upto // self.step + 1
        self.cells += cost * count
        if self.cells <= limits.CELLS:
            return count
        cause = f"the formulas make over {limits.CELLS // cost:,} values"
        coarser = self.step
        while upto > _ADVISED_STEPS * coarser:
            coarser *= 10
        if coarser > self.step:
            cause += f"; --step {written(coarser)} would make fewer"
        raise InputError(cause)


def spelt_functions(problem: dict[str, Any]) -> Iterator[tuple[str, Path, object]]:
    """Each function as the file spells it, after its key and its path, in the data of a problem
    that has been read."""
    for i, enterprise in enumerate(problem.get("enterprises", ())):
        for key in ("income", "returned"):
            entry = enterprise.get(key)
            if isinstance(entry, list) and "years" in problem:
                for year, one in enumerate(entry):
                    yield key, ("enterprises", i, key, year), one
            else:
                yield key, ("enterprises", i, key), entry
    if "years" in problem:
        yield "final", ("final",), problem.get("final")


def roundings(problem: dict[str, Any]) -> Iterator[Fraction]:
    """The `digits` of each rounded formula."""
    for _, _, entry in spelt_functions(problem):
        if isinstance(entry, dict) and "formula" in entry and "digits" in entry:
            yield non_negative(entry["digits"])
