"""Run the benchmarks, or those that are named: python -m tests.benchmarks.run [SECTION...].

A section is a module of this folder whose `section()` prints tables in Markdown. `timing` measures
and prints, `commands` spells what is run, and `peers` holds the other solvers.
"""

import sys
from importlib import import_module

SECTIONS = [
    "versus",
    "growth",
    "models",
    "awkward",
    "refusals",
    "markov",
    "general",
    "conformance",
    "probe",
]


def main(names):
    for name in names:
        if name not in SECTIONS:
            sys.exit(f"There is no section {name!r}. The sections are {', '.join(SECTIONS)}.")
    for name in names or SECTIONS:
        print(f"\n## {name}", flush=True)
        import_module(f"tests.benchmarks.{name}").section()


if __name__ == "__main__":
    main(sys.argv[1:])
