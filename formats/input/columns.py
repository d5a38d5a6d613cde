"""Find a table's header, and the field that each of its columns fills."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, dropwhile, islice, takewhile

from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report

Row = tuple[int, list[str]]
"""A line number and the cells."""

HEADER_SEARCH_ROWS = 30
_ROWS_UNDER_A_HEADER, _WORDS_IN_A_NAME = 20, 5
PREAMBLE_ROWS = 1000
"""A licence and a key to the columns may fill so many lines above the header."""


def header_key(name: str) -> str:
    """ "Part_Of_Speech" and " part of speech " are the same header."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(filter(str.isalnum, letters)) or name.strip()


class Vocabulary:
    """The headers that people give to each field, likeliest first."""

    def __init__(self, repeatable: tuple[str, ...] = (), **names: str) -> None:
        self.fields, self.repeatable = tuple(names), repeatable
        self._ranked = {
            header_key(name): (field, rank)
            for field, listed in names.items()
            for rank, name in enumerate([field, *listed.split(", ")])
        }

    def field_of(self, header: str) -> str:
        return self._lookup(header)[0]

    def count_known(self, cells: list[str]) -> int:
        return len({self.field_of(cell) for cell in cells[:200]} - {""})

    def _lookup(self, header: str) -> tuple[str, int]:
        if len(header) > 60:
            return "", 0
        if known := self._ranked.get(header_key(header)):
            return known
        # "English definition (brief)" and "gloss_en" are glosses too.
        for word in re.findall(r"[^\W\d_]+", header)[:4]:
            if word.lower() in ("gloss", "definition", "meaning", "translation") and "gloss" in self.fields:
                return self._ranked[word.lower()][0], 100
        return "", 0

    def assign(self, header: list[str], chosen: Mapping[str, str], file: Input, line: int) -> list[str]:
        """The field of each column, or "". A choice names a column by its header or its number."""
        fields = [""] * len(header)
        settled: set[int] = set()
        keys = [header_key(name) for name in header]
        for name, field in chosen.items():
            if field and field not in self.fields:
                raise file.error(f"There is no field called “{field}”.", f"Choose one of: {', '.join(self.fields)}.")
            if name in header or header_key(name) in keys:
                place = header.index(name) if name in header else keys.index(header_key(name))
            elif name.isdecimal() and 0 < int(name) <= len(header):
                place = int(name) - 1
            else:
                raise file.error(f"There is no column “{name}”.", f"Choose one of: {listing(header)}.", line)
            fields[place] = field
            settled.add(place)
        guesses = sorted((rank, place, field) for place, (field, rank) in enumerate(map(self._lookup, header)) if field)
        for _, place, field in guesses:
            if (
                place not in settled
                and field not in chosen.values()
                and (field not in fields or field in self.repeatable)
            ):
                fields[place] = field
        return fields


ENTRY_COLUMNS = Vocabulary(
    repeatable=("variants", "forms"),
    id="entry id, source id, identifier, lemma id, lexeme id, guid, uid, lid, strongs, key",
    headword="lemma, lemmas, lemmata, headwords, citation form, lexeme, lx, entry, word, words, term, form, "
    "stichwort, lemme, mot",
    homograph="homograph number, homonym, homonym number, hm, hom",
    pos="part of speech, ps, upos, word class, category, grammatical category, wortart",
    root="radical, radicals, wurzel, racine",
    gloss="glosses, meaning, meanings, translation, english, ge, sense, concept, bedeutung, sens",
    definition="definitions, description, def",
    example="examples",
    parent="parent id",
    variants="variant, variant form, variant forms, orthographic variant, alternative forms, spellings",
    forms="inflected forms, inflections",
    senses="senses json",
)
WORD_COLUMNS = Vocabulary(
    form="forms, token, tokens, word, words, word form, forme",
    lemma="lemmas, lemmata, lemme, headword",
    pos="part of speech, upos, postag",
    tags="morph, morphs, morphology, feats, features, msd",
    entry="entry id",
    sense="sense id",
    homograph="homograph number",
    prefix="prefixes",
    stem="stems",
    suffix="suffixes",
    document="doc",
    sentence="sent id, sentence id",
    reference="ref, verse, citation, token reference",
    links="link count",
    after="space after",
    status="link status",
)


