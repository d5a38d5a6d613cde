"""Find the entries that a file's links mean, and turn records into what a linker learns from."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from operator import attrgetter
from typing import Generic, Literal, NamedTuple, TypeVar

from formats.corpora.written_words import written_words
from formats.dictionaries import senses
from formats.records import CorpusRecord, EntryRecord, LinkRecord, SentenceRecord, TokenRecord
from models_engine.common import parts_of_speech
from models_engine.common.folding import Folding
from models_engine.linking.data import Label, Lexeme, ListedForm, Segmentation, Sense, Word

Key = TypeVar("Key", bound=Hashable)

_NUMBERED = re.compile(r"(.*?[^\d\s#_¹²³⁴-⁹⁰₀-₉])[#_ ]?([1-9][0-9]?|[¹²³⁴-⁹][⁰¹²³⁴-⁹]?|[₁-₉][₀-₉]?)")
_AFFIX_SIGNS = "-=~*"
_LINK_FIELDS = attrgetter("lemma", "entry", "sense", "homograph", "pos", "tags", "prefix", "stem", "suffix")


def split_homograph(lemma: str) -> tuple[str, int | None]:
    """`lego2`, `lego#2` and `lego²` are each ("lego", 2)."""
    match = _NUMBERED.fullmatch(lemma)
    if not match or not any(map(str.isalpha, match[1])):
        return lemma, None
    return match[1], int(unicodedata.normalize("NFKC", match[2]))


class Match(NamedTuple, Generic[Key]):
    link: LinkRecord
    """For one part of a contraction, that part. With no entry found, `lemma` and `homograph` are a draft's."""
    entries: tuple[Key, ...]

    @property
    def outcome(self) -> Literal["one", "none", "several"]:
        return "none" if not self.entries else "one" if len(self.entries) == 1 else "several"


class _Known(NamedTuple, Generic[Key]):
    key: Key
    headword: str
    homograph: int | None
    pos: str
    draft: bool


class EntryIndex(Generic[Key]):
    """Entries by id and headword. `Key` is whatever the caller knows an entry by."""

    def __init__(self, folding: Folding | None = None, before_lookup: Callable[[str], object] | None = None) -> None:
        """`before_lookup` is told each lemma, and may then add the entries that are `folded` alike."""
        self._fold, self._before_lookup = folding or Folding(), before_lookup
        self._by_id: dict[str, Key] = {}
        self._by_spelling: defaultdict[str, list[_Known[Key]]] = defaultdict(list)
        self._by_folded: defaultdict[str, list[_Known[Key]]] = defaultdict(list)

    def add(
        self,
        key: Key,
        headword: str,
        *,
        id: str = "",
        homograph: int | None = None,
        pos: str = "",
        variants: Iterable[str] = (),
        draft: bool = False,
    ) -> None:
        """A draft, made from a lemma in a text, answers only to that very lemma and number."""
        if id:
            self._by_id.setdefault(id, key)
        known = _Known(key, _composed(headword), homograph, pos, draft)
        self._by_spelling[known.headword].append(known)
        if not draft:
            for spelling in {headword, *variants}:
                bare = _composed(spelling).strip(_AFFIX_SIGNS)
                self._by_folded[self._fold(bare)].append(known._replace(headword=bare))

    def folded(self, spelling: str) -> str:
        return self._fold(_composed(spelling).strip(_AFFIX_SIGNS))

    def resolve(self, link: LinkRecord, form: str = "") -> list[Match[Key]]:
        """One match, or one for each part of a contraction. Given the word's `form`, "B52" and "C++" stay whole."""
        if link.entry in self._by_id:
            return [Match(link, (self._by_id[link.entry],))]
        entries = self._find(link)
        if entries or link.lemma.casefold() == form.casefold():
            return [Match(link, entries)]
        lemmas = link.lemma.split("+")
        if len(lemmas) > 1 and all(lemmas):
            # Pyrrha joins the parts' tags with a stop: a3+le is PRE.DETdef.
            tags = re.split(r"[.+]", link.pos)
            if len(tags) != len(lemmas):
                tags = [""] * len(lemmas)
            parts = (LinkRecord(lemma, pos=pos, tags=link.tags) for lemma, pos in zip(lemmas, tags, strict=True))
            return [match for part in parts for match in self.resolve(part)]
        if link.homograph is None:
            lemma, homograph = split_homograph(link.lemma)
            if homograph:
                link = replace(link, lemma=lemma, homograph=homograph)
                entries = self._find(link)
        return [Match(link, entries)]

    def _find(self, link: LinkRecord) -> tuple[Key, ...]:
        if self._before_lookup:
            self._before_lookup(link.lemma)
        lemma = _composed(link.lemma)
        found = _with_number(self._by_spelling.get(lemma, []), link.homograph)
        if not found and self._by_folded:
            # Dictionaries mark more than lemmas do: amo finds amō, but à does not find a.
            bare = lemma.strip(_AFFIX_SIGNS)
            near = [
                known for known in self._by_folded.get(self._fold(bare), []) if _marks(bare) <= _marks(known.headword)
            ]
            same = [known for known in near if known.headword == bare]
            found = _with_number(same, link.homograph) or _with_number(near, link.homograph)
        if len(found) > 1 and link.pos:
            for simplify in (str.casefold, parts_of_speech.universal, parts_of_speech.broad):
                wanted = simplify(link.pos)
                if wanted and (fitting := [known for known in found if simplify(known.pos) == wanted]):
                    found = fitting
                    break
        return tuple(dict.fromkeys(known.key for known in found))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _marks(text: str) -> set[str]:
    return set(filter(unicodedata.combining, unicodedata.normalize("NFD", text)))


