"""Tell a text's format from its content."""

import re

from formats.input.opening import Opening

_CONLLU_WORD = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}")
_CONLLU_COMMENT = re.compile(r"#\s*(?:sent_id|newdoc|newpar|text\s*=|global\.columns)")
_XML_ROOTS = {
    "osis": "osis",
    "proiel": "proiel",
    "treebank": "perseus",
    "ANNOTATION_DOCUMENT": "elan",
    "alto": "pages",
    "PcGts": "pages",
    "quran": "tanzil",
}
_MACULA_WORD = re.compile(r"<w\s[^>]*\b(?:ref|osisId)\s*=\s*[\"'][^\"']*!\d")
_OSIS_ENTRY = re.compile(r"<div\s[^>]*type=[\"'](?:entry|glossary)")
_USFM_VERSE = re.compile(r"\\v\s+\d")
_USFM_OPENING = re.compile(r"^\s*\\(?:c\s+\d|id\s+[1-4A-Z][A-Z0-9]{2}\b)", re.M)
MORPHGNT_ROW = re.compile(r"\s*[0-9]{5,6}\s+[A-Z][A-Z-]\s+[1-3-][A-Z-]{7}\s+\S")
"""A spreadsheet drops the 0 before the first nine books."""
TANZIL_VERSE = re.compile(
    r'"?(?P<sura>\d{1,3})"? *(?P<bar>[|\t;,]) *"?(?P<aya>\d{1,3})"? *(?P=bar)(?=.*[^\W\d])'
    r'(?:"(?P<quoted>(?:[^"]|"")*)"|(?P<text>(?:(?!(?P=bar)).)*))(?:(?P=bar)|\s)*$'
)
"""Tanzil writes bars. A spreadsheet may have put other separators in their place."""
_TITLE_LINES = 5


def recognise(opening: Opening) -> str:
    """The reader's name for a file that bears the mark of one format of texts, else ""."""
    if "[content_types].xml" in opening.names and any(name.startswith("word/document") for name in opening.names):
        return "docx"
    if opening.root == "document" and "<interlinear-text" in opening.text:
        return "flextext"
    if opening.root in _XML_ROOTS and not _OSIS_ENTRY.search(opening.text):
        return _XML_ROOTS[opening.root]
    if opening.root in ("book", "chapter", "gnt") and _MACULA_WORD.search(opening.text):
        return "macula"
    if opening.declares_xml or opening.is_tei:
        return ""
    lines = opening.lines
    if _is_conllu(lines) or (opening.file.suffix == ".conllu" and any("\t" in line for line in lines)):
        return "conllu"
    if _USFM_VERSE.search(opening.text) and _USFM_OPENING.search(opening.text):
        return "usfm"
    rows = [line.strip() for line in lines[:200] if not line.lstrip(' "').startswith("#")]
    if rows and {"xml:id", "ref", "text", "lemma"} <= set(rows[0].split()):
        return "macula"
    if sum(map(bool, map(MORPHGNT_ROW.match, rows))) > len(rows) / 2:
        return "morphgnt"
    # Two numbers before a single word are those of its sentence and its place.
    verses = (verse for verse in map(TANZIL_VERSE.match, rows) if verse and (verse["bar"] == "|" or " " in verse[0]))
    return "tanzil" if len(list(verses)) > len(rows) / 2 else ""


def is_column_of_words(opening: Opening) -> bool:
    """Pyrrha's table with nothing but its first column."""
    lines = [line.strip().strip('"').lower() for line in opening.lines]
    for place, line in enumerate(lines[:_TITLE_LINES]):
        if line in ("form", "forms", "token", "tokens"):
            return sum(" " in row for row in lines[place + 1 :]) <= (len(lines) - place) / 4
        if line.isalpha():
            break
    return False


def _is_conllu(lines: list[str]) -> bool:
    rows = [line for line in lines if not line.startswith("#")][:20]
    if rows and _CONLLU_WORD.fullmatch(rows[0].rstrip("\t ")) and re.match(r"[01]\b", rows[0]):
        # A numbered table of ten columns is not CoNLL-U: its seventh column would not be a head.
        return bool(re.fullmatch(r"_|\d+", rows[0].split("\t")[6].strip()))
    return any(_CONLLU_COMMENT.match(line) for line in lines[:20]) and any(re.match(r"\d+\s", row) for row in rows)
