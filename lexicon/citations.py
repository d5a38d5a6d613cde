"""Name a passage the same way whether a dictionary cites it or a text contains it: "Matt 8.8", "tlg0012.tlg002 8.543".

Books of the Bible go by their OSIS ids, and classical works by the work in their CTS URN.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from db.database import KEY_LENGTH
from formats.corpora.linked import books
from formats.dictionaries.article import Article

_NAMES = {osis: (osis, usfm, name, name.replace(" ", "")) for usfm, osis, name in books.codes_and_names()}
_BY_NAME = {name.lower(): book for book, names in _NAMES.items() for name in names}
_VERSE = re.compile(r"(?:([1-4]?[ _]?[A-Za-z]+)[ ._]+)?(\d+)[.:](\d+)(?![.:]?\d)")
_CTS = re.compile(r"urn:cts:\w+:(\w+\.\w+)[^:]*(?::([^-@\s]+))?")
_LONGEST_NAME = 3
"""In words: Song of Songs."""


def cited_place(target: str) -> str:
    """For a citation's target; "" if it names no passage that a text could be known to have."""
    if urn := _CTS.match(target):
        return f"{urn[1]} {urn[2].replace(':', '.')}"[:KEY_LENGTH] if urn[2] else ""
    return place_in_text("", target)


def place_in_text(work: str, reference: str) -> str:
    """For a sentence's reference, which may name its book itself. `work` is that of its document."""
    if work and not is_biblical(work):
        return f"{work} {reference.replace(':', '.')}" if reference else ""
    verse = _VERSE.match(reference)
    book = verse and (_BY_NAME.get(re.sub("[ _]", "", verse[1]).lower()) if verse[1] else work)
    return f"{book} {int(verse[2][:9])}.{int(verse[3][:9])}" if verse and book else ""


def is_biblical(work: str) -> bool:
    return work in _NAMES


@lru_cache(maxsize=4096)
def work_of(title: str, urn: str = "") -> str:
    """What a document is a text of. A book's name must end the title: "Acts of Thomas" is not Acts."""
    if found := _CTS.match(urn):
        return found[1]
    bare = re.sub(r"\.\w{2,8}$|\s*\(.*\)$", "", title.lower())
    words = re.findall(r"[a-z]+|(?<!\d)[1-4](?!\d)", re.sub(r"[\s\d]+$", "", bare))
    for start in range(max(0, len(words) - _LONGEST_NAME), len(words)):
        if (book := _BY_NAME.get("".join(words[start:]))) and "on" not in words[:start]:
            return book
    return ""


def spellings(place: str) -> Iterator[str]:
    """The references that a sentence at a place of the Bible may have."""
    book, _, verse = place.partition(" ")
    for numbers in (verse, verse.replace(".", ":")):
        yield numbers
        yield from (f"{name}{gap}{numbers}" for name in _NAMES[book] for gap in " .")


def cited_places(article: Article) -> list[tuple[str, int | None]]:
    """Each place that an article cites, with the number of the sense that cites it, counted from 0 in reading order."""
    return list(dict.fromkeys(_cited(article, None, count())))


def _cited(nodes: Article, sense: int | None, numbers: Iterator[int] | None) -> Iterator[tuple[str, int | None]]:
    """`numbers` is None within a span whose senses are not the entry's."""
    for node in nodes:
        if isinstance(node, str):
            continue
        if node["kind"] == "citation":
            if "target" in node and (place := cited_place(node["target"])):
                yield place, sense
        elif node["kind"] == "sense" and numbers:
            yield from _cited(node["content"], next(numbers), numbers)
        elif len(node["content"]) != 1 or not isinstance(node["content"][0], str):
            yield from _cited(node["content"], sense, None)
