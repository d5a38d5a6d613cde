from django.urls import path

from annotate.grammar import api, views

_ROUTES = "api/v1/projects/<slug:slug>/grammar/"

urlpatterns = [
    path("p/<slug:slug>/settings/grammar/", views.grammar_settings, name="grammar-settings"),
    path("p/<slug:slug>/review/grammar/", views.contradiction_queue, name="review-grammar"),
    path(_ROUTES, api.Grammar.as_view(), name="api-grammar"),
    path(_ROUTES + "contradictions/", api.Contradictions.as_view(), name="api-contradictions"),
]
