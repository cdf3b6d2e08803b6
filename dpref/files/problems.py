"""Problems as plain data, the form that JSON and TOML files share, to and from records."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar, cast

from attrs import NOTHING, fields_dict, has

from dpref.errors import InputError, each, within
from dpref.exact import exact
from dpref.fields import listed, one_of, to_text
from dpref.files.functions import Functions
from dpref.files.syntax import json_text, keyed
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models.allocation import Enterprise
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.chain import ChainEnterprise
from dpref.models.markov import Action, Markov
from dpref.models.staged import Transition
from dpref.models.yearly import MultiYear, Yearly, YearlyEnterprise

R = TypeVar("R")

FORMAT = 1
NOT_ALLOWED = ("-", "–", "—", "−")  # for TOML, which has no null
_FIRST_KEYS = ("name", "goal", "method")


def from_data(data: object, toml: bool = False) -> Problem:
    """The problem that a parsed file describes. `toml` sets the spelling of a message's advice."""
    every_key = {"model", "format", *(key for kind in MODELS.values() for key in fields_dict(kind))}
    named = isinstance(data, dict) and "model" in data  # then its own record checks the keys
    given = keyed(data, cast(dict[str, object], data) if named else sorted(every_key), ["model"])
    with within("model"):
        model = one_of(given.pop("model"), tuple(MODELS))
    with within("format"):
        if exact(given.pop("format", FORMAT)) != FORMAT:
            raise InputError(f"this release reads format {FORMAT} only")
    if model == "after-effect":
        with within("method"):
            one_of(given.pop("method", "discrete"), ("discrete",))
    if model == "staged":
        return _record(MODELS[model], given, steps=partial(listed, partial(listed, _transition)))
    if model == "markov":
        return _record(MODELS[model], given, actions=partial(listed, _action), final=_by_name)
    if model == "chain":
        return _record(MODELS[model], given, enterprises=partial(listed, _chain_enterprise))
    functions = Functions.of(given, toml)
    if model == "allocation":
        part = partial(_enterprise, functions)
        return _record(MODELS[model], given, enterprises=partial(listed, part))
    read = partial(functions.function, with_past=model == "after-effect")
    return _record(
        MODELS[model],
        given,
        enterprises=partial(listed, partial(_yearly_enterprise, read)),
        final=lambda f: functions.function(f) if isinstance(f, str | dict) else f,
    )


def _record(kind: type[R], value: object, **readers: Callable[[Any], object]) -> R:
    """A record from an object with the same keys; `readers` prepare those that need it."""
    fields = fields_dict(cast(Any, kind))
    given = keyed(value, fields, [key for key, f in fields.items() if f.default is NOTHING])
    for key, read in readers.items():
        with within(key):
            given |= {key: read(given[key])} if key in given else {}
    return kind(**given)


def _row(value: object) -> object:
    if not isinstance(value, list) or str not in set(map(type, value)):
        return value
    return [None if type(cell) is str and cell.strip() in NOT_ALLOWED else cell for cell in value]


def _enterprise(functions: Functions, value: object) -> Enterprise:
    def income(entry: object) -> object:
        return functions.row(entry) if isinstance(entry, str | dict) else _row(entry)

    return _record(Enterprise, value, income=income)


def _chain_enterprise(value: object) -> ChainEnterprise:
    def income(rows: object) -> object:
        return listed(_row, _row(rows))

    return _record(ChainEnterprise, value, income=income)


def _yearly_enterprise(one: Callable[[object], object], value: object) -> YearlyEnterprise:
    def read(entry: object) -> object:
        return each(one, entry) if isinstance(entry, list) else one(entry)

    return _record(YearlyEnterprise, value, income=read, returned=read)


def _by_name(value: object) -> object:
    return keyed(value, value) if isinstance(value, dict) else value


def _action(value: object) -> Action:
    return _record(Action, value, gain=_by_name, to=_by_name)


def _transition(value: object) -> Transition:
    given = keyed(value, ("from", "to", "gain"), ("from", "to", "gain"))
    for key in ("from", "to"):
        with within(key):
            to_text(given[key])
    return Transition(given["from"], given["to"], given["gain"])


def to_data(problem: Problem) -> dict[str, Any]:
    """The canonical form: every default written out, and keys that do not apply left out."""
    model = model_name(problem)
    data = _plain(problem) | ({"method": "discrete"} if model == "after-effect" else {})
    if isinstance(problem, MultiYear) and problem.method == "interpolated":
        del data["keep"]
    if isinstance(problem, MultiYear) and problem.method == "continuous" and problem.step == 1:
        del data["step"]  # any other step is kept, for the day the method is changed
    if isinstance(problem, Markov):
        data["final"] = dict(problem.final)
        data["actions"] = data.pop("actions")
    if isinstance(problem, Yearly) and problem.discount == 1:
        del data["discount"]  # keys that came after format 1 was released appear only when used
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
        case Action():
            gain = dict(value.gain) if isinstance(value.gain, tuple) else value.gain
            return {
                "state": value.state,
                "action": value.action,
                "gain": gain,
                "to": dict(value.to),
            }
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
