from django.urls import path

from annotate.beside import api, views

_ROUTES = "api/v1/projects/<slug:slug>/"

urlpatterns = [
    path("p/<slug:slug>/vocabulary/", views.vocabulary, name="vocabulary"),
    path("p/<slug:slug>/translations/", views.translations, name="translations"),
    path(_ROUTES + "vocabulary/", api.VocabularyList.as_view(), name="api-vocabulary"),
    path(_ROUTES + "vocabulary/csv/", api.VocabularyAsCsv.as_view(), name="api-vocabulary-csv"),
    path(_ROUTES + "translations/", api.Translations.as_view(), name="api-translations"),
]
