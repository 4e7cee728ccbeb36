"""The benchmarks are not run with the tests, so this at least keeps them in step with the code's names."""

import importlib

import pytest

from tests.benchmarks.__main__ import AREAS


@pytest.mark.parametrize("area", AREAS)
def test_a_benchmark_can_be_loaded(area):
    assert callable(importlib.import_module(f"tests.benchmarks.{area}").main)
