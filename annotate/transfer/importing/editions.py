"""Tell whether a dictionary file is a new edition of one of the project's sources, or another dictionary."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from annotate.transfer.importing.imprints import Pairing, Said, Stored
from formats.dictionaries.records import About
from lexicon.models import Article, Dictionary, Source, Status

_SHARED_HEADWORDS = 0.75
_SHARED_MEANINGS = 0.25
"""Two dictionaries of one language share most headwords, but word hardly a meaning alike."""


class DictionaryFile(NamedTuple):
    name: str = ""
    format: str = ""
    about: About = About()


class Holdings:
    """What each source has put in the project. Under None are the entries of files whose source is gone.

    An article that was matched to another's entry stands among them as an entry, under the negative of its id.
    """

    def __init__(self, dictionary: Dictionary, stored: Sequence[Stored]) -> None:
        self._dictionary = dictionary
        live = Source.objects.filter(dictionary=dictionary.pk, status=Source.Status.LIVE).exclude(format="")
        self.sources = {source.pk: source for source in live}
        articles = Article.objects.current().filter(source__in=self.sources)
        made_of = articles.filter(record__isnull=True).values_list("entry", "source", "pk")
        self.origins = {entry: (source, pk) for entry, source, pk in made_of}
        self.of: dict[int | None, list[Stored]] = defaultdict(list)
        for entry in stored:
            if entry.is_from_a_file:
                self.of[self.origins.get(entry.pk, (None,))[0]].append(entry)
        self.places: dict[int, tuple[int, str]] = {}
        """For each matched article, its entry and status."""
        fields = ("pk", "source", "entry", "status", "file_id", "headword", "homograph", "pos", "senses")
        for pk, source, entry_id, status, *names, senses in articles.filter(record__isnull=False).values_list(*fields):
            said = Said(names[0], names[1], names[2], names[3], "", senses=tuple(senses))
            self.of[source].append(Stored(-pk, said.id, said.headword, Status.APPROVED, said, True))
            self.places[pk] = entry_id, status

    def continued_by(self, incoming: Sequence[Said], file: DictionaryFile, *, at_least_one: bool) -> list[int | None]:
        """The sources of which the file is an edition, the likeliest first. An export continues several."""
        verdicts = {key: self._verdict(key, incoming, file) for key in self.of}
        ranked = sorted(verdicts, key=lambda key: (verdicts[key], key is not None), reverse=True)
        return [key for key in ranked if verdicts[key][0]] or ranked[: int(at_least_one)]

    def _verdict(self, key: int | None, incoming: Sequence[Said], file: DictionaryFile) -> tuple[bool, int]:
        """Whether the file continues this source, and how many entries they surely share."""
        held, source = self.of[key], self.sources.get(key or 0)
        pairing = Pairing(self._dictionary, held, incoming)
        pairing.pair_the_certain()
        pairs = [(incoming[place], entry.said) for place, entry in pairing.pairs.items()]
        if source and file.about.title and file.about.title == source.title:
            return True, len(pairs)
        old, new = {entry.said.headword for entry in held}, {said.headword for said in incoming}
        is_mostly_certain = 2 * len(pairs) >= min(len(held), len(incoming))
        if not (is_mostly_certain or len(old & new) >= _SHARED_HEADWORDS * max(len(old), len(new))):
            return False, len(pairs)
        meanings = {(entry.said.headword, sense) for entry in held for sense in entry.said.senses}
        glossed = [said for said in incoming if said.senses and said.headword in old]
        alike = sum(any((said.headword, sense) in meanings for sense in said.senses) for said in glossed)
        if meanings and glossed and alike >= _SHARED_MEANINGS * len(glossed):
            return True, len(pairs)
        # A bare list is a dictionary's headwords and no more, but a lemma bank has ids of its own to keep.
        bare = [entry.said for entry in held] if not meanings else () if glossed else incoming
        if bare and (not any(said.id for said in bare) or is_mostly_certain):
            return True, len(pairs)
        # All was reworded. Only the file itself can show that it is the same dictionary.
        is_same_kind = source is None or (source.format in (file.format, UNKNOWN) and source.title == file.about.title)
        return is_same_kind and (is_mostly_certain or (source is not None and source.file_name == file.name)), len(
            pairs
        )


UNKNOWN = "unknown"
"""The format of a source that was imported before formats were noted."""
