"""The one place where bytes become text."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits
from formats.input.inputs import Input, PathLike, is_zip, open_input
from formats.reading import ReadOptions, Report

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16-le": "Unicode (UTF-16, little-endian)",
    "utf-16-be": "Unicode (UTF-16, big-endian)",
    "cp1252": "Western (Windows-1252)",
    "latin-1": "Western (Latin-1)",
    "mac-roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European (Windows-1250)",
    "iso8859-2": "Central European (ISO 8859-2)",
    "cp1251": "Cyrillic (Windows-1251)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "cp866": "Cyrillic (DOS)",
    "cp1253": "Greek (Windows-1253)",
    "iso8859-7": "Greek (ISO 8859-7)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "euc_jp": "Japanese (EUC)",
    "gb18030": "Chinese (GB 18030)",
    "cp950": "Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
}
"""Those worth offering in a list. Any text encoding that Python knows is accepted."""

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(heic|avif)": (
        "a picture",
        "Give the text itself: type it out, or run the picture through OCR.",
    ),
    rb"%PDF-": ("a PDF", "Copy its text into a plain text or Word file."),
    rb"\xd0\xcf\x11\xe0": ("an old or locked Word or Excel file", "Save it as .docx or .xlsx, without a password."),
    rb"\{\\rtf": ("an RTF document", "Save it as .docx or as plain text."),
    rb"Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh[1-9]1AY": ("an archive other than zip", "Unpack it, or pack it as a zip."),
    rb"SQLite format 3\0": ("a database", "Export its table as CSV."),
}
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")
_STRAY_MARKS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_SAMPLE_BYTES = 20_000


class Encoding(NamedTuple):
    name: str
    others: tuple[str, ...] = ()
    """For a guess, the next likeliest."""
    line: int | None = None
    """For a guess, the first line that is not UTF-8."""


def read_lines(path: PathLike, encoding: str = "") -> Iterator[str]:
    """Every line, blank ones too, without its line end or direction marks. `-` is standard input."""
    file = open_input(path)
    refuse_binary(file)
    report = Report(file.name, ReadOptions(encoding=encoding))
    for line in lines(file, report):
        while report.warnings:
            logging.getLogger(__name__).warning("%s", report.warnings.pop())
        yield without_stray_marks(line)


def refuse_binary(file: Input) -> None:
    if file.folder or is_zip(file):
        raise file.error("This is a folder, zip or Office file, where plain text is needed.", "Give a text file.")
    for signature, (what, cure) in _SIGNATURES.items():
        if re.match(signature, file.head, re.S):
            raise file.error(f"This is {what}, which Headword cannot read.", cure)
    controls = len(re.findall(rb"[\0-\x08\x0e-\x19]", file.head))
    if controls > max(2, len(file.head) / 100) and not is_marked_as_unicode(file.head):
        raise file.error("This is not a text file.", "Save or export it as UTF-8 text.")


def without_stray_marks(text: str) -> str:
    """Drops direction marks and other invisible strays. Joiners and non-joiners are spelling, and stay."""
    return text if text.isascii() else _STRAY_MARKS.sub("", text)


def clean(text: str) -> str:
    """A value on one line, with no stray marks or spare white space."""
    return " ".join(without_stray_marks(text).split()).strip("\u200b ")


def lines(file: Input, report: Report) -> Iterator[str]:
    """Only CR and LF end a line: `str.splitlines` would also cut at U+001C and U+2028."""
    pending: list[str] = []
    number, length = 1, 0
    for text in decoded(file, report):
        *whole, rest = text.split("\n")
        if whole:
            whole[0] = "".join(pending) + whole[0]
            pending, length = [], 0
            number += len(whole)
            yield from whole
        pending.append(rest)
        length += len(rest)
        if length > limits.LINE_CHARACTERS:
            problem = f"The line is longer than {limits.LINE_CHARACTERS:,} characters."
            raise file.error(problem, "Break it into lines.", number)
    # DOS editors end a file with Ctrl+Z.
    if last := "".join(pending).removesuffix("\x1a"):
        yield last


def decoded(file: Input, report: Report) -> Iterator[str]:
    """The text in pieces, with every line end as LF and no byte-order mark."""
    encoding = find_encoding(file, report.options.encoding)
    if encoding.others or not report.other_encodings:
        report.encoding, report.other_encodings = encoding.name, list(encoding.others)
    if encoding.others:
        message = (
            f"The file is not Unicode and does not name its encoding. It was read as {encoding.name}; "
            f"if letters look wrong, choose another encoding (--encoding), such as {' or '.join(encoding.others[:2])}."
        )
        if (file.name, encoding.line, message) not in report.warnings:
            report.warn(file.name, encoding.line, message)
    decoder = codecs.getincrementaldecoder(encoding.name)()
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    line, started = 1, False
    try:
        for chunk in file.chunks():
            text = newlines.decode(decoder.decode(chunk))
            if not started:
                text, started = text.lstrip("\ufeff"), True
            if "\0" in text:
                line += text.count("\n", 0, text.index("\0"))
                raise file.error(
                    "The text holds a NUL character.", "Save it as UTF-8 text, or choose its encoding.", line
                )
            line += text.count("\n")
            yield text
        yield newlines.decode(decoder.decode(b"", final=True), final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += _count_lines(error.object[: error.start].decode(encoding.name, "replace"))
        cure = "Mend that line, or choose the file's real encoding (--encoding)."
        raise file.error(f"The bytes here are not valid {encoding.name}.", cure, line) from error


def opening(file: Input, chosen: str = "") -> str:
    """The start of the text, decoded well enough to tell its format."""
    text = file.head.decode(_marked_encoding(file, chosen) or "utf-8", "replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def find_encoding(file: Input, chosen: str = "") -> Encoding:
    if marked := _marked_encoding(file, chosen):
        return Encoding(marked)
    line, sample = _first_that_is_not_utf8(file)
    file.position = 0
    if not sample:
        return Encoding("utf-8")
    # XML's declaration comes second to valid UTF-8, as editors convert a file and leave the declaration alone.
    declared = _XML_ENCODING.match(file.head)
    if declared and _is_text_encoding(name := declared[1].decode()) and "utf" not in name.lower():
        name = codecs.lookup(name).name
        if name != "ascii":
            return Encoding("cp1252" if name == "iso8859-1" and _decodes(sample, "cp1252") else name)
    as_utf8 = sample.decode("utf-8", "replace")
    if sum(not character.isascii() for character in as_utf8) > 2 * as_utf8.count("\ufffd"):
        return Encoding("utf-8")  # Damaged rather than another encoding: decoding will name the line.
    from formats.input.code_pages import rank_code_pages

    best, *others = rank_code_pages(sample)
    return Encoding(best, tuple(others[:4]) or ("cp1252",), line)


def utf16_without_mark(head: bytes) -> str:
    """Spaces, digits and line ends leave NULs at every other byte, even in Syriac."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    name = "utf-16-le" if odd > even else "utf-16-be"
    if max(even, odd) <= max(4 * min(even, odd), len(head) / 100):
        return ""
    # One stray NUL in ordinary text leaves no line end or space whole.
    text = head.decode(name, "replace")
    is_plausible = text.isascii() or (max(even, odd) > 1 and re.search("[ \t\r\n]", text))
    return name if is_plausible and not re.search("[\0-\x08]", text) else ""


