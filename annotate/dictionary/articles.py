"""An entry's articles as a page shows them: set in HTML, with links for cross-references and citations."""

from typing import TypedDict

from django.urls import reverse

from annotate.dictionary.evidence import Citations
from annotate.dictionary.passages import sentences_at
from annotate.models import Project
from formats.dictionaries.article import Span, spans, text_of
from lexicon import rendering
from lexicon.articles import address_of, articles_of, matching_senses, pointer_targets, reference_key, referred_entries
from lexicon.citations import cited_place
from lexicon.content import read_contents, sense_checksum
from lexicon.models import Article, Entry, Source
from lexicon.selectors import EntrySummary, summarize


class ArticleView(TypedDict):
    id: int
    source: int
    source_name: str
    credit: str
    licence: str
    file_id: str
    headword: str
    """As its own dictionary spells it."""
    html: str
    """Written by Headword, with all of the dictionary's text escaped."""
    senses: list[int | None]
    """For each of its senses in reading order, the entry's sense that it is."""
    has_the_entrys_senses: bool
    cites_here: bool
    may_move: bool
    """It was matched to the entry, and a curator can give it to another."""


class OutsideLink(TypedDict):
    name: str
    url: str


class EntryArticles(TypedDict):
    articles: list[ArticleView]
    outside: list[OutsideLink]
    points_to: EntrySummary | None
    """The entry meant by one that only says "see …"."""


def entry_articles(
    project: Project, entry: Entry, *, for_outsider: bool, token: int | None = None, brief: bool = False
) -> EntryArticles:
    """`token` is the word being read. With `brief`, the closed parts of an outline are left to be fetched."""
    articles = articles_of([entry.pk], publishable_only=for_outsider)[entry.pk]
    own = read_contents([entry.pk])[entry.pk]["senses"] if articles else []
    checksums = list(map(sense_checksum, own))
    matched = set(
        Article.objects.filter(pk__in=[a.pk for a in articles], record__isnull=False).values_list("pk", flat=True)
    )
    cited = Citations(project, [token] if token and articles else [])
    views = []
    for article in (article for article in articles if article.body):
        parts = [sense for pk, sense in cited.of(token or 0).get(entry.pk, ()) if pk == article.pk]
        setting = setting_for(project, article, cited.place(token or 0))
        setting.opened = frozenset(rendering.HEAD if sense is None else sense for sense in parts)
        setting.omits_closed = brief
        view = ArticleView(
            id=article.pk,
            source=article.source_id,
            source_name=article.source.name,
            credit=article.source.credit,
            licence=article.source.licence,
            file_id=article.file_id,
            headword=article.headword,
            html=rendering.article_html(article.body, setting),
            senses=matching_senses(article, own),
            has_the_entrys_senses=article.senses == checksums,
            cites_here=bool(parts),
            may_move=article.pk in matched,
        )
        views.append(view)
    on_the_web = Source.objects.filter(dictionary=project.dictionary_id, status=Source.Status.LIVE).exclude(address="")
    sources = {article.source_id for article in articles}
    outside = [
        OutsideLink(name=source.name, url=address_of(source, entry, articles))
        for source in on_the_web
        if not source.format or source.pk in sources
    ]
    target = pointer_targets(project.dictionary, [entry]).get(entry.pk)
    return EntryArticles(articles=views, outside=outside, points_to=summarize(target) if target else None)


def setting_for(project: Project, article: Article, place_in_view: str = "") -> rendering.Setting:
    marked = [span for span in spans(article.body) if span["kind"] in ("reference", "citation")]
    entries = referred_entries(project.dictionary, article.source_id, (s for s in marked if s["kind"] == "reference"))
    places = {s["target"]: cited_place(s["target"]) for s in marked if s["kind"] == "citation" and "target" in s}
    sentences = sentences_at(project, set(places.values()) - {""})

    def leads_to(span: Span) -> str:
        if span["kind"] == "citation":
            sentence = sentences.get(places.get(span.get("target", ""), ""))
            return reverse("passage", args=[project.slug, sentence]) if sentence else ""
        entry = entries.get(reference_key(span))
        return reverse("entry", args=[project.slug, entry.pk]) if entry and entry.pk != article.entry_id else ""

    def title_of(span: Span) -> str:
        is_a_number = span["kind"] == "reference" and text_of(span["content"]) == span.get("target")
        return entries[reference_key(span)].headword if is_a_number else ""

    def is_in_view(span: Span) -> bool:
        return bool(place_in_view) and places.get(span.get("target", "")) == place_in_view

    return rendering.Setting(leads_to, is_in_view, title_of)
