"""Tell a dictionary's format from its content."""

import re

from formats import lookalikes
from formats.input import text_file
from formats.input.columns import ENTRY_COLUMNS
from formats.input.opening import Opening

_TEI_ENTRY = re.compile(r"<(?:\w+:)?(?:entry|entryFree|superEntry)[\s>]")
_MARKER = re.compile(r"\\[\w-]+(?:\s|$)")


def recognise(opening: Opening) -> str:
    """The reader's name for a file or package that can only be a dictionary, else "".

    Texts that bear a mark of their own have been told by now; TEI texts, tables and bare words have not.
    """
    text, lines = opening.text, opening.lines
    if opening.root == "lift":
        return "lift"
    if opening.is_tei:
        return "tei" if _holds_entries(opening) else ""
    if opening.declares_xml:
        return ""
    if re.match(r'\s*\[\s*\{\s*"', text):
        raise opening.file.error(
            "This is one JSON array.", "Give JSON Lines, with one object on each line, or a table."
        )
    if re.match(r'\s*\{\s*"[^"\n]*"\s*:', text) or any(re.match(r'\{"[^"]*":', line) for line in lines[:3]):
        return "wiktextract"
    markers = sum(bool(_MARKER.match(line.lstrip())) for line in lines)
    if markers > len(lines) / 3 and (markers > 1 or text.lstrip().startswith("\\lx")):
        return "toolbox"
    return ""


def is_sedra(opening: Opening) -> bool:
    """SEDRA 3 is a dictionary and a text at once."""
    if opening.lines and all(re.match(r"[0-4]:-?\d+,", line) for line in opening.lines[:5]):
        raise opening.file.error("This is one file of SEDRA 3.", "Give the folder of all its files, or a zip of them.")
    titles = {name.rpartition("/")[2] for name in opening.names}
    return len(titles & {"lexemes.txt", "lexeme.txt", "roots.txt", "words.txt", "bfbs.txt", "bfbsrec.txt"}) > 1


def has_header(opening: Opening) -> bool:
    """Whether a table's columns are named as a dictionary's are."""
    if opening.is_package:
        return True
    return any(ENTRY_COLUMNS.field_of(cell) == "headword" for row in opening.rows[:1] for cell in row) or any(
        ENTRY_COLUMNS.count_known(row) > 1 for row in opening.rows
    )


def last_resort(opening: Opening) -> str:
    """The reader for a file that has neither a format's mark nor columns."""
    if opening.options.columns or has_header(opening):
        return "csv"
    lookalikes.refuse(opening, "list")
    return "list"


def _holds_entries(opening: Opening) -> bool:
    """Front matter can be long, so the search may go through the whole file."""
    file, encoding = opening.file, "utf-8"
    if text_file.is_marked_as_unicode(file.head):
        encoding = text_file.find_encoding(file, opening.options.encoding).name
    tail, body_seen, since_body = "", False, 0
    for chunk in file.chunks():
        text = tail + chunk.decode(encoding, "replace")
        if _TEI_ENTRY.search(re.sub(r"<!--.*?(?:-->|\Z)|<back[\s>].*", "", text, flags=re.S)):
            return True
        body_seen = body_seen or "<body" in text
        since_body += len(chunk) * body_seen
        # A glossary in the back matter does not make an edition a dictionary.
        if since_body > 2**22 or "</body>" in text:
            break
        tail = text[-20:]
    return False
