"""Sources, articles and doubtful matches."""

from collections import Counter
from typing import Any, TypedDict

from django.db.models import Count, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import page_schema_of, schema_of, validated
from annotate.api.fields import token_field
from annotate.api.view import ApiView
from annotate.dictionary.api import EntryRoute
from annotate.dictionary.articles import EntryArticles, entry_articles, setting_for
from annotate.dictionary.passages import places_of
from annotate.dictionary.sources import live_sources
from annotate.models import Project
from lexicon import rendering
from lexicon.matching import spelling
from lexicon.models import Article, Entry
from lexicon.selectors import EntrySummary, summarize, surviving_entries

_CANDIDATES_SHOWN = 8


class SourceView(TypedDict):
    id: int
    name: str
    credit: str
    licence: str
    is_publishable: bool
    address: str
    file_name: str
    is_imported: bool
    """False for a dictionary on the web."""
    articles: int
    doubtful: int


def source_views(project: Project) -> list[SourceView]:
    sources = live_sources(project.dictionary_id)
    rows = Article.objects.filter(source__in=sources).values_list("source", "status").annotate(Count("pk")).order_by()
    counts = Counter({(source, status): count for source, status, count in rows})
    return [
        SourceView(
            id=source.pk,
            name=source.name,
            credit=source.credit,
            licence=source.licence,
            is_publishable=source.is_publishable,
            address=source.address,
            file_name=source.file_name,
            is_imported=bool(source.format),
            articles=counts[source.pk, Article.Status.SHOWN],
            doubtful=counts[source.pk, Article.Status.DOUBTFUL],
        )
        for source in sources
    ]


class MatchView(TypedDict):
    article: int
    source_name: str
    file_id: str
    headword: str
    homograph: int | None
    pos: str
    html: str
    candidates: list[EntrySummary]
    """The likeliest first."""


def doubtful_articles(project: Project) -> QuerySet[Article]:
    rows = Article.objects.filter(source__in=live_sources(project.dictionary_id), status=Article.Status.DOUBTFUL)
    return rows.select_related("source").defer("record").order_by("pk")


def match_views(project: Project, articles: list[Article]) -> list[MatchView]:
    dictionary = project.dictionary
    keys = {article.pk: dictionary.key(spelling(article.headword)) for article in articles}
    likeliest = surviving_entries([article.entry_id for article in articles])
    namesakes = list(dictionary.entries.live().filter(key__in=keys.values()).defer("source").order_by("pk"))

    def candidates(article: Article) -> list[Entry]:
        found = [likeliest.get(article.entry_id), *(entry for entry in namesakes if entry.key == keys[article.pk])]
        return list(dict.fromkeys(filter(None, found)))[:_CANDIDATES_SHOWN]

    return [
        MatchView(
            article=article.pk,
            source_name=article.source.name,
            file_id=article.file_id,
            headword=article.headword,
            homograph=article.homograph,
            pos=article.pos,
            html=rendering.article_html(article.body),
            candidates=list(map(summarize, candidates(article))),
        )
        for article in articles
    ]


class Sources(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(responses=page_schema_of(SourceView))
    def get(self, request: Request, slug: str) -> Response:
        """The project's dictionaries, in its order."""
        return self.page_of(source_views(self.project), list)


class Matches(ApiView):
    rule = Rule(read=Need.CURATOR, write=Need.CURATOR)

    @extend_schema(responses=page_schema_of(MatchView))
    def get(self, request: Request, slug: str) -> Response:
        """The articles that wait for a curator to say which entry they belong to. `place_article` settles one."""
        return self.page_of(doubtful_articles(self.project), lambda page: match_views(self.project, page))


class ArticlesQuery(serializers.Serializer[Any]):
    token = token_field(required=False, help_text="The word being read. Citations of its passage are marked.")
    brief = serializers.BooleanField(default=False, help_text="Leave out the text of a long article's closed senses.")


class Articles(EntryRoute):
    @extend_schema(parameters=[ArticlesQuery], responses=schema_of(EntryArticles))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """What each source says of an entry, and where the dictionaries on the web have it."""
        query = validated(ArticlesQuery, request.query_params, project=self.project)
        token = query["token"].pk if "token" in query else None
        is_outsider = self.standing < Need.READER
        return Response(
            entry_articles(self.project, self.entry, for_outsider=is_outsider, token=token, brief=query["brief"])
        )


class PartQuery(serializers.Serializer[Any]):
    part = serializers.IntegerField(
        required=False, min_value=rendering.HEAD, help_text="A sense, from 0; -1 is the head."
    )
    token = token_field(required=False)


class ArticleText(TypedDict):
    html: str
    body: list[Any] | None
    """Its tree of text and marked spans, where no `part` is asked for."""


class ArticleDetail(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(parameters=[PartQuery], responses=schema_of(ArticleText))
    def get(self, request: Request, slug: str, article_id: int) -> Response:
        """One article, or one sense of it."""
        query = validated(PartQuery, request.query_params, project=self.project)
        articles = Article.objects.current().filter(source__dictionary=self.project.dictionary_id).defer("record")
        articles = articles if self.standing >= Need.READER else articles.shown().filter(source__is_publishable=True)
        article = get_object_or_404(articles, pk=article_id)
        places = places_of([query["token"].pk]) if "token" in query else {}
        setting = setting_for(self.project, article, next(iter(places.values()), ""))
        if "part" in query:
            return Response(ArticleText(html=rendering.part_html(article.body, query["part"], setting), body=None))
        return Response(ArticleText(html=rendering.article_html(article.body, setting), body=article.body))
