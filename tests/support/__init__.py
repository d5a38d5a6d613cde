"""What tests of every layer share."""

import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def unavailable(reason):
    """Skip a test for want of something on this machine. CI has everything, so there a skip fails (see conftest.py)."""
    pytest.skip(reason)


def wait_until(condition, what="the condition", timeout=60):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} seconds for {what}.")
        time.sleep(0.05)
    return value
