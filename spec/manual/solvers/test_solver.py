import pytest
from solver import solve

from dpref.oracle.testing import check, vectors


@pytest.mark.parametrize("vector", vectors(models=["allocation"]), ids=lambda v: v.id)
def test_solver(vector):
    check(solve, vector)
