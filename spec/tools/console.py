"""Run the commands of a page's `console` blocks, as a reader would type them."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from spec.tools.equations import ROOT

_BLOCK = re.compile(r"(?ms)^```console\n(.*?)^```$")
_FILE = re.compile(r"(?ms)^<!-- file (\S+) -->\n+```\w*\n(.*?)^```$")


def lay_out(page: str, folder: Path) -> None:
    """Make the folder like the repository's root, with the files that the page gives."""
    (folder / "spec").symlink_to(ROOT / "spec")
    for name, content in _FILE.findall(page):
        (folder / name).write_text(content, "utf-8")


def rerun(page: str, folder: Path) -> str:
    """The page with today's output, standard error included, below each command."""
    python = shlex.quote(sys.executable)
    prelude = f'dpref() {{ {python} -m dpref "$@"; }}; exec 2>&1\n'
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}

    def output(command: str) -> str:
        words = ["sh", "-c", prelude + command]
        done = subprocess.run(words, cwd=folder, env=env, input=b"", stdout=subprocess.PIPE)
        return done.stdout.decode()

    def block(match: re.Match[str]) -> str:
        commands = re.findall(r"(?m)^\$ (.*)$", match[1])
        return "```console\n" + "".join(f"$ {c}\n{output(c)}" for c in commands) + "```"

    return _BLOCK.sub(block, page)
