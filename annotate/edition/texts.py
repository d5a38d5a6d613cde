"""The pages of an edition's texts. Each word carries its readings, for the card that opens over it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.html import format_html
from django.utils.safestring import SafeString

from annotate.edition.addresses import Page, Passage, Text, word_anchor
from annotate.edition.entries import publishable_glosses
from annotate.edition.site import Site
from annotate.expressions.models import Member
from annotate.learning.guessed import guessed_grammar
from annotate.models import Origin, State, Token, Translation
from lexicon.selectors import surviving_entries


class Reading(NamedTuple):
    """The order of the fields is the one that `static/edition/edition.js` reads."""

    headword: str
    gloss: str
    parsing: str
    address: str


class _Word(NamedTuple):
    sentence: int
    pk: int
    position: int
    form: str
    after: str
    origin: str
    state: str


def write_text(site: Site, text: Text) -> None:
    for at, page in enumerate(text.pages):
        before, after = text.pages[at - 1] if at else None, next(iter(text.pages[at + 1 : at + 2]), None)
        site.write_page(
            page.file, "text", text=text, page=page, before=before, after=after, **_content(site, text, page)
        )
    if len(text.pages) > 1:
        site.write_page(text.file, "chapters", text=text)
        site.write_data(
            f"{text.stem}.js", "pages", {page.file: [p.anchor for p in page.passages] for page in text.pages}
        )


def _content(site: Site, text: Text, page: Page) -> dict[str, Any]:
    if not page.passages:
        return {}
    span = Q(token__document=text.document, token__position__range=(page.passages[0].first, page.passages[-1].last))
    readings = _readings(site, span)
    numbers = {own: number for number, own in enumerate(dict.fromkeys(readings.values()))}
    tokens = Token.objects.filter(
        document=text.document, position__range=(page.passages[0].first, page.passages[-1].last)
    )
    rows = tokens.order_by("position").values_list(
        "sentence", "pk", "position", "form__text", "after", "origin", "state"
    )
    words = {sentence: list(own) for sentence, own in groupby(map(_Word._make, rows), lambda word: word.sentence)}
    translations = defaultdict(list)
    if site.colophon.with_translations:
        for translation in Translation.objects.filter(sentence__in=tokens.values("sentence")).order_by("pk"):
            translations[translation.sentence_id].append(translation)
    passages = [
        {
            "passage": passage,
            "is_heading": _is_heading(words[passage.sentence]),
            "words": [_word(passage, word, readings.get(word.pk, ()), numbers) for word in words[passage.sentence]],
            "translations": translations.get(passage.sentence),
        }
        for passage in page.passages
    ]
    return {"passages": passages, "readings": list(numbers), "is_translated": bool(translations)}


def _is_heading(words: Sequence[_Word]) -> bool:
    return all(word.state == State.PUNCTUATION for word in words) and any(word.form.isalpha() for word in words)


def _readings(site: Site, span: Q) -> dict[int, tuple[Reading, ...]]:
    """By token: each of its parts, and then the expressions that it is in."""
    links = list(site.links.filter(span).order_by("position").select_related("sense"))
    members = list(Member.objects.filter(span).order_by("expression").values_list("token", "expression__entry"))
    entries = surviving_entries({link.entry_id for link in links} | {entry for _, entry in members})
    glosses, withheld = publishable_glosses(entries.values())
    guessed = set(site.links.filter(span, guessed_grammar(site.project)).values_list("pk", flat=True))
    found: dict[int, tuple[Reading, ...]] = defaultdict(tuple)
    for link in (link for link in links if link.entry_id in entries):
        entry = entries[link.entry_id]
        pos, tags = (entry.pos, "") if link.pk in guessed else (link.pos or entry.pos, link.tags)
        gloss = link.sense.gloss if link.sense and entry.pk not in withheld else ""
        parsing = _joined([site.tagset.pos_label(pos), site.tagset.label(pos, tags)])
        found[link.token_id] += (
            Reading(str(entry), gloss or glosses[entry.pk], parsing, site.entry_address(entry.pk)),
        )
    for token, entry in ((token, entries[pk]) for token, pk in members if pk in entries):
        found[token] += (Reading(str(entry), glosses[entry.pk], "expression", site.entry_address(entry.pk)),)
    return found


def _joined(labels: Iterable[str]) -> str:
    return ", ".join(filter(None, labels))


def _word(
    passage: Passage, word: _Word, readings: tuple[Reading, ...], numbers: dict[tuple[Reading, ...], int]
) -> SafeString:
    """Without scripts, a word is a plain link to its first entry."""
    anchor, space = word_anchor(passage, word.position), " " if word.after else ""
    if word.state == State.PUNCTUATION and not readings:
        return format_html("{}{}", word.form, space)
    if not readings:
        return format_html('<span id="{}">{}</span>{}', anchor, word.form, space)
    origin = "unseen" if word.origin == Origin.UNSEEN else "linked"
    fields = anchor, origin, readings[0].address, numbers[readings], word.form, space
    return format_html('<a id="{}" class="{}" href="{}" data-readings="{}">{}</a>{}', *fields)
