"""Tell a text's format from its content."""

import re

from formats.input.opening import Opening

_CONLLU_WORD = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}")
_CONLLU_COMMENT = re.compile(r"#\s*(?:sent_id|newdoc|newpar|text\s*=|global\.columns)")


def recognise(opening: Opening) -> str:
    """The reader's name for a file that bears the mark of one format of texts, else ""."""
    if "[content_types].xml" in opening.names and any(name.startswith("word/document") for name in opening.names):
        return "docx"
    if opening.root == "document" and "<interlinear-text" in opening.text:
        return "flextext"
    if opening.declares_xml or opening.is_tei:
        return ""
    lines = opening.lines
    if _is_conllu(lines) or (opening.file.suffix == ".conllu" and any("\t" in line for line in lines)):
        return "conllu"
    if re.search(r"^\\v \d", opening.text, re.M) and re.search(r"^\\c \d", opening.text, re.M):
        raise opening.file.error("This is USFM, which Headword cannot read.", "Export it as plain text.")
    return ""


def _is_conllu(lines: list[str]) -> bool:
    rows = [line for line in lines if not line.startswith("#")][:20]
    if rows and _CONLLU_WORD.fullmatch(rows[0].rstrip("\t ")) and re.match(r"[01]\b", rows[0]):
        # A numbered table of ten columns is not CoNLL-U: its seventh column would not be a head.
        return bool(re.fullmatch(r"_|\d+", rows[0].split("\t")[6].strip()))
    return any(_CONLLU_COMMENT.match(line) for line in lines[:20]) and any(re.match(r"\d+\s", row) for row in rows)
