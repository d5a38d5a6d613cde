"""Tell a dictionary's format from its content."""

import re

from formats import lookalikes
from formats.input import text_file
from formats.input.columns import ENTRY_COLUMNS
from formats.input.opening import Opening

_TEI_ENTRY = re.compile(r"<(?:\w+:)?(?:entry|entryFree|superEntry)[\s>]")
_MARKER = re.compile(r"\\[\w-]+(?:\s|$)")
_COLOGNE_RECORD = re.compile(r"^\s*<L>[^<\n]+<.*k1>", re.M)
_TURTLE = re.compile(r"^\s*(?:@prefix|@base|(?i:prefix) +[\w.-]*: *<|<[^\s<>]+>\s+<[^\s<>]+>\s)", re.M)
_ONTOLEX = re.compile(r"w3\.org/ns/lemon/|lemon-model\.net/lemon|lila-erc\.eu/")
_MOST_ODD_LINES = 0.2
_NO_LEMMA = re.compile(r"<[^<>]+>|[{};]\s*$|://|\s=\s|\w\(.*\):|^[\d\W]+$")


def recognise(opening: Opening) -> str:
    """The reader's name for a file or package that can only be a dictionary, else "".

    Texts that bear a mark of their own have been told by now; TEI texts, tables and bare words have not.
    """
    text, lines = opening.text, opening.lines
    if opening.is_package:
        return "cldf" if _is_cldf(opening) else ""
    if opening.root == "lift":
        return "lift"
    if opening.root == "strongsdictionary":
        return "strongs-greek"
    if opening.root == "lexicon" and "openscriptures" in text[:2000]:
        return "bdb" if re.search(r"<(?:part|section)\s", text) else "strongs-hebrew"
    if opening.is_tei:
        return "tei" if _holds_entries(opening) else ""
    if opening.declares_xml:
        return ""
    if _COLOGNE_RECORD.search(text):
        return "cologne"
    if _TURTLE.search(text) and _ONTOLEX.search(text):
        return "ontolex"
    if "cldf.clld.org" in text and text.lstrip().startswith("{") and '"tables"' in text:
        raise opening.file.error("This only describes a CLDF data set.", "Give the folder that holds it, or a zip.")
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
    odd = [line for line in opening.lines if _NO_LEMMA.search(line) and not line.startswith("# ")]
    if len(odd) > max(1, _MOST_ODD_LINES * len(opening.lines)):
        what = f"code, markup or figures, with lines such as “{odd[0].strip()[:40]}”"
        cure = "Give one lemma on each line, or a table with a header."
        raise lookalikes.refusal(opening, lookalikes.Lookalike(what, cure), "list")
    return "list"


def _is_cldf(opening: Opening) -> bool:
    """By its metadata, or by the names that CLDF gives the tables of a dictionary that has none."""
    titles = {name.rpartition("/")[2] for name in opening.names}
    if {"entries.csv", "senses.csv"} <= titles or {"forms.csv", "parameters.csv"} <= titles:
        return True
    described = (member for member in opening.file.members() if member.name.endswith("-metadata.json"))
    return any(re.search(rb"terms\.rdf#(?:Dictionary|Wordlist)", member.head) for member in described)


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
