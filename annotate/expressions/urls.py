from django.urls import path

from annotate.expressions import api

urlpatterns = [
    path("api/v1/documents/<int:document_id>/expressions/", api.InPassage.as_view(), name="api-expressions"),
    path(
        "api/v1/projects/<slug:slug>/entries/<int:entry_id>/expressions/",
        api.OfEntry.as_view(),
        name="api-entry-expressions",
    ),
]
