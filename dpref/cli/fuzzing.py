"""The command `fuzz`."""

import json
import random
from argparse import Namespace
from collections import Counter

from dpref.cli.declaring import domain_in, solver_in
from dpref.cli.streams import note, status_line
from dpref.errors import DprefError
from dpref.oracle.cases.selection import seeded
from dpref.oracle.diagnose import summary
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import findings
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run import runner

LEAST_JUDGED = 20  # of the problems of a search, for it to pass while it skipped others


def fuzz(args: Namespace) -> int:
    try:
        from dpref.oracle.run import fuzzing
    except ImportError:
        raise DprefError(
            'fuzz needs Hypothesis: run pip install hypothesis, or pip install ".[fuzz]" '
            "in dpref's folder"
        ) from None
    solver, domain = solver_in(args), domain_in(args)
    if domain.is_narrowed and not (
        cases(domain, ["*/own"]) if domain.like else any(seeded(domain))
    ):
        raise domain.empty()
    seed = random.randrange(10**6) if args.seed is None else args.seed
    with status_line(delay=0) as show:
        results = fuzzing.fuzz(
            solver, domain, seed, float(args.seconds), lambda n: show(f"{n} problems tried")
        )
    failure, outcomes = fuzzing.smallest_failure(results), Counter(r.outcome for r in results)
    passed, skipped = outcomes["passed"], outcomes["unsupported"] + outcomes["untested"]
    wrong = failure and failure.outcome != "timed-out"
    found = findings(results, solver, domain, runner.ask if wrong else None)
    if failure and not wrong and not passed:
        note(runner.SILENT)
    counts = {"passed": passed, "unsupported": outcomes["unsupported"], "skipped": skipped}
    if args.json:
        rest = {"seed": seed, **counts, **summary.findings_data(found, solver, "fuzz")}
        rest |= {"hint": found.hint} if found.hint else {}
        rest |= summary.result_data(failure) if failure else {}
        print(f'{{"problem": {failure.vector.line if failure else "null"}, {json.dumps(rest)[1:]}')
    elif failure:
        lines = [
            *summary.likely_lines(found),
            *([summary.safe_lines(found.hint), ""] if found.hint else []),
        ]
        lines.append(
            f"The smallest failing problem found with --seed {seed}; `dpref solve` reads it:"
        )
        lines += [
            summary.in_full(failure, solver.dialect),
            *summary.outside_lines(found, solver, "fuzz"),
        ]
        print("\n".join(lines))
    else:
        also = f" Skipped: {skipped}, of which unsupported: {outcomes['unsupported']}."
        ending = f"No failure was found with --seed {seed}; {passed} problems passed."
        print(*summary.untested_lines(found), ending + also * bool(skipped), sep="\n")
    thin = not passed or (skipped and passed < LEAST_JUDGED)
    if not failure and thin:
        why = UNTESTED if outcomes["untested"] else "Narrow the search to what the solver supports."
        note(f"Only {passed} of {len(results)} problems were judged, too few for a pass. {why}")
    return 1 if failure or thin else 0
