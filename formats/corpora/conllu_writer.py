"""Write CoNLL-U. A sentence that came from CoNLL-U changes only where its words or links have."""

import re
from collections.abc import Iterable
from dataclasses import fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import IO, Any

from formats.corpora import alignment, conllu, expressions, link_fields, words
from formats.corpora.conllu import DEPREL, DEPS, FEATS, FORM, HEAD, ID, LEMMA, MISC, UPOS, XPOS
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, SentenceRecord, TokenRecord
from models_engine.common.parts_of_speech import UNIVERSAL, universal

Row = list[str]

_OWN_KEYS = {*conllu.LINK_KEYS, "Homograph", "Pos", "Tags", "Unlinkable"}
_FEATURES = re.compile(r"[^\s=|]+=[^\s|]+(?:\|[^\s=|]+=[^\s|]+)*")
_CONTENT_WORDS = {"NOUN", "PROPN", "VERB", "ADJ", "NUM", "ADV"}
"""Of a word's several links, such a one fills the columns."""
_RESERVED = "|, \t\n\r"
_BREAKS = re.compile(r"[\t\n\r]")
_link_fields = attrgetter(*(field.name for field in fields(LinkRecord)))


def write(records: Iterable[CorpusRecord], stream: IO[bytes], *, ranges: bool = False) -> None:
    """With `ranges`, a word of several links becomes a range line and a row for each."""
    opening: DocumentRecord | None = None
    count = documents = 0
    references: set[str] = set()
    for record in records:
        if isinstance(record, DocumentRecord):
            opening, references, documents = record, set(), documents + 1
            continue
        if not record.tokens:
            continue
        record, count = expressions.with_marks(record), count + 1
        given_back = "conllu" in record.source
        text = _given_back(record) if given_back else _new_sentence(record, count, references, documents)
        if ranges and any(len(token.links) > 1 for token in record.tokens):
            text = _with_ranges(text, record.tokens)
        # The first document needs no mark, and a file that had none must come back without one.
        if opening and not (given_back and (count == 1 or conllu.NEW_DOCUMENT.search(text))):
            text = f"# newdoc id = {_one_line(opening.title)}\n{text}"
        opening = None
        stream.write(f"{text}\n\n".encode())


def _one_line(text: str) -> str:
    return _BREAKS.sub(" ", text)


def _text(tokens: list[TokenRecord]) -> str:
    return _one_line("".join(token.form + words.written_gap(token.after) for token in tokens).strip())


def _new_sentence(sentence: SentenceRecord, count: int, references: set[str], document: int) -> str:
    reference = _one_line(sentence.reference)
    name = "_".join(reference.split())
    if name and document > 1:  # Every book has a verse 1:1, and an id must be the only one in its file.
        name = f"d{document}-{name}"
    name = f"{name}-s{count}" if name in references else name or f"s{count}"
    if reference:
        references.add(name)
    lines = [f"# sent_id = {name}"]
    if name != reference:
        lines.append(f"# reference = {reference}".rstrip())
    lines += (f"# {line}".rstrip() for line in sentence.source.get("notice", ()))
    lines.append(f"# text = {_text(sentence.tokens)}")
    lines += _translation_lines(sentence.translations)
    lines += ("\t".join(_new_row(number, token)) for number, token in enumerate(sentence.tokens, 1))
    return "\n".join(lines)


def _translation_lines(translations: dict[str, str]) -> list[str]:
    return [
        f"# {f'text_{language}' if language else 'translation'} = {_one_line(text)}"
        for language, text in translations.items()
    ]


def _with_translations(text: str, translations: dict[str, str]) -> str:
    """The file's own comments stay, unless the project has other translations now."""
    if not translations or translations == conllu.translations_in(text):
        return text
    lines = [line for line in text.split("\n") if not conllu.TRANSLATION.match(line)]
    first_row = next((place for place, line in enumerate(lines) if line[:1].isdecimal()), len(lines))
    lines[first_row:first_row] = _translation_lines(conllu.translations_in(text) | translations)
    return "\n".join(lines)


