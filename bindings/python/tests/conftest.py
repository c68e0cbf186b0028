"""These tests use whichever nhmp can be imported. tests/cli/test_packages.py runs them on the build."""

import importlib
import os

import pytest


def optional(name):
    """NH_PEERS=all makes it a failure that the module is missing, and NH_PEERS=none leaves it out."""
    peers = os.environ.get("NH_PEERS")
    if peers == "none":
        pytest.skip(f"NH_PEERS=none leaves out {name}")
    return importlib.import_module(name) if peers == "all" else pytest.importorskip(name)


@pytest.fixture
def sympy():
    return optional("sympy")


@pytest.fixture
def numpy():
    return optional("numpy")


@pytest.fixture
def mpmath():
    return optional("mpmath")


@pytest.fixture
def sage():
    """Too large to ask of every machine: run `sage -python -m pytest` on this folder."""
    return pytest.importorskip("sage.all") if "SAGE_VENV" in os.environ else pytest.skip("not in Sage")
