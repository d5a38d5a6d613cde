"""Join a word that a line's end has broken."""

from collections.abc import Iterable, Iterator

import regex

HYPHENS = "-‐⸗¬\u00ad"
"""Transcribers write ¬ for a hyphen that only breaks the line, and ⸗ is black letter's."""

_BROKEN = regex.compile(rf"(?r)(?P<head>\p{{L}}[\p{{L}}\p{{M}}]{{0,50}})\]?(?P<hyphen>[{HYPHENS}]| ¬)\Z")
_GOES_ON = regex.compile(r"\[?(\p{L}[\p{L}\p{M}]{0,50})")


def is_broken(line: str) -> bool:
    """Whether the line ends in a letter and a hyphen."""
    return line[-1:] in HYPHENS and bool(_BROKEN.search(line))


def open_end(line: str, following: str, sample: str = "") -> str | None:
    """The line as it must end for `following` to be written on to it, or None if no word is broken here.

    A compound keeps its hyphen: one whose second part has a capital, or that `sample` has within a line.
    """
    if line[-1:] not in HYPHENS or not (broken := _BROKEN.search(line)) or not (rest := _GOES_ON.match(following)):
        return None
    head, hyphen, tail = broken["head"], broken["hyphen"], rest[1]
    is_compound = (head[-1].islower() and tail[0].isupper()) or f"{head}{hyphen}{tail}" in sample
    return line if is_compound and hyphen in "-‐" else line.removesuffix(hyphen)


def joined_lines(lines: Iterable[tuple[int, str]], sample: str) -> Iterator[tuple[int, str]]:
    """Numbered lines without white space at their ends. Those that share a word become one."""
    start, parts = 0, list[str]()
    for number, line in lines:
        if parts and (ending := open_end(parts[-1], line, sample)) is not None:
            parts[-1:] = [ending, line]
            continue
        if parts:
            yield start, "".join(parts)
        start, parts = number, [line]
    if parts:
        yield start, "".join(parts)
