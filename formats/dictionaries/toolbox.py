"""Toolbox and Shoebox dictionaries, in MDF's markers or a project's own."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from formats import limits
from formats.dictionaries import senses
from formats.dictionaries.article import Article, Kind, Node, is_a, joined, span
from formats.dictionaries.records import LeftOut
from formats.input import columns, text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord

# For each field, its markers. Of those for a gloss or definition, one is taken: they differ in language.
_MARKERS = {
    "headword": "lx",
    "citation": "lc",
    "id": "id guid",
    "homograph": "hm",
    "subentry": "se",
    "pos": "ps",
    "root": "rt",
    "sense": "sn",
    "gloss": "ge g gl gn gr",
    "definition": "de d df dn dr",
    "example": "xv ex",
    "variants": "va a alt",
    "paradigm": "pdl",
    "forms": "pdv sg pl 1s 2s 3s 4s 1d 2d 3d 4d 1p 1e 1i 2p 3p 4p",
}
# How the article sets a field: by what it fills, or else by its marker in MDF.
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("headword", "subentry", "citation"), "headword"),
    **dict.fromkeys(("xe", "xn", "xr"), "translation"),
    "homograph": "raised",
    "pos": "grammar",
    "gloss": "gloss",
    "definition": "definition",
    "ph": "pronunciation",
}
_REFERENCES = {"cf": "See also", "mn": "Main entry", "sy": "Synonym", "an": "Antonym"}
_LABELS = {
    **dict.fromkeys(("ee", "en", "er"), "Background"),
    **dict.fromkeys(("ue", "un", "ur", "uv"), "Usage"),
    **dict.fromkeys(("nt", "ng", "np", "nd", "na", "ns", "nq"), "Note"),
    **dict.fromkeys(("ge", "gn", "gr", "ce", "cn", "eg"), "Gloss"),
    **dict.fromkeys(("de", "dn", "dr"), "Definition"),
    "variants": "Variant",
    "root": "Root",
    "paradigm": "Paradigm",
    "et": "Etymology",
    "bw": "Borrowed from",
    "lt": "Literally",
    "sc": "Scientific name",
    "sd": "Semantic domain",
    "mr": "Morphology",
    "bb": "Bibliography",
    "rf": "Source",
}
_FIELD = re.compile(r"[ \t]*\\(\S+)\s?(.*)")
_STYLE_CODE = re.compile(r"\|\w{1,4}\{([^{}]*)\}|\b(?:f[vsenrl]|u[cbi]|sc):(\S+)")


class _Field(NamedTuple):
    line: int
    marker: str
    value: str


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    record_marker, meanings = _map_markers(file, report)
    record: list[_Field] = []
    size = 0
    for field in _fields(file, report):
        if field.marker == record_marker:
            yield from _entries(record, meanings, file, report)
            record, size = [], 0
        if record or field.marker == record_marker:
            record.append(field)
            size += len(field.value) + 20
            if size > limits.ENTRY_CHARACTERS:
                raise file.error("The record is too long.", f"Begin each entry with \\{record_marker}.", record[0].line)
        else:
            report.skip(file.name, field.line, "The line stands before the first entry.")
    yield from _entries(record, meanings, file, report)


def _fields(file: Input, report: Report) -> Iterator[_Field]:
    """A line without a marker goes on from the one before. Blank lines mean nothing, even inside a record."""
    line, marker, parts = 1, "", list[str]()
    for number, text in enumerate(text_file.lines(file, report), 1):
        if match := _FIELD.match(text_file.without_stray_marks(text)):
            if (marker or parts) and not marker.startswith("_"):
                yield _Field(line, marker, text_file.clean(" ".join(parts)))
            line, marker, parts = number, match[1], [match[2]]
        elif text.strip():
            parts.append(text)
    if (marker or parts) and not marker.startswith("_"):
        yield _Field(line, marker, text_file.clean(" ".join(parts)))


def _map_markers(file: Input, report: Report) -> tuple[str, dict[str, str]]:
    """The marker that opens a record, and the field that each marker fills."""
    progress, report.progress = report.progress, lambda: 0.0
    filled: Counter[str] = Counter()
    for field in _fields(file, report):
        if field.marker and (len(filled) < 1000 or field.marker in filled):
            filled[field.marker] += bool(field.value)
    report.progress, report.fields = progress, tuple(_MARKERS)
    meanings = report.columns = dict.fromkeys(filled, "")
    chosen = {marker.strip().lstrip("\\"): field for marker, field in report.options.columns.items()}
    for marker, meaning in chosen.items():
        if marker not in filled:
            raise file.error(f"There is no marker \\{marker}.", f"Choose one of: {columns.listing(list(filled))}.")
        if meaning and meaning not in _MARKERS:
            raise file.error(f"There is no field called “{meaning}”.", f"Choose one of: {', '.join(_MARKERS)}.")
    for meaning, listed in _MARKERS.items():
        markers = [
            marker for name in listed.split() for marker in filled if marker.lower() == name and marker not in chosen
        ]
        if meaning in ("gloss", "definition"):
            most = max((filled[marker] for marker in markers), default=0)
            markers = [marker for marker in markers if filled[marker] > most / 4][:1]
        if meaning not in chosen.values():
            meanings |= dict.fromkeys(markers, meaning)
    meanings |= chosen
    if meanings.get("ge") == "gloss" and meanings.get("dn") == "definition" and "dn" not in chosen:
        meanings["dn"] = ""
    if "headword" not in meanings.values():
        cure = f"Choose the one that does (--column headword=MARKER): {columns.listing(list(filled))}."
        raise file.error("There is no \\lx, and no other marker is known to hold the headwords.", cure)
    headword = next(marker for marker, meaning in meanings.items() if meaning == "headword")
    first = next(iter(filled))
    return "lx" if "lx" in filled else first if filled[first] >= filled[headword] else headword, meanings


def _plain(value: str) -> str:
    """Without MDF's character styles: `|fv{word}` and `fv:two_words`."""
    return _STYLE_CODE.sub(lambda match: match[1] or (match[2] or "").replace("_", " "), value)


