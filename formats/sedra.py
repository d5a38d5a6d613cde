"""SEDRA 3 (George A. Kiraz): the Peshitta New Testament and its lexicon, as SEDRA3.DOC lays them out."""

import csv
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from formats.dictionaries import genders, senses
from formats.dictionaries.article import Article, joined, span
from formats.dictionaries.records import About
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import (
    CorpusRecord,
    DocumentRecord,
    EntryRecord,
    LinkRecord,
    SenseRecord,
    SentenceRecord,
    TokenRecord,
)
from formats.transliteration import from_sedra

_FILES = {
    "ROOTS.TXT": (),
    "LEXEMES.TXT": ("LEXEME.TXT",),
    "WORDS.TXT": (),
    "ENGLISH.TXT": (),
    "BFBS.TXT": ("BFBSREC.TXT",),
}
_ETYMOLOGIES = "ETIMOLGY.TXT"
_ABOUT = About(
    "SEDRA 3",
    "The Syriac Electronic Data Retrieval Archive (SEDRA) by George A. Kiraz, "
    "distributed by the Syriac Computing Institute",
    "For personal and academic use. No altered copies may be passed on.",
    is_restricted=True,
)
_LANGUAGES = "Syriac Akkadian Aramaic Arabic Armenian Greek Hebrew Latin Persian Sanskrit"
# Greek is typed for a font of its own, which SEDRA's notes do not describe. These values are read off the words.
_GREEK_LETTERS = str.maketrans("abgdezhyiklmnxoprswtufjqcRS", "αβγδεζηθικλμνξοπρσςτυφχψωΡΣ")
_GREEK_SIGNS = {
    "224": "η\u0345",
    "254": "\u0314",
    "255": "\u0313",
    "256": "\u0301",
    "260": "\u0314\u0301",
    "261": "\u0313\u0301",
    "264": "\u0342",
    "265": "\u0308",
    "310": "\u0313\u0342",
}
_REPRESENTS_LEXEME = 1 << 6
_FIRST_BOOK = 52
_BOOKS = (
    "Matthew, Mark, Luke, John, Acts, Romans, 1 Corinthians, 2 Corinthians, Galatians, Ephesians, Philippians, "
    "Colossians, 1 Thessalonians, 2 Thessalonians, 1 Timothy, 2 Timothy, Titus, Philemon, Hebrews, James, "
    "1 Peter, 2 Peter, 1 John, 2 John, 3 John, Jude, Revelation"
)
_CATEGORIES = (
    "verb, participle adjective, denominative, substantive, noun, pronoun, proper noun, numeral, adjective, "
    "particle, idiom, adverb, adjective of place, adverb"
)
_STEMS = (
    "Peal Ethpeal Pael Ethpael Aphel Ettaphal Shaphel Eshtaphal Saphel Estaphal Pauel Ethpaual Paiel Ethpaial "
    "Palpal Ethpalpal Palpel Ethpalpal Pamel Ethpamal Parel Ethparal Pali Ethpali Pahli Ethpahli Taphel Ethaphal"
)
# Each feature of a word: its first bit, how many bits it has, and the names of the values from 1 up.
_FEATURES = {
    "Gender": (15, 2, "C M F"),
    "Number": (19, 2, "S P"),
    "Person": (17, 2, "3 2 1"),
    "State": (21, 2, "Absolute Construct Emphatic"),
    "Suffix": (7, 2, "Pronoun Contraction"),
    "SuffixGender": (2, 2, "M F"),
    "SuffixNumber": (6, 1, "P"),
    "SuffixPerson": (4, 2, "3 2 1"),
    "Tense": (23, 3, "Perfect Imperfect Imperative Infinitive ActiveParticiple PassiveParticiple Participle"),
    "VerbStem": (26, 6, _STEMS),
}
# SEDRA's notes do not list its prefix codes. These are the letters that the words of each code begin with.
_PREFIX_BIT, _PREFIX_MASK = 9, 63
_PREFIXES = dict(enumerate(["", "B", "D", "O", "L", "BD", "DB", "DD", "DL", "OB", "OD", "OL", "LD"]))
_PREFIXES |= {19: "DLD", 20: "OBD", 21: "ODB", 23: "ODL", 24: "OLD", 27: "LDL"}


class _Word(NamedTuple):
    form: str
    entry: EntryRecord | None
    tags: str
    prefix: str
    stem: str


