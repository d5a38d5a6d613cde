"""The formats of dictionaries."""

from formats.format import CSV, TEI, TEXT, TSV, XLSX, XML, ZIP, Format, by_name

DICTIONARY_READERS = by_name(
    Format("tei", "TEI dictionary", ".xml", TEI, "dictionaries.tei.dictionary_reader.read"),
    Format("lift", "LIFT", ".lift", XML, "dictionaries.lift.read"),
    Format("toolbox", "Toolbox or MDF", ".db", TEXT, "dictionaries.toolbox.read"),
    Format("tsv", "Tab-separated table", ".tsv", TSV, "dictionaries.entry_table.read"),
    Format("csv", "CSV table", ".csv", CSV, "dictionaries.entry_table.read"),
    Format("xlsx", "Excel workbook", ".xlsx", XLSX, "dictionaries.entry_table.read"),
    Format("wiktextract", "Wiktextract JSON Lines", ".jsonl", "application/jsonl", "dictionaries.wiktextract.read"),
    Format("sedra", "SEDRA 3", ".zip", ZIP, "sedra.read_dictionary"),
    Format("list", "List of lemmas", ".txt", TEXT, "dictionaries.lemma_list.read"),
    Format("zip", "Zip or folder of dictionary files", ".zip", ZIP, "dictionaries.bundle.read"),
)
DICTIONARY_WRITERS = by_name(
    Format("tsv", "TSV", ".tsv", TSV, "dictionaries.entry_table_writer.write_tsv"),
    Format("xlsx", "Excel workbook", ".xlsx", XLSX, "dictionaries.entry_table_writer.write_xlsx"),
    Format("tei", "TEI Lex-0", ".xml", TEI, "dictionaries.tei.dictionary_writer.write"),
    Format("lift", "LIFT", ".lift", XML, "dictionaries.lift_writer.write"),
)
OTHER_NAMES = dict.fromkeys(("lex0", "lex-0", "tei-lex0", "tei-lex-0"), "tei")
PACKAGES = ("zip", "sedra", "xlsx")
"""The readers that take a folder or a zip. Any other is given only text."""
