"""The start of a file, in the shapes that its format is told from."""

import re
from dataclasses import dataclass
from functools import cached_property

from formats.input import columns, sheets, text_file
from formats.input.inputs import Input, is_zip
from formats.reading import ReadOptions

_LINES = 2000
_XML_ROOT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE(?:[^\[>]|\[.*?\]\s*(?=>))*+>\s*)*+<([\w:.-]+)[\s/>]", re.S
)
_TEI_ROOTS = {"TEI", "TEI.2", "teiCorpus", "teiCorpus.2", "text", "body", "div", "entry", "entryFree"}


@dataclass
class Opening:
    """A package has `names` and no text; any other file has text and no `names`."""

    file: Input
    options: ReadOptions

    @property
    def is_package(self) -> bool:
        """A folder or a zip, which an Office file is too."""
        return bool(self.file.folder) or is_zip(self.file)

    @cached_property
    def names(self) -> set[str]:
        """The paths within a package, in lower case."""
        members = self.file.members() if self.is_package else []
        return {member.name.removeprefix(f"{self.file.name}/").lower() for member in members}

    @cached_property
    def text(self) -> str:
        if self.is_package:
            return ""
        return text_file.without_stray_marks(text_file.opening(self.file, self.options.encoding))

    @cached_property
    def lines(self) -> list[str]:
        """Those that are not blank. The last may be cut short."""
        return [line for line in self.text.split("\n")[:_LINES] if line.strip()]

    @cached_property
    def declares_xml(self) -> bool:
        return self.text.lstrip().startswith(("<?xml", "<!DOCTYPE"))

    @cached_property
    def root(self) -> str:
        """The name of the first XML element without its prefix, or ""."""
        match = _XML_ROOT.match(self.text)
        return match[1].rpartition(":")[2] if match else ""

    @property
    def is_tei(self) -> bool:
        """A prolog that outruns the opening is taken for TEI's, whose entity lists can be that long."""
        if not self.root:
            return self.declares_xml
        return self.root in _TEI_ROOTS or "www.tei-c.org/ns" in self.text[:2000]

    @cached_property
    def delimiter(self) -> str:
        """The sign between cells, or "" if the text is no table."""
        return sheets.find_delimiter(self.text)

    @cached_property
    def rows(self) -> list[list[str]]:
        """The first rows of a workbook, or of the text read as a table."""
        if "xl/workbook.xml" in self.names:
            return sheets.first_workbook_rows(self.file)
        return sheets.first_rows(self.text, self.delimiter or "\t", columns.HEADER_SEARCH_ROWS)
