"""The formats of texts."""

from formats.format import CSV, DOCX, TEI, TEXT, TSV, XML, ZIP, Format, by_name

CORPUS_READERS = by_name(
    Format("text", "Plain text", ".txt", TEXT, "corpora.plain_text.read"),
    Format("docx", "Word document", ".docx", DOCX, "corpora.docx.read"),
    Format("conllu", "CoNLL-U", ".conllu", TEXT, "corpora.conllu.read"),
    Format("tei", "TEI", ".xml", TEI, "corpora.tei.text_reader.read"),
    Format("pyrrha", "Table of words (Pyrrha, Pie, CSV)", ".tsv", TSV, "corpora.word_table.read"),
    Format("flextext", "FLEx interlinear text", ".flextext", XML, "corpora.flextext.read"),
    Format("elan", "ELAN", ".eaf", XML, "corpora.elan.reader.read"),
    Format("pages", "ALTO or PAGE", ".xml", XML, "corpora.pages.read"),
    Format("tanzil", "Tanzil", ".txt", TEXT, "corpora.tanzil.read"),
    Format("osis", "OSIS", ".xml", XML, "corpora.linked.osis.read"),
    Format("usfm", "USFM", ".usfm", TEXT, "corpora.linked.usfm.read"),
    Format("morphgnt", "MorphGNT", ".txt", TEXT, "corpora.linked.morphgnt.read"),
    Format("macula", "MACULA", ".xml", XML, "corpora.linked.macula.read"),
    Format("proiel", "PROIEL XML", ".xml", XML, "corpora.linked.proiel.read"),
    Format("perseus", "Perseus or Arethusa treebank", ".xml", XML, "corpora.linked.perseus.read"),
    Format("sedra", "SEDRA 3", ".zip", ZIP, "sedra.read_corpus"),
    Format("sedra-pointed", "SEDRA 3, with vowels and points", ".zip", ZIP, "sedra.read_pointed_corpus"),
    Format("zip", "Zip or folder of texts", ".zip", ZIP, "bundle.read_corpus"),
)
CORPUS_WRITERS = by_name(
    Format("conllu", "CoNLL-U", ".conllu", TEXT, "corpora.conllu_writer.write"),
    Format("tei", "TEI", ".xml", TEI, "corpora.tei.text_writer.write"),
    Format("pyrrha", "Pyrrha TSV", ".tsv", TSV, "corpora.word_table_writer.write_pyrrha"),
    Format("vertical", "CWB vertical", ".vrt", TEXT, "corpora.vertical.write"),
    Format("csv", "CSV", ".csv", CSV, "corpora.word_table_writer.write_csv"),
)
OTHER_NAMES = {"cwb": "vertical", "vrt": "vertical", "conll-u": "conllu", "pie": "pyrrha", "txt": "text"}
OTHER_NAMES |= {"alto": "pages", "page": "pages", "eaf": "elan", "agdt": "perseus", "arethusa": "perseus"}
PACKAGES = ("zip", "sedra", "sedra-pointed", "docx", "pyrrha")
"""The readers that take a folder or a zip. Any other is given only text."""
