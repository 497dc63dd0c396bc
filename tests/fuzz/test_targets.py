"""The fuzzer's targets still fit the code. This needs no atheris."""

import importlib

import pytest


@pytest.mark.parametrize("name", ["dates", "numbers", "layout", "site_toml", "records", "frames"])
def test_a_target_accepts_its_own_seeds(name):
    target = importlib.import_module(f"tests.fuzz.{name}")
    for seed in target.seeds():
        target.check(seed)
