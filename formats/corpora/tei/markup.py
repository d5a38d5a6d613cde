"""Markup taken as text, so that what is not changed comes back exactly as it was written."""

import html
import re
import sys

from formats.corpora import link_fields, words
from formats.dictionaries import senses
from formats.dictionaries.tei import ids
from formats.input.text_file import clean
from formats.input.xml_file import attribute
from formats.records import LinkRecord, TokenRecord
from models_engine.common.tags import Tags

Span = tuple[int, int]

ITEM = re.compile(
    r"(?P<text>[^<&]+)|(?P<reference>&[^;&<]*;)|<!\[CDATA\[(?P<cdata>.*?)\]\]>|<!--.*?-->|<\?.*?\?>"
    r"|<(?P<closes>/?)(?:[^\s/>:]+:)?(?P<name>[^\s/>]+)(?:[^>\"']++|\"[^\"]*+\"|'[^']*+')*+(?P<tag>>)",
    re.S,
)
"""One item of well-formed XML. `lastgroup` is text, reference, cdata or tag; None for a comment."""
BLOCKS = {
    *("p", "ab", "l", "lg", "s", "u", "sp", "head", "item", "list", "cell", "row", "table", "label", "line"),
    *("opener", "closer", "salute", "signed", "dateline", "byline", "trailer", "epigraph", "argument"),
    *("text", "body", "group", "div", *(f"div{level}" for level in range(8))),
}
_REFERENCE = re.compile(r"&(?:#x([0-9A-Fa-f]{1,20})|#([0-9]{1,20})|amp|lt|gt|quot|apos);")
_ATTRIBUTE = re.compile(r"(?<!\s)\s++([^\s=]++)\s*+=\s*(?:\"([^\"]*)\"|'([^']*)')")
# TEI has no attribute for these, so they follow the tags in @msd.
_IN_MSD = {f"Link{field.title()}": field for field in ("sense", "homograph", "prefix", "stem", "suffix")}
_UNLINKABLE = "Unlinkable=Yes"
_EXPRESSION = "LinkExpression"
_ADDED = re.compile(rf"(?:^|\|)(?:{_UNLINKABLE}|(?:{_EXPRESSION}|{'|'.join(_IN_MSD)})=)")


def unescape(text: str) -> str:
    """Entities that are not XML's own were unknown, and stay as they are."""

    def character(match: re.Match[str]) -> str:
        if not match[1] and not match[2]:
            return html.unescape(match[0])
        return chr(min(int(match[1], 16) if match[1] else int(match[2]), sys.maxunicode))

    return _REFERENCE.sub(character, text) if "&" in text else text


def attributes(tag: str) -> dict[str, str]:
    return {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def with_attributes(tag: str, values: dict[str, str]) -> str:
    """Sets each in its place or at the end, and removes those that are empty."""
    missing = dict(values)

    def replacement(match: re.Match[str]) -> str:
        if match[1] not in values:
            return match[0]
        value = missing.pop(match[1])
        return match[0] if value == unescape(match[2] or match[3] or "") else attribute(match[1], value)

    tag = _ATTRIBUTE.sub(replacement, tag)
    end = len(tag.rstrip(">").rstrip("/").rstrip())
    return tag[:end] + "".join(attribute(name, value) for name, value in missing.items()) + tag[end:]


def qualified_name(tag: str) -> str:
    return re.split(r"[\s/>]", tag[1:], maxsplit=1)[0]


def token_of(form: str, tags: list[str]) -> TokenRecord:
    """From the start tag of a word, and those of the empty words inside it that stand for its several links."""
    token = TokenRecord(form, "")
    if _EXPRESSION in tags[0]:
        token.expression_marks = dict(_read_msd(attributes(tags[0]).get("msd", ""))[1]).get(_EXPRESSION, "")
    for tag in tags[1:] or tags:
        values = attributes(tag)
        lemma = clean(values.get("lemma", ""))
        # Coptic Scriptorium and others that are older than @pos give the tag as the word's @type.
        kind, _, kind_tags = values.get("type", "").partition("|") if lemma else ("", "", "")
        pos = clean(values.get("pos", kind if kind[:1].isupper() else ""))
        link = LinkRecord("" if link_fields.is_no_lemma(lemma, form) else lemma, pos="" if pos == "None" else pos)
        link.entry = ids.from_pointer(values.get("lemmaRef", ""))
        link.tags, added = _read_msd(values.get("msd", kind_tags if "pos" not in values else ""))
        for feature in added:
            if feature.name == "Unlinkable":
                token.unlinkable = True
            elif feature.name == "LinkHomograph":
                link.homograph = senses.homograph_number(feature.value)
            elif feature.name in _IN_MSD:
                setattr(link, _IN_MSD[feature.name], link_fields.unescape(feature.value))
        if link.tags in link_fields.NOTHING:
            link.tags = ""
        if link.lemma or link.entry:
            token.links.append(link)
    first = token.links[0] if token.links else link
    is_ours = token.unlinkable or any(link.entry for link in token.links)
    if qualified_name(tags[0]).endswith("pc") or not (is_ours or words.is_word(form, first.pos, first.lemma)):
        return TokenRecord(form, "", is_word=False)
    return token


def link_attributes(token: TokenRecord, old: dict[str, str]) -> dict[str, str]:
    """Those of the word's own start tag. The file's part of speech and tags stay unless the link has its own."""
    if len(token.links) == 1:
        values = _attributes_of(token.links[0], old)
    else:
        msd = [*_own_tags(old), *[_UNLINKABLE] * token.unlinkable]
        values = {"lemma": "+".join(link.lemma for link in token.links), "lemmaRef": "", "msd": "|".join(msd)}
    if token.expression_marks:
        values["msd"] = "|".join(filter(None, [values["msd"], f"{_EXPRESSION}={token.expression_marks}"]))
    return values


def inner_words(token: TokenRecord, name: str) -> str:
    """@lemmaRef takes one address, so each of several links is an empty word inside the word."""
    links = token.links if len(token.links) > 1 else []
    return "".join(with_attributes(f"<{name}/>", _attributes_of(link, {})) for link in links)


def _own_tags(old: dict[str, str]) -> list[str]:
    tags, _ = _read_msd(old.get("msd", ""))
    return [tags] if tags else []


def _read_msd(msd: str) -> tuple[str, Tags]:
    """The word's tags as they are written, and the features that we put after them."""
    added = _ADDED.search(msd)
    features = Tags.parse(msd[added.start() :]) if added else Tags()
    others = [str(feature) for feature in features if not _ADDED.match(str(feature))]
    tags = "|".join(filter(None, [msd[: added.start()] if added else msd, *others]))
    return tags, Tags(feature for feature in features if _ADDED.match(str(feature)))


def _attributes_of(link: LinkRecord, old: dict[str, str]) -> dict[str, str]:
    msd = [link.tags] if link.tags else _own_tags(old)
    for key, field in _IN_MSD.items():
        if (value := getattr(link, field)) and not (key == "LinkHomograph" and link.entry):
            msd.append(f"{key}={link_fields.escape(str(value), '|;= ')}")
    return {
        "lemma": link.lemma,
        "lemmaRef": ids.pointer(link.entry) if link.entry else "",
        "pos": link.pos or old.get("pos", ""),
        "msd": "|".join(msd),
    }
