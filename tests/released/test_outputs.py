"""What release 0.1.0 gave for its public names, commands and flags, it still gives."""

import json
from pathlib import Path

import pytest

from tests.released.uses import USES

RELEASED = json.loads((Path(__file__).parent / "outputs-0.1.0.json").read_text("utf-8"))


@pytest.mark.parametrize("name", RELEASED)
def test_every_released_line_is_still_there_in_order(name):
    lines = USES[name]().split("\n")
    if "--json" in name or name.startswith(("dpref convert", "members")):
        assert lines == RELEASED[name]
    remaining = iter(lines)
    assert [line for line in RELEASED[name] if line not in remaining] == []
