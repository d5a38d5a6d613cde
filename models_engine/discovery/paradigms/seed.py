"""A few inflected words in the notation of Klíč and Hana, section 4.2.

talk, stop/stopp + 0, s / ed, ing        stems, then the suffixes of each variant of the stem
stop+0, stop+s, stopp+ed, stopp+ing      the same, spelled out
"""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from models_engine.common.errors import InputError

NO_SUFFIX = "0"
_EXAMPLE = "Write it like: matk/matc/matek + a, y, u / e / 0."


class SeedWord(NamedTuple):
    """One word: each variant of its stem, with the suffixes that the variant takes."""

    variants: tuple[tuple[str, frozenset[str]], ...]

    @property
    def suffixes(self) -> frozenset[str]:
        return frozenset().union(*(suffixes for _, suffixes in self.variants))

    @property
    def forms(self) -> list[str]:
        return sorted({stem + suffix for stem, suffixes in self.variants for suffix in suffixes})

    def __str__(self) -> str:
        groups = (", ".join(suffix or NO_SUFFIX for suffix in sorted(suffixes)) for _, suffixes in self.variants)
        return f"{'/'.join(stem for stem, _ in self.variants)} + {' / '.join(groups)}"


@dataclass(frozen=True)
class Seed:
    words: tuple[SeedWord, ...] = ()

    def folded(self, fold: Callable[[str], str]) -> Self:
        """The seed spelled as the folded words are."""
        return type(self)(
            tuple(_word((fold(stem), map(fold, suffixes)) for stem, suffixes in word.variants) for word in self.words)
        )

    def __str__(self) -> str:
        return "".join(f"{word}\n" for word in self.words)


def parse_seed(lines: Iterable[str] | str, file: str = "") -> Seed:
    """Blank lines and comments after `#` are passed over. A wrong line raises `InputError` with its number."""
    words: list[SeedWord] = []
    for number, line in enumerate(lines.split("\n") if isinstance(lines, str) else lines, 1):
        if text := unicodedata.normalize("NFC", line).partition("#")[0].lstrip("\ufeff").strip():
            try:
                words += _abbreviated(text) if text.count("+") <= 1 else [_spelled_out(text)]
            except InputError as error:
                raise InputError(error.problem, error.cure, file=file, line=number) from None
    return Seed(tuple(words))


def _word(variants: Iterable[tuple[str, Iterable[str]]]) -> SeedWord:
    by_stem: dict[str, frozenset[str]] = {}
    for stem, suffixes in variants:
        by_stem[stem] = by_stem.get(stem, frozenset()).union(suffixes)
    return SeedWord(tuple(by_stem.items()))


def _abbreviated(text: str) -> list[SeedWord]:
    stems, plus, suffixes = text.partition("+")
    if not plus:
        raise InputError("The line has no + between stem and suffixes.", _EXAMPLE)
    groups = [[_suffix(suffix) for suffix in group.split(",")] for group in suffixes.split("/")]
    words = []
    for word in stems.split(","):
        variants = [_piece(stem, "stem") for stem in word.split("/")]
        if len(variants) not in (1, len(groups)):
            raise InputError(
                f"{word.strip()!r} has {len(variants)} stems, but the suffixes are in {len(groups)} "
                f"{'group' if len(groups) == 1 else 'groups'}.",
                f"Give one stem, or one for each group. {_EXAMPLE}",
            )
        words.append(_word(zip(variants * (len(groups) // len(variants)), groups, strict=True)))
    return words


def _spelled_out(text: str) -> SeedWord:
    variants = []
    for form in text.split(","):
        if form.count("+") != 1:
            raise InputError(f"{form.strip()!r} is not one stem and one suffix.", "Write it like: talk+0, talk+s.")
        stem, suffix = form.split("+")
        variants.append((_piece(stem, "stem"), [_suffix(suffix)]))
    return _word(variants)


def _suffix(text: str) -> str:
    suffix = _piece(text, "suffix")
    return "" if suffix in (NO_SUFFIX, "∅") else suffix


def _piece(text: str, kind: str) -> str:
    piece = text.strip()
    if not piece:
        raise InputError(f"A {kind} is missing.", f"Write {NO_SUFFIX} for no suffix." if kind == "suffix" else _EXAMPLE)
    if len(piece.split()) > 1 or "/" in piece:
        raise InputError(f"{piece!r} is not one {kind}.", "Put a comma between them.")
    return piece
