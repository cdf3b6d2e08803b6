import io
import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from types import SimpleNamespace

import pytest

from dpref.cli.main import main


@pytest.fixture
def run(tmp_path):
    """Run the command line in this process, in an empty folder."""

    def in_process(*words):
        out, err = io.StringIO(), io.StringIO()
        with chdir(tmp_path), redirect_stdout(out), redirect_stderr(err):
            status = main([*map(str, words)])
        stdout, stderr = out.getvalue(), err.getvalue()
        return SimpleNamespace(
            returncode=status, stdout=stdout, stderr=stderr, json=lambda: json.loads(stdout)
        )

    return in_process
