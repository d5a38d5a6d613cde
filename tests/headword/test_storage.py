import os

import pytest
from django.core.files.base import ContentFile

from headword.storage import ERROR_SHARING_VIOLATION, Storage


def test_a_file_that_windows_has_open_is_left_for_the_next_clearing(tmp_path, monkeypatch):
    storage, refusal = Storage(tmp_path), PermissionError()
    name = storage.save("model", ContentFile(b""))

    def refuse(path):
        raise refusal

    monkeypatch.setattr(os, "remove", refuse)
    with pytest.raises(PermissionError):
        storage.delete(name)
    refusal.winerror = ERROR_SHARING_VIOLATION
    storage.delete(name)
    assert storage.exists(name)
