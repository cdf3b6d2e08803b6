"""Problems as plain data, the form that JSON and TOML files share, to and from records."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar, cast

from attrs import NOTHING, fields_dict, has

from dpref import limits
from dpref.errors import InputError, described, each, within
from dpref.exact import exact
from dpref.fields import Sampled, listed, one_of, to_text
from dpref.files.syntax import json_text, keyed
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models.allocation import Budgeted, Enterprise
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.chain import ChainEnterprise
from dpref.models.staged import Transition
from dpref.models.yearly import MultiYear, YearlyEnterprise

R = TypeVar("R")

FORMAT = 1
NOT_ALLOWED = ("-", "–", "—", "−")  # for TOML, which has no null
_FIRST_KEYS = ("name", "goal", "method")


def from_data(data: object) -> Problem:
    """The problem that a parsed file describes."""
    every_key = {key for kind in MODELS.values() for key in fields_dict(kind)}
    given = keyed(data, sorted({"model", "format", *every_key}), ["model"])
    with within("model"):
        model = one_of(given.pop("model"), tuple(MODELS))
    with within("format"):
        if exact(given.pop("format", FORMAT)) != FORMAT:
            raise InputError(f"this release reads format {FORMAT} only")
    if model == "after-effect":
        with within("method"):
            one_of(given.pop("method", "discrete"), ("discrete",))
    part = _PARTS[model]
    if model == "staged":
        return _record(MODELS[model], given, steps=partial(listed, partial(listed, part)))
    if model == "allocation":
        part = partial(part, problem=given)
    return _record(MODELS[model], given, enterprises=partial(listed, part))


def _record(kind: type[R], value: object, **readers: Callable[[Any], object]) -> R:
    """A record from an object with the same keys; `readers` prepare those that need it."""
    fields = fields_dict(cast(Any, kind))
    given = keyed(value, fields, [key for key, f in fields.items() if f.default is NOTHING])
    for key, read in readers.items():
        with within(key):
            given[key] = read(given[key])
    return kind(**given)


def _row(value: object) -> object:
    if not isinstance(value, list):
        return value
    return [None if type(cell) is str and cell.strip() in NOT_ALLOWED else cell for cell in value]


def _enterprise(value: object, problem: dict[str, Any]) -> Enterprise:
    def income(entry: object) -> object:
        return _tabulated(entry, problem) if isinstance(entry, str) else _row(entry)

    return _record(Enterprise, value, income=income)


def _tabulated(formula: str, problem: dict[str, Any]) -> Sampled:
    """An allocation's formula stands for its values at every step up to the budget."""
    income = _function(formula, with_past=False)
    try:
        grid = Budgeted(budget=problem["budget"], step=problem.get("step", 1))
    except InputError:
        return Sampled()  # the problem's own record reports this, under the right key
    count = grid.budget // grid.step + 1
    if count * len(problem["enterprises"]) > limits.CELLS:
        raise InputError(f"the formulas make over {limits.CELLS:,} incomes; use a coarser step")
    return Sampled(income(j * grid.step) for j in range(count))


def _chain_enterprise(value: object) -> ChainEnterprise:
    def income(rows: object) -> object:
        return listed(_row, _row(rows))

    return _record(ChainEnterprise, value, income=income)


def _function(value: object, with_past: bool) -> Any:
    if isinstance(value, str):
        from dpref.files.formulas import coefficients  # only formulas pay for importing ast

        rows = coefficients(value, with_past)
        return PastPolynomial(rows) if with_past else Polynomial([row[0] for row in rows])
    if not isinstance(value, dict) or len(keyed(value, ("polynomial", "table"))) != 1:
        expected = 'a formula such as "0.6x", {"polynomial": [...]} or {"table": [...]}'
        raise InputError(f"expected {expected}, found {described(value)}")
    ((key, content),) = value.items()
    with within(key):
        return (Table if key == "table" else PastPolynomial if with_past else Polynomial)(content)


def _yearly_enterprise(value: object, with_past: bool) -> YearlyEnterprise:
    def read(entry: object) -> object:
        one = partial(_function, with_past=with_past)
        return each(one, entry) if isinstance(entry, list) else one(entry)

    return _record(YearlyEnterprise, value, income=read, returned=read)


def _transition(value: object) -> Transition:
    given = keyed(value, ("from", "to", "gain"), ("from", "to", "gain"))
    for key in ("from", "to"):
        with within(key):
            to_text(given[key])
    return Transition(given["from"], given["to"], given["gain"])


_PARTS: dict[str, Callable[..., object]] = {
    "allocation": _enterprise,
    "chain": _chain_enterprise,
    "multi-year": partial(_yearly_enterprise, with_past=False),
    "after-effect": partial(_yearly_enterprise, with_past=True),
    "staged": _transition,
}


def to_data(problem: Problem) -> dict[str, Any]:
    """The canonical form: every default written out, and keys that do not apply left out."""
    model = model_name(problem)
    data = _plain(problem) | ({"method": "discrete"} if model == "after-effect" else {})
    if isinstance(problem, MultiYear) and problem.method == "interpolated":
        del data["keep"]
    if isinstance(problem, MultiYear) and problem.method == "continuous" and problem.step == 1:
        del data["step"]  # any other step is kept, for the day the method is changed
    first = {key: data.pop(key) for key in _FIRST_KEYS if key in data}
    return {"format": FORMAT, "model": model, **first, **data}


def _plain(value: Any) -> Any:
    match value:
        case tuple():
            return [_plain(item) for item in value]
        case Table():
            return {"table": _plain(value.points)}
        case Polynomial() | PastPolynomial():
            return {"polynomial": _plain(value.coefficients)}
        case Transition():
            return {"from": value.source, "to": value.target, "gain": value.gain}
        case Fraction() | None:
            return value
    if has(type(value)):
        keys = sorted(fields_dict(type(value)), key=lambda key: key != "name")
        return {key: _plain(item) for key in keys if (item := getattr(value, key)) is not None}
    if callable(value):
        raise InputError("a Python function cannot be written to a file; use a table or polynomial")
    return value


def dumps(problem: Problem) -> str:
    """A problem as canonical JSON, which `loads` reads back equal."""
    return json_text(to_data(problem), ascii=False, indent="")
