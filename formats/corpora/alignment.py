"""Pair the tokens of a sentence, which may have been corrected, split or merged, with those of its source."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from formats import transliteration
from formats.records import LinkRecord, SentenceRecord, TokenRecord


def aligned(original: list[TokenRecord], sentence: SentenceRecord) -> Iterator[tuple[range, range]]:
    """Runs of (original, current) positions. A run of one against one is the same token, perhaps respelled.

    `original` is put into the letters of the sentence, if that was transliterated.
    """
    if scheme := transliteration.scheme(sentence.source.get("transliteration", "")):
        transliteration.convert_sentence(SentenceRecord(original), scheme)
    old, new = [token.form for token in original], [token.form for token in sentence.tokens]
    runs: Sequence[tuple[str, int, int, int, int]] = [("equal", 0, len(old), 0, len(new))]
    if old != new:
        runs = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for _, old_start, old_end, new_start, new_end in runs:
        if old_end - old_start == new_end - new_start:
            for step in range(old_end - old_start):
                yield range(old_start + step, old_start + step + 1), range(new_start + step, new_start + step + 1)
        else:
            yield range(old_start, old_end), range(new_start, new_end)


def is_relinked(original: TokenRecord, token: TokenRecord) -> bool:
    """Whether a writer must change what the file said of this word."""
    if token.as_imported:
        return False
    if token.unlinkable != original.unlinkable or len(token.links) != len(original.links):
        return True
    return any(not _says_the_same(old, new) for old, new in zip(original.links, token.links, strict=True))


def _says_the_same(old: LinkRecord, new: LinkRecord) -> bool:
    """A part of speech or homograph number that comes with the entry is no news."""
    return (
        replace(new, pos=old.pos, tags=new.tags or old.tags, homograph=old.homograph if new.entry else new.homograph)
        == old
    )
