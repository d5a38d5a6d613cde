"""Read CoNLL-U. Each sentence keeps its lines whole in `source`, so its tokens need none."""

import re
from collections.abc import Iterator
from functools import lru_cache

from formats import limits
from formats.corpora import link_fields, words
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, SentenceRecord, TokenRecord

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
LINK_KEYS = {"Entry": "entry", "Sense": "sense", "Prefix": "prefix", "Stem": "stem", "Suffix": "suffix"}
"""From a key in MISC to a field of the link. With several links, each value is a list joined by commas."""
NEW_DOCUMENT = re.compile(r"^#\s*newdoc\b(?:\s+id\s*=(.*))?", re.M)
_SENTENCE_ID = re.compile(r"^#\s*sent_id\s*=(.*)", re.M)
_REFERENCE = re.compile(r"^# reference =(.*)", re.M)
TRANSLATION = re.compile(
    r"^#[ \t]*(?:text[_\[](?P<language>(?!raw|old|new|src)[a-z]{2,3}(?:-[A-Za-z0-9]{2,8}){0,3})\]?"
    r"|translation|(?P<english>english(?:_text)?))"
    r"[ \t]*=(?P<text>.*)",
    re.M,
)
_OTHER_ID = re.compile(r"[0-9]{1,9}([-.])([0-9]{1,9})")
_BARE_WORD = re.compile(rf"([0-9]+)\t([^\t]{{1,{limits.TOKEN_CHARACTERS}}})" + "\t_" * 8)
"""Most of a text that is yet to be linked, which needs none of the work on the other columns."""
_EXTRA_KEYS = {"Homograph": "homograph", "Pos": "pos", "Tags": "tags"}
_SPACES = {"s": " ", "t": "\t", "n": "\n", "r": ""}


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    started = False
    for first_line, lines in _blocks(file, report):
        text = "\n".join(lines)
        comments = "\n".join([line for line in lines if line.startswith("#")]) if "#" in text else ""
        document = NEW_DOCUMENT.search(comments)
        if document or not started:
            title = text_file.clean(document[1] or "") if document else ""
            yield DocumentRecord(title or file.title, "conllu")
            started = True
        reference = _REFERENCE.search(comments) or _SENTENCE_ID.search(comments)
        tokens = _tokens(lines, first_line, file)
        name = text_file.clean(reference[1]) if reference else ""
        yield SentenceRecord(tokens, name, {"conllu": text}, translations_in(comments))


def translations_in(sentence: str) -> dict[str, str]:
    """From comments such as `# text_en = …`."""
    found = {}
    for comment in TRANSLATION.finditer(sentence):
        if (text := text_file.clean(comment["text"])).strip("_.…"):
            found["en" if comment["english"] else comment["language"] or ""] = text
    return found


def _blocks(file: Input, report: Report) -> Iterator[tuple[int, list[str]]]:
    """Comments that stand alone stay with the sentence after them, or at the end with the one before."""
    previous: tuple[int, list[str]] | None = None
    block: list[str] = []
    start, has_words = 1, False
    for number, line in enumerate(text_file.lines(file, report), 1):
        if line and not line.isspace():
            if not block:
                start = number
            has_words = has_words or line[0] != "#"
            block.append(line)
            if len(block) > limits.SENTENCE_LINES:
                problem = f"A sentence runs to more than {limits.SENTENCE_LINES:,} lines."
                raise file.error(problem, "Put a blank line after each sentence.", start)
        elif has_words:
            if previous:
                yield previous
            previous, block, has_words = (start, block), [], False
        elif block:
            block.append("")
    if previous and block and not has_words:
        previous[1].extend(["", *"\n".join(block).rstrip("\n").split("\n")])
    if previous:
        yield previous
    if has_words:
        yield start, block


