"""Write the vertical text that the Corpus Workbench and Sketch Engine index."""

from collections.abc import Iterable
from typing import IO

from formats.input.xml_file import attribute, escape
from formats.records import CorpusRecord, DocumentRecord, TokenRecord

_FIELDS = ("lemma", "pos", "tags", "entry")


def write(records: Iterable[CorpusRecord], stream: IO[bytes]) -> None:
    """Encode with `cwb-encode -xsB -c utf8 -P lemma -P pos -P tags -P entry -S text:0+id+title -S s:0+ref`."""
    count = 0
    for record in records:
        if isinstance(record, DocumentRecord):
            lines = ["</text>"] if count else []
            count += 1
            lines.append(f'<text id="t{count}"{attribute("title", " ".join(record.title.split()))}>')
        elif not record.tokens:
            continue
        else:
            lines = [f"<s{attribute('ref', ' '.join(record.reference.split()))}>", *map(_line, record.tokens), "</s>"]
        stream.write(("\n".join(lines) + "\n").encode())
    if count:
        stream.write(b"</text>\n")


def _line(token: TokenRecord) -> str:
    cells = [token.form, *("+".join(getattr(link, field) or "_" for link in token.links) for field in _FIELDS)]
    return "\t".join(escape(" ".join(cell.split())) or "_" for cell in cells)
