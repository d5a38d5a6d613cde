"""What a file may ask of the machine. Each limit lies well above any real file; docs/admin/formats.md lists them."""

FILE_BYTES = 4 * 2**30
UNPACKED_BYTES = 8 * 2**30
PACKING_RATIO = 400
"""Text packs to a tenth or so, and very regular XML to a hundredth; a zip bomb packs to a thousandth."""
PACKING_RATIO_FROM_BYTES = 32 * 2**20
ZIP_MEMBERS = 50_000
ZIP_NESTING = 2
"""A zip may hold a DOCX, which is itself a zip."""
XML_NESTING = 200
ENTITY_NESTING = 10
ENTITY_CHARACTERS = 2**20
ENTITY_RATIO = 10
"""A file's own entities may expand to the characters above, and this many times the size of the file."""
SENSE_NESTING = 30
LINE_CHARACTERS = 16 * 2**20
ENTRY_CHARACTERS = 16 * 2**20
TOKEN_CHARACTERS = 10_000
HEADWORD_CHARACTERS = 10_000
"""Both lie above what a project stores, with room for joined words, so that every export can be imported again."""
SENTENCE_TOKENS = 500
"""Running text with no stops is cut here, so that it still streams and fits a page."""
SENTENCE_LINES = 200_000
NOTICES = 10_000
"""Past this many, warnings and skipped rows are counted but not listed."""
