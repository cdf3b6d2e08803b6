"""Why a program could not be tested, and the remedy for that cause alone."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.ranges import named_data
from dpref.oracle.diagnose.commands import command
from dpref.oracle.probe.listening import Question, reply_text
from dpref.oracle.run.calling import Call
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.names import ARRAY_NAMES, MARKOV_NAMES
from dpref.oracle.run.outcomes import cause_of
from dpref.oracle.run.outline import Outline
from dpref.oracle.run.protocol import Solver


@frozen
class Unknown:
    """A cause, its remedy, and a request with the reply that shows it."""

    cause: str
    remedy: str = ""
    exchange: tuple[str, Reply] | None = None


NO_END = Unknown(
    "the program answers, but then never ends properly.",
    "If it waits for a key, give that with --after TEXT. It must exit with status 0.",
)
UNREAD_PLAN = Unknown(
    "its values are right, but it seems to print a plan that dpref cannot read.",
    "Say where the amounts are with --find-plan REGEX, such as 'gets (\\d+)'.",
)
DECLINED = Unknown("the program answered `unsupported` to nearly every case.")
ORACLE_FAULT = Unknown("dpref itself was at fault in some cases (oracle-fault).")

_READ_IT = "Change the program so that it reads its problem from standard input."
_KEYS = "Give the keys of its menu with --before TEXT and --after TEXT, once for each key."
_LIKE = (
    "Name that problem with --like, as in --like knapsack-0-1 or --like mine.json; "
    "`dpref example` lists the names."
)
_ONE_SIZE = (
    "If it does share a budget, it may be for one size only: add --enterprises N --budget N. Or "
    "write its request yourself, as in --input '{budget} {n}\\n{table}'."
)
_CONFORM = (
    "If it is for this one and the request below is the right one, it gives only a plan, or else a "
    "wrong value. To judge that, put `conform` in the place of `probe`."
)
_DISCOUNT = r"(?i)gamma|discount.*|beta"


def markov_function(solver: Solver, outline: Outline) -> Unknown | None:
    """A function for Markov problems is tested by `conform`. It is known by its arguments."""
    call, signature = solver.dialect.call, outline.signature
    assert call
    if signature and not set(signature.parameters[:1]).isdisjoint(("R", "P", "env")):
        arrays = [name for name in signature.parameters if name in ARRAY_NAMES]
        rates = [name for name in signature.parameters if re.fullmatch(_DISCOUNT, name)]
        arguments = [*arrays, *(f"{name}=discount" for name in rates[:1])]
        is_filled = len(arguments) >= signature.counts[0] and rates
        call = Call(f"{call.expression}({', '.join(arguments)})") if is_filled else call
    if not call.uses(MARKOV_NAMES) or call.uses(["table"]):
        return None
    epsilon = solver.tolerance.epsilon or Fraction(1, 10**6)
    without_a_table = solver.talking(call=call, matrix=False, layout=())
    tested = evolve(without_a_table, tolerance=evolve(solver.tolerance, epsilon=epsilon))
    needs_no_discount = call.uses(ARRAY_NAMES) and not call.uses(["discount"])
    domain = Domain(tags=["undiscounted"] if needs_no_discount else [])
    return Unknown(
        "the function is for Markov problems, which need no search for a format.",
        "Test it with this, where --epsilon is the error that it promises:\n  "
        + command(tested, domain, "conform"),
    )


def no_call_fits(call: Call, outline: Outline, offered: Sequence[str]) -> Unknown:
    """Why no list of arguments could be made for a bare name."""
    assert outline.signature
    name, counts = call.expression, [outline.signature.counts, *outline.signature.methods.values()]
    if not any(each[-1] for each in counts):
        return Unknown(
            f"{name} has no parameters, so it cannot be given a problem.",
            f"Let it take the problem as its arguments, such as {', '.join(offered)}.",
        )
    needed = max(each[0] for each in counts)
    return Unknown(
        f"{name} needs {needed} arguments, which is more than dpref can fill.",
        f"Write the call yourself, as in --call '{name}({', '.join(offered)}, ...)'.",
    )


def not_understood(heard: Mapping[Question, Reply], given: Dialect, domain: Domain) -> Unknown:
    """The cause that the replies point to, when no dialect has matched them."""
    own_files = given.input_file, given.output_file
    heard = {q: r for q, r in heard.items() if (q[0].input_file, q[0].output_file) == own_files}
    answered = {question: reply for question, reply in heard.items() if not reply.trouble}
    is_blank = all(reply.output.strip() in (b"", b"null") for reply in answered.values())
    may_be_miscalled = given.call and domain.like and len(answered) < len(heard)
    shown = answered or heard
    (dialect, vector), reply = next(iter(shown.items()))
    if not answered:
        unknown = _never_answering(list(heard.values()), given, domain)
    elif is_blank and given.call:
        unknown = Unknown(
            "the function returns nothing.", "It must return its answer, not print it."
        )
    elif is_blank:
        unknown = Unknown(
            "the program prints nothing.", "If it writes a file, add --output-file NAME."
        )
    elif _never_changes(answered) and not may_be_miscalled:
        is_a_menu = len(re.findall(r"(?m)^\W*\d\s*[-.):]\s*[^\W\d]", reply_text(reply))) > 1
        cause = "the reply never changes, whatever is sent, so "
        if is_a_menu:
            unknown = Unknown(cause + "the program seems to be waiting in its menu.", _KEYS)
        else:
            remedy = "Let it work from its arguments." if given.call else _READ_IT
            unknown = Unknown(cause + "its table seems to be written into its code.", remedy)
    else:
        cause = "its replies never match the optimum, so it seems to solve another problem."
        unknown = Unknown(cause, _other_input(given, domain))
    request = dialect.request(vector) + (dialect.call.expression if dialect.call else "")
    return evolve(unknown, exchange=(request, reply))


def misread(given: Dialect, domain: Domain) -> Unknown:
    """For a program whose replies to the samples matched only by chance."""
    cause = "it fails nearly every case, in no known way, so it seems to solve another problem."
    return Unknown(cause, _other_input(given, domain))


def _never_changes(answered: Mapping[Question, Reply]) -> bool:
    """Whether problems of one size, sent in one way, always get the same reply."""
    alike = defaultdict[object, list[bytes]](list)
    for (dialect, vector), reply in answered.items():
        alike[dialect, features_of(vector.problem).size()].append(reply.output)
    compared = [outputs for outputs in alike.values() if len(outputs) > 1]
    every = [reply.output for reply in answered.values()]
    return all(len(set(outputs)) == 1 for outputs in compared or [every])


def _never_answering(replies: Sequence[Reply], given: Dialect, domain: Domain) -> Unknown:
    ((trouble, _),) = Counter(reply.trouble for reply in replies).most_common(1)
    reply = next(reply for reply in replies if reply.trouble == trouble)
    if trouble == "timed-out":
        remedy = "If it is only slow, raise --timeout. It must end when its input does."
        return Unknown("the program never answers in time.", remedy)
    if trouble == "unreadable":
        remedy = "Check the name after --output-file." if given.output_file else _KEYS
        return Unknown(f"no reply can be read: {reply.detail}.", remedy)
    cause = f"it crashes on every request: {cause_of(reply)}."
    if re.search(r"FileNotFound|NoSuchFile|ENOENT", reply.stderr) and not given.call:
        return Unknown(cause, "If it reads its problem from a file, add --input-file NAME.")
    return Unknown(cause, f"It may be meant for another problem. {_other_input(given, domain)}")


def _other_input(given: Dialect, domain: Domain) -> str:
    if not isinstance(domain.like, General):
        return _LIKE if given.call or domain.has_one_size else f"{_LIKE}\n{_ONE_SIZE}"
    if given.template or (given.call and not given.call.is_bare):
        return _CONFORM
    names = list(named_data(domain.like))
    if given.call:
        return f"If it is for this one, write the call yourself. It may use {', '.join(names)}."
    fields = " ".join(f"{{{name}}}" for name in names)
    return f"If it is for this one, write its request yourself, as in --input '{fields}'."
