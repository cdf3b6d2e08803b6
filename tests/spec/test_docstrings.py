"""Every public name has an example in its docstring, and every example is right."""

import doctest
from importlib import import_module

import pytest

import dpref
from dpref.oracle import strategies, testing
from tests.conftest import ROOT

WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "dpref").rglob("*.py"))
    if ">>>" in path.read_text("utf-8")
]


def test_every_public_name_has_an_example():
    public = {name: getattr(m, name) for m in (dpref, testing, strategies) for name in m.__all__}
    del public["Problem"]  # a union of types, which cannot have a docstring
    assert [name for name, named in public.items() if ">>>" not in (named.__doc__ or "")] == []


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples(module):
    failed, attempted = doctest.testmod(import_module(module))
    assert attempted
    assert not failed


def test_every_package_says_how_its_modules_fit_together():
    for path in (ROOT / "dpref").rglob("__init__.py"):
        package = import_module(".".join(path.parent.relative_to(ROOT).parts))
        assert len(package.__doc__.splitlines()) > 2, package.__name__
