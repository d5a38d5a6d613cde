"""Cut an entry's glosses to what fits under a word."""

import re

UNDER_A_WORD = 28
"""Characters. A line of running text shows about five words of this width."""
POINTER = "→"
"""Opens the gloss of an entry that only points to another."""
_ASIDE = re.compile(r"\s*\([^()]*\)(?=[\s,;]|$)")


def under_a_word(glosses: str) -> str:
    """As many whole meanings as fit, the first first."""
    if len(glosses) <= UNDER_A_WORD:
        return glosses
    glosses = _ASIDE.sub("", glosses).strip(" ,;") or glosses
    if len(glosses) <= UNDER_A_WORD:
        return glosses
    start = glosses[: UNDER_A_WORD + 1]
    for mark in ";,":
        if (end := start.rfind(mark)) > 0:
            return start[:end]
    return start[:-2].rsplit(" ", 1)[0] + "…"
