from django.urls import path

from annotate.api import actions, alike, entries, parts, places, projects, tokens

urlpatterns = [
    path("projects/", projects.Projects.as_view(), name="api-projects"),
    path("projects/<slug:slug>/", projects.ProjectDetail.as_view(), name="api-project"),
    path("projects/<slug:slug>/documents/", projects.Documents.as_view(), name="api-documents"),
    path("projects/<slug:slug>/entries/", entries.Entries.as_view(), name="api-entries"),
    path("projects/<slug:slug>/actions/", actions.Actions.as_view(), name="api-actions"),
    path("projects/<slug:slug>/actions/batch/", actions.Batch.as_view(), name="api-batch"),
    path("documents/<int:document_id>/tokens/", tokens.Tokens.as_view(), name="api-tokens"),
    path("documents/<int:document_id>/bookmark/", tokens.BookmarkDetail.as_view(), name="api-bookmark"),
    path("documents/<int:document_id>/place/", places.FindPlace.as_view(), name="api-place"),
    path("projects/<slug:slug>/tokens/<int:token_id>/alike/", alike.OpenOccurrences.as_view(), name="api-alike"),
    path("projects/<slug:slug>/tokens/<int:token_id>/parts/", parts.WordParts.as_view(), name="api-parts"),
    path("actions/<int:action_id>/undo/", actions.Undo.as_view(), name="api-undo"),
]
