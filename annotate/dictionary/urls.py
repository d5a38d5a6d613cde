from django.urls import path

from annotate.api.entries import Spellings
from annotate.dictionary import api, source_api, views

_PROJECT = "api/v1/projects/<slug:slug>/"
_ENTRY = _PROJECT + "entries/<int:entry_id>/"

urlpatterns = [
    path("p/<slug:slug>/dictionary/", views.browse, name="dictionary"),
    path("p/<slug:slug>/dictionary/<int:entry_id>/", views.entry_page, name="entry"),
    path("p/<slug:slug>/dictionary/sources/", views.sources_page, name="sources"),
    path("p/<slug:slug>/dictionary/matches/", views.matches_page, name="matches"),
    path("p/<slug:slug>/passage/<int:sentence_id>/", views.passage, name="passage"),
    path(_PROJECT + "sources/", source_api.Sources.as_view(), name="api-sources"),
    path(_PROJECT + "matches/", source_api.Matches.as_view(), name="api-matches"),
    path(_PROJECT + "articles/<int:article_id>/", source_api.ArticleDetail.as_view(), name="api-article"),
    path(_PROJECT + "spellings/", Spellings.as_view(), name="api-spellings"),
    path(_ENTRY + "articles/", source_api.Articles.as_view(), name="api-entry-articles"),
    path(_ENTRY, api.EntryDetail.as_view(), name="api-entry"),
    path(_ENTRY + "occurrences/", api.Occurrences.as_view(), name="api-entry-occurrences"),
    path(_ENTRY + "profile/", api.EntryProfile.as_view(), name="api-entry-profile"),
    path(_ENTRY + "senses/", api.Senses.as_view(), name="api-entry-senses"),
]
