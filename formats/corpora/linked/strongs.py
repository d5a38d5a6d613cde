"""Strong's numbers, which are the ids of the entries in his Hebrew and Greek dictionaries."""

import re

_NUMBER = re.compile(r"(?P<language>[HG]?)(?P<figures>[0-9]{1,5}) ?[a-zA-Z]?\+?")
_LAST = {"H": 8674, "G": 5624}


def entry_id(written: str, language: str = "") -> str:
    """`H0430`, `430 a` and `H04300` are each H430. `language` is H or G, for a number that has neither.

    A letter after the number tells apart words that Strong has in one entry, and is dropped. A fifth figure other than
    0, or a number past his last, names a word that he lacks.
    """
    number = _NUMBER.fullmatch(written.strip())
    if not number or not (language := number["language"] or language):
        return ""
    figures = number["figures"]
    if len(figures) == 5 and figures.endswith("0"):
        figures = figures[:4]
    elif len(figures) == 5 and language == "G":
        return ""
    return f"{language}{int(figures)}" if 0 < int(figures) <= _LAST[language] else ""
