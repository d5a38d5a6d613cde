from typing import Any, TypedDict

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import Pages, page_schema_of, schema_of, validated
from annotate.api.view import ApiView
from annotate.linking.blind_drafts import own_matches
from lexicon.models import Entry
from lexicon.romanization import script_of, spellings
from lexicon.search import script_of_dictionary, search_entries
from lexicon.selectors import EntrySummary, summarize

_MOST_MATCHES = 1000
_FORMS_SAMPLED = 30
_SPELLINGS_SHOWN = 5


class EntryQuery(serializers.Serializer[Any]):
    q = serializers.CharField(
        default="", allow_blank=True, max_length=1000, help_text="A headword, form, root or gloss. None lists all."
    )
    offset = serializers.IntegerField(min_value=0, default=0)
    limit = serializers.IntegerField(min_value=1, default=Pages.default_limit)


class EntryMatch(EntrySummary):
    match: str


class Entries(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(operation_id="entries_list", parameters=[EntryQuery], responses=page_schema_of(EntryMatch))
    def get(self, request: Request, slug: str) -> Response:
        """Search the dictionary, best match first, or list it in alphabetical order."""
        query, dictionary = validated(EntryQuery, request.query_params), self.project.dictionary
        if query["q"]:
            matches = search_entries(dictionary, query["q"], min(query["offset"] + query["limit"] + 1, _MOST_MATCHES))
            matches = own_matches(self.project, request.user.pk, query["q"]) + matches
            return self.page_of(matches, lambda page: ({**summarize(entry), "match": how} for entry, how in page))
        entries = (
            Entry.objects.filter(dictionary=dictionary).live().defer("source").order_by("sort_key", "homograph", "pk")
        )
        return self.page_of(entries, lambda page: ({**summarize(entry), "match": ""} for entry in page))


class SpellingQuery(serializers.Serializer[Any]):
    q = serializers.CharField(default="", allow_blank=True, max_length=1000, help_text="Such as logos or lo/gos.")


class Spelled(TypedDict):
    spellings: list[str]
    """The likeliest first. None if the word is not in Latin letters, or the project is."""


class Spellings(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(parameters=[SpellingQuery], responses=schema_of(Spelled))
    def get(self, request: Request, slug: str) -> Response:
        """A word typed in Latin letters, in the project's own script. Spellings that the project has come first."""
        dictionary, typed = self.project.dictionary, validated(SpellingQuery, request.query_params)["q"]
        forms = self.project.forms.filter(word_count__gt=0)
        script = script_of_dictionary(dictionary) or script_of(forms.values_list("text", flat=True)[:_FORMS_SAMPLED])
        keys = {word: dictionary.key(word) for word in spellings(typed, script)}
        known = set(dictionary.entries.live().filter(key__in=keys.values()).values_list("key", flat=True))
        known.update(forms.filter(key__in=keys.values()).values_list("key", flat=True))
        return Response(Spelled(spellings=sorted(keys, key=lambda word: keys[word] not in known)[:_SPELLINGS_SHOWN]))