def _new_row(number: int, token: TokenRecord) -> Row:
    row = [str(number), _one_line(token.form) or "_", *"________"]
    if not token.is_word:
        row[UPOS] = "SYM" if any(map(str.isalnum, token.form)) else "PUNCT"
    # Without its mark, a figure or a heading's word would be read back as a word that waits for a link.
    misc = ["SpaceAfter=No"] * (not token.after) + ["Word=No"] * (row[UPOS] == "SYM")
    misc += [f"SpacesAfter={token.after}"] * (token.after == words.WORD_DIVIDER)
    row[MISC] = "|".join(misc) or "_"
    if token.links or token.unlinkable:
        _set_links(row, token)
    if token.expression_marks:
        _set_expressions(row, token)
    return row


def _set_expressions(row: Row, token: TokenRecord) -> None:
    misc = [item for item in row[MISC].split("|") if item != "_" and not item.startswith("Expression=")]
    row[MISC] = "|".join(misc + [f"Expression={token.expression_marks}"] * bool(token.expression_marks)) or "_"


def _set_links(row: Row, token: TokenRecord) -> None:
    row[LEMMA:] = _linked_cells(tuple(row[LEMMA:]), tuple(map(_link_fields, token.links)), token.unlinkable)


@lru_cache(maxsize=10_000)
def _linked_cells(cells: tuple[str, ...], link_values: tuple[tuple[Any, ...], ...], unlinkable: bool) -> Row:
    """A row from its lemma on. Most words repeat an earlier one with the same links."""
    row, links = ["", "", *cells], [LinkRecord(*values) for values in link_values]
    several = len(links) > 1
    lemma = _one_line(link_fields.joined(link.lemma for link in links))
    same_word = row[LEMMA] == lemma
    row[LEMMA] = lemma or "_"
    values = {key: [getattr(link, field) for link in links] for key, field in conllu.LINK_KEYS.items()}
    values["Homograph"] = [str(link.homograph) if link.homograph and not link.entry else "" for link in links]
    if links:
        main = next((link for link in links if universal(link.pos) in _CONTENT_WORDS), links[0])
        pos, tags = main.pos, main.tags
        # The treebank's own tag is finer than a dictionary's, so it stays while the lemma does.
        if universal(pos) and (row[UPOS] == "_" or pos in UNIVERSAL or (not same_word and row[HEAD] == "_")):
            row[UPOS] = universal(pos)
        if pos and pos not in UNIVERSAL and row[XPOS] == "_" and row[HEAD] == "_":
            row[XPOS] = "_".join(pos.split())
        if _FEATURES.fullmatch(tags):
            row[FEATS] = tags
        if several or (tags and row[FEATS] != tags):
            values["Tags"] = [link.tags for link in links]
        if several:
            values["Pos"] = [link.pos for link in links]
    misc = [item for item in row[MISC].split("|") if item != "_" and item.partition("=")[0] not in _OWN_KEYS]
    for key, parts in values.items():
        if any(parts) or (several and key == "Entry"):
            misc.append(f"{key}={','.join(link_fields.escape(part, _RESERVED) for part in parts)}")
    if unlinkable:
        misc.append("Unlinkable=Yes")
    row[MISC] = "|".join(misc) or "_"
    return row[LEMMA:]


def _given_back(sentence: SentenceRecord) -> str:
    lines = [line.split("\t") for line in sentence.source["conllu"].split("\n")]
    rows = [row for row in lines if row[ID].isdecimal()]
    original = [conllu.token_of(row) for row in rows]
    replacements: dict[str, list[Row]] = {}
    """For a word that was split, merged or removed, the rows that now stand in its place."""
    respelled = "transliteration" in sentence.source
    for old, new in alignment.aligned(original, sentence):
        if len(old) == len(new) == 1:
            row, before, token = rows[old[0]], original[old[0]], sentence.tokens[new[0]]
            if token.form != before.form or "transliteration" in sentence.source:
                row[FORM], respelled = _one_line(token.form), True
            if alignment.is_relinked(before, token) or (token.links and "transliteration" in sentence.source):
                _set_links(row, token)
            if token.expression_marks != before.expression_marks:
                _set_expressions(row, token)
            continue
        added = [_new_row(0, sentence.tokens[position]) for position in new]
        if old:
            replacements |= {rows[position][ID]: [] for position in old}
            if added:
                added[0][HEAD:MISC] = _topmost([rows[position] for position in old])[HEAD:MISC]
            replacements[rows[old[0]][ID]] = added
        elif old.start:
            replacements.setdefault(rows[old.start - 1][ID], [rows[old.start - 1]]).extend(added)
        else:
            replacements[rows[0][ID]] = [*added, rows[0]]
    if replacements:
        lines = _renumbered(lines, replacements)
    if replacements or respelled:
        text = _surface_text(lines)
        lines = [[f"# text = {text}"] if re.match(r"#\s*text\s*=", row[0]) else row for row in lines]
    return _with_translations("\n".join("\t".join(row) for row in lines), sentence.translations)


