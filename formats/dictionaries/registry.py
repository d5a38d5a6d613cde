"""The formats of dictionaries."""

from formats.format import CSV, TEI, TEXT, TSV, XLSX, XML, ZIP, Format, by_name

TURTLE = "text/turtle; charset=utf-8"

DICTIONARY_READERS = by_name(
    Format("tei", "TEI dictionary", ".xml", TEI, "dictionaries.tei.dictionary_reader.read"),
    Format("lift", "LIFT", ".lift", XML, "dictionaries.lift.read"),
    Format("toolbox", "Toolbox or MDF", ".db", TEXT, "dictionaries.toolbox.read"),
    Format("tsv", "Tab-separated table", ".tsv", TSV, "dictionaries.entry_table.read"),
    Format("csv", "CSV table", ".csv", CSV, "dictionaries.entry_table.read"),
    Format("xlsx", "Excel workbook", ".xlsx", XLSX, "dictionaries.entry_table.read"),
    Format("wiktextract", "Wiktextract JSON Lines", ".jsonl", "application/jsonl", "dictionaries.wiktextract.read"),
    Format("bdb", "Brown-Driver-Briggs (Open Scriptures)", ".xml", XML, "dictionaries.open_scriptures.read_bdb"),
    Format("strongs-hebrew", "Strong’s Hebrew", ".xml", XML, "dictionaries.open_scriptures.read_strongs_hebrew"),
    Format("strongs-greek", "Strong’s Greek", ".xml", XML, "dictionaries.open_scriptures.read_strongs_greek"),
    Format("cologne", "Cologne Sanskrit dictionary", ".txt", TEXT, "dictionaries.cologne.read"),
    Format("cldf", "CLDF data set", ".zip", ZIP, "dictionaries.cldf.read"),
    Format("ontolex", "OntoLex-Lemon in Turtle", ".ttl", TURTLE, "dictionaries.ontolex.read"),
    Format("sedra", "SEDRA 3", ".zip", ZIP, "sedra.read_dictionary"),
    Format("list", "List of lemmas", ".txt", TEXT, "dictionaries.lemma_list.read"),
    Format("zip", "Zip or folder of dictionary files", ".zip", ZIP, "dictionaries.bundle.read"),
)
DICTIONARY_WRITERS = by_name(
    Format("tsv", "TSV", ".tsv", TSV, "dictionaries.entry_table_writer.write_tsv"),
    Format("xlsx", "Excel workbook", ".xlsx", XLSX, "dictionaries.entry_table_writer.write_xlsx"),
    Format("tei", "TEI Lex-0", ".xml", TEI, "dictionaries.tei.dictionary_writer.write"),
    Format("lift", "LIFT", ".lift", XML, "dictionaries.lift_writer.write"),
    Format("ontolex", "OntoLex-Lemon (Turtle)", ".ttl", TURTLE, "dictionaries.ontolex_writer.write"),
)
OTHER_NAMES = dict.fromkeys(("lex0", "lex-0", "tei-lex0", "tei-lex-0"), "tei") | dict.fromkeys(
    ("turtle", "ttl", "lemon"), "ontolex"
)
CONVERTING = ("tei", "cologne", "sedra", "zip", "bdb", "strongs-hebrew", "strongs-greek")
"""The readers that know which words are transliterated, and convert them themselves."""
PACKAGES = ("zip", "sedra", "xlsx", "cldf")
"""The readers that take a folder or a zip. Any other is given only text."""