def read_dictionary(package: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    roots = {row[0]: from_sedra(row[1].replace("*", "")) for _, row in _records(package, "ROOTS.TXT", "ss", report)}
    meanings: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    lexemes = list(_lexemes(package, report))
    etymologies = _etymologies(package, report)
    known = {entry.id for _, _, entry in lexemes}
    for line, (_, lexeme, meaning, before, after, comment) in _records(package, "ENGLISH.TXT", "ssssss", report):
        if _number(lexeme) in known:
            gloss = " ".join(filter(None, (before, meaning, after)))
            meanings[_number(lexeme)].append((_with_syriac(gloss), _with_syriac(comment)))
        else:
            report.skip(f"{package.name}/ENGLISH.TXT", line, f"The meaning “{meaning}” belongs to no lexeme.")
    for count, (line, root, entry) in enumerate(lexemes):
        package.position = package.size * count // len(lexemes)
        entry.root = roots.get(root, "")
        glosses = "; ".join(dict.fromkeys(gloss for gloss, _ in meanings[entry.id] if gloss))
        comments = "; ".join(f"{gloss} {comment}".strip() for gloss, comment in meanings[entry.id] if comment)
        entry.senses = [SenseRecord(glosses, comments)] if glosses or comments else []
        entry.about, entry.source = _ABOUT, {"language": "syc", "gloss_language": "en"}
        if entry.id in etymologies:
            entry.article = [span("etymology", *etymologies[entry.id]), *senses.as_spans(entry.senses)]
        yield line, entry


def _etymologies(package: Input, report: Report) -> dict[str, Article]:
    """By lexeme. For most languages but Greek and Latin, a number stands in the word's place."""
    found: dict[str, Article] = {}
    if not any(member.title.upper() == _ETYMOLOGIES for member in package.members()):
        return found
    languages = dict(enumerate(_LANGUAGES.split()))
    for line, (_, lexeme, word, attributes) in _records(package, _ETYMOLOGIES, "sssn", report):
        language = languages.get(int(attributes) & 15, "")
        if not _number(lexeme):
            report.skip(f"{package.name}/{_ETYMOLOGIES}", line, f"The {language} etymology belongs to no lexeme.")
            continue
        word = "" if re.fullmatch(r"[\d.]+", word) else _greek(word) if language == "Greek" else word
        said = joined([f"from {language}", span("word", word, lang={"Greek": "grc", "Latin": "la"}.get(language, ""))])
        found[_number(lexeme)] = [*found[_number(lexeme)], "; ", *said] if _number(lexeme) in found else said
    return found


def _greek(typed: str) -> str:
    typed = re.sub(r"\s*(\\\d{3})([A-Z])", r"\2\1", typed)  # A breathing is typed before its capital.
    word = re.sub(r"\\(\d{3})", lambda sign: _GREEK_SIGNS.get(sign[1], ""), typed).translate(_GREEK_LETTERS)
    return re.sub(r"σ\b", "ς", unicodedata.normalize("NFC", word))


def read_pointed_corpus(package: Input, report: Report) -> Iterator[CorpusRecord]:
    """The same text with SEDRA's vowels and points."""
    return _text(package, report, pointed=True)


def read_corpus(package: Input, report: Report) -> Iterator[CorpusRecord]:
    return _text(package, report, pointed=False)


def _text(package: Input, report: Report, *, pointed: bool) -> Iterator[CorpusRecord]:
    entries = {entry.id: entry for _, _, entry in _lexemes(package, report)}
    words: dict[int, _Word] = {}
    for _, (address, lexeme, form, vocalised, features) in _records(package, "WORDS.TXT", "asssn", report):
        entry, bits = entries.get(_number(lexeme)), int(features)
        form = from_sedra(form)
        cut = _cut(form, _consonants(entry.headword) if entry else "", bits)
        if pointed and _consonants(from_sedra(vocalised)) == form:
            form = from_sedra(vocalised)
            letters = re.findall(r"[ܐ-ܬ][^ܐ-ܬ]*", form)
            cut = ("".join(letters[: len(cut[0])]), "".join(letters[len(cut[0]) :])) if cut[1] else cut
        words[int(_number(address))] = _Word(form, entry, _tags(bits), *cut)
    # The lines are not in reading order; a place is BBCCVVVWW: book, chapter, verse and word.
    text = []
    for line, (_, place, word) in _records(package, "BFBS.TXT", "snn", report):
        if int(word) & 0xFFFFFF not in words:
            raise _member(package, "BFBS.TXT").error(
                "The word is not in WORDS.TXT.", "Use the files of one release.", line
            )
        text.append((int(place), int(word) & 0xFFFFFF))
    text.sort(key=lambda item: item[0])
    done = 0
    report.progress = lambda: done / max(len(text), 1)
    titles = dict(enumerate(_BOOKS.split(", "), _FIRST_BOOK))
    for book, in_book in groupby(text, key=lambda item: item[0] // 10**7):
        yield DocumentRecord(titles.get(book, f"Book {book}"), "sedra")
        for verse, in_verse in groupby(in_book, key=lambda item: item[0] // 100):
            tokens = [_token(words[word]) for _, word in in_verse]
            done += len(tokens)
            yield SentenceRecord(tokens, f"{verse // 1000 % 100}:{verse % 1000}")


def _token(word: _Word) -> TokenRecord:
    form, entry, tags, prefix, stem = word
    links = [LinkRecord(entry.headword, entry.id, "", entry.homograph, entry.pos, tags, prefix, stem)] if entry else []
    return TokenRecord(form, links=links)


def _cut(form: str, headword: str, bits: int) -> tuple[str, str]:
    """The proclitics and the rest, or nothing where the code does not fit. SEDRA does not say where a suffix begins."""
    code = bits >> _PREFIX_BIT & _PREFIX_MASK
    prefix = from_sedra(_PREFIXES.get(code, ""))
    if prefix[-1:] == headword:  # In "to him", the last proclitic is the word itself.
        prefix = prefix[:-1]
    fits = code in _PREFIXES and form.startswith(prefix) and form != prefix
    return (prefix, form.removeprefix(prefix)) if fits else ("", "")


def _lexemes(package: Input, report: Report) -> Iterator[tuple[int, str, EntryRecord]]:
    """Each with its line and the address of its root. Homographs are numbered in the file's order."""
    records = list(_records(package, "LEXEMES.TXT", "assnn", report))
    totals, seen = Counter(row[2] for _, row in records), Counter[str]()
    cited = _citation_forms(package, {row[0]: row[2] for _, row in records}, report)
    categories = dict(enumerate(_CATEGORIES.split(", ")))
    for line, (address, root, letters, _, attributes) in records:
        seen[letters] += 1
        homograph = seen[letters] if totals[letters] > 1 else None
        pos = categories.get(int(attributes) >> 2 & 15, "")
        headword, features = cited.get(address, (letters, 0))
        gender = genders.tags(_tags(features).partition("|")[0].removeprefix("Gender=")) if pos == "noun" else ""
        yield line, root, EntryRecord(from_sedra(headword), _number(address), homograph, pos, tags=gender)


def _citation_forms(package: Input, lexemes: dict[str, str], report: Report) -> dict[str, tuple[str, int]]:
    """For each lexeme, a vocalised word with its consonants, and that word's features: a flagged one, or the first."""
    flagged: dict[str, tuple[str, int]] = {}
    others: dict[str, tuple[str, int]] = {}
    for _, (_, lexeme, _, vocalised, features, flags) in _records(package, "WORDS.TXT", "asssnn", report):
        if re.sub(r"[aoeiu',_*]", "", vocalised) == lexemes.get(lexeme, "").replace("*", "") and vocalised:
            (flagged if int(flags) & _REPRESENTS_LEXEME else others).setdefault(lexeme, (vocalised, int(features)))
    return others | flagged


def _consonants(word: str) -> str:
    return "".join(letter for letter in word if not unicodedata.combining(letter))


def _tags(bits: int) -> str:
    tags = []
    for feature, (first, width, names) in _FEATURES.items():
        value = bits >> first & (1 << width) - 1
        if 0 < value <= len(values := names.split()):
            tags.append(f"{feature}={values[value - 1]}")
    return "|".join(tags)


def _number(address: str) -> str:
    return address.partition(":")[2]


def _with_syriac(text: str) -> str:
    """English text sets Syriac words between ampersands."""
    return re.sub(r"&([^&]*)&", lambda match: from_sedra(match[1]), text).strip()


def _member(package: Input, name: str) -> Input:
    for member in package.members() if package.folder or package.head.startswith(b"PK") else ():
        if member.title.upper() in (name, *_FILES.get(name, ())):
            return member
    raise package.error(f"SEDRA's file {name} is missing.", f"Give a folder or zip with all of {', '.join(_FILES)}.")


def _records(package: Input, name: str, shape: str, report: Report) -> Iterator[tuple[int, list[str]]]:
    """`shape` has a letter for each field wanted: s for a string, n for a number, a for an address."""
    file = _member(package, name)
    patterns = {"n": re.compile(r"-?[0-9]{1,10}"), "a": re.compile(r"[0-9]:[0-9]{1,9}")}
    checks = [(place, patterns[kind].fullmatch) for place, kind in enumerate(shape) if kind in patterns]
    for line, text in enumerate(text_file.lines(file, report), 1):
        if not text.strip():
            continue
        row = next(csv.reader([text[:10_000].strip()])) if '"' in text else text.strip().split(",")
        if len(row) < len(shape) or not all(check(row[place]) for place, check in checks):
            raise file.error(f"The line is not a record of {name}.", "Use SEDRA's files unaltered.", line)
        yield line, row[: len(shape)]
