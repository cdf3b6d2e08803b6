import gc
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    max_examples=12,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=250)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
DPREF = [sys.executable, "-m", "dpref"]


def pytest_collection_finish():
    gc.freeze()  # the collector need not scan scipy, Hypothesis and the vectors again and again


@pytest.fixture
def cli(tmp_path):
    """Run the command line as a process, in an empty folder. No run may end in a traceback."""

    def run(*words, stdin="", **options):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        command = [*DPREF, *map(str, words)]
        done = subprocess.run(
            command, input=data, capture_output=True, cwd=tmp_path, timeout=120, **options
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr
        done.json = lambda: json.loads(done.stdout)
        return done

    return run


def needs(tool):
    """Skip the test where this program is missing; .ci/run sets the variable that forbids that."""
    if not shutil.which(tool):
        (pytest.fail if os.environ.get("DPREF_REQUIRE_TOOLS") else pytest.skip)(f"needs {tool}")


def sampled(values, every):
    """Parameters of which `make test` runs one in `every`, and .ci/run all."""
    rest = pytest.mark.thorough
    return [pytest.param(v, marks=rest if i % every else ()) for i, v in enumerate(values)]
