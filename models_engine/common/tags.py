"""Morphological tags. Universal Dependencies parts features with `|` and UniMorph with `;`; both mean the same here."""

import re
from functools import lru_cache
from typing import NamedTuple, Self

_SEPARATOR = re.compile("[;|]")


class Feature(NamedTuple):
    """`Case=Nom`, or a bare value such as `NOM`, whose name is empty."""

    name: str
    value: str

    @classmethod
    def parse(cls, text: str) -> Self:
        name, _, value = text.rpartition("=")
        return cls(name, value) if name else cls("", text)

    def __str__(self) -> str:
        return f"{self.name}={self.value}" if self.name else self.value


class Tags(tuple[Feature, ...]):
    """The features of one analysis, each once, in the order in which they were written."""

    __slots__ = ()

    @staticmethod
    @lru_cache(maxsize=16384)
    def parse(text: str) -> "Tags":
        parts = (part.strip() for part in _SEPARATOR.split(text))
        return Tags(dict.fromkeys(Feature.parse(part) for part in parts if part))

    @property
    def values(self) -> list[str]:
        return [feature.value for feature in self]

    def sorted(self) -> "Tags":
        """Bare values first and as they came, since their order can carry meaning; then the named ones."""
        named = sorted((feature for feature in self if feature.name), key=str)
        return Tags([*(feature for feature in self if not feature.name), *named])

    def joined(self, separator: str = ";") -> str:
        return separator.join(map(str, self))


@lru_cache(maxsize=16384)
def tag_parts(tags: str) -> frozenset[str]:
    """What a tag is made of. `V;arg=NO3+AC2` has the parts `V`, `arg=NO3` and `arg=AC2`."""
    parts: set[str] = set()
    for feature in Tags.parse(tags):
        if feature.value.strip("+"):
            parts.update(str(Feature(feature.name, value)) for value in feature.value.split("+"))
        else:
            parts.add(str(feature))
    return frozenset(parts - {""})
