"""What a TEI header says of its dictionary."""

import re
from functools import lru_cache

from formats.dictionaries.records import About
from formats.input.xml_file import Element, text_of

APPLICATION = "Headword"
RUNNING_TEXT = "#runningText"
"""In our exports, marks a `def` that holds the whole text of a printed sense."""
UNTITLED = "Dictionary"
_LANGUAGES = {"greek": "grc", "gr": "grc", "arabic": "ar", "syriac": "syc", "heb": "he", "und": ""}
_TAG = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")


def about(header: Element) -> About:
    names = [*header.iterfind("fileDesc/titleStmt/author"), *header.iterfind("fileDesc/titleStmt/editor")]
    bodies = [*header.iterfind("fileDesc/titleStmt/sponsor"), *header.iterfind("fileDesc/publicationStmt/publisher")]
    credit = "; ".join(filter(None, (", ".join(filter(None, map(text_of, group))) for group in (names, bodies))))
    availability = header.find("fileDesc/publicationStmt/availability")
    licence = text_of(availability)
    for link in () if availability is None else availability.iter("licence", "ref"):
        if (address := link.get("target", "")) not in licence:
            licence = f"{licence} {address}".strip()
    # Lex-0 has no <application>, though our first exports named themselves in one.
    marks = [*header.iterfind("encodingDesc/p"), *header.iterfind(".//application")]
    is_export = any(APPLICATION in (mark.get("n"), mark.get("ident")) for mark in marks)
    title = text_of(header.find("fileDesc/titleStmt/title"))
    is_restricted = availability is not None and availability.get("status") == "restricted"
    return About("" if title == UNTITLED else title, credit, licence, is_restricted, is_export)


@lru_cache(maxsize=256)
def language_tag(name: str) -> str:
    """As `xml:lang` takes it; "" for a name that is no tag."""
    name = _LANGUAGES.get(name, name)
    return name if _TAG.fullmatch(name) else ""
