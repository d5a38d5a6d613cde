"""Cut an entry's glosses to what fits under a word."""

import re
from functools import lru_cache

UNDER_A_WORD = 24
"""Characters: about what the reader has room for."""
POINTER = "→"
"""Opens the gloss of an entry that only points to another."""
_ASIDE = re.compile(r"\s*\([^()]*\)(?=[\s,;]|$)")


@lru_cache(maxsize=4096)
def under_a_word(glosses: str) -> str:
    """The first meaning, or as many of its synonyms as fit."""
    gloss = glosses.partition("; ")[0]
    if len(gloss) > UNDER_A_WORD:
        gloss = _ASIDE.sub("", glosses).partition("; ")[0].strip(" ,") or gloss
    if len(gloss) <= UNDER_A_WORD:
        return gloss
    start = gloss[: UNDER_A_WORD + 1]
    end = max(start.rfind(", "), start.rfind(" or "))
    return start[:end].rstrip(",") if end > 0 else start[:-2].rsplit(" ", 1)[0] + "…"
