"""A bare list of lemmas, one to a line."""

from collections.abc import Iterator
from itertools import chain, islice

from formats.input import sheets, text_file
from formats.input.inputs import Input
from formats.input.on_disk import Seen
from formats.labels import split_homograph
from formats.reading import Report
from formats.records import EntryRecord

_WORDS_IN_A_PHRASE = 6


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    cleaned = ((number, text_file.clean(line)) for number, line in enumerate(text_file.lines(file, report), 1))
    lines = ((number, line) for number, line in cleaned if line)
    start = list(islice(lines, 2000))
    prose = [number for number, line in start if line.count(" ") >= _WORDS_IN_A_PHRASE]
    if len(prose) > len(start) / 3 and not report.options.format:
        cure = "Import it as a text, or give one lemma on each line, or a table with a header."
        raise file.error("This looks like running text, not a dictionary.", cure, prose[0])
    # Where nearly every word ends in a figure, the figures are tones.
    numbered = sum(split_homograph(line)[1] is not None for _, line in start)
    has_tones = numbered > max(20, len(start) * 0.8)
    seen = Seen()
    for number, line in chain(start, lines):
        if line.startswith("# "):
            report.skip(file.name, number, "The line is a comment.")
        elif not seen.add(line):
            report.skip(file.name, number, f"“{line[:40]}” is listed twice.")
        else:
            lemma = sheets.unescape_cell(line)
            headword, homograph = (lemma, None) if has_tones else split_homograph(lemma)
            yield number, EntryRecord(headword, homograph=homograph)
