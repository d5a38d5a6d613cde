"""Entry ids as `xml:id`s, which may not begin with a figure or hold most signs: 1601 is written `e.1601`."""

import re

NAMESPACE = "http://www.tei-c.org/ns/1.0"
DICTIONARY_FILE = "dictionary.xml"
"""What the exported dictionary is taken to be called, beside the exported texts."""

_PLAIN = re.compile(r"(?![eu]\.)(?!.*\.[sn](?:\.|$))[A-Za-z_][A-Za-z0-9_.-]*")
_NO_ID = re.compile(r"u\.[0-9]+")


def encode(id: str) -> str:
    return id if _PLAIN.fullmatch(id) else f"e.{_escape(id)}"


def decode(xml_id: str) -> str:
    if _NO_ID.fullmatch(xml_id):
        return ""
    id = _unescape(xml_id.removeprefix("e."))
    return id if id and encode(id) == xml_id else xml_id


def for_entry_without_id(number: int) -> str:
    return f"u.{number}"


def encode_sense(entry_xml_id: str, id: str, number: int) -> str:
    """A sense's id need be unique only within its entry."""
    return f"{entry_xml_id}.s.{_escape(id)}" if id else f"{entry_xml_id}.n.{number}"


def decode_sense(entry_xml_id: str, xml_id: str) -> str:
    if xml_id.startswith(f"{entry_xml_id}.s."):
        return _unescape(xml_id.removeprefix(f"{entry_xml_id}.s."))
    return "" if xml_id.startswith(f"{entry_xml_id}.n.") else xml_id


def pointer(id: str) -> str:
    return f"{DICTIONARY_FILE}#{encode(id)}"


def from_pointer(uri: str) -> str:
    """An address with no fragment, as LiLa's are, is itself the id."""
    _, hash, fragment = uri.strip().rpartition("#")
    return decode(fragment) if hash else fragment


def _escape(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):X}_", text)


def _unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = int(match[1], 16)
        return chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else match[0]

    return re.sub(r"_([0-9A-F]{1,6})_", character, text)