def _tokens(lines: list[str], first_line: int, file: Input) -> list[TokenRecord]:
    """The syntactic words. Multiword tokens decide only the spacing, and empty nodes are not in the text."""
    tokens: list[TokenRecord] = []
    groups: list[tuple[int, int, list[str]]] = []
    for number, line in enumerate(lines, first_line):
        if bare := _BARE_WORD.fullmatch(line):
            name, form = bare.groups()
            if _is_plain_word(form) and (name != "1" or not tokens):
                tokens.append(TokenRecord(form))
                continue
        if not line or line[0] == "#":
            continue
        row = line.split("\t")
        if len(row) != 10 and (len(row) < 10 or "".join(row[10:]).strip()):
            problem = f"The line has {len(row)} column{'s' * (len(row) > 1)}, and CoNLL-U has 10."
            raise file.error(problem, "Separate the columns with tabs, and write _ in an empty one.", number)
        if row[ID].isdecimal():
            if row[ID] == "1" and tokens:
                raise file.error("A new sentence starts here.", "Put a blank line before it.", number)
            token = token_of(row)
            if not token.form:
                raise file.error("The word has no form.", "Write it in the second column.", number)
            words.check_length(token.form, file, number)
            tokens.append(token)
        elif not (other := _OTHER_ID.fullmatch(row[ID])):
            raise file.error(
                f"“{row[ID][:20]}” is not a word's number.", "Write 1, 2-3 or 4.1 in the first column.", number
            )
        elif other[1] == "-":
            groups.append((len(tokens), int(other[2]), row))
    if not tokens:
        raise file.error("The sentence has no words.", "Add them, or remove the sentence.", first_line)
    for start, end, row in groups:
        if parts := tokens[start:end]:
            if "".join(part.form for part in parts) == row[FORM]:
                for part in parts:
                    part.after = ""
            parts[-1].after = _space_after(attributes(row[MISC]))
    return tokens


@lru_cache(maxsize=50_000)
def _is_plain_word(form: str) -> bool:
    return words.has_letter(form) and form == text_file.without_stray_marks(form).strip()


def attributes(column: str) -> dict[str, str]:
    if column == "_":
        return {}
    return {key: value for key, _, value in (item.partition("=") for item in column.strip().split("|"))}


def token_of(row: list[str]) -> TokenRecord:
    form = row[FORM] if row[FORM].isalpha() else text_file.without_stray_marks(row[FORM]).strip() or row[FORM]
    misc = attributes(row[MISC])
    upos = row[UPOS]
    is_word = "Entry" in misc or (upos != "PUNCT" and (upos not in ("_", "SYM", "X") or words.has_letter(form)))
    is_word = is_word and misc.get("Word") != "No"
    after = _space_after(misc) if misc else " "
    token = TokenRecord(form, after, is_word, _links(row, misc) if is_word else [], "Unlinkable" in misc)
    token.expression_marks = misc.get("Expression", "")
    return token


def _space_after(misc: dict[str, str]) -> str:
    if misc.get("SpacesAfter") == words.WORD_DIVIDER:
        return words.WORD_DIVIDER
    if "SpacesAfter" in misc:
        return "".join(_SPACES[code] for code in re.findall(r"\\([stnr])", misc["SpacesAfter"])[:8]) or " "
    return "" if misc.get("SpaceAfter") == "No" else " "


def _links(row: list[str], misc: dict[str, str]) -> list[LinkRecord]:
    lemma = row[LEMMA] if row[LEMMA].isalpha() else text_file.without_stray_marks(row[LEMMA]).strip()
    if lemma == "_":
        lemma = ""
    if (not lemma and "Entry" not in misc) or "Unlinkable" in misc:
        return []
    pos = row[UPOS] if row[UPOS] != "_" else row[XPOS] if row[XPOS] != "_" else ""
    tags = row[FEATS] if row[FEATS] != "_" else ""
    if not misc:
        return [LinkRecord(lemma, pos=pos, tags=tags)]
    count = misc.get("Entry", "").count(",") + 1
    if count == 1:
        links = [LinkRecord(lemma, pos=pos, tags=tags)]
    else:
        links = [LinkRecord(part) for part in link_fields.split(lemma, count)]
        links[0].pos, links[0].tags = pos, tags
    for key, joined in misc.items():
        if field := LINK_KEYS.get(key) or _EXTRA_KEYS.get(key):
            for link, value in zip(links, joined.split(",") if count > 1 else [joined], strict=False):
                if field == "homograph":
                    link.homograph = int(value) if value.isdecimal() and len(value) < 5 else None
                else:
                    setattr(link, field, link_fields.unescape(value))
    return links
