"""The pages of an edition's dictionary: its lists, and each entry with its articles, forms and concordance."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from annotate.corpus.concordance import concordance_lines
from annotate.dictionary.passages import sentences_at
from annotate.dictionary.senses import numbered
from annotate.edition.site import Site
from annotate.expressions.models import Member
from annotate.models import Project
from annotate.morphology.paradigm_page import paradigm_tables
from annotate.morphology.paradigms import Inflections
from db.database import chunks
from formats.dictionaries.article import Span, spans
from lexicon import rendering
from lexicon.articles import articles_of, reference_key, referred_entries, withheld_entries
from lexicon.citations import cited_place
from lexicon.content import read_contents, sense_checksum
from lexicon.glosses import under_a_word
from lexicon.models import Article, Entry, Source

LINES_ON_A_PAGE = 500
ENTRIES_ON_A_PAGE = 500


def imported_sources(project: Project) -> list[Source]:
    return list(project.dictionary.sources.filter(status=Source.Status.LIVE).exclude(format=""))


def publishable_glosses(entries: Iterable[Entry]) -> tuple[dict[int, str], set[int]]:
    """Each entry's short gloss, and the entries whose own senses may not be published.

    Those have a scholar's gloss, or else that of a source that may be published, or none.
    """
    by_id = {entry.pk: entry for entry in entries}
    glosses, withheld = {pk: entry.short_gloss for pk, entry in by_id.items()}, withheld_entries(by_id)
    for pk, articles in articles_of(withheld, publishable_only=True).items():
        glosses[pk] = by_id[pk].chosen_gloss or next((under_a_word(a.gloss) for a in articles if a.gloss), "")
    return glosses, withheld


def write_dictionary(site: Site) -> Iterator[float]:
    """Yields the share that is done."""
    batches = list(chunks(list(site.entry_stems), ENTRIES_ON_A_PAGE)) or [[]]
    files = _page_files("dictionary", len(batches))
    firsts = Entry.objects.only("headword").in_bulk([batch[0] for batch in batches if batch])
    guide = [(file, firsts[batch[0]].headword) for file, batch in zip(files, batches, strict=True) if batch]
    inflections, done = Inflections(site.project), 0
    for file, batch in zip(files, batches, strict=True):
        found = Entry.objects.defer("source").in_bulk(batch)
        entries = [found[pk] for pk in batch]
        glosses, withheld = publishable_glosses(entries)
        listed = [(entry, site.entry_address(entry.pk), glosses[entry.pk]) for entry in entries]
        site.write_page(file, "dictionary", entries=listed, guide=guide)
        contents, articles = read_contents(batch), articles_of(batch, publishable_only=True)
        cells = inflections.known(entries)
        for entry in entries:
            senses = [] if entry.pk in withheld else contents[entry.pk]["senses"]
            own = [article for article in articles[entry.pk] if article.body]
            is_repeated = any(article.senses == list(map(sense_checksum, senses)) for article in own)
            # A form that the dictionary lists is the dictionary's.
            shown = [c for c in cells[entry.pk] if c["form"] and not (entry.pk in withheld and c["origin"] == "listed")]
            _write_entry(
                site,
                entry,
                gloss=glosses[entry.pk],
                senses=[] if is_repeated else numbered(senses),
                articles=[(article.source, _article_html(site, article)) for article in own],
                variants=[]
                if entry.pk in withheld
                else [f["form"] for f in contents[entry.pk]["forms"] if not f["tags"]],
                root="" if entry.pk in withheld else entry.root,
                **paradigm_tables(site.tagset, entry, shown),
            )
            done += 1
            yield done / len(site.entry_stems)


def _write_entry(site: Site, entry: Entry, **context: Any) -> None:
    linked = (
        site.links.filter(entry=entry).order_by("token__document", "token__position").values_list("token", flat=True)
    )
    members = Member.objects.filter(expression__entry=entry, expression__document__ready=True)
    first_words = dict(members.order_by("-token__position").values_list("expression", "token"))
    tokens = list(dict.fromkeys([*linked, *sorted(first_words.values())]))
    pins = set(entry.pinned_examples.values_list("token", flat=True)) if tokens else set()
    pages = list(chunks(tokens, LINES_ON_A_PAGE)) or [[]]
    files = _page_files(site.entry_stems[entry.pk], len(pages))
    context |= {"examples": _lines(site, [pk for pk in tokens if pk in pins])}
    for file, own in zip(files, pages, strict=True):
        shared = {"entry": entry, "count": len(tokens), "files": files, "lines": _lines(site, own)}
        site.write_page(file, "entry", **shared, **(context if file == files[0] else {}))


def _lines(site: Site, tokens: Sequence[int]) -> list[dict[str, Any]]:
    lines = concordance_lines(site.project, tokens)
    return [{**line, "url": site.texts[line["document"]].word_address(line["position"])} for line in lines]


def _article_html(site: Site, article: Article) -> str:
    marked = list(spans(article.body))
    references = (span for span in marked if span["kind"] == "reference")
    entries = referred_entries(site.project.dictionary, article.source_id, references)
    places = {s["target"]: cited_place(s["target"]) for s in marked if s["kind"] == "citation" and "target" in s}
    sentences = sentences_at(site.project, set(places.values()) - {""})

    def leads_to(span: Span) -> str:
        if span["kind"] == "reference":
            return site.entry_address(entries[key].pk) if (key := reference_key(span)) in entries else ""
        sentence = sentences.get(places.get(span.get("target", ""), ""))
        return max(text.sentence_address(sentence) for text in site.texts.values()) if sentence else ""

    return rendering.article_html(article.body, rendering.Setting(leads_to))


def _page_files(stem: str, count: int) -> list[str]:
    return [f"{stem}.html", *(f"{stem}-{number}.html" for number in range(2, count + 1))]
