"""A file format: its names, and the function that reads or writes it, which is imported only when it is used."""

import importlib
from collections.abc import Callable
from typing import Any, NamedTuple

Source = dict[str, Any]
"""A record's JSON that only its own format understands: whatever that writer needs to give the file back."""


class Format(NamedTuple):
    name: str
    label: str
    extension: str
    media_type: str
    function: str
    """As `module.function` within this package."""

    def load(self) -> Callable[..., Any]:
        module, _, function = self.function.rpartition(".")
        loaded: Callable[..., Any] = getattr(importlib.import_module(f"formats.{module}"), function)
        return loaded


def by_name(*formats: Format) -> dict[str, Format]:
    return {format.name: format for format in formats}


TEXT = "text/plain; charset=utf-8"
TSV = "text/tab-separated-values; charset=utf-8"
CSV = "text/csv; charset=utf-8"
TEI = "application/tei+xml"
XML = "application/xml"
ZIP = "application/zip"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
