from django.contrib import admin
from django.urls import include, path
from django.views.generic import TemplateView

from annotate.access import Need, page
from annotate.api.schema import Schema
from headword.health import healthz

admin.site.site_header = admin.site.site_title = "Headword administration"

handler400 = "annotate.api.errors.bad_request"
handler404 = "annotate.api.errors.not_found"
handler500 = "headword.outages.server_error"

urlpatterns = [
    path("healthz", page(Need.ANYONE)(healthz), name="healthz"),
    path("", include("headword.accounts.urls")),
    path("admin/", admin.site.urls),
    path("api/schema/", Schema.as_view(), name="api-schema"),
    path("api/docs/", page(Need.ACCOUNT)(TemplateView.as_view(template_name="headword/api.html")), name="api-docs"),
    path("api/v1/", include("annotate.api.urls")),
    path("", include("annotate.urls")),
    path("", include("annotate.teams.urls")),
    path("", include("annotate.dictionary.urls")),
    path("", include("annotate.morphology.urls")),
    path("", include("annotate.transfer.urls")),
    path("", include("annotate.review.urls")),
    path("", include("annotate.search.urls")),
    path("", include("annotate.beside.urls")),
    path("", include("annotate.edition.urls")),
    path("", include("annotate.progress.urls")),
    path("", include("annotate.grammar.urls")),
    path("", include("annotate.expressions.urls")),
]
