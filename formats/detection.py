"""Tell a file's format from its content. Its name only settles what the content leaves open."""

import re
from typing import Literal

from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import ReadOptions

Kind = Literal["corpus", "dictionary"]

_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(heic|avif)": (
        "a picture",
        "Give the text itself: type it out, or run the picture through OCR.",
    ),
    rb"%PDF-": ("a PDF", "Copy its text into a plain text or Word file."),
    rb"\xd0\xcf\x11\xe0": ("an old or locked Word or Excel file", "Save it as .docx or .xlsx, without a password."),
    rb"\{\\rtf": ("an RTF document", "Save it as .docx or as plain text."),
    rb"Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh[1-9]1AY": ("an archive other than zip", "Unpack it, or pack it as a zip."),
    rb"SQLite format 3\0": ("a database", "Export its table as CSV."),
}
_XML_ROOT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE(?:[^\[>]|\[.*?\]\s*(?=>))*+>\s*)*+<([\w:.-]+)[\s/>]", re.S
)
_TEI_ENTRY = re.compile(r"<(?:\w+:)?(?:entry|entryFree|superEntry)[\s>]")
_TEI_ROOTS = {"TEI", "TEI.2", "teiCorpus", "teiCorpus.2", "text", "body", "div", "entry", "entryFree"}
_CONLLU_WORD = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}")
_CONLLU_COMMENT = re.compile(r"#\s*(?:sent_id|newdoc|newpar|text\s*=|global\.columns)")
_MARKER = re.compile(r"\\[\w-]+(?:\s|$)")
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("conllu", "flextext", "docx", "pyrrha", "tei-text"), "corpus"),
    **dict.fromkeys(("lift", "toolbox", "wiktextract", "tei-dictionary"), "dictionary"),
}


def corpus_format(file: Input, options: ReadOptions) -> str:
    found = identify(file, options)
    if _KINDS.get(found) == "dictionary":
        raise file.error("This is a dictionary, not a text.", "Import it as a dictionary.")
    if found in ("tsv", "csv", "xlsx"):
        is_table = found == "xlsx" or options.columns or file.suffix in (".tsv", ".csv") or _has_header(file, options)
        return "pyrrha" if is_table else "text"
    return found.removesuffix("-text")


def dictionary_format(file: Input, options: ReadOptions) -> str:
    found = identify(file, options)
    if found == "pyrrha":
        return "xlsx" if is_zip(file) else "tsv"
    if _KINDS.get(found) == "corpus":
        raise file.error("This is a text, not a dictionary.", "Import it as a text.")
    if found == "text":
        return "csv" if options.columns or _has_header(file, options) else "list"
    return found.removesuffix("-dictionary")


def kind_of(file: Input, options: ReadOptions) -> Kind | None:
    """None where the file can be either: SEDRA 3, or bare words."""
    found = identify(file, options)
    if found == "zip":
        kinds = {_kind_of_member(member, options) for member in file.members()} - {None}
        return kinds.pop() if len(kinds) == 1 else None
    if found in ("tsv", "csv", "xlsx") and _has_header(file, options):
        return "dictionary"
    return _KINDS.get(found)


def _kind_of_member(member: Input, options: ReadOptions) -> Kind | None:
    try:
        return kind_of(member, options)
    except ValueError:
        return None


def is_zip(file: Input) -> bool:
    return file.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def refuse_binary(file: Input) -> None:
    if file.folder or is_zip(file):
        raise file.error("This is a folder, zip or Office file, where plain text is needed.", "Give a text file.")
    for signature, (what, cure) in _SIGNATURES.items():
        if re.match(signature, file.head, re.S):
            raise file.error(f"This is {what}, which Headword cannot read.", cure)
    controls = len(re.findall(rb"[\0-\x08\x0e-\x19]", file.head))
    if controls > max(2, len(file.head) / 100) and not text_file.is_marked_as_unicode(file.head):
        raise file.error("This is not a text file.", "Save or export it as UTF-8 text.")