def is_marked_as_unicode(head: bytes) -> bool:
    return head.startswith(tuple(_BYTE_ORDER_MARKS)) or bool(utf16_without_mark(head))


def _marked_encoding(file: Input, chosen: str) -> str:
    if chosen and not _is_text_encoding(chosen):
        raise file.error(f"There is no encoding called “{chosen}”.", "Choose one such as utf-8, cp1252 or cp1255.")
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if file.head.startswith(mark)), "")
    return marked or chosen or utf16_without_mark(file.head)


def _is_text_encoding(name: str) -> bool:
    try:
        b"text".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return "escape" not in codecs.lookup(name).name


def _decodes(sample: bytes, encoding: str) -> bool:
    return "\ufffd" not in sample.decode(encoding, "replace")


def _count_lines(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _first_that_is_not_utf8(file: Input) -> tuple[int, bytes]:
    """The line, and a sample of the file's non-ASCII words. The only odd byte may be the last, so all is read."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    line = 1
    try:
        for chunk in file.chunks():
            decoder.decode(chunk)
            line += chunk.count(b"\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        line += _count_lines(error.object[: error.start].decode("latin-1"))
        faulty = error.object[error.start : error.end]
    else:
        return 0, b""
    words: list[bytes] = []
    seen: set[int] = set()
    size = 0
    for chunk in file.chunks():
        seen.update(chunk)
        if size < _SAMPLE_BYTES and not chunk.isascii():
            for word in chunk.split():
                if size < _SAMPLE_BYTES and not word.isascii():
                    words.append(word[:_SAMPLE_BYTES])
                    size += len(word)
    sample = b" ".join(words)
    # Bytes beyond the sample still rule out the pages that have no letter for them.
    return line, sample + b"".join(b" %c" % byte for byte in sorted(seen.union(faulty) - set(sample)) if byte > 127)
