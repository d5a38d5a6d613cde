from typing import Any, TypedDict, get_args

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import Pages, page_schema_of, schema_of, validated
from annotate.api.fields import LARGEST_ID, id_field, token_field
from annotate.api.view import ApiView
from annotate.corpus.concordance import Line, concordance_lines
from annotate.dictionary import usage
from annotate.dictionary.editing import content_of, version_of
from annotate.dictionary.evidence import Citations, with_cited_senses
from annotate.dictionary.senses import NumberedSense, numbered, rank_senses
from annotate.linking.blind_drafts import entries_seen_by
from annotate.models import Project
from formats.dictionaries.senses import shortened
from lexicon.articles import withheld_entries
from lexicon.content import FormContent
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize

_OCCURRENCES_SHOWN = 5


class EntryView(EntrySummary):
    tags: str
    chosen_gloss: str
    """The short gloss, if a scholar has chosen it."""
    version: int
    main_entry: EntrySummary | None
    subentries: list[EntrySummary]
    senses: list[NumberedSense]
    forms: list[FormContent]
    links: int
    examples: list[Line]
    occurrences: list[Line]
    """The pinned examples, then the first few others."""


def entry_view(project: Project, entry: Entry, *, for_outsider: bool = False, brief: bool = False) -> EntryView:
    """An outsider is not given the senses of a source that may not be published. `brief` cuts definitions short."""
    content, examples = content_of(entry), usage.pinned_examples(project, entry)
    if for_outsider and withheld_entries([entry.pk]):
        content["senses"] = []
    for sense in content["senses"] if brief else ():
        sense["definition"], sense["examples"] = shortened(sense["definition"]), []
    pinned = {line["token"] for line in examples}
    others = [pk for pk in usage.occurrences(project, entry)[:_OCCURRENCES_SHOWN] if pk not in pinned]
    subentries = Entry.objects.filter(parent=entry).live().defer("source").order_by("pk")
    return {
        **summarize(entry),
        "tags": entry.tags,
        "chosen_gloss": entry.chosen_gloss,
        "version": version_of(entry),
        "main_entry": summarize(entry.parent) if entry.parent and entry.parent.is_live else None,
        "subentries": [summarize(subentry) for subentry in subentries],
        "senses": numbered(content["senses"]),
        "forms": content["forms"],
        "links": usage.links_to(project, entry).count(),
        "examples": examples,
        "occurrences": examples + concordance_lines(project, others),
    }


class OccurrenceFilter(serializers.Serializer[Any]):
    order = serializers.ChoiceField(get_args(usage.Order), default="text", help_text="By the words on that side.")
    form = id_field(required=False)
    sense = serializers.IntegerField(required=False, min_value=0, max_value=LARGEST_ID, help_text="0 for no sense.")
    document = id_field(required=False)
    tags = serializers.CharField(required=False, allow_blank=True, help_text="Exactly as the links have them.")


class OccurrenceQuery(OccurrenceFilter):
    offset = serializers.IntegerField(min_value=0, default=0)
    limit = serializers.IntegerField(min_value=1, default=Pages.default_limit)


class SenseQuery(serializers.Serializer[Any]):
    token = token_field()


class RankedSense(TypedDict):
    sense: int
    p: float


class EntryRoute(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @property
    def entry(self) -> Entry:
        entries = entries_seen_by(self.project, self.request.user.pk).defer("source")
        return get_object_or_404(entries, pk=self.kwargs["entry_id"])


class EntryDetailQuery(serializers.Serializer[Any]):
    brief = serializers.BooleanField(default=False, help_text="Give only the opening of each definition.")


class EntryDetail(EntryRoute):
    @extend_schema(parameters=[EntryDetailQuery], responses=schema_of(EntryView))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """An entry with its senses, forms and examples."""
        brief = validated(EntryDetailQuery, request.query_params)["brief"]
        return Response(entry_view(self.project, self.entry, for_outsider=self.standing < Need.READER, brief=brief))


class Occurrences(EntryRoute):
    @extend_schema(parameters=[OccurrenceQuery], responses=page_schema_of(Line))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """An entry's concordance."""
        tokens = usage.occurrences(self.project, self.entry, **validated(OccurrenceFilter, request.query_params))
        return self.page_of(tokens, lambda page: concordance_lines(self.project, page))


class EntryProfile(EntryRoute):
    @extend_schema(responses=schema_of(usage.Profile))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """An entry's forms with their counts, its spread over the texts, and its collocates."""
        return Response(usage.profile(self.project, self.entry))


class Senses(EntryRoute):
    @extend_schema(parameters=[SenseQuery], responses=page_schema_of(RankedSense))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """The entry's senses, ranked for one word."""
        token = validated(SenseQuery, request.query_params, project=self.project)["token"]
        entry = self.entry
        cited = Citations(self.project, [token.pk]).senses(token.pk, entry.pk)
        probabilities = with_cited_senses(dict(rank_senses(entry, token)), cited)
        ranked = [RankedSense(sense=sense, p=round(p, 4)) for sense, p in probabilities.items()]
        return Response({"results": ranked, "next": None})
