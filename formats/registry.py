"""Every format by name. A format's module is imported only when it is used."""

import importlib
from collections.abc import Callable
from typing import Any, NamedTuple


class Format(NamedTuple):
    name: str
    label: str
    extension: str
    media_type: str
    function: str
    """As `module.function` within this package."""

    def load(self) -> Callable[..., Any]:
        module, _, function = self.function.rpartition(".")
        loaded: Callable[..., Any] = getattr(importlib.import_module(f"formats.{module}"), function)
        return loaded


def _by_name(*formats: Format) -> dict[str, Format]:
    return {format.name: format for format in formats}


_TEXT = "text/plain; charset=utf-8"
_TSV = "text/tab-separated-values; charset=utf-8"
_CSV = "text/csv; charset=utf-8"
_TEI = "application/tei+xml"
_XML = "application/xml"
_ZIP = "application/zip"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

CORPUS_READERS = _by_name(
    Format("text", "Plain text", ".txt", _TEXT, "corpora.plain_text.read"),
    Format("docx", "Word document", ".docx", _DOCX, "corpora.docx.read"),
    Format("conllu", "CoNLL-U", ".conllu", _TEXT, "corpora.conllu.read"),
    Format("tei", "TEI", ".xml", _TEI, "corpora.tei.text_reader.read"),
    Format("pyrrha", "Table of words (Pyrrha, Pie, CSV)", ".tsv", _TSV, "corpora.word_table.read"),
    Format("flextext", "FLEx interlinear text", ".flextext", _XML, "corpora.flextext.read"),
    Format("sedra", "SEDRA 3", ".zip", _ZIP, "sedra.read_corpus"),
    Format("zip", "Zip or folder of texts", ".zip", _ZIP, "bundle.read_corpus"),
)
DICTIONARY_READERS = _by_name(
    Format("tei", "TEI dictionary", ".xml", _TEI, "dictionaries.tei.dictionary_reader.read"),
    Format("lift", "LIFT", ".lift", _XML, "dictionaries.lift.read"),
    Format("toolbox", "Toolbox or MDF", ".db", _TEXT, "dictionaries.toolbox.read"),
    Format("tsv", "Tab-separated table", ".tsv", _TSV, "dictionaries.entry_table.read"),
    Format("csv", "CSV table", ".csv", _CSV, "dictionaries.entry_table.read"),
    Format("xlsx", "Excel workbook", ".xlsx", _XLSX, "dictionaries.entry_table.read"),
    Format("wiktextract", "Wiktextract JSON Lines", ".jsonl", "application/jsonl", "dictionaries.wiktextract.read"),
    Format("sedra", "SEDRA 3", ".zip", _ZIP, "sedra.read_dictionary"),
    Format("list", "List of lemmas", ".txt", _TEXT, "dictionaries.lemma_list.read"),
    Format("zip", "Zip or folder of dictionary files", ".zip", _ZIP, "bundle.read_dictionary"),
)
CORPUS_WRITERS = _by_name(
    Format("conllu", "CoNLL-U", ".conllu", _TEXT, "corpora.conllu_writer.write"),
    Format("tei", "TEI", ".xml", _TEI, "corpora.tei.text_writer.write"),
    Format("pyrrha", "Pyrrha TSV", ".tsv", _TSV, "corpora.word_table_writer.write_pyrrha"),
    Format("vertical", "CWB vertical", ".vrt", _TEXT, "corpora.vertical.write"),
    Format("csv", "CSV", ".csv", _CSV, "corpora.word_table_writer.write_csv"),
)
DICTIONARY_WRITERS = _by_name(
    Format("tsv", "TSV", ".tsv", _TSV, "dictionaries.entry_table_writer.write_tsv"),
    Format("xlsx", "Excel workbook", ".xlsx", _XLSX, "dictionaries.entry_table_writer.write_xlsx"),
    Format("tei", "TEI Lex-0", ".xml", _TEI, "dictionaries.tei.dictionary_writer.write"),
    Format("lift", "LIFT", ".lift", _XML, "dictionaries.lift_writer.write"),
)

_OTHER_NAMES = {
    "cwb": "vertical",
    "vrt": "vertical",
    "conll-u": "conllu",
    "pie": "pyrrha",
    "txt": "text",
} | dict.fromkeys(("lex0", "lex-0", "tei-lex0", "tei-lex-0"), "tei")


def find(name: str, among: dict[str, Format]) -> Format | None:
    name = name.strip().lower()
    if name in ("tsv", "csv", "xlsx") and name not in among and (name == "tsv" or among is CORPUS_READERS):
        name = "pyrrha"
    return among.get(_OTHER_NAMES.get(name, name))