def is_word_table(rows: list[list[str]]) -> bool:
    """Running words have a form and a lemma; a dictionary with both has glosses as well."""
    for cells in rows:
        fields = {WORD_COLUMNS.field_of(cell) for cell in cells[:200]}
        if {"form", "lemma"} <= fields or {"form", "sentence"} <= fields:
            return not {"gloss", "definition"} & {ENTRY_COLUMNS.field_of(cell) for cell in cells[:200]}
    return False


def listing(header: list[str]) -> str:
    return ", ".join(f"“{name}”" for name in header[:20]) + (", …" if len(header) > 20 else "")


def heads_rows(cells: list[str], widths_below: Iterable[int]) -> bool:
    """Whether these could be a header: short names, and most of the next rows fit under them."""
    if sum(len(cell.split()) > _WORDS_IN_A_NAME for cell in cells) > len(cells) / 5:
        return False
    below = list(islice(filter(None, widths_below), _ROWS_UNDER_A_HEADER))
    return sum(1 < each <= len(cells) for each in below) >= 0.8 * len(below)


def preamble_length(rows: list[list[str]], chosen: Collection[str] = ()) -> int:
    """How many rows stand above a header that lies past the first few; 0 if there is none.

    Such a header names two known columns or a chosen one, and is as wide as the rows below it and few of those above.
    """
    keys, widths = set(map(header_key, chosen)), [len(cells) - cells.count("") for cells in rows]
    seen: Counter[int] = Counter()
    for place, cells in enumerate(rows):
        width = widths[place]
        if width > 1 and seen[width] <= place / 5 and heads_rows(cells, islice(widths, place + 1, None)):
            known = max(ENTRY_COLUMNS.count_known(cells), WORD_COLUMNS.count_known(cells))
            if known > 1 or (keys and keys.intersection(map(header_key, cells[:200]))):
                return place if place >= HEADER_SEARCH_ROWS // 2 else 0
        seen[width] += bool(cells) and cells[0].count(" ") < 2  # Prose may have as many commas by chance.
    return 0


def split_header(
    rows: Iterator[Row], vocabulary: Vocabulary, file: Input, report: Report
) -> tuple[int, list[str] | None, Iterator[Row]]:
    """The header's line, its names (None if no row looks like a header), and the rows below it."""
    rows = dropwhile(lambda row: not row[1], rows)
    start = list(islice(rows, PREAMBLE_ROWS))
    length = preamble_length([cells for _, cells in start], report.options.columns)
    if length:
        report.skip(file.name, start[0][0], f"The lines from here to {start[length][0] - 1} stand above the header.")
    rows = chain(start[length:], rows)
    start = list(islice(rows, HEADER_SEARCH_ROWS))
    chosen = {header_key(name) for name in report.options.columns if not name.isdecimal()}
    widths = sorted(sum(map(bool, cells)) for _, cells in start if cells)
    usual_width = widths[len(widths) // 2] if widths else 0

    def score(cells: list[str]) -> int:
        named = sum(header_key(cell) in chosen for cell in cells[:200] if cell) if chosen else 0
        is_title = sum(map(bool, cells)) == 1 and usual_width > 1
        return 0 if is_title else 3 * named + vocabulary.count_known(cells)

    scores = [score(cells) for _, cells in start]
    first_full = next(
        (place for place, (_, cells) in enumerate(start) if sum(map(bool, cells)) >= min(2, usual_width)), 0
    )
    if usual_width == 1 and not any(scores[:1]):  # Above a single column, a title is a line that is no one word.
        titles = takewhile(lambda row: not "".join(row[1]).isalpha(), start)
        first_full = place if (place := len(list(titles))) < len(start) and scores[place] else first_full
    # Further down, one known name is a word of the dictionary ("root", "meaning"), not a header.
    places = [place for place, points in enumerate(scores) if points > (0 if place <= first_full else 1)]
    if not places:
        for line, _ in start[:first_full]:
            report.skip(file.name, line, "The line stands above the table.")
        return start[first_full][0] if start else 1, None, chain(start[first_full:], rows)
    place = first_full if scores[first_full] > 1 else max(places, key=lambda place: scores[place])
    for line in (line for line, cells in start[:place] if cells):
        report.skip(file.name, line, "The line stands above the header.")
    line, cells = start[place]
    return line, unique_names(cells), chain(start[place + 1 :], rows)


def unique_names(cells: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = text_file.clean(cell) or f"Column {number}"
        while name in names:
            name += f" ({number})"
        names[name] = None
    return list(names)
