"""Problems as plain data, the form that JSON and TOML files share, to and from records."""

from collections.abc import Callable, Collection
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast

from attrs import NOTHING, fields_dict, has

from dpref.errors import InputError, each, within
from dpref.exact import exact
from dpref.fields import listed, one_of, to_text
from dpref.files.functions import Functions
from dpref.files.syntax import json_text, keyed
from dpref.formulas.data import named
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models.allocation import Enterprise
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.chain import ChainEnterprise
from dpref.models.general import General
from dpref.models.markov import Action, Markov
from dpref.models.staged import Transition
from dpref.models.yearly import Yearly, YearlyEnterprise

R = TypeVar("R")
Reader: TypeAlias = Callable[[Any], object]

FORMAT = 1
NOT_ALLOWED = ("-", "–", "—", "−")  # for TOML, which has no null
_FIRST_KEYS = ("name", "goal", "method")
_NAMED_IN_GENERAL = ("by_step", "data", "start", "controls", "next")
_DRAWN_IN_GENERAL = ("observed", "random")


def from_data(data: object, toml: bool = False) -> Problem:
    """The problem that a parsed file describes. `toml` sets the spelling of a message's advice."""
    try:
        return _problem(data, toml)
    except InputError as error:
        if not (toml and isinstance(data, dict)):
            raise
        raise _with_swallowed_key(error, data) from None


def _with_swallowed_key(error: InputError, data: dict[str, Any]) -> InputError:
    """In TOML, a key below a section's heading belongs to the section, which may be the cause."""
    kind = MODELS.get(str(data.get("model")))
    keys = fields_dict(kind) if kind else {}
    needed = [key for key, f in keys.items() if f.default is NOTHING] or ["model"]
    if kind is General and "by_step" not in data:
        needed.append("steps")
    for key in [*needed, *keys]:
        section = None if key in data or key == "name" else _section_with(key, data)
        place = f"{key!r} stands below {section}, so TOML reads it as part of that section"
        if section and key in needed:
            return InputError(f"the key {place}; move it above the first section")
        if section:
            advice = f"Also, {place}; a key of the problem goes above the first section"
            return InputError(f"{error.cause}. {advice}", *error.path)
    return error


def _section_with(key: str, table: dict[str, Any], path: str = "") -> str | None:
    """The heading of a section inside this table that holds the key."""
    for name, value in table.items():
        is_list = isinstance(value, list) and bool(value)
        inner = value[-1] if is_list else value
        if not isinstance(inner, dict):
            continue
        if key in inner:
            return f"[[{path}{name}]]" if is_list else f"[{path}{name}]"
        if deeper := _section_with(key, inner, f"{path}{name}."):
            return deeper
    return None


def _problem(data: object, toml: bool) -> Problem:
    given = keyed(data, _allowed_keys(data), required=["model"])
    with within("model"):
        model = one_of(given.pop("model"), tuple(MODELS))
    with within("format"):
        if exact(given.pop("format", FORMAT)) != FORMAT:
            raise InputError(f"this release reads format {FORMAT} only")
    if model == "after-effect":  # whose record has no such field, as there is one method
        with within("method"):
            one_of(given.pop("method", "discrete"), ("discrete",))
    return _record(MODELS[model], given, **_readers(model, given, toml))


def _allowed_keys(data: object) -> Collection[str]:
    """If the model is named, its own record will check the keys."""
    if isinstance(data, dict) and "model" in data:
        return data.keys()
    of_the_records = {key for kind in MODELS.values() for key in fields_dict(kind)}
    return sorted({"model", "format", *of_the_records})


def _readers(model: str, given: dict[str, Any], toml: bool) -> dict[str, Reader]:
    """For each key of this model that a file spells in a way of its own, how to read it."""
    match model:
        case "allocation":
            return {"enterprises": _list_of(partial(_enterprise, Functions.of(given, toml)))}
        case "chain":
            return {"enterprises": _list_of(_chain_enterprise)}
        case "staged":
            return {"steps": _list_of(_list_of(_transition))}
        case "markov":
            return {"actions": _list_of(_action), "final": _by_name}
        case "general":
            named: dict[str, Reader] = dict.fromkeys(_NAMED_IN_GENERAL, _by_name)
            return named | dict.fromkeys(_DRAWN_IN_GENERAL, _quantities)
    functions = Functions.of(given, toml)
    function = partial(functions.function, with_past=model == "after-effect")
    return {
        "enterprises": _list_of(partial(_yearly_enterprise, function)),
        "final": lambda f: functions.function(f) if isinstance(f, str | dict) else f,
    }


def _list_of(read: Reader) -> Reader:
    return partial(listed, read)


def _record(kind: type[R], value: object, **readers: Reader) -> R:
    """A record from an object with the same keys; `readers` prepare those that need it."""
    fields = fields_dict(cast(Any, kind))
    given = keyed(value, fields, [key for key, f in fields.items() if f.default is NOTHING])
    for key, read in readers.items():
        if key in given:
            with within(key):
                given[key] = read(given[key])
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


def _quantities(value: object) -> object:
    return named(_by_name, _by_name(value))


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
    data = _plain(problem)
    match problem:
        case Yearly():
            _tidy_years(data)
        case Markov():
            data["final"] = dict(problem.final)
            data["actions"] = data.pop("actions")  # the long list goes last
        case General():
            for key in (*_NAMED_IN_GENERAL, *_DRAWN_IN_GENERAL):
                data[key] = _in_fractions(dict(data[key]))
                if key in _DRAWN_IN_GENERAL and not data[key]:
                    del data[key]
    first = {key: data.pop(key) for key in _FIRST_KEYS if key in data}
    return {"format": FORMAT, "model": model, **first, **data}


def _in_fractions(value: Any) -> Any:
    """The same data, in which whole numbers are fractions too, as in every other model."""
    if isinstance(value, dict):
        return {key: _in_fractions(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_in_fractions(item) for item in value]
    return Fraction(value) if isinstance(value, int) else value


def _tidy_years(data: dict[str, Any]) -> None:
    method = data.setdefault("method", "discrete")
    if method == "interpolated":
        del data["keep"]
    if method == "continuous" and data["step"] == 1:
        del data["step"]  # any other step is kept, for the day the method is changed
    if data["discount"] == 1:
        del data["discount"]  # keys that came after format 1 was released appear only when used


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
        items = {key: getattr(value, key) for key in keys}
        return {key: _plain(item) for key, item in items.items() if item is not None}
    if callable(value):
        raise InputError("a Python function cannot be written to a file; use a table or polynomial")
    return value


def dumps(problem: Problem) -> str:
    """A problem as canonical JSON, which `loads` reads back equal.

    >>> import dpref
    >>> problem = dpref.example("three-plants")
    >>> dpref.loads(dpref.dumps(problem)) == problem
    True
    """
    return json_text(to_data(problem), ascii=False, indent="")