def _with_number(candidates: list[_Known[Key]], homograph: int | None) -> list[_Known[Key]]:
    if exact := [known for known in candidates if known.homograph == homograph]:
        return exact
    listed = [known for known in candidates if not known.draft]
    if homograph is None:
        return listed
    unnumbered = [known for known in listed if known.homograph is None]
    return unnumbered if homograph == 1 or len(unnumbered) > 1 else []


def lexemes(entries: Iterable[EntryRecord]) -> list[Lexeme]:
    """An entry that its file gives no id is known by its headword and number: "lego", "lego#2"."""
    result: dict[str, Lexeme] = {}
    for entry in entries:
        base = entry.id or senses.made_up_id(entry)
        name, uses = base, 1
        while name in result:
            uses += 1
            name = f"{base}~{uses}"
        forms = tuple(ListedForm(form.form, form.tags) for form in entry.forms)
        gloss = senses.summary(entry.senses)
        result[name] = Lexeme(
            name, entry.headword, entry.homograph, entry.pos, entry.root, forms, gloss, senses=_senses(entry)
        )
    return list(result.values())


def _senses(entry: EntryRecord) -> tuple[Sense, ...]:
    """A sense goes by the name that an export gives it: its id, or else its label, or else its place from 1."""
    named: dict[str, str] = {}
    for place, sense in enumerate(senses.walk(entry.senses), 1):
        name = sense.id or sense.label or str(place)
        said = " ".join(filter(None, [sense.gloss, sense.definition, *sense.examples]))
        named[f"{name}~{place}" if name in named else name] = said
    return tuple(map(Sense._make, named.items()))


class Labeller:
    """Labels tokens by their links. A lemma with no entry, or several, keeps its spelling and has no entry."""

    def __init__(self, dictionary: Iterable[Lexeme] = ()) -> None:
        self._index: EntryIndex[Lexeme] = EntryIndex()
        self._labels: dict[tuple[object, ...], Label | None] = {}
        for lexeme in dictionary:
            self._index.add(lexeme, lexeme.headword, id=lexeme.id, homograph=lexeme.homograph, pos=lexeme.pos)

    def words(self, sentence: SentenceRecord) -> list[Word]:
        """One for each token. Punctuation and unlinked words have no label."""
        return [Word(token.form, self._label(token) if token.links else None) for token in sentence.tokens]

    def as_written(self, sentence: SentenceRecord, words: list[Word]) -> list[Word]:
        """The sentence's `words` without punctuation, and with those that are written as one joined again."""
        written = []
        for form, places in written_words(sentence, unspaced=True):
            own = [words[place] for place in places if sentence.tokens[place].is_word]
            if len(own) > 1:
                parts = tuple(part for word in own for part in (word.label and word.label.parts) or [word])
                lemmas = [label.lemma for _, label in parts if label]
                own = [Word(form, Label(None, "+".join(lemmas), parts=parts) if len(lemmas) == len(parts) else None)]
            written += own
        return written

    def _label(self, token: TokenRecord) -> Label | None:
        first, *others = token.links
        if not others:
            return self._label_of(first, token.form)
        lemma = "+".join(link.lemma for link in token.links)
        whole = self._label_of(LinkRecord(lemma, pos=first.pos, tags=first.tags), token.form)
        return whole and replace(whole, parts=self._parts(token.links))

    def _label_of(self, link: LinkRecord, form: str) -> Label | None:
        key = (form, *_LINK_FIELDS(link))
        if key not in self._labels:
            cut = Segmentation(link.prefix, link.stem, link.suffix)
            segmentation = cut if link.stem and "".join(cut) == form else None
            matches = self._index.resolve(link, form)
            found = matches[0].entries[0] if matches[0].outcome == "one" and len(matches) == 1 else None
            entry, lemma = (found.id, found.headword) if found else (None, link.lemma)
            parts = self._parts([match.link for match in matches]) if len(matches) > 1 else ()
            label = Label(entry, lemma, link.pos, link.tags, segmentation, link.sense, parts)
            self._labels[key] = label if lemma else None
        return self._labels[key]

    def _parts(self, links: list[LinkRecord]) -> tuple[Word, ...]:
        """Nothing, unless every link names a word."""
        forms = [link.prefix + link.stem + link.suffix if link.stem else "" for link in links]
        parts = tuple(Word(form, self._label_of(link, form)) for form, link in zip(forms, links, strict=True))
        return parts if all(label for _, label in parts) else ()


def labelled_sentences(records: Iterable[CorpusRecord], dictionary: Iterable[Lexeme] = ()) -> Iterator[list[Word]]:
    labeller = Labeller(dictionary)
    return (labeller.words(record) for record in records if isinstance(record, SentenceRecord))
