"""Tell what an upload's files are: which go together, and which hold a dictionary and which texts."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

from formats import detection
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import ReadOptions
from models_engine.common.errors import InputError

_SEDRA_FILES = {"roots", "lexemes", "lexeme", "words", "english", "etimolgy", "bfbs", "bfbsrec", "sedra3"}
_ABOUT = ("readme", "license", "licence", "copying", "changelog")
_NO_OPTIONS = ReadOptions()


class Part(TypedDict):
    """What is read as one: a file, several that belong together, or one member of a zip."""

    name: str
    files: list[int]
    member: int | None
    kind: str
    """A dictionary, a corpus, or "" to leave it out."""
    is_guess: bool
    options: dict[str, Any]
    corrects: int | None


@dataclass
class _Group(Input):
    """Loose files, read as if they lay in one folder."""

    files: list[Input] = field(default_factory=list)

    def members(self) -> list[Input]:
        return [Input(f"{self.name}/{file.name}", file.size, file.opener) for file in self.files]


def input_of(part: Part, files: Sequence[Input]) -> Input:
    own = [files[index] for index in part["files"]]
    if len(own) > 1:
        return _Group(part["name"], sum(file.size for file in own), io.BytesIO, folder=Path(), files=own)
    return own[0] if part["member"] is None else own[0].members()[part["member"]]


def find_parts(files: Sequence[Input]) -> list[Part]:
    parts: list[Part] = []
    sedra = [index for index, file in enumerate(files) if file.name.lower().partition(".")[0] in _SEDRA_FILES]
    if sum(_identify(files[index]) == "" for index in sedra) > 1:
        parts += _sedra("SEDRA 3", sedra)
    else:
        sedra = []
    tables = [index for index, file in enumerate(files) if index not in sedra and _identify(file) in ("csv", "tsv")]
    if len(tables) > 1 and any(_is_table_of_senses(files[index]) for index in tables):
        parts.append(_part("Tables of entries and senses", tables, "dictionary"))
    else:
        tables = []
    for index, file in enumerate(files):
        if index not in sedra and index not in tables:
            parts += _parts_of(file, index)
    return sorted(parts, key=lambda part: part["kind"] != "dictionary")


def _parts_of(file: Input, index: int) -> Iterator[Part]:
    found = _identify(file)
    if found == "sedra":
        yield from _sedra(file.name, [index])
    elif found != "zip":
        kind, is_guess = _kind(file)
        yield _part(file.name, [index], kind or "corpus", is_guess=is_guess)
    else:
        members = file.members()
        kinds = [("", False) if member.title.lower().startswith(_ABOUT) else _kind(member) for member in members]
        present = {kind for kind, _ in kinds if kind}
        if len(present) > 1:
            for number, (member, (kind, is_guess)) in enumerate(zip(members, kinds, strict=True)):
                yield _part(member.name, [index], kind, member=number, is_guess=is_guess)
        else:
            yield _part(file.name, [index], present.pop() if present else "corpus")


def _part(name: str, files: list[int], kind: str, *, member: int | None = None, is_guess: bool = False) -> Part:
    return Part(name=name, files=files, member=member, kind=kind, is_guess=is_guess, options={}, corrects=None)


def _sedra(name: str, files: list[int]) -> list[Part]:
    return [_part(name, files, "dictionary"), _part(name, files, "corpus")]


def _identify(file: Input) -> str:
    """Nothing for what cannot be read alone; the preview says why."""
    try:
        return detection.identify(file, _NO_OPTIONS)
    except InputError:
        return ""


def _kind(file: Input) -> tuple[str, bool]:
    """What a file holds, and whether that is only a guess: bare words can be a poem or a list of lemmas."""
    found = _identify(file)
    if not found:
        return "", False
    if kind := detection.kind_of(file, _NO_OPTIONS):
        return kind, False
    if found != "text" and (found == "xlsx" or file.suffix in (".tsv", ".csv")):
        return "dictionary", True
    lines = [line.split() for line in text_file.opening(file).split("\n")[:200] if line.strip()]
    is_list = len(lines) > 1 and sum(len(words) == 1 for words in lines) >= 0.9 * len(lines)
    return ("dictionary", True) if is_list else ("corpus", False)


def _is_table_of_senses(table: Input) -> bool:
    """As CLDF has it, beside the table of entries."""
    return b"entry_id" in table.head.partition(b"\n")[0].lower()
