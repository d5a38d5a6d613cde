"""Every format by name."""

from formats.corpora import registry as corpora
from formats.corpora.registry import CORPUS_READERS, CORPUS_WRITERS
from formats.dictionaries import registry as dictionaries
from formats.dictionaries.registry import DICTIONARY_READERS, DICTIONARY_WRITERS
from formats.format import Format

__all__ = ["CORPUS_READERS", "CORPUS_WRITERS", "DICTIONARY_READERS", "DICTIONARY_WRITERS", "Format", "find"]

_OTHER_NAMES = corpora.OTHER_NAMES | dictionaries.OTHER_NAMES


def find(name: str, among: dict[str, Format]) -> Format | None:
    name = name.strip().lower()
    if name in ("tsv", "csv", "xlsx") and name not in among and (name == "tsv" or among is CORPUS_READERS):
        name = "pyrrha"
    return among.get(_OTHER_NAMES.get(name, name))