def identify(file: Input, options: ReadOptions) -> str:
    if file.folder or is_zip(file):
        return _identify_package(file, options)
    refuse_binary(file)
    text = text_file.without_stray_marks(text_file.opening(file, options.encoding))
    lines = [line for line in text.split("\n")[:2000] if line.strip()]
    if not lines and len(file.head) == file.size:
        raise file.error("The file is empty.", "Check that it is the right file, and that it was saved whole.")
    if found := _identify_xml(file, text, options):
        return found
    if _is_conllu(lines) or (file.suffix == ".conllu" and any("\t" in line for line in lines)):
        return "conllu"
    if re.match(r'\s*\[\s*\{\s*"', text):
        raise file.error("This is one JSON array.", "Give JSON Lines, with one object on each line, or a table.")
    if re.match(r'\s*\{\s*"[^"\n]*"\s*:', text) or any(re.match(r'\{"[^"]*":', line) for line in lines[:3]):
        return "wiktextract"
    markers = sum(bool(_MARKER.match(line.lstrip())) for line in lines)
    if markers > len(lines) / 3 and (markers > 1 or text.lstrip().startswith("\\lx")):
        if re.search(r"^\\v \d", text, re.M) and re.search(r"^\\c \d", text, re.M):
            raise file.error("This is USFM, which Headword cannot read.", "Export it as plain text.")
        return "toolbox"
    if lines and all(re.match(r"[0-4]:-?\d+,", line) for line in lines[:5]):
        raise file.error("This is one file of SEDRA 3.", "Give the folder of all its files, or a zip of them.")
    from formats.input import columns, sheets

    delimiter = sheets.find_delimiter(text)
    if columns.is_word_table(sheets.first_rows(text, delimiter or "\t")):
        return "pyrrha"
    return "text" if not delimiter else "tsv" if delimiter == "\t" else "csv"


def _has_header(file: Input, options: ReadOptions) -> bool:
    from formats.input import columns, sheets

    if is_zip(file):
        return True
    text = text_file.opening(file, options.encoding)
    rows = sheets.first_rows(text, sheets.find_delimiter(text) or "\t")
    return any(columns.ENTRY_COLUMNS.field_of(cell) == "headword" for row in rows[:1] for cell in row) or any(
        columns.ENTRY_COLUMNS.count_known(row) > 1 for row in rows
    )


def _is_conllu(lines: list[str]) -> bool:
    rows = [line for line in lines if not line.startswith("#")][:20]
    if rows and _CONLLU_WORD.fullmatch(rows[0].rstrip("\t ")) and re.match(r"[01]\b", rows[0]):
        # A numbered table of ten columns is not CoNLL-U: its seventh column would not be a head.
        return bool(re.fullmatch(r"_|\d+", rows[0].split("\t")[6].strip()))
    return any(_CONLLU_COMMENT.match(line) for line in lines[:20]) and any(re.match(r"\d+\s", row) for row in rows)


def _identify_xml(file: Input, text: str, options: ReadOptions) -> str:
    declared = text.lstrip().startswith(("<?xml", "<!DOCTYPE"))
    match = _XML_ROOT.match(text)
    root = match[1].rpartition(":")[2] if match else ""
    if root == "lift":
        return "lift"
    if root == "document" and "<interlinear-text" in text:
        return "flextext"
    if root in _TEI_ROOTS or (declared and not root) or (root and "www.tei-c.org/ns" in text[:2000]):
        return "tei-dictionary" if _holds_entries(file, options) else "tei-text"
    if root.lower() == "html":
        raise file.error("This is a web page.", "Download the file itself, or save the page as plain text.")
    if declared or (root and file.suffix == ".xml"):
        raise file.error(f"This is XML with the root <{root}>.", "Give TEI, LIFT or a FLEx .flextext.")
    return ""


def _holds_entries(file: Input, options: ReadOptions) -> bool:
    """Front matter can be long, so the search may go through the whole file."""
    encoding = "utf-8"
    if text_file.is_marked_as_unicode(file.head):
        encoding = text_file.find_encoding(file, options.encoding).name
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


def _identify_package(file: Input, options: ReadOptions) -> str:
    names = {member.name.removeprefix(f"{file.name}/").lower() for member in file.members()}
    if "[content_types].xml" in names and any(name.startswith("word/document") for name in names):
        return "docx"
    if "xl/workbook.xml" in names:
        from formats.input import columns, sheets

        return "pyrrha" if columns.is_word_table(sheets.first_workbook_rows(file)) else "xlsx"
    if {"content.xml", "mimetype"} <= names:
        raise file.error("This is an OpenDocument file.", "Save it as .docx, .xlsx, CSV or plain text.")
    titles = {name.rpartition("/")[2] for name in names}
    if len(titles & {"lexemes.txt", "lexeme.txt", "roots.txt", "words.txt", "bfbs.txt", "bfbsrec.txt"}) > 1:
        return "sedra"
    return "zip"