def _with_ranges(text: str, tokens: list[TokenRecord]) -> str:
    """Range lines cannot nest, so a word that stands under one already stays whole."""
    lines = [line.split("\t") for line in text.split("\n")]
    spans = [match for row in lines if (match := re.fullmatch(r"(\d+)-(\d+)", row[ID]))]
    replacements: dict[str, list[Row]] = {}
    cut: list[tuple[Row, list[Row]]] = []
    for row, token in zip((row for row in lines if row[ID].isdecimal()), tokens, strict=True):
        if len(token.links) < 2 or any(int(span[1]) <= int(row[ID]) <= int(span[2]) for span in spans):
            continue
        parts = []
        for link in token.links:
            parts.append(["0", _one_line(link.prefix + link.stem + link.suffix or link.lemma) or "_", *"________"])
            _set_links(parts[-1], replace(token, links=[replace(link, prefix="", stem="", suffix="")]))
        parts[0][HEAD:MISC] = row[HEAD:MISC]
        _set_expressions(parts[0], token)
        misc = [item for item in row[MISC].split("|") if item.partition("=")[0] not in {*_OWN_KEYS, "Expression"}]
        cut.append((["", row[FORM], *"_______", "|".join(misc) or "_"], parts))
        replacements[row[ID]] = parts
    lines = _renumbered(lines, replacements)
    for whole, parts in cut:
        whole[ID] = f"{parts[0][ID]}-{parts[-1][ID]}"
        lines.insert(lines.index(parts[0]), whole)
    return "\n".join("\t".join(row) for row in lines)


def _topmost(merged: list[Row]) -> Row:
    numbers = {row[ID] for row in merged}
    return next((row for row in merged if row[HEAD] not in numbers), merged[0])


def _renumbered(lines: list[Row], replacements: dict[str, list[Row]]) -> list[Row]:
    """Keeps the tree a tree: what hung on a replaced word hangs on the first that took its place."""
    numbers, last_numbers = {"0": "0"}, {"0": "0"}
    result: list[Row] = []
    count, anchor = 0, "1"
    has_tree = any(row[ID].isdecimal() and row[HEAD] != "_" for row in lines)
    for line in lines:
        if not line[ID].isdecimal():
            result.append(line)
            continue
        old = line[ID]
        rows = replacements.get(old, [line])
        if rows:
            anchor = str(count + 1 + next((place for place, row in enumerate(rows) if row is line), 0))
        numbers[old] = anchor
        for row in rows:
            count += 1
            row[ID] = str(count)
            if has_tree and row[HEAD] == "_":
                row[HEAD], row[DEPREL] = old, "dep"
        last_numbers[old] = str(count)
        result += rows

    def renumber(node: str) -> str:
        word, dot, rest = node.partition(".")
        return (last_numbers if dot else numbers).get(word, word) + dot + rest

    kept = []
    for row in result:
        if row[ID][:1].isdecimal():
            if "-" in row[ID]:
                first, last = row[ID].split("-")
                row[ID] = f"{renumber(first)}-{last_numbers.get(last, last)}"
                if renumber(first) == last_numbers.get(last):
                    continue
            elif "." in row[ID]:
                row[ID] = renumber(row[ID])
            row[HEAD] = renumber(row[HEAD])
            row[DEPS] = re.sub(r"(?<![^|])[\d.]+(?=:)", lambda match: renumber(match[0]), row[DEPS])
        kept.append(row)
    return kept


def _surface_text(lines: list[Row]) -> str:
    text, covered = "", 0
    for row in lines:
        if re.fullmatch(r"\d+(-\d+)?", row[ID]) and int(row[ID].partition("-")[0]) > covered:
            covered = int(row[ID].rpartition("-")[2])
            text += row[FORM] + ("" if "SpaceAfter=No" in row[MISC] else " ")
    return text.strip()
