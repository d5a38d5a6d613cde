"""Tell the Bible's own Hebrew and Greek from a translation, whose words carry the same numbers."""

import regex

from formats.corpora.linked import strongs
from formats.input.inputs import Input
from formats.reading import Report

_SCRIPTS = {"H": regex.compile(r"\p{Hebrew}"), "G": regex.compile(r"\p{Greek}")}


class Originals:
    def __init__(self, file: Input, report: Report) -> None:
        self._file, self._report = file, report
        self._has_warned = False

    @staticmethod
    def is_hebrew(form: str) -> bool:
        return bool(_SCRIPTS["H"].search(form))

    def entry_id(self, number: str, form: str) -> str:
        """Nothing for a translation's word: its number is the entry of the word that it renders."""
        id = strongs.entry_id(number, "H" if self.is_hebrew(form) else "G")
        if not id or _SCRIPTS[id[0]].search(form):
            return id
        if not self._has_warned:
            message = (
                f"The Strong's numbers of words such as “{form}” name what they translate, and are not taken as links."
            )
            self._report.warn(self._file.name, None, message)
            self._has_warned = True
        return ""
