"""Find the entries that a file's lemmas and ids stand for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from formats.labels import EntryIndex, Match, split_homograph
from formats.records import LinkRecord
from lexicon.importing import is_generated
from models_engine.common.folding import Folding

STAND_IN = "stand_in"
"""In a draft's `source`: the word that serves as its headword, as the text gave only an id. It is no lemma."""


@dataclass(eq=False, slots=True)
class Target:
    """An entry to link to. One that is yet to be stored has no `pk`."""

    pk: int | None
    source_id: str
    headword: str
    homograph: int | None
    pos: str
    is_draft: bool = False


class Finder:
    """`EntryIndex`, with the doubts that a project must have about ids from elsewhere."""

    def __init__(self, folding: Folding, before_lookup: Callable[[str], object] | None = None) -> None:
        self._fold = folding
        self._index: EntryIndex[Target] = EntryIndex(folding, before_lookup)
        self._by_id: dict[str, tuple[Target, str]] = {}

    def add(self, target: Target, variants: Iterable[str] = ()) -> None:
        self.add_id(target, target.source_id, target.headword)
        self.add_spellings(target, variants)

    def add_spellings(self, target: Target, variants: Iterable[str]) -> None:
        self._index.add(
            target,
            target.headword,
            homograph=target.homograph,
            pos=target.pos,
            variants=variants,
            draft=target.is_draft,
        )

    def add_id(self, target: Target, source_id: str, headword: str) -> None:
        """An id that leads to `target`, such as that of an entry which was merged into it."""
        if source_id:
            self._by_id.setdefault(source_id, (target, headword))

    def find(self, link: LinkRecord, form: str = "") -> list[Match[Target]]:
        target, headword = self._by_id.get(link.entry, (None, ""))
        if target and (not link.lemma or self._bare(link.lemma) == self._bare(headword)):
            return [Match(link, (target,))]
        matches = self._index.resolve(link, form)
        if target:
            # The id and the lemma disagree. The id is another dictionary's if the lemma has an entry of its own.
            found = [entry for match in matches for entry in match.entries]
            if target in found or not (found or is_generated(link.entry)):
                return [Match(link, (target,))]
        elif link.entry and len(matches) == 1:
            # Two ids with one lemma are homographs, even while both are drafts.
            entries = tuple(entry for entry in matches[0].entries if not _is_draft_with_id(entry))
            return [Match(matches[0].link, entries)]
        return matches

    def _bare(self, lemma: str) -> str:
        return self._fold(split_homograph(lemma)[0].strip("-=~*"))


def _is_draft_with_id(target: Target) -> bool:
    return target.is_draft and bool(target.source_id) and (target.pk is None or target.source_id != f"hw{target.pk}")