def _entries(
    record: list[_Field], meanings: dict[str, str], file: Input, report: Report
) -> Iterator[tuple[int, EntryRecord]]:
    """The main entry, then its subentries."""
    if not record:
        return
    groups: list[list[_Field]] = [[]]
    for field in record:
        if field.value and meanings.get(field.marker) == "subentry":
            groups.append([])
        groups[-1].append(field)
    main, *subentries = (_entry(group, meanings) for group in groups)
    if not main.headword:
        report.skip(file.name, record[0].line, "The record has no headword.")
    elif subentries:
        main.id = main.id or senses.made_up_id(main)
    for group, entry in zip(groups, [main, *subentries], strict=True):
        if entry.headword:
            entry.parent = "" if entry is main else main.id
            yield group[0].line, entry


def _entry(fields: list[_Field], meanings: dict[str, str]) -> EntryRecord:
    entry = EntryRecord(
        "", source={"toolbox": "\n".join(f"\\{marker} {value}" for _, marker, value in fields if value)}
    )
    sense = SenseRecord()
    found, citation, cell = [sense], "", ""
    head: Article = []
    said: dict[int, Article] = {}
    for _, marker, value in fields:
        meaning, value = meanings.get(marker), _plain(value)
        # A new part of speech opens a sense, as a sense number does.
        if (meaning == "sense" or (meaning == "pos" and value)) and not senses.is_empty(sense):
            found.append(sense := SenseRecord())
        if not value:
            continue
        if marker == "dt" and not meaning:
            entry.left_out.append(LeftOut("the date of the last change", value))
        elif meaning not in ("id", "sense"):
            is_begun = meaning in ("gloss", "definition", "example") or not senses.is_empty(sense)
            in_sense = is_begun or len(found) > 1 or sense.label
            _add(said.setdefault(id(sense), []) if in_sense else head, _node(marker, meaning or "", value))
        match meaning:
            case "headword" | "subentry":
                entry.headword = entry.headword or value
            case "citation":
                citation = citation or value
            case "homograph":
                entry.homograph = entry.homograph or senses.homograph_number(value)
            case "id" | "pos" | "root":
                setattr(entry, meaning, getattr(entry, meaning) or value)
            case "sense":
                sense.label = value
            case "gloss":
                sense.gloss = "; ".join(filter(None, [sense.gloss, value.replace("_", " ").replace(" ;", ";")]))
            case "definition":
                sense.definition = "; ".join(filter(None, [sense.definition, value]))
            case "example":
                sense.examples.append(value)
            case "variants":
                entry.forms += (FormRecord(form, kind="variant") for form in re.split(r"\s*[,;]\s*", value) if form)
            case "paradigm":
                cell = value
            case "forms":
                entry.forms.append(FormRecord(value, cell if marker == "pdv" else marker))
    if citation and citation != entry.headword:
        entry.forms[:0] = [FormRecord(entry.headword, kind="variant")] if entry.headword else []
        entry.headword = citation
    entry.senses = _nested([sense for sense in found if not senses.is_empty(sense)])
    senses.fill_glosses(entry.senses)
    rest = [node for sense in found if senses.is_empty(sense) for node in (sense.label, " ", *said.get(id(sense), ()))]
    entry.article = [*head, *senses.as_spans(entry.senses, lambda sense: said.get(id(sense), [])), *filter(None, rest)]
    return entry


def entry_from(stored: str) -> EntryRecord:
    """A record as `source` keeps it, read with the usual meanings of its markers."""
    fields = [_Field(0, match[1], match[2]) for match in map(_FIELD.match, stored.split("\n")) if match]
    return _entry(fields, {marker: meaning for meaning, listed in _MARKERS.items() for marker in listed.split()})


def _node(marker: str, meaning: str, value: str) -> Node:
    if meaning == "example":
        return span("example", span("quote", value))
    if kind := _KINDS.get(meaning or marker):
        return span(kind, value.replace("_", " ") if kind == "gloss" else value)
    if marker in _REFERENCES and not meaning:
        words = (re.sub(r"_?(\d+)$", r"\t\1", word).partition("\t") for word in re.split(r"\s*[,;]\s*", value))
        references = (span("reference", word or number, label=number) for word, _, number in words)
        return span("field", *joined(references, ", "), label=_REFERENCES[marker])
    return span("field", value, label=_LABELS.get(meaning or marker, marker))


def _add(nodes: Article, node: Node) -> None:
    """A translation goes with the example before it."""
    last = nodes[-1] if nodes else ""
    if is_a(node, "translation") and not isinstance(last, str) and last["kind"] == "example":
        nodes = last["content"]
    separator = "; " if is_a(node, "gloss", "definition") and is_a(last, "gloss", "definition") else " "
    nodes += [separator, node] if nodes and not is_a(node, "raised") else [node]


def _nested(flat: list[SenseRecord]) -> list[SenseRecord]:
    """Senses 1a and 1.2 go under sense 1, if there is one."""
    top: list[SenseRecord] = []
    for sense in flat:
        if top and top[-1].label and re.fullmatch(re.escape(top[-1].label) + r"(?:[a-z]|\.\w+)", sense.label):
            top[-1].senses.append(sense)
        else:
            top.append(sense)
    return top
