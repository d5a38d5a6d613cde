"""Morphological tags, as `;`-joined strings."""

from functools import lru_cache


@lru_cache(maxsize=16384)
def tag_parts(tags: str) -> frozenset[str]:
    """What a tag is made of. `V;arg=NO3+AC2` has the parts `V`, `arg=NO3` and `arg=AC2`."""
    parts: set[str] = set()
    for feature in tags.split(";"):
        name, equals, values = feature.strip().rpartition("=")
        parts.update(name + equals + value for value in values.split("+") if name or value)
        if not values.strip("+"):
            parts.add(feature.strip())
    return frozenset(parts - {""})
