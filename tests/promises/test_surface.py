"""The first promise, for programs outside Python: every released route, field, command and flag is still there."""

from pathlib import Path

import pytest

from tests.promises.surface import surface

RELEASES = sorted(Path(__file__).with_name("released").iterdir())


@pytest.fixture(scope="module")
def today():
    return set(surface())


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def released(request):
    return set((request.param / "surface.txt").read_text(encoding="utf-8").splitlines())


def test_nothing_is_gone(released, today):
    assert sorted(line for line in released - today if not line.endswith("!")) == []


def test_nothing_more_is_demanded_of_an_old_call(released, today):
    demands = [line for line in today - released if line.endswith("!")]
    assert sorted(line for line in demands if line.rsplit(" ", 2)[0] in released) == []
